#include "passes/tuning/tuning.h"

static MlirWalkResult find_loop(MlirOperation op, void *found) {
  *(bool *)found = mvsl_kind(op) == MVSL_OP_WHILE;
  return *(bool *)found ? MlirWalkResultInterrupt : MlirWalkResultAdvance;
}

bool mvsl_tune_loops(MlirOperation module, bool is_unchecked, bool is_trusted) {
  static const MvslPass *const steps[] = {&mvsl_drop_bounds, &mvsl_join_appends, &mvsl_skip_fills,
                                          &mvsl_unroll, &mvsl_hoist_bounds};
  int first = is_unchecked ? 0 : 1;
  bool has_loop = false;
  mlirOperationWalk(module, find_loop, &has_loop, MlirWalkPreOrder);
  MvslObserver observer = {.trusts_passes = is_trusted};
  return !has_loop || mvsl_run_passes(module, steps + first, MVSL_COUNT(steps) - first, &observer);
}
