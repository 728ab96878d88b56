// Replacing a struct or closure that is never used whole with the values that it was made of.
#ifndef MVSL_PASSES_DISSOLVE_H
#define MVSL_PASSES_DISSOLVE_H

#include "passes/rewriter.h"

// Commits before and after. Counts each under `statistic`, and says whether there were any.
bool mvsl_dissolve_aggregates(MvslRewriter *rewriter, int statistic);

#endif
