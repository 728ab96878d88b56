// Choosing the mutants that `mvsl verify --mutants` tests.
//
// A mutant is kept if it is new, if it ends soon, and if a pass under test changes it or fails on
// it. To end soon is to be interpreted in ten times the example's processor time plus 0.1 s, and in
// half of --timeout. The search for N mutants ends after 20 N candidates.
#ifndef MVSL_TOOLS_MUTATE_SELECT_H
#define MVSL_TOOLS_MUTATE_SELECT_H

#include "tools/verify/settings.h"

// Adds to `settings->mutants` up to `count` of each source among the operands: distinct ones that
// end soon, and that a pass under test changes. Prints what became of each source's candidates.
void mvsl_select_mutants(MvslArena *arena, MvslVerifySettings *settings, int count, uint64_t seed);

#endif
