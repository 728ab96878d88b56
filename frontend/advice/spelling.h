// Finds the name that a misspelt one was meant to be.
#ifndef MVSL_FRONTEND_ADVICE_SPELLING_H
#define MVSL_FRONTEND_ADVICE_SPELLING_H

#include "frontend/unit.h"

// Starts as {.written = NAME}.
typedef struct MvslGuess {
  const char *written;
  const char *nearest; // null while no candidate was near enough
  int distance;
} MvslGuess;

// Of two candidates that are equally near, the first stays.
void mvsl_consider(MvslGuess *guess, const char *candidate);

// "did you mean 'NAME'?", or null.
const char *mvsl_did_you_mean(MvslUnit *unit, MvslGuess guess);

#endif
