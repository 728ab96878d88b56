find_package(benchmark 1.7 CONFIG REQUIRED)

# mvsl-bench finds the suite from its own folder, so the build tree gets a link to the programs.
set(suite share/mvsl/benchmarks)
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share/mvsl")
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/programs" "${PROJECT_BINARY_DIR}/${suite}" SYMBOLIC)
set(twins share/mvsl/twins)
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/twins" "${PROJECT_BINARY_DIR}/${twins}" SYMBOLIC)

add_executable(mvsl-bench
  harness/build.c harness/cache.c harness/capture.c harness/cell.c harness/counters.c
  harness/digests.c harness/google_benchmark.cpp harness/instructions.c harness/jvm_host.c
  harness/main.c harness/pass_statistics.c harness/peers.c harness/plan.c harness/plugin_choice.c
  harness/programs.c harness/scratch.c harness/steady_state.c harness/twin_heap.c
  harness/valgrind.c)
# It is embedded as source, so that the build needs no JDK.
set(host "${CMAKE_CURRENT_SOURCE_DIR}/harness/Host.java")
set_source_files_properties(harness/jvm_host.c PROPERTIES
  OBJECT_DEPENDS "${host}" COMPILE_DEFINITIONS "MVSL_HOST_SOURCE=\"${host}\"")
target_compile_definitions(mvsl-bench PRIVATE
  MVSL_SUITE_FROM_BIN="../${suite}" MVSL_TWINS_FROM_BIN="../${twins}")
target_link_libraries(mvsl-bench PRIVATE mvsl-export mvsl-library benchmark::benchmark
                      "${MVSL_LLVM_LIBRARY}" "${MVSL_UTF8PROC_LIBRARY}" m ${CMAKE_DL_LIBS})
# The counted build of a C twin finds its allocator in the harness.
target_link_options(mvsl-bench PRIVATE "LINKER:--export-dynamic-symbol=mvsl_twin_heap_*")

add_subdirectory(twins)
