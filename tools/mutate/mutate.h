// Programs near an example: well-typed variants of it, each a few edits away.
#ifndef MVSL_TOOLS_MUTATE_MUTATE_H
#define MVSL_TOOLS_MUTATE_MUTATE_H

#include "support/source.h"

#include <stdint.h>

// The text depends only on the example, which must be well typed, and on the two numbers. It has
// one statement a line and no comments. Null if no edit that was tried is well typed.
const char *mvsl_mutate(MvslArena *arena, const MvslSource *example, uint64_t seed, int number);

#endif
