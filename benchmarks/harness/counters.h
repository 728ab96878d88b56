// The counters that a run of mvsl-bench can report. mvsl-experiment has no list of its own.
#ifndef MVSL_BENCHMARKS_HARNESS_COUNTERS_H
#define MVSL_BENCHMARKS_HARNESS_COUNTERS_H

#include "benchmarks/harness/plan.h"

typedef struct MvslCounterEntry {
  const char *kind; // what it is a fact of: a "run", a "build" or a "pass"
  const char *name;
  const char *summary; // a caption for a figure of it
} MvslCounterEntry;

typedef MVSL_VECTOR(MvslCounterEntry) MvslCounterList;

MvslCounterList mvsl_list_counters(MvslArena *arena, const MvslPlan *plan);

// Those of them that plugins declare, whether or not a strategy runs their passes.
MvslCounterList mvsl_list_added_counters(MvslArena *arena, const MvslPlan *plan);

// As in `pass.inline.inlined`.
const char *mvsl_statistic_name(MvslArena *arena, const MvslPass *pass, int index);

#endif
