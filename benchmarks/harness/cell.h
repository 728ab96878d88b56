// A cell of the results: one program under one strategy or peer, checked, counted and timed.
#ifndef MVSL_BENCHMARKS_HARNESS_CELL_H
#define MVSL_BENCHMARKS_HARNESS_CELL_H

#include "benchmarks/harness/counters.h"

typedef struct MvslCell MvslCell;

// The cells of one run. All but `cells` is set by the caller.
typedef struct MvslGrid {
  MvslArena *arena;
  const MvslPlan *plan;
  MvslCounterList added_counters;
  MVSL_VECTOR(MvslCell *) cells;
} MvslGrid;

// These register the benchmarks PROGRAM/STRATEGY and PROGRAM/PEER. Nothing is compiled until the
// first benchmark runs, and then only what the filter selects.
void mvsl_cell_register(MvslGrid *grid, MvslBenchProgram *program, const char *strategy);
void mvsl_cell_register_peer(MvslGrid *grid, MvslBenchProgram *program, MvslPeerSource source);

const char *mvsl_cell_name(const MvslCell *cell);

// Frees the cell's code. If the cell ran and failed, says why on standard error and gives false.
bool mvsl_cell_finish(MvslCell *cell);

#endif
