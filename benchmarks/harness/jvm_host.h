// A JVM that runs one jar on request. Each build has its own, so that it inherits neither the
// profiles nor the garbage of another.
#ifndef MVSL_BENCHMARKS_HARNESS_JVM_HOST_H
#define MVSL_BENCHMARKS_HARNESS_JVM_HOST_H

#include "benchmarks/harness/build.h"

typedef struct MvslJvmHost {
  pid_t process; // 0 if there is none
  FILE *channel;
  char *output;
} MvslJvmHost;

// What a number of runs did together. They stop at one that fails, or that prints something else
// than the JVM's first run.
typedef struct MvslJvmBatch {
  uint64_t runs;  // as asked for
  double seconds; // CPU time of all the JVM's threads, the collector's among them
  double compiler_seconds, collector_seconds; // by the JVM's wall clock, in whole milliseconds
  uint64_t bytes_allocated;

  // Of the last run. The output lasts until the next batch.
  int status;
  const char *output;
  MvslCounters counters;
} MvslJvmBatch;

// These two give false if the JVM is gone, which has then said why.
bool mvsl_jvm_host_start(MvslJvmHost *host, const MvslPlan *plan, MvslBytes jar);
bool mvsl_jvm_host_run(MvslJvmHost *host, uint64_t runs, MvslJvmBatch *batch);

void mvsl_jvm_host_stop(MvslJvmHost *host);

#endif
