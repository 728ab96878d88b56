// The configurations in which a program is tried.
//
// For enumerated programs, a strategy's late passes run even at -O0, and --passes without a
// strategy means `cow`, and for the programs that are tried fully also audited eager memory. For
// others it means both memory models.
#ifndef MVSL_TOOLS_VERIFY_PLAN_H
#define MVSL_TOOLS_VERIFY_PLAN_H

#include "tools/verify/settings.h"
#include "tools/verify/trial.h"

typedef MVSL_VECTOR(MvslConfiguration) MvslPlan;

// Short lists of passes come first, so the first failure is near to the smallest. `seed` decides
// the random ones.
MvslPlan mvsl_plan(MvslArena *arena, const MvslVerifySettings *settings, uint64_t seed);

// Whether a batch of the enumeration is also run plain, held to the laws on copies and on the
// peak, and for --passes run under eager memory. That takes over ten times as long.
bool mvsl_is_tried_fully(const MvslVerifySettings *settings, MvslBatch batch);

// What was asked for, or else `full` with the passes of any plugins, and each of those alone.
MvslPlan mvsl_plan_batch(MvslArena *arena, const MvslVerifySettings *settings, MvslBatch batch);

#endif
