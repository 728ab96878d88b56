// Which values of a function are spelled out in full: constant numbers, static arrays, and small
// structs and closures of those.
#ifndef MVSL_PASSES_ANALYSIS_SPELLINGS_H
#define MVSL_PASSES_ANALYSIS_SPELLINGS_H

#include "dialect/body.h"

// By position: the op that spells out the result, which a copy or a move only passes on. Null for a
// result that is no constant.
const MvslNode **mvsl_find_spellings(MvslArena *arena, MvslBody *body);

#endif
