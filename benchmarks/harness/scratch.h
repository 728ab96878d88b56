// Temporary files: code for a loader to read, and what a command prints.
#ifndef MVSL_BENCHMARKS_HARNESS_SCRATCH_H
#define MVSL_BENCHMARKS_HARNESS_SCRATCH_H

#include "runtime/embedded.h"
#include "support/arena.h"

#include <stdio.h>

// Gives the path of an executable file, which the caller removes, or null after saying why.
const char *mvsl_write_temporary(MvslArena *arena, MvslBytes code);

// All that a file holds, or nothing if it cannot be read.
const char *mvsl_text_of(MvslArena *arena, FILE *file);

// As mvsl_run_command, and gives its standard output too.
int mvsl_run_for_output(MvslArena *arena, const char *const *command, const char **output);

#endif
