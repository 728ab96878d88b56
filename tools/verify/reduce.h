// Making a failure small: the fewest passes, and the shortest program, that fail in the same way.
#ifndef MVSL_TOOLS_VERIFY_REDUCE_H
#define MVSL_TOOLS_VERIFY_REDUCE_H

#include "tools/verify/judge.h"
#include "tools/verify/settings.h"

typedef struct MvslFailure {
  MvslInput input;
  MvslConfiguration configuration; // means nothing if the interpreter is at fault
  MvslVerdict verdict;
  double interpreter_seconds;
} MvslFailure;

// Afterwards no single pass of the list fails alone, unless it is the only one, and none can be
// left out. Gives false if the failure does not happen again in a new process.
bool mvsl_reduce_passes(MvslArena *arena, const MvslVerifySettings *settings, MvslFailure *failure);

// Spends about `settings->shrink_seconds` at most. The result is called `name` in messages.
void mvsl_reduce_program(MvslArena *arena, const MvslVerifySettings *settings, const char *name,
                         MvslFailure *failure);

#endif
