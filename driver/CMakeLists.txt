# The public header is these and all that they include.
set(interface
  passes/framework/plugin.h passes/framework/rewriter.h dialect/borrows.h dialect/claims.h
  dialect/report.h dialect/sizes.h passes/analysis/assumptions.h passes/analysis/call_graph.h
  passes/analysis/callees.h passes/analysis/counted_loops.h passes/analysis/escape.h
  passes/analysis/liveness.h passes/analysis/overwrites.h passes/analysis/uniqueness.h
  passes/rewrites/checks.h passes/rewrites/lifetimes.h passes/rewrites/loop_versions.h
  passes/rewrites/specialise.h passes/framework/tallies.h)
set(header "${PROJECT_BINARY_DIR}/include/mvsl/pass.h")
file(GLOB_RECURSE parts ../support/*.h ../dialect/*.h ../passes/*.h)
add_custom_command(
  OUTPUT "${header}"
  COMMAND "${CMAKE_COMMAND}" "-DHEADERS=${interface}" "-DVERSION=${PROJECT_VERSION}"
          "-DOUTPUT=${header}" -P cmake/JoinHeaders.cmake
  DEPENDS ${parts} ../cmake/JoinHeaders.cmake ../cmake/pass.h.in
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  VERBATIM)

mvsl_component(driver
  files.c glue.cpp input.c ir_diagnostics.c ir_parser.c jit.c jvm.c link.c messages.c mimalloc.c
  mlir_plugin.c options.c pipeline.c plugins.c runtime_file.c statistics.c strategy.c target.c
  tool.c unchecked.c "${header}")
target_include_directories(mvsl-driver PRIVATE "${PROJECT_BINARY_DIR}/include")
target_link_libraries(mvsl-library PRIVATE ${CMAKE_DL_LIBS})
