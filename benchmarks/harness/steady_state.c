// The test of a steady state is the JVM's own account of its compiler, and not that times have
// stopped changing: on a busy machine they never do, and between two tiers they only seem to.
#include "benchmarks/harness/steady_state.h"

#include <math.h>

// A batch is quiet if the compiler took no more than this share. The state is steady after an
// unbroken series of quiet batches, which must be long enough in both runs and seconds.
static const double QUIET_SHARE = 0.02, STEADY_SECONDS = 0.25;
enum { STEADY_RUNS = 3 };

// A warm-up is given up once it is past both of these.
enum { MOST_SECONDS = 15, MOST_RUNS = 12 };

static const double BATCH_SECONDS = 0.08;
enum { MOST_ATTEMPTS = 3 };

// Each takes some 150 MB. One that has to make way is warmed again when its turn comes.
enum { MOST_JVMS = 16 };
static MvslWarmJvm *alive[MOST_JVMS]; // the most recently used first
static int alive_count;

static void unlist(const MvslWarmJvm *jvm) {
  int kept = 0;
  for (int i = 0; i < alive_count; i++)
    if (alive[i] != jvm)
      alive[kept++] = alive[i];
  alive_count = kept;
}

void mvsl_warm_jvm_stop(MvslWarmJvm *jvm) {
  unlist(jvm);
  mvsl_jvm_host_stop(&jvm->host);
}

static void note_use(MvslWarmJvm *jvm) {
  unlist(jvm);
  if (alive_count == MOST_JVMS)
    mvsl_warm_jvm_stop(alive[MOST_JVMS - 1]);
  for (int i = alive_count++; i > 0; i--)
    alive[i] = alive[i - 1];
  alive[0] = jvm;
}

double mvsl_compiler_share(const MvslJvmBatch *batch) {
  return batch->seconds > 0 ? fmin(batch->compiler_seconds / batch->seconds, 1) : 0;
}

static bool is_quiet(const MvslJvmBatch *batch) {
  return mvsl_compiler_share(batch) <= QUIET_SHARE;
}

// Each batch is a step of its own, for a caller's time-out.
static bool run_batch(MvslWarmJvm *jvm, uint64_t runs, MvslJvmBatch *batch) {
  mvsl_plan_trace(jvm->plan, jvm->name);
  return mvsl_jvm_host_run(&jvm->host, runs, batch) && jvm->accept(jvm->state, batch);
}

// Leaves the last batch in `batch`.
static bool warm_up(MvslWarmJvm *jvm, MvslJvmBatch *batch) {
  double seconds = 0, quiet_seconds = 0;
  uint64_t runs = 1, quiet_runs = 0;
  jvm->warmup_runs = 0;
  do {
    if (!run_batch(jvm, runs, batch))
      return false;
    jvm->warmup_runs += runs;
    seconds += batch->seconds;
    quiet_runs = is_quiet(batch) ? quiet_runs + runs : 0;
    quiet_seconds = is_quiet(batch) ? quiet_seconds + batch->seconds : 0;
    jvm->is_steady = quiet_runs >= STEADY_RUNS && quiet_seconds >= STEADY_SECONDS;
    if (batch->seconds < BATCH_SECONDS)
      runs *= 2;
  } while (!jvm->is_steady && (seconds < MOST_SECONDS || jvm->warmup_runs < MOST_RUNS));
  if (!jvm->is_steady)
    fprintf(stderr, "mvsl-bench: warning: %s: the JVM is still compiling after %.0f s\n", jvm->name,
            seconds);
  return true;
}

bool mvsl_warm_jvm_run(MvslWarmJvm *jvm, uint64_t runs, MvslJvmBatch *batch) {
  note_use(jvm);
  if (!jvm->host.process &&
      !(mvsl_jvm_host_start(&jvm->host, jvm->plan, jvm->jar) && warm_up(jvm, &jvm->warm_batch)))
    return false;
  *batch = jvm->warm_batch;
  // A method that runs seldom may be compiled long after the rest.
  for (int attempt = 0; runs && attempt < MOST_ATTEMPTS; attempt++) {
    if (!run_batch(jvm, runs, batch))
      return false;
    if (is_quiet(batch) || !jvm->is_steady)
      break;
  }
  return true;
}
