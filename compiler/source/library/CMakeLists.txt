camc_stage(library USES camc_syntax)

file(GLOB library_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/stdlib/*/*.cam)
set(embed ${PROJECT_SOURCE_DIR}/cmake/EmbedLibrary.cmake)
add_custom_command(
  OUTPUT embedded_files.cpp
  COMMAND ${CMAKE_COMMAND} "-DFILES=${library_files}" -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=embedded_files.cpp
          -P ${embed}
  DEPENDS ${library_files} ${embed}
  VERBATIM)
target_sources(camc_library PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded_files.cpp)
