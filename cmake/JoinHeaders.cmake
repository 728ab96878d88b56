# A script, run in the source folder: writes HEADERS and the project's headers that they include to
# OUTPUT, each after those that it needs. Their guards stay, so the result can be mixed with them.
cmake_minimum_required(VERSION 3.25)

function(join header)
  if(header IN_LIST seen)
    return()
  endif()
  list(APPEND seen "${header}")
  file(READ "${header}" text)
  string(REGEX MATCHALL "#include \"[^\"]+\"" includes "${text}")
  foreach(line IN LISTS includes)
    string(REGEX REPLACE "#include \"(.+)\"" "\\1" included "${line}")
    join("${included}")
  endforeach()
  string(REGEX REPLACE "(#include \"[^\"]+\"\n)+\n?" "" text "${text}")
  string(APPEND joined "\n// ==== ${header} ====\n\n${text}")
  string(APPEND contents "//   ${header}\n")
  return(PROPAGATE seen joined contents)
endfunction()

foreach(header IN LISTS HEADERS)
  join("${header}")
endforeach()

# Rewording a comment does not make a new version.
string(REGEX REPLACE "//[^\n]*" "" code "${joined}")
string(REGEX REPLACE "[ \n\\]+" " " code "${code}")
string(SHA256 hash "${code}")
string(SUBSTRING "${hash}" 0 8 hash)

file(READ "${CMAKE_CURRENT_LIST_DIR}/pass.h.in" template)
string(CONFIGURE "${template}" result @ONLY)
file(WRITE "${OUTPUT}" "${result}")
