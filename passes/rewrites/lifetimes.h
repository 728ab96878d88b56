// The rewrites that follow from liveness, for the passes that move values or end them early.
#ifndef MVSL_PASSES_REWRITES_LIFETIMES_H
#define MVSL_PASSES_REWRITES_LIFETIMES_H

#include "passes/analysis/liveness.h"
#include "passes/framework/rewriter.h"

// Turns each of the root's copies that `is_candidate` picks into a move if it is a last use, and
// counts it under `statistic`. Says why the others stay. If any moved, ends the root's lifetimes
// and gives true. It may pick only copies of the root or of its fields.
bool mvsl_move_last_uses(MvslRewriter *rewriter, MvslRoot *root,
                         bool (*is_candidate)(const MvslAccess *), int statistic);

// Replaces the destroys of a root and its fields with ones at the deaths in `liveness`. The
// accesses that the caller has turned into moves must have the kind MVSL_ACCESS_MOVE. Gives the
// number of destroys that it built. `liveness` must be from mvsl_liveness.
int mvsl_end_lifetimes(MvslRewriter *rewriter, const MvslLiveness *liveness);

#endif
