// Liveness of a single element or number, which mvsl_liveness does not tell from its neighbours.
// It follows an element a bounded way: along indices that run, round loops, and into the copies,
// variables and callees that its array goes to.
#ifndef MVSL_PASSES_ANALYSIS_OVERWRITES_H
#define MVSL_PASSES_ANALYSIS_OVERWRITES_H

#include "dialect/flow.h"
#include "passes/analysis/numbering.h"

typedef struct MvslOverwrites {
  MvslNumbering *numbering;
  MvslRoot *root;
  MvslFlow flow; // with the accesses of the variables that index the root
  int *events;   // by the index of an access
  MvslArena *arena;
  MvslMap *others; // by root, for those that elements are followed to
} MvslOverwrites;

// Prepares for questions about the accesses of one root. A borrowed one is treated as if owned.
MvslOverwrites mvsl_overwrites(MvslArena *arena, MvslNumbering *numbering, MvslRoot *root);

// Whether what is at the access's path afterwards is surely overwritten, or ends, before it is
// read. If not, `reader` is an access that may read it, or null if there is none in sight. The
// access must be of that root.
bool mvsl_is_overwritten(const MvslOverwrites *overwrites, const MvslAccess *access,
                         const MvslAccess **reader);

#endif
