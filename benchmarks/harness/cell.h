// A cell of the results: one program under one strategy, checked, counted and timed.
#ifndef MVSL_BENCHMARKS_HARNESS_CELL_H
#define MVSL_BENCHMARKS_HARNESS_CELL_H

#include "benchmarks/harness/plan.h"

typedef struct MvslCell MvslCell;

// Registers the benchmark PROGRAM/STRATEGY. Nothing is compiled until it runs.
MvslCell *mvsl_cell_register(MvslArena *arena, const MvslPlan *plan, MvslBenchProgram *program,
                             const char *strategy);

// Frees the cell's code. If the cell ran and failed, says why on standard error and gives false.
bool mvsl_cell_finish(MvslCell *cell);

#endif
