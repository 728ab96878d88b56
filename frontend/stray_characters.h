// The wording for characters that start no token.
#ifndef MVSL_FRONTEND_STRAY_CHARACTERS_H
#define MVSL_FRONTEND_STRAY_CHARACTERS_H

#include "support/arena.h"

// The error message for the character at `text`, which lies before `end`.
const char *mvsl_describe_stray(MvslArena *arena, const char *text, const char *end);

#endif
