// What the stages of the frontend share while they work on one source: memory, and the way out.
// The first error ends the work by a long jump, so a stage keeps all that it allocates in one of
// the two arenas, and no caller tests for failure.
#ifndef MVSL_FRONTEND_UNIT_H
#define MVSL_FRONTEND_UNIT_H

#include "support/position.h"
#include "support/source.h"

#include <setjmp.h>

typedef struct MvslUnit {
  const MvslSource *source;
  FILE *errors;
  MvslArena *arena;  // for the tree and its types
  MvslArena scratch; // for what ends with the frontend
  jmp_buf on_error;
} MvslUnit;

// Prints an error and leaves the frontend.
_Noreturn void mvsl_reject(MvslUnit *unit, MvslPosition position, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// The same in two steps, for an error that has a note about a second position.
void mvsl_begin_rejection(MvslUnit *unit, MvslPosition position, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
_Noreturn void mvsl_reject_with_note(MvslUnit *unit, MvslPosition position, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// What ends a message that has this advice on how to mend the error, which may be null.
const char *mvsl_advised(MvslUnit *unit, const char *advice);

// A name from the source as a message shows it: cut short if it is huge.
const char *mvsl_shown_name(MvslUnit *unit, const char *name);

#endif
