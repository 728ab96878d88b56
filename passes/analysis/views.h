// Copies that need no reference of their own, though no mvsl.borrow can stand for them: their
// values pass through variables that are assigned again, through branches and loops, or through
// structs, or they live across a call that writes other parts of their source.
//
// Roots that pass values to each other form a group. It is a view if all its values begin as
// copies, none is written or handed on, and no source changes or ends while the group is in use.
#ifndef MVSL_PASSES_ANALYSIS_VIEWS_H
#define MVSL_PASSES_ANALYSIS_VIEWS_H

#include "dialect/body.h"

// By position: whether the op is a copy into a view, or ends a value of one.
bool *mvsl_find_views(MvslArena *arena, MvslBody *body);

#endif
