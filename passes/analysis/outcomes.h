// Which way a branch goes, given the way that an earlier one went.
#ifndef MVSL_PASSES_ANALYSIS_OUTCOMES_H
#define MVSL_PASSES_ANALYSIS_OUTCOMES_H

#include "passes/analysis/numbering.h"

// `first` and `second` are scf.ifs of one block, and `arm` is one of the first's, or of a branch
// nested in it. `second` may be a loop's scf.condition too. Gives the arm of the second that runs
// if that one has, or -1 if either may.
int mvsl_outcome_after(MvslNumbering *numbering, const MvslNode *first, const MvslRegion *arm,
                       const MvslNode *second);

#endif
