# A project of its own: copy this folder anywhere. docs/plugins.md is its tutorial.
cmake_minimum_required(VERSION 3.20)
project(EarlyCount LANGUAGES C)

find_package(MVSL REQUIRED)
mvsl_add_plugin(early-count early_count.c)
target_compile_options(early-count PRIVATE -Wall -Wextra)
