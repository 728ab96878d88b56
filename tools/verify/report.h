// Telling the user of a failure, and how to see it again.
#ifndef MVSL_TOOLS_VERIFY_REPORT_H
#define MVSL_TOOLS_VERIFY_REPORT_H

#include "tools/verify/reduce.h"

// Where the failing case of a program will be saved. Different programs get different paths.
const char *mvsl_failure_path(MvslArena *arena, const MvslOptions *options, const MvslInput *input);

// Saves the failure's program at `path`, and prints the report under the heading `title`.
void mvsl_report_failure(MvslArena *arena, const MvslOptions *options, const char *title,
                         const MvslSource *original, const MvslFailure *failure, const char *path);

#endif
