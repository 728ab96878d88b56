// What an op on numbers gives, from what is known of its operands.
#ifndef MVSL_PASSES_ANALYSIS_FOLDING_H
#define MVSL_PASSES_ANALYSIS_FOLDING_H

#include "passes/analysis/outlines.h"

enum { MVSL_MOST_FOLDED = 3 };

// For a constant, an upstream op, an mvsl.div or an mvsl.rem. Only Ints are computed: Floats are
// left to LLVM, and conditions vary.
MvslSpread mvsl_fold(const MvslNode *node, const MvslSpread *operands);

#endif
