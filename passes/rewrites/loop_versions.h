// Giving a counted loop a fast version, which runs if a test before it passes. Passes that each
// have something to test share one version.
//
//   if (all the tests pass) { the loop, which the caller simplifies } else { the loop as it was }
#ifndef MVSL_PASSES_REWRITES_LOOP_VERSIONS_H
#define MVSL_PASSES_REWRITES_LOOP_VERSIONS_H

#include "passes/rewrites/loop_ranges.h"

// The fast version has fewer iterations than this, and a smaller step.
#define MVSL_LARGEST_SPAN ((int64_t)1 << 31)

typedef struct MvslGuard {
  const MvslCounted *counted;
  MvslBuilder builder; // where all that was required so far holds
  MvslRange range;     // which is not empty there, and does not wrap
  MlirValue is_passed;
} MvslGuard;

// Begins a test. Gives false if the function's budget of growth has no room for it.
bool mvsl_open_guard(MvslRewriter *rewriter, const MvslCallGraph *graph, const MvslCounted *counted,
                     MvslGuard *guard);

// Moves the builder to where 0 ≤ value < limit.
void mvsl_require_below(MvslBuilder *builder, MlirValue value, MlirValue limit);

// From now on the loop runs only if the test has passed. The guard must be open.
void mvsl_close_guard(MvslRewriter *rewriter, MvslGuard *guard);

// Builds the place of a path whose indices are loop-invariant. With `is_tested`, it moves the
// builder to where they are in range.
MlirValue mvsl_build_invariant_path(const MvslNode *loop, MvslBuilder *builder,
                                    const MvslPath *path, bool is_tested);

#endif
