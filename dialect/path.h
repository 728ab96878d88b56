// Making access paths and comparing them.
#ifndef MVSL_DIALECT_PATH_H
#define MVSL_DIALECT_PATH_H

#include "dialect/body.h"

// `base` and one more step. These build no ops. `base` must be, in turn, a struct with that field,
// an array, and a closure or an Any.
MvslPath *mvsl_field_path(MvslPath *base, int field);
MvslPath *mvsl_element_path(MvslPath *base, MlirValue index); // a null index is every element
MvslPath *mvsl_inside_path(MvslPath *base, MlirType type);

// The first `depth` steps of a path, or all that it has. `depth` is not negative.
MvslPath *mvsl_prefix(MvslPath *path, int depth);

// `base`, followed by the steps of `path` after the first `depth`, which must suit its type.
MvslPath *mvsl_graft(MvslPath *base, const MvslPath *path, int depth);

// Whether one of the paths may be, or be a part of, the other.
bool mvsl_may_overlap(MvslPath *a, MvslPath *b);

// Whether `part` may be, or be a part of, `whole`.
static inline bool mvsl_may_contain(MvslPath *whole, MvslPath *part) {
  MVSL_REQUIRE(whole && part, "a path is null");
  return whole->depth <= part->depth && mvsl_may_overlap(whole, part);
}

// Whether the path has field steps only, so that ownership is tracked for it on its own.
static inline bool mvsl_is_fixed(const MvslPath *path) {
  MVSL_REQUIRE(path, "`path` is null");
  return path->fixed == path;
}

// Whether mvsl.take may have the path of a variable: it is in an array or an Any, and in no
// closure.
bool mvsl_can_take(const MvslPath *path);

// Whether the array's root is there before the loop, and no write in the loop may replace or resize
// the array.
bool mvsl_keeps_count(MvslPath *array, const MvslNode *loop);

// The innermost array that holds the path, or null.
MvslPath *mvsl_enclosing_array(const MvslPath *path);

// The name of a variable, constant or parameter. Null for a temporary.
MlirAttribute mvsl_root_name(const MvslRoot *root);

// The path for a message, such as "`grid.rows[…]`" or "a temporary".
const char *mvsl_path_text(MvslArena *arena, const MvslPath *path);

#endif
