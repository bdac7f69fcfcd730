file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(camc ${sources})
set_target_properties(camc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_DEFINITIONS CAMC_VERSION="${PROJECT_VERSION}")
set_source_files_properties(huge_pages.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(
  camc
  PRIVATE camc_diff
          camc_drawing
          camc_format
          camc_lsp
          camc_output
          camc_report
          camc_reference
          fmt::fmt-header-only)

# Loading the C++ runtime, and paging in initialisers from all over the binary, would add a tenth to a small solve.
target_link_options(camc PRIVATE "$<$<CONFIG:Release>:-static-libstdc++;-static-libgcc>")
if(LLD_PROGRAM)
  target_link_options(camc PRIVATE -Wl,-z,keep-text-section-prefix)
endif()
