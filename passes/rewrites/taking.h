// Turning copies of elements and payloads into takes, for the passes that find them dead.
#ifndef MVSL_PASSES_REWRITES_TAKING_H
#define MVSL_PASSES_REWRITES_TAKING_H

#include "passes/framework/rewriter.h"

// `copies` are of one root, in order. Each must be of a path that mvsl_can_take accepts, and that
// mvsl_is_overwritten after it. The index of the function is of no more use until the commit.
void mvsl_take_copies(MvslRewriter *rewriter, const MvslAccesses *copies);

#endif
