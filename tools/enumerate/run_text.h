// Writing one run of one small program as a source, which is what a failure is shown as.
#ifndef MVSL_TOOLS_ENUMERATE_RUN_TEXT_H
#define MVSL_TOOLS_ENUMERATE_RUN_TEXT_H

#include "tools/enumerate/inputs.h"

const char *mvsl_run_text(MvslArena *arena, const MvslSmallProgram *program, MvslSmallRun run);

#endif
