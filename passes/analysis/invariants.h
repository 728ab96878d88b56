// What of a loop can be computed before it. passes/rewrites/loop_entry.h builds it there.
#ifndef MVSL_PASSES_ANALYSIS_INVARIANTS_H
#define MVSL_PASSES_ANALYSIS_INVARIANTS_H

#include "dialect/body.h"

// Whether the result of an op can be used at the loop. A null op stands for a parameter.
bool mvsl_is_in_scope(const MvslNode *definition, const MvslNode *loop);

// For a loop-invariant value that the loop uses: whether it can be computed anywhere from the
// loop's entry to its exit.
bool mvsl_can_compute(const MvslNode *loop, MlirValue value);

// Whether the loop's test has no effect but to fail.
bool mvsl_can_repeat_test(const MvslNode *loop);

#endif
