find_package(benchmark 1.7 CONFIG REQUIRED)

# mvsl-bench finds the suite from its own folder, so the build tree gets a link to the programs.
set(suite share/mvsl/benchmarks)
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share/mvsl")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/programs" "${PROJECT_BINARY_DIR}/${suite}" SYMBOLIC)

add_executable(mvsl-bench harness/cell.c harness/google_benchmark.cpp harness/main.c
                          harness/plan.c harness/programs.c)
target_compile_definitions(mvsl-bench PRIVATE MVSL_SUITE_FROM_BIN="../${suite}"
                                              MVSL_VERSION="${PROJECT_VERSION}")
target_link_libraries(mvsl-bench PRIVATE mvsl-library benchmark::benchmark)
