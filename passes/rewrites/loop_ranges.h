// Building the range of a counted loop's counter before the loop, and going through such loops.
#ifndef MVSL_PASSES_REWRITES_LOOP_RANGES_H
#define MVSL_PASSES_REWRITES_LOOP_RANGES_H

#include "passes/analysis/counted_loops.h"
#include "passes/rewrites/budget.h"
#include "passes/rewrites/loop_entry.h"

// Visits each counted loop of the module that has no loop inside it, the last of a function first.
// Fallbacks are left out.
void mvsl_each_innermost_loop(MvslRewriter *rewriter,
                              void (*visit)(MvslRewriter *, const MvslCallGraph *,
                                            const MvslCounted *));

// The counter's first value, and the bounds that it keeps within unless it wraps.
typedef struct MvslRange {
  MlirValue start, low, high;
  MlirValue runs; // whether there is a first iteration; null unless the loop is exact
} MvslRange;

MvslRange mvsl_build_range(MvslArena *arena, const MvslCounted *counted, MvslBuilder *builder);

// Moves the far end of a range that is not empty to the last value that a constant step reaches.
void mvsl_tighten_range(const MvslCounted *counted, MvslBuilder *builder, MvslRange *range);

// `each` times the number of iterations, for a constant step and a loop that runs and does not
// wrap.
MlirValue mvsl_build_total(const MvslCounted *counted, MvslBuilder *builder, MvslRange range,
                           int64_t each);

#endif
