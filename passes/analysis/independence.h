// Which stores of a loop no other iteration of the same run of it reads or overwrites.
//
// A store goes only to a buffer with one holder. So in a loop in which no buffer changes hands,
// only paths that overlap the stored one can reach its element.
#ifndef MVSL_PASSES_ANALYSIS_INDEPENDENCE_H
#define MVSL_PASSES_ANALYSIS_INDEPENDENCE_H

#include "passes/analysis/numbering.h"

// Whether the op is an innermost loop that counts by 1, and that is so of all the elements that it
// stores or appends. They are numbers. Variables are not looked at.
bool mvsl_has_independent_iterations(MvslNumbering *numbering, MvslNode *loop);

#endif
