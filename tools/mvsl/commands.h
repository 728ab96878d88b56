// What each command of `mvsl` does. command_line.c has checked the options and the number of files.
#ifndef MVSL_TOOLS_MVSL_COMMANDS_H
#define MVSL_TOOLS_MVSL_COMMANDS_H

#include "driver/options.h"

MvslStatus mvsl_command_run(const MvslOptions *options);
MvslStatus mvsl_command_build(const MvslOptions *options);
MvslStatus mvsl_command_emit(const MvslOptions *options);
MvslStatus mvsl_command_check(const MvslOptions *options);
MvslStatus mvsl_command_list(const MvslOptions *options);

MvslStatus mvsl_command_interpret(const MvslOptions *options);
MvslStatus mvsl_command_generate(const MvslOptions *options);
MvslStatus mvsl_command_verify(const MvslOptions *options);

MvslStatus mvsl_command_explain(const MvslOptions *options);

// Whether -o and --stats name files that may be written. Gives false after a usage error.
bool mvsl_check_destinations(const MvslOptions *options);

#endif
