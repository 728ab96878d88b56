// Which arrays can never have the same buffer, at any two moments of a run.
//
// Arrays between which a buffer may pass, by a copy, a move, a call or a spare, are one family. The
// answer ignores the order of ops, so it holds across iterations and calls, however a later stage
// arranges them. It takes the module for the whole program.
#ifndef MVSL_PASSES_ANALYSIS_FAMILIES_H
#define MVSL_PASSES_ANALYSIS_FAMILIES_H

#include "dialect/body.h"

typedef struct MvslFamilies MvslFamilies;
typedef struct MvslFamily MvslFamily;

MvslFamilies *mvsl_families(MvslArena *arena, MvslModule *module);

// The family of the arrays at a path. It stays good when the function is indexed again.
const MvslFamily *mvsl_family_of(MvslFamilies *families, const MvslPath *array);

#endif
