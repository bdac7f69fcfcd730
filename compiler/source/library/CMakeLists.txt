camc_stage(stored_tree SOURCES stored_tree.cpp USES camc_syntax)
add_executable(embed embed.cpp)
target_link_libraries(embed PRIVATE camc_stored_tree fmt::fmt-header-only)

file(GLOB library_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/stdlib/*/*.cam)
add_custom_command(
  OUTPUT embedded_files.cpp
  COMMAND embed embedded_files.cpp ${PROJECT_SOURCE_DIR} ${library_files}
  DEPENDS embed ${library_files}
  VERBATIM)
camc_stage(library SOURCES library.cpp ${CMAKE_CURRENT_BINARY_DIR}/embedded_files.cpp USES camc_stored_tree)
