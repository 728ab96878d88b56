// Random programs, for testing strategies against each other and for measuring them.
//
// Each program is well typed, ends quickly, has one statement a line and never reads the clock.
// The same options give the same text on any machine.
#ifndef MVSL_TOOLS_GENERATE_GENERATE_H
#define MVSL_TOOLS_GENERATE_GENERATE_H

#include "support/arena.h"

#include <stdint.h>

typedef enum MvslProfile {
  // The whole language, aimed at aliasing. Some programs end in a run-time error.
  MVSL_PROFILE_STRESS,
  // A benchmark over nested structs and arrays of Floats, whose value is a finite checksum.
  MVSL_PROFILE_SYNTHETIC
} MvslProfile;

typedef struct MvslGeneratorOptions {
  uint64_t seed;
  MvslProfile profile;
  int size;      // about the number of lines, from 1 to MVSL_GENERATOR_LARGEST_SIZE
  double writes; // the share of accesses that mutate, from 0 to 1
} MvslGeneratorOptions;

enum { MVSL_GENERATOR_DEFAULT_SIZE = 50, MVSL_GENERATOR_LARGEST_SIZE = 100000 };
#define MVSL_GENERATOR_DEFAULT_WRITES 0.5

// Gives the program's text. A size or share outside its range counts as the nearest one inside.
const char *mvsl_generate(MvslArena *arena, MvslGeneratorOptions options);

#endif
