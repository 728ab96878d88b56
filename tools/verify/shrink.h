// Searching for a smaller program that still has some property.
#ifndef MVSL_TOOLS_VERIFY_SHRINK_H
#define MVSL_TOOLS_VERIFY_SHRINK_H

#include "driver/input.h"

typedef struct MvslShrinkGoal {
  bool (*holds)(void *state, const MvslInput *candidate); // only asked of well-typed programs
  void *state;
  const char *name; // of the candidates' source
  double deadline;  // by mvsl_seconds
} MvslShrinkGoal;

// Gives the smallest program found for which the goal holds, or else `input` itself.
MvslInput mvsl_shrink(MvslArena *arena, const MvslInput *input, const MvslShrinkGoal *goal);

#endif
