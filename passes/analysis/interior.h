// The interior of a loop's range: the iterations in which no index is clamped, wraps round or is
// out of range, and every test for a border goes the same way.
//
// One walk through an iteration guesses the outcome of each such test, and notes what that takes.
// In an iteration in which all those bounds and requirements hold, each value equals its term.
#ifndef MVSL_PASSES_ANALYSIS_INTERIOR_H
#define MVSL_PASSES_ANALYSIS_INTERIOR_H

#include "passes/analysis/borders.h"
#include "passes/analysis/counted_loops.h"

typedef struct MvslInterior {
  MvslTerms terms;
  MVSL_VECTOR(MvslBound) bounds;              // one side of each has a slope of 1 or -1
  MVSL_VECTOR(const MvslTerm *) requirements; // conditions that hold; others' provisos do
  MVSL_VECTOR(MvslNode *) reached;            // the ops that may run there
  MVSL_VECTOR(const MvslRegion *) arms;       // that their branch is sure to take, inner ones first
  MvslMap term_of;                            // by value
  MvslMap passes;                             // the set of the bounds checks that cannot fail there
  MvslMap row_of; // by load under a branch: the place of its row, which exists and is only read
  bool needs_splitting; // some index is guarded, or is linear only there
} MvslInterior;

// For an innermost loop that is exact and counts by 1.
MvslInterior mvsl_interior(MvslArena *arena, const MvslCounted *counted);

// Null if the value has none. One from before the loop has one only if the loop uses it.
static inline const MvslTerm *mvsl_interior_term(const MvslInterior *interior, MlirValue value) {
  return mvsl_map_get(&interior->term_of, value.ptr);
}

#endif
