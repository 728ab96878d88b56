// Following a value forward, statement by statement, as long as it is only read or passed on.
// Each access that is looked at costs one of `fuel`, and without any the answer is the safe one.
#ifndef MVSL_PASSES_ANALYSIS_FOLLOWING_H
#define MVSL_PASSES_ANALYSIS_FOLLOWING_H

#include "dialect/path.h"

// Whether the access ends a value for good: a destroy, or the retire that stands in for one.
static inline bool mvsl_ends_value(const MvslAccess *access) {
  return access->kind == MVSL_ACCESS_DESTROY ||
         (access->kind == MVSL_ACCESS_MOVE && access->node->kind == MVSL_OP_RETIRE);
}

// Whether the access gives an array more elements or more room, and leaves those that it has.
static inline bool mvsl_grows_array(const MvslAccess *access) {
  MvslOpKind kind = access->node->kind;
  return access->kind == MVSL_ACCESS_UPDATE && (kind == MVSL_OP_APPEND || kind == MVSL_OP_RESERVE);
}

// As mvsl_graft, with every element for each index, so that `base` may be of another function.
MvslPath *mvsl_graft_every(MvslPath *base, const MvslPath *path, int depth);

// Those of the path's root, by the op or inside it.
static inline MvslAccesses mvsl_accesses_in(const MvslNode *statement, const MvslPath *path) {
  return mvsl_accesses_between(&path->root->accesses, statement->position, statement->end);
}

// The first op of the region, from the position `from` on, that may reach the path. Null if none.
const MvslNode *mvsl_next_user(int *fuel, MvslPath *path, const MvslRegion *region, int from);

// The first access of the statement that may reach the path, and does more than read a part from
// `depth` steps down. Null if there is none.
const MvslAccess *mvsl_obstacle_in(int *fuel, const MvslNode *statement, MvslPath *path, int depth);

// Where a move, a struct or a store to a variable puts the value of `path`, which is the access's
// or a part of that. Null for any other access.
MvslPath *mvsl_destination(const MvslAccess *access, const MvslPath *path);

#endif
