// Where the buffer of a new array or closure can go, and what can be done to it there.
//
// It follows the buffer from holder to holder, into callees and out again, ignoring the order of
// ops. The search is bounded, and past the bound the answer is the worst.
#ifndef MVSL_PASSES_ANALYSIS_ESCAPE_H
#define MVSL_PASSES_ANALYSIS_ESCAPE_H

#include "passes/analysis/call_graph.h"

// The op by which the buffer may outlive the block of `root`, or be grown, or go where it cannot
// be followed. Null if there is none.
const MvslNode *mvsl_find_escape(MvslRoot *root);

// The same, where growing is no escape, but being copied is.
const MvslNode *mvsl_find_exit(MvslRoot *root);

// The same, where even the copy of a temporary counts. Sets `grows` if the search met an op that
// grows the buffer.
const MvslNode *mvsl_find_second_holder(MvslRoot *root, bool *grows);

// An op that may write to the array `root`, or to one inside it, when it has only been handed on:
// moved, or copied from a temporary. Null if there is none. Calls of function values are not
// followed, just as no fact about uniqueness passes through them.
const MvslNode *mvsl_find_write(const MvslCallGraph *graph, MvslRoot *root);

#endif
