add_compile_definitions(MVSL_VERSION="${PROJECT_VERSION}" MVSL_LLVM_BINDIR="${MVSL_LLVM_BINDIR}")

# The public header is these and all that they include.
set(interface
  passes/plugin.h passes/rewriter.h dialect/borrows.h dialect/report.h passes/analysis/call_graph.h
  passes/analysis/callees.h passes/analysis/escape.h passes/analysis/liveness.h
  passes/analysis/overwrites.h passes/analysis/uniqueness.h passes/checks.h passes/lifetimes.h
  passes/specialise.h)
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
  emit.c files.c glue.cpp input.c ir_diagnostics.c ir_parser.c jit.c link.c messages.c mimalloc.c
  mlir_plugin.c options.c pipeline.c plugins.c statistics.c strategy.c target.c tool.c "${header}")
target_include_directories(mvsl-driver PRIVATE "${PROJECT_BINARY_DIR}/include")
target_link_libraries(mvsl-library PRIVATE ${CMAKE_DL_LIBS})

# All of `mvsl` but its main, so that a tool with passes of its own can have the same commands.
add_library(mvsl-commands OBJECT
  explain/account.c explain/html.c explain/json.c explain/ledger.c explain/reasons.c explain/text.c
  mvsl/command_line.c mvsl/commands.c mvsl/explain.c mvsl/testing.c
  verify/campaign.c verify/cut.c verify/examine.c verify/fingerprint.c verify/judge.c verify/plan.c
  verify/process.c verify/reduce.c verify/report.c verify/shrink.c verify/trial.c verify/worker.c)
add_executable(mvsl mvsl/main.c)
target_link_libraries(mvsl PRIVATE mvsl-commands mvsl-library)

# The archives are named by path, since their CMake targets would bring a second, static MLIR.
set(upstream Transforms ControlFlow DLTI LLVM)
list(TRANSFORM upstream REPLACE ".+" "${MVSL_LLVM_LIBDIR}/libMLIRCAPI\\0.a")
add_executable(mvsl-opt mvsl-opt/main.c)
set_target_properties(mvsl-opt PROPERTIES LINKER_LANGUAGE CXX)
target_link_libraries(mvsl-opt PRIVATE ${upstream} mvsl-library)
