# The target camc_grammar: the parser that ANTLR generates from grammar/Cam.g4, with ANTLR's runtime.
find_program(ANTLR_PROGRAM antlr4 REQUIRED)
find_path(ANTLR_INCLUDE_DIRECTORY antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)
find_library(ANTLR_LIBRARY NAMES libantlr4-runtime.a antlr4-runtime REQUIRED)

# Numbers the tokens of a list like grammar/tokens.def from 1, as the C++ enum does. LastComma becomes LAST_COMMA.
function(camc_write_vocabulary list output)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list})
  file(READ ${list} text)
  # CMake's lists give square brackets a meaning.
  string(REPLACE "[" "<open>" text "${text}")
  string(REPLACE "]" "<close>" text "${text}")
  string(REGEX MATCHALL "\n(FIXED|VARIED)[^\n]*" entries "${text}")
  set(number 0)
  foreach(entry IN LISTS entries)
    math(EXPR number "${number} + 1")
    string(REGEX MATCH "([A-Z]+)\\(([A-Za-z]+), \"(.*)\"\\)" entry "${entry}")
    if(CMAKE_MATCH_1 STREQUAL "FIXED")
      string(APPEND spellings "'${CMAKE_MATCH_3}'=${number}\n")
    endif()
    string(REGEX REPLACE "([a-z])([A-Z])" "\\1_\\2" name ${CMAKE_MATCH_2})
    string(TOUPPER ${name} name)
    string(APPEND names "${name}=${number}\n")
  endforeach()
  string(REPLACE "<open>" "[" spellings "${spellings}")
  string(REPLACE "<close>" "]" spellings "${spellings}")
  file(CONFIGURE OUTPUT ${output} CONTENT "${names}${spellings}" @ONLY)
endfunction()

set(grammar ${PROJECT_SOURCE_DIR}/grammar)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
camc_write_vocabulary(${grammar}/tokens.def ${generated}/CamTokens.tokens)
add_custom_command(
  OUTPUT ${generated}/Cam.cpp ${generated}/Cam.h
  COMMAND ${ANTLR_PROGRAM} -Dlanguage=Cpp -Werror -no-listener -package camc::grammar -lib ${generated} -o ${generated} Cam.g4
  WORKING_DIRECTORY ${grammar}
  DEPENDS ${grammar}/Cam.g4 ${generated}/CamTokens.tokens
  COMMENT "Generating the parser")

add_library(camc_grammar STATIC ${generated}/Cam.cpp)
target_include_directories(camc_grammar SYSTEM PUBLIC ${generated} ${ANTLR_INCLUDE_DIRECTORY})
target_include_directories(camc_grammar PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(camc_grammar PRIVATE -w PUBLIC -fno-char8_t)
target_link_libraries(camc_grammar PUBLIC ${ANTLR_LIBRARY} Threads::Threads)
