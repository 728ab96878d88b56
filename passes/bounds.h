// Taking bounds checks out of counted loops.
//
// This is no pass of a strategy, since it has nothing to do with copies. It does for LLVM what LLVM
// cannot do for rows of nested arrays, so the driver runs it with LLVM's own optimisations, for
// every strategy alike.
#ifndef MVSL_PASSES_BOUNDS_H
#define MVSL_PASSES_BOUNDS_H

#include "passes/table.h"

extern const MvslPass mvsl_hoist_bounds;

#endif
