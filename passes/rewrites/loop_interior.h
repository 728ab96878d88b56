// Building the code that finds the interior of a loop's range, before the loop.
#ifndef MVSL_PASSES_REWRITES_LOOP_INTERIOR_H
#define MVSL_PASSES_REWRITES_LOOP_INTERIOR_H

#include "passes/analysis/interior.h"
#include "passes/rewrites/loop_versions.h"

typedef struct MvslInteriorTest {
  MvslArena *arena;
  MvslBuilder before;  // between the loop's first test and the others: the place for variables
  MvslBuilder builder; // where there is an interior
  MvslMap values;      // by term: its value in the first iteration, in scope at `builder`
  MlirValue start, iterations;
  // Variables for the counter's values at the start of the interior and just past it. Without an
  // interior, the first holds one that the counter has left behind.
  MlirValue entry, exit;
} MvslInteriorTest;

// The test fails only where the loop's own first test would.
MvslInteriorTest mvsl_build_interior_test(MvslArena *arena, const MvslCounted *counted,
                                          const MvslInterior *interior);

#endif
