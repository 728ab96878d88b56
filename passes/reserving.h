// A part of `reuse`: one buffer for a loop that appends, in place of a series that it outgrows.
//
//   while i < n { append(&a, x); i = i + 1 }   =>   mvsl.reserve n - i in a; the loop
//
// Always legal, since mvsl.reserve changes no value. It asks only for what the loop is sure to use,
// and only where no other loop that appends runs inside it, so that one loop's room waits at a
// time.
#ifndef MVSL_PASSES_RESERVING_H
#define MVSL_PASSES_RESERVING_H

#include "passes/rewriter.h"

// Counts each mvsl.reserve in `statistic`.
void mvsl_reserve_for_loops(MvslRewriter *rewriter, int statistic);

#endif
