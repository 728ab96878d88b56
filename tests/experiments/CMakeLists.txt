# mvsl-bench compiles the twin for itself. This holds it to the project's warnings, and tells
# clang-tidy how to read it.
add_library(mvsl-probe-twin OBJECT Inputs/probe.c)
