// Runs of a jar in a JVM that has reached a steady state: its compiler has nothing left to do.
#ifndef MVSL_BENCHMARKS_HARNESS_STEADY_STATE_H
#define MVSL_BENCHMARKS_HARNESS_STEADY_STATE_H

#include "benchmarks/harness/jvm_host.h"

// The caller sets the first five.
typedef struct MvslWarmJvm {
  const MvslPlan *plan;
  const char *name; // of the benchmark
  MvslBytes jar;
  // Sees every batch, and gives false to end the runs.
  bool (*accept)(void *state, const MvslJvmBatch *batch);
  void *state;

  MvslJvmHost host;
  uint64_t warmup_runs;
  MvslJvmBatch warm_batch; // the last of the warm-up
  bool is_steady;          // or else the warm-up was given up
} MvslWarmJvm;

// Makes one batch of that many runs, or for 0 gives `warm_batch`. A JVM is started and warmed if
// need be. Gives false if it is gone or a batch was not accepted. `jvm` must stay where it is.
bool mvsl_warm_jvm_run(MvslWarmJvm *jvm, uint64_t runs, MvslJvmBatch *batch);
void mvsl_warm_jvm_stop(MvslWarmJvm *jvm);

// The share of the batch's time that the JVM spent compiling.
double mvsl_compiler_share(const MvslJvmBatch *batch);

#endif
