camc_stage(report USES camc_explain)
set_source_files_properties(document.cpp PROPERTIES COMPILE_DEFINITIONS CAMC_VERSION="${PROJECT_VERSION}")
