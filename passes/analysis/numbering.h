// Value numbering of indices, so that `m[y]` is one path wherever `y` has not changed in between.
#ifndef MVSL_PASSES_ANALYSIS_NUMBERING_H
#define MVSL_PASSES_ANALYSIS_NUMBERING_H

#include "dialect/body.h"

// A zeroed one, with its body set, is ready. It lives in the body's arena.
typedef struct MvslNumbering {
  MvslBody *body;
  MvslMap by_value, by_shape, paths;
} MvslNumbering;

// A class of values that are equal whenever one is computed after another within an iteration of
// each loop that they vary in.
typedef struct MvslNumber {
  MlirValue value; // one of them, which may not be in scope where the others are
  int since;       // the position after which they could all be computed; -1 for the start
} MvslNumber;

// Values, paths and loops must be of the numbering's body.

// The class of a value. Equal values give one pointer.
const MvslNumber *mvsl_number(MvslNumbering *numbering, MlirValue value);

// The same path with one value for each class of index. Two such paths that are one pointer are
// the same memory. They are for comparing, not for building.
MvslPath *mvsl_numbered_path(MvslNumbering *numbering, MvslPath *path);

// A numbered path with every element in place of each index that varies in `loop`, or of all
// indices if that is null.
MvslPath *mvsl_widen(MvslNumbering *numbering, MvslPath *path, const MvslNode *loop);

#endif
