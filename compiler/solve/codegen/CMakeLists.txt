# Linked statically: loading libLLVM.so alone takes longer than a whole solve.
find_program(LLVM_CONFIG llvm-config-19 REQUIRED)
execute_process(COMMAND ${LLVM_CONFIG} --includedir OUTPUT_VARIABLE llvm_includes OUTPUT_STRIP_TRAILING_WHITESPACE)
execute_process(COMMAND ${LLVM_CONFIG} --link-static --libfiles orcjit native
                OUTPUT_VARIABLE llvm_libraries OUTPUT_STRIP_TRAILING_WHITESPACE)
separate_arguments(llvm_libraries)
find_library(ZSTD_STATIC libzstd.a REQUIRED)
find_library(ZLIB_STATIC libz.a REQUIRED)

camc_stage(codegen USES camc_enclosure camc_plan HIDES ${llvm_libraries} ${ZSTD_STATIC} ${ZLIB_STATIC} ${CMAKE_DL_LIBS})
target_include_directories(camc_codegen SYSTEM PRIVATE ${llvm_includes})
