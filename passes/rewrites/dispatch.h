// Turning the call of a function value into direct calls.
#ifndef MVSL_PASSES_REWRITES_DISPATCH_H
#define MVSL_PASSES_REWRITES_DISPATCH_H

#include "passes/framework/rewriter.h"

// Replaces an mvsl.apply with a test for each of the codes, and a direct call of the one that it
// is. With `is_complete` it must be one of them. Otherwise any other is applied as before.
void mvsl_dispatch(MvslRewriter *rewriter, MvslNode *apply, MvslFunction *const *codes, int count,
                   bool is_complete);

#endif
