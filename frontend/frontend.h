// The frontend's one entry: from source text to the checked tree of ast.h.
#ifndef MVSL_FRONTEND_FRONTEND_H
#define MVSL_FRONTEND_FRONTEND_H

#include "frontend/ast.h"
#include "support/source.h"

// Gives the checked program, or null after printing the first error to `errors`. The program lives
// in `arena` and does not point into `source`. The most deeply nested programs that are accepted
// need more stack than a process starts with: see frontend/nesting.h.
const MvslProgram *mvsl_parse_and_check(MvslArena *arena, const MvslSource *source, FILE *errors);

#endif
