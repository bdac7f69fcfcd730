camc_stage(report USES camc_explain HIDES camc_diff)
set_source_files_properties(document.cpp PROPERTIES COMPILE_DEFINITIONS CAMC_VERSION="${PROJECT_VERSION}")
