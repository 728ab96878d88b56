// A function's one budget of growth, which every pass that copies code draws on. What has been
// drawn is the function's attribute `mvsl.grown`, so it lasts from pass to pass and into files.
#ifndef MVSL_PASSES_REWRITES_BUDGET_H
#define MVSL_PASSES_REWRITES_BUDGET_H

#include "passes/analysis/call_graph.h"

// Draws for `ops` new ops at `site`. Gives false, and draws nothing, if there is no room. Nothing
// can be given back, so no number here is negative.
bool mvsl_draw_growth(const MvslNode *site, int64_t ops);

// Draws for inlining a call, or for that many more copies of a loop. In a function that may
// recurse, there is no room for code that would enlarge the frame.
bool mvsl_draw_for_callee(const MvslCallGraph *graph, const MvslNode *call);
bool mvsl_draw_for_loop(const MvslCallGraph *graph, const MvslNode *loop, int copies);

// The same for one more copy of the ops from `first` to the position `last`.
bool mvsl_draw_for_ops(const MvslCallGraph *graph, const MvslNode *first, int last);

// Charges `host` with what a function that is moved into it has drawn.
void mvsl_inherit_growth(MvslFunction *host, const MvslFunction *guest);

#endif
