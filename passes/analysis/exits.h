// The arms of a loop's test after which the loop is sure to end, as those of a function that has
// self tail calls and returns there. Liveness takes the loop to go on from any of them.
#ifndef MVSL_PASSES_ANALYSIS_EXITS_H
#define MVSL_PASSES_ANALYSIS_EXITS_H

#include "passes/analysis/numbering.h"

// The innermost such arm around the op, if the root begins before its loop, and after the arm
// nothing but a destroy reaches the path. Otherwise null.
const MvslRegion *mvsl_last_arm_for(MvslNumbering *numbering, const MvslNode *node, MvslPath *path);

#endif
