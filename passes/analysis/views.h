// Copies that need no reference of their own, though no mvsl.borrow can stand for them: their
// values pass through variables that are assigned again, through branches and loops, or through
// structs or the results of calls, or they live across a call that writes other parts of their
// source.
//
// Roots that pass values to each other form a group. It is a view if all its values begin as
// copies, none is written or handed on, and no source changes or ends while the group is in use. A
// function lends its result if that is a view of what it borrows, and every call makes a view of it
// in turn. What is taken out of a view is of that view, and the take leaves no placeholder.
#ifndef MVSL_PASSES_ANALYSIS_VIEWS_H
#define MVSL_PASSES_ANALYSIS_VIEWS_H

#include "passes/analysis/call_graph.h"

// By the index of a function and the position of an op: whether the op is a copy into a view, ends
// a value of one, or is a call that gives one. Null for a function without views.
typedef const bool *const *MvslViews;

MvslViews mvsl_find_views(MvslArena *arena, const MvslModule *module, const MvslCallGraph *graph);

// The same as if each call that can make a view had a version of its callee to itself.
MvslViews mvsl_find_possible_views(MvslArena *arena, const MvslModule *module,
                                   const MvslCallGraph *graph);

static inline bool mvsl_is_of_view(MvslViews views, const MvslNode *node) {
  const bool *in_function = views ? views[mvsl_function_of(node)->index] : NULL;
  return in_function && in_function[node->position];
}

#endif
