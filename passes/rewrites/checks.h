// Removing a uniqueness check that is known to pass, for the passes that prove such things.
#ifndef MVSL_PASSES_REWRITES_CHECKS_H
#define MVSL_PASSES_REWRITES_CHECKS_H

#include "passes/framework/rewriter.h"

// `op` is a make_unique, an is_unique or a take in `function`, which need not have an index. A
// take must not have been erased.
void mvsl_assume_check(MvslRewriter *rewriter, MvslFunction *function, MlirOperation op);

#endif
