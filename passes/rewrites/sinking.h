// Putting off a copy until its value is needed, so that it becomes the last use of its source.
#ifndef MVSL_PASSES_REWRITES_SINKING_H
#define MVSL_PASSES_REWRITES_SINKING_H

#include "passes/framework/rewriter.h"

// Looks at the copies that `is_candidate` picks, in all functions, and commits.
void mvsl_sink_copies(MvslRewriter *rewriter, bool (*is_candidate)(const MvslAccess *));

#endif
