// Variables that are given a literal and then appended to, before anything sees them whole:
//
//   var out: [Float] = [] in while i < count(u) { append(&out, u[i] + v[i]); i = i + 1 } in out
#ifndef MVSL_PASSES_ANALYSIS_FILLINGS_H
#define MVSL_PASSES_ANALYSIS_FILLINGS_H

#include "passes/analysis/numbering.h"
#include "passes/analysis/outlines.h"

// From `start` to `last`, the array is only appended to, counted, and used element by element.
typedef struct MvslFilling {
  MvslRoot *variable;
  MvslNode *literal; // whose result nothing else sees
  MvslNode *start;   // the store of it
  MvslNode *last;    // in the same block: the last append, or the loop or branch around that
} MvslFilling;

typedef MVSL_VECTOR(MvslFilling *) MvslFillings;

MvslFillings mvsl_find_fillings(MvslArena *arena, MvslBody *body);

// The accesses to the variable after the start.
static inline MvslAccesses mvsl_filling_accesses(const MvslFilling *filling) {
  return mvsl_accesses_between(&filling->variable->accesses, filling->start->position + 1,
                               filling->last->end);
}

// The op whose result comes to the store by moves alone, or by copies of temporaries that then end.
// Null if the value is a parameter, or has other uses on the way.
MvslNode *mvsl_origin_of_stored(const MvslNode *store);

// The count of the array at the end, given what `spread_of` says of the numbers in its function.
MvslSpread mvsl_filled_count(const MvslFilling *filling, MvslNumbering *numbering,
                             MvslSpread (*spread_of)(void *state, MlirValue), void *state);

#endif
