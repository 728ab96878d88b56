// `mvsl verify`: differential testing of the passes and the lowering against the interpreter.
//
//   campaign.c  gives each program a process, several at a time, and sums up what they find
//   examine.c   is that process: it follows plan.c, asks judge.c, and reduces and reports a failure
//   narrow.c    finds the program at fault where many enumerated ones were examined as one
//   worker.c    is its child, which runs the code under test (trial.c) and may die of it
#ifndef MVSL_TOOLS_VERIFY_CAMPAIGN_H
#define MVSL_TOOLS_VERIFY_CAMPAIGN_H

#include "tools/verify/settings.h"

// Reports on standard output. Gives whether nothing was wrong.
bool mvsl_run_campaign(const MvslVerifySettings *settings);

#endif
