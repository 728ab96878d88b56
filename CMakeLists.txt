cmake_minimum_required(VERSION 3.25)

include(cmake/FindToolchain.cmake)
project(MVSL VERSION 0.1.0 LANGUAGES C CXX)

option(MVSL_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
set(MVSL_GLUE_FROM "" CACHE PATH "A plain build folder, whose C++ a sanitized build links too")

include(cmake/Settings.cmake)
include(cmake/FindPythonInterpreter.cmake)
enable_testing()

# Each folder adds its objects to libmvsl with mvsl_component().
add_library(mvsl-library SHARED)
set_target_properties(mvsl-library PROPERTIES OUTPUT_NAME mvsl LINKER_LANGUAGE CXX)

add_subdirectory(support)
add_subdirectory(frontend)
add_subdirectory(runtime)
add_subdirectory(dialect)
add_subdirectory(passes)
add_subdirectory(lowering)
add_subdirectory(driver)
add_subdirectory(tools)
add_subdirectory(benchmarks)
add_subdirectory(experiments)
add_subdirectory(tests)

include(cmake/Install.cmake)
