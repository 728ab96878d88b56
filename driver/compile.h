// Compiling and running programs from C: what `mvsl` and `mvsl-bench` are built on. Errors are
// written to standard error where they are found. Call these on the runtime's large stack.
#ifndef MVSL_DRIVER_COMPILE_H
#define MVSL_DRIVER_COMPILE_H

#include "runtime/run.h"

typedef struct MvslOptions MvslOptions;
typedef struct MvslCompiled MvslCompiled;

// Reads a strategy that may carry options, such as `full,-reuse --unchecked`. Gives null after
// saying what would be right.
MvslOptions *mvsl_options_from_text(const char *text);
void mvsl_options_destroy(MvslOptions *options);

// The named strategies, from `naive` to `full`.
int mvsl_strategy_count(void);
const char *mvsl_strategy_name(int index);

// Compiles a `.mvs` or `.mlir` file in memory, with or without counters. Gives null on an error.
MvslCompiled *mvsl_compile_file(const char *path, const MvslOptions *options, bool counters);
MvslEntry *mvsl_compiled_entry(const MvslCompiled *compiled); // for mvsl_rt_execute
MvslStatus mvsl_compiled_run(const MvslCompiled *compiled, MvslRun *run);
void mvsl_compiled_destroy(MvslCompiled *compiled);

#endif
