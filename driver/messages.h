// The driver's own errors: those about a command line or a file, which have no source position.
#ifndef MVSL_DRIVER_MESSAGES_H
#define MVSL_DRIVER_MESSAGES_H

#include "support/vector.h"

#include <stdbool.h>

typedef MVSL_VECTOR(const char *) MvslWords;

// Prints `COMMAND: error: …` as one line on standard error. Gives false, for the caller to return.
bool mvsl_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

// The same for a whole input file, as `PATH: error: …`.
bool mvsl_fail_in(const char *path, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Says that `word` is no `kind` ("pass", "option"), and offers the nearest of the `valid` names,
// or all of them if none is near. Gives false.
bool mvsl_fail_unknown(const char *kind, const char *word, MvslWords valid);

// The words as "a, b or c".
const char *mvsl_alternatives(MvslArena *arena, MvslWords words);

#endif
