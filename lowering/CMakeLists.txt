mvsl_component(lowering
  program.c
  to_java/arithmetic.c to_java/arrays.c to_java/calls.c to_java/classes.c to_java/constants.c
  to_java/control.c to_java/flat_arrays.c to_java/headers.c
  to_java/holders.c to_java/layout.c to_java/method.c to_java/operations.c to_java/places.c
  to_java/print_method.c to_java/simplify.c to_java/split.c to_java/text.c to_java/to_java.c
  to_java/values.c to_java/written_leaves.c
  to_dialect/builtins.c to_dialect/calls.c to_dialect/control.c to_dialect/expressions.c
  to_dialect/functions.c to_dialect/operands.c to_dialect/to_dialect.c
  to_llvm/arithmetic.c to_llvm/arrays.c to_llvm/audit.c to_llvm/blends.c to_llvm/boxes.c
  to_llvm/calls.c to_llvm/counts.c to_llvm/emit.c to_llvm/inlining.c to_llvm/inspect.c
  to_llvm/interning.c to_llvm/invariant_counts.c to_llvm/known_types.c to_llvm/layout.c
  to_llvm/lifetime.c to_llvm/lines.c to_llvm/operations.c to_llvm/parallel_loops.c to_llvm/parts.c
  to_llvm/places.c to_llvm/plan_parts.c to_llvm/pool.c to_llvm/profile.c to_llvm/replacements.c
  to_llvm/static_closures.c to_llvm/to_llvm.c to_llvm/witnesses.c)
