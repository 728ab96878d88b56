# `mvsl` with passes that are wrong on purpose, for the tests here to catch.
add_executable(mvsl-unsound unsound.c)
target_link_libraries(mvsl-unsound PRIVATE mvsl-commands)
