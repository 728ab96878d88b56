// Steps that reshape loops so that LLVM can do its best with them.
//
// They are no passes of a strategy: they have nothing to do with copies, and change no counter. The
// driver runs them with LLVM's own optimisations, for every strategy alike.
#ifndef MVSL_PASSES_TUNING_TUNING_H
#define MVSL_PASSES_TUNING_TUNING_H

#include "passes/loops/counted.h"

// Runs them on a module. Gives false after a diagnostic.
bool mvsl_tune_loops(MlirOperation module, bool is_unchecked, bool is_trusted);

extern const MvslPass mvsl_drop_bounds, mvsl_join_appends, mvsl_skip_fills, mvsl_unroll,
    mvsl_hoist_bounds;

// The number of turns if that is small and known, and otherwise 0. Sets the counter's first value.
int mvsl_few_turns(const MvslCounted *counted, int64_t *first);

#endif
