// The reference semantics: runs a checked program straight from its tree. It shares no code with
// the lowerings or the runtime, so that a fault in those shows as a difference from this.
#ifndef MVSL_TOOLS_INTERPRET_INTERPRET_H
#define MVSL_TOOLS_INTERPRET_INTERPRET_H

#include "frontend/ast.h"

#include <stdio.h>

// Prints what the compiled program would, and gives its exit status: 0, 1 if `output` cannot be
// written, 2 if an argument is no Int, or 3 after a run-time error. However the run ends, nothing
// stays allocated. Call it near the start of a stack of 1 GiB, as the commands have.
int mvsl_interpret(const MvslProgram *program, int argument_count, const char *const *arguments,
                   FILE *output, FILE *errors);

#endif
