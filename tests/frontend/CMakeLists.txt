# The frontend alone, for tests of so many small programs that starting `mvsl` would be all their cost.
add_executable(mvsl-check-lines Inputs/check_lines.c)
target_link_libraries(mvsl-check-lines PRIVATE mvsl-frontend mvsl-support m ${CMAKE_DL_LIBS})
