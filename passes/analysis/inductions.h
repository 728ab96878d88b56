// Numbers that change by a constant in each iteration of a loop, and loops whose test is about
// nothing else, as in `while from + count(out) < to` and `while iand(i < m, j != n)`.
#ifndef MVSL_PASSES_ANALYSIS_INDUCTIONS_H
#define MVSL_PASSES_ANALYSIS_INDUCTIONS_H

#include "passes/analysis/numbering.h"

// An Int in a variable or a field, or the count of an array there.
typedef struct MvslInduction {
  MvslPath *path;
  const MvslNode *change; // the one store or append, which every iteration makes
  int64_t step;
} MvslInduction;

bool mvsl_find_induction(MvslNumbering *numbering, const MvslNode *loop, MvslPath *path,
                         MvslInduction *induction);

// Whether the value is the same in every iteration.
static inline bool mvsl_is_steady(MvslNumbering *numbering, const MvslNode *loop, MlirValue value) {
  return mvsl_number(numbering, value)->since < loop->position;
}

// Whether the value is a sum of inductions and of what is steady. If so, sets what an iteration
// adds to it.
bool mvsl_find_slope(MvslNumbering *numbering, const MvslNode *loop, MlirValue value,
                     int64_t *slope);

typedef enum MvslRelation { MVSL_BELOW, MVSL_UP_TO, MVSL_UNEQUAL } MvslRelation;

// The loop goes on while `low` is so related to `high`. One is steady, and the other comes `step`
// nearer to it in each iteration. Both are computed directly in the test, or before the loop.
typedef struct MvslBound {
  MlirValue low, high;
  MvslRelation relation;
  int64_t step;
  bool is_high_steady;
} MvslBound;

enum { MVSL_MOST_BOUNDS = 4 };

// The loop ends as soon as a bound fails, and no sooner. Several bounds are all MVSL_BELOW with a
// step of 1. A single one may wrap round, and the loop then makes over 2^46 iterations.
typedef struct MvslTrips {
  int count;
  MvslBound bounds[MVSL_MOST_BOUNDS];
} MvslTrips;

bool mvsl_find_trips(MvslNumbering *numbering, const MvslNode *loop, MvslTrips *trips);

// The value that was stored to a path last before the loop. Null if that is not plain to see.
MlirValue mvsl_value_on_entry(const MvslNode *loop, MvslPath *path);

#endif
