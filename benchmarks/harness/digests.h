// Telling which strategies give a program the same code, without the cost of generating it.
#ifndef MVSL_BENCHMARKS_HARNESS_DIGESTS_H
#define MVSL_BENCHMARKS_HARNESS_DIGESTS_H

#include "benchmarks/harness/plan.h"

// Prints `DIGEST PROGRAM/STRATEGY` for each that the filter selects, as soon as it is known. The
// digest is `-` after a compile error.
MvslStatus mvsl_print_digests(MvslArena *arena, const MvslPlan *plan);

#endif
