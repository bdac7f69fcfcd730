include(${PROJECT_SOURCE_DIR}/cmake/Grammar.cmake)
camc_stage(syntax USES camc_diagnostics HIDES camc_grammar)
