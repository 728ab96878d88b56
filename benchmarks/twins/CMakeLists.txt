# mvsl-bench and the tests compile the twins for themselves. This holds them to the project's
# warnings, and tells clang-tidy how to read them.
file(GLOB twins CONFIGURE_DEPENDS *.c)
add_library(mvsl-twins OBJECT ${twins})
