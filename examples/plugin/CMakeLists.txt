# A project of its own: copy this folder anywhere. docs/plugins.md is its tutorial.
cmake_minimum_required(VERSION 3.20)
project(ExamplePlugins LANGUAGES C)

find_package(MVSL REQUIRED)
add_compile_options(-Wall -Wextra)
mvsl_add_plugin(silent-stores silent_stores.c)
mvsl_add_plugin(early-count early_count.c)
mvsl_add_plugin(count-checks count_checks.c)
