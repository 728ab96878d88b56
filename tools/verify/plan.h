// The configurations in which a program is tried.
#ifndef MVSL_TOOLS_VERIFY_PLAN_H
#define MVSL_TOOLS_VERIFY_PLAN_H

#include "tools/verify/settings.h"
#include "tools/verify/trial.h"

typedef MVSL_VECTOR(MvslConfiguration) MvslPlan;

// Short lists of passes come first, so the first failure is near to the smallest. `seed` decides
// the random ones.
MvslPlan mvsl_plan(MvslArena *arena, const MvslVerifySettings *settings, uint64_t seed);

#endif
