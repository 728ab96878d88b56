// Ending a value in the arm that leaves its loop, so that liveness sees its last use there.
#ifndef MVSL_PASSES_REWRITES_EXITS_H
#define MVSL_PASSES_REWRITES_EXITS_H

#include "passes/framework/rewriter.h"

// Looks at the owned values of the function that such an arm copies or lends. A commit must follow.
void mvsl_end_at_exits(MvslRewriter *rewriter, MvslBody *body);

#endif
