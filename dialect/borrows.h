// When a borrow is valid. The verifier asks this of the borrows that there are, and the passes
// of those that they would like to make.
#ifndef MVSL_DIALECT_BORROWS_H
#define MVSL_DIALECT_BORROWS_H

#include "dialect/body.h"

// A write, and a use that would see it.
typedef struct MvslConflict {
  MvslAccess *write, *use; // null if there is no conflict
} MvslConflict;

// Which writes matter, beyond those that change a value or its buffer.
typedef enum MvslEndings {
  MVSL_IGNORE_ENDINGS,  // not the moves and destroys of whole roots and their fields
  MVSL_IGNORE_DESTROYS, // of those, only the moves
  MVSL_HEED_ENDINGS,    // all
} MvslEndings;

// Looks for a write to `source` that can run after `start` and before, or in, one of `uses`, and
// that overlaps the part which that use needs.
//
// The uses must be accesses of the root of `source`, in order, and in the scope of `start`: from it
// to the end of its region. To ask about the uses of a copy, give each the path that it would have
// in the source, with mvsl_graft.
MvslConflict mvsl_find_conflict(const MvslNode *start, MvslPath *source, const MvslAccesses *uses,
                                MvslEndings endings);

// The last position that can run between `start` and a use at `node`: the use, or the end of a
// loop that repeats it. The use must be in the scope of `start`.
int mvsl_reach(const MvslNode *start, const MvslNode *node);

#endif
