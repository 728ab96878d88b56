// Liveness of a root, field by field. A value is live where some path leads to a use before it is
// overwritten. A destroy is no use. All the elements of an array live and die with it.
//
// It is one backward walk over a root's accesses, with each loop summarised once.
#ifndef MVSL_PASSES_ANALYSIS_LIVENESS_H
#define MVSL_PASSES_ANALYSIS_LIVENESS_H

#include "passes/analysis/reason.h"

// The earliest point at which a part of the root can be destroyed.
typedef struct MvslDeath {
  MvslPath *path;
  const MvslRegion *region;
  const MvslNode *after;      // null for the start of the region
  int position;               // of the op that follows
  const MvslAccess *last_use; // null if it dies on an edge, or is never used
} MvslDeath;

typedef struct MvslLiveness {
  MvslArena *arena;
  MvslRoot *root;
  // By the index of an access: a later use of what it touches, or null if there is none.
  const MvslAccess **next_use;
  MVSL_VECTOR(MvslDeath) deaths;
  bool is_partial; // it is from mvsl_liveness_by
} MvslLiveness;

// The use that an inout has after the function returns.
extern const MvslAccess mvsl_use_by_caller;

// A borrowed root is treated as if it were owned.
MvslLiveness mvsl_liveness(MvslArena *arena, MvslRoot *root);

// The same, where an access counts as a use only if `is_use` says so. It has no deaths.
MvslLiveness mvsl_liveness_by(MvslArena *arena, MvslRoot *root, bool (*is_use)(const MvslAccess *));

// Whether it may matter to the op that some other value is still alive: to the peak of memory, or
// to the uniqueness of a buffer.
bool mvsl_is_sensitive(const MvslNode *node);

// The reason why `access` is no last use, given the next one.
MvslReason mvsl_why_live(const MvslAccess *access, const MvslAccess *next);

#endif
