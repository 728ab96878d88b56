# Sets MVSL_PYTHON, unless the user has. The first python3 on PATH is often not the system's, and
# then lacks the system's packages, so an interpreter that can draw the figures is preferred.
function(mvsl_python_can_draw result candidate)
  execute_process(COMMAND "${candidate}" -c "import matplotlib, numpy" RESULT_VARIABLE status
                  OUTPUT_QUIET ERROR_QUIET)
  if(NOT status EQUAL 0)
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()

find_program(MVSL_PYTHON python3 VALIDATOR mvsl_python_can_draw NO_CACHE)
# Failing that, the one that will gain the packages once they are installed.
find_program(MVSL_PYTHON python3 HINTS /usr/bin NO_CACHE REQUIRED)
