// Branches that only append one trivial value, as in a filter, and so need no jump.
#ifndef MVSL_PASSES_ANALYSIS_FILTERS_H
#define MVSL_PASSES_ANALYSIS_FILTERS_H

#include "passes/analysis/numbering.h"

typedef struct MvslFilter {
  const MvslNode *append; // null if the branch is no filter
  int arm;
} MvslFilter;

// It must be in a loop. All that comes before the append in its arm may run whatever the condition,
// apart from assumptions and bounds checks, which were made before. Nothing comes after.
MvslFilter mvsl_find_filter(MvslNumbering *numbering, const MvslNode *branch);

#endif
