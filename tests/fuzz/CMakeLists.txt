add_custom_target(fuzzers)

# fuzz_NAME from NAME.cpp. The `fuzz` preset links it with libFuzzer; any other build makes it a test that replays the
# folders given as SEEDS.
function(camc_fuzz_target name)
  cmake_parse_arguments(FUZZ "" "" "USES;SEEDS" ${ARGN})
  add_executable(fuzz_${name} ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE ${FUZZ_USES})
  add_dependencies(fuzzers fuzz_${name})
  if(CAMC_FUZZ)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(fuzz_${name} PRIVATE replay.cpp)
    add_test(NAME fuzz.${name} COMMAND fuzz_${name} ${FUZZ_SEEDS} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endfunction()

camc_fuzz_target(front_end USES camc_format camc_elaborate SEEDS tests/fuzz/findings tests/cases/syntax examples)
camc_fuzz_target(table USES camc_tables SEEDS tests/fuzz/tables tests/cases/data examples/data)
