// Which ops may be moved past each other, for all that a run can tell.
#ifndef MVSL_PASSES_ANALYSIS_EFFECTS_H
#define MVSL_PASSES_ANALYSIS_EFFECTS_H

#include "passes/analysis/call_graph.h"
#include "passes/analysis/families.h"
#include "passes/analysis/inductions.h"

// Set `arena` and `module`, and zero the rest. It finds things out when they are first asked.
typedef struct MvslEffects {
  MvslArena *arena;
  MvslModule *module;
  MvslCallGraph graph;
  MvslFamilies *families;
  MvslMap quiet_functions, arrays_made;
} MvslEffects;

// Whether the bound counts from a constant that is not negative, by 1, and so never wraps.
bool mvsl_counts_up(const MvslNode *loop, const MvslBound *bound, int64_t *first);

// Whether the op is sure to end, without an error or any output. For a loop or a branch, that does
// not go for the ops inside. A quiet access may still rely on an earlier check, and must stay below
// it.
bool mvsl_is_quiet(MvslEffects *effects, MvslNumbering *numbering, const MvslNode *node);

bool mvsl_may_run_again(MvslEffects *effects, const MvslNode *node);

// While an array lives longer than it did, so many others may be made. Each of those may be kept
// longer as well, so this bounds how far the peak of the heap rises.
enum { MVSL_MOST_MADE_MEANWHILE = 3 };

// How many ops make or grow an array of any size, of this one and those in its callees. It stops
// counting past the bound above.
int mvsl_arrays_made(MvslEffects *effects, const MvslNode *node);

// Whether the access may make a duplicate, or take no part, if the value at `held` is still alive.
bool mvsl_minds_holder(MvslEffects *effects, const MvslAccess *access, const MvslPath *held);

// An op, at the positions from `first` to `last`, that minds the value at `held`, or may pile it up
// in a recursion or with too many new arrays. Null if there is none.
const MvslNode *mvsl_find_objection(MvslEffects *effects, const MvslPath *held, int first,
                                    int last);

#endif
