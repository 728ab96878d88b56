# Holds these runtimes to the project's warnings, and tells clang-tidy how to read them.
add_library(mvsl-runtime-files OBJECT "${PROJECT_SOURCE_DIR}/examples/runtime/deferred_free.c"
                                      Inputs/everything.c)
target_include_directories(mvsl-runtime-files PRIVATE "${PROJECT_BINARY_DIR}/include")
