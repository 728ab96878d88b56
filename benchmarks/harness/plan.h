// What one run of mvsl-bench measures, as read from its command line.
#ifndef MVSL_BENCHMARKS_HARNESS_PLAN_H
#define MVSL_BENCHMARKS_HARNESS_PLAN_H

#include "benchmarks/harness/peers.h"
#include "benchmarks/harness/programs.h"
#include "driver/messages.h"
#include "runtime/run.h"

typedef struct MvslPlan {
  MvslPrograms programs;
  MvslWords strategies; // each one valid; empty if the command line names none
  MvslWords arguments;  // what `input` reads
  MVSL_VECTOR(const MvslPeer *) peers;
  MvslPeerSettings peer_settings; // those that the strategies share; set if there are peers
  const char *cache;              // an existing folder, or null
  bool no_counters, counters_only, no_timed_build, report_output, trace;
} MvslPlan;

// Reads a command line from which Google Benchmark has taken its flags. Any status but
// MVSL_EXIT_OK comes with a message on standard error.
MvslStatus mvsl_plan_read(MvslArena *arena, MvslPlan *plan, int argc, char **argv);

#endif
