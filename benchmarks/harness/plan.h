// What one run of mvsl-bench measures, as read from its command line.
#ifndef MVSL_BENCHMARKS_HARNESS_PLAN_H
#define MVSL_BENCHMARKS_HARNESS_PLAN_H

#include "benchmarks/harness/instructions.h"
#include "benchmarks/harness/peers.h"
#include "benchmarks/harness/plugin_choice.h"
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
  MvslPluginChoice plugins;
  MvslInstructionCounter instructions;
  bool no_counters, counters_only, no_timed_build, pass_statistics, report_output, trace;
  bool lists_counters, lists_digests;
} MvslPlan;

// Reads a command line from which Google Benchmark has taken its flags. Any status but
// MVSL_EXIT_OK comes with a message on standard error.
MvslStatus mvsl_plan_read(MvslArena *arena, MvslPlan *plan, int argc, char **argv);

// Those to measure a program under. For null, all that any program is measured under.
MvslWords mvsl_plan_strategies(MvslArena *arena, const MvslPlan *plan,
                               const MvslBenchProgram *program);

bool mvsl_plan_is_for_jvm(const MvslPlan *plan, const char *strategy);

// Whether any strategy or peer runs on the JVM.
bool mvsl_plan_uses_jvm(const MvslPlan *plan);

// Lets a caller tell which benchmark it was that crashed or hung the process.
void mvsl_plan_trace(const MvslPlan *plan, const char *benchmark);

#endif
