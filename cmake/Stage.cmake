# One static library from SOURCES, or else those of the current folder. USES are stages whose types appear in its
# headers; HIDES are libraries that only its sources may see.
function(camc_stage name)
  cmake_parse_arguments(STAGE "" "" "SOURCES;USES;HIDES" ${ARGN})
  if(NOT STAGE_SOURCES)
    file(GLOB STAGE_SOURCES CONFIGURE_DEPENDS *.cpp)
  endif()
  add_library(camc_${name} STATIC ${STAGE_SOURCES})
  target_include_directories(camc_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(camc_${name} PUBLIC ${STAGE_USES} PRIVATE fmt::fmt-header-only ${STAGE_HIDES})
endfunction()

# One doctest program from the sources of the current folder.
function(camc_unit_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  target_compile_options(test_${name} PRIVATE -O0)
  target_compile_definitions(test_${name} PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
  target_link_libraries(test_${name} PRIVATE doctest_main fmt::fmt-header-only ${ARGN})
  add_test(NAME unit.${name} COMMAND test_${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()

function(camc_add_folders)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list ${lists})
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
  endforeach()
endfunction()
