// Counting at run time, in counters that a pass declares in its `.counters`.
#ifndef MVSL_PASSES_FRAMEWORK_TALLIES_H
#define MVSL_PASSES_FRAMEWORK_TALLIES_H

#include "passes/framework/rewriter.h"

// Builds an mvsl.tally, which adds the i64 `amount` to a counter of the running pass each time that
// it runs. Then call mvsl_changed, as for any new op.
//
// Later passes keep each total, and leave code as it is where they could not. For code without
// counters the op is erased as soon as the pass ends, and so is in the way of nothing.
MlirOperation mvsl_build_tally(MvslRewriter *rewriter, MvslBuilder *builder, const char *counter,
                               MlirValue amount);

#endif
