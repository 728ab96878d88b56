// One trial of a program: interpreting it, or compiling it in one configuration and running it.
// A trial may crash or hang, so it only ever happens in a worker (worker.h).
#ifndef MVSL_TOOLS_VERIFY_TRIAL_H
#define MVSL_TOOLS_VERIFY_TRIAL_H

#include "dialect/certify/certify.h"
#include "driver/input.h"
#include "driver/options.h"
#include "support/map.h"
#include "tools/verify/changes.h"
#include "tools/verify/jvm_server.h"

typedef struct MvslConfiguration {
  MvslMemoryModel memory;
  MvslPassList passes, late_passes;
  // Set for code as it is measured: no audit, no counters and by default -O3. Otherwise it has
  // both, and is by default compiled at -O0.
  bool is_plain;
  bool is_native; // even if the target is the JVM
} MvslConfiguration;

// At -O0, this is the reference for IR, which cannot be interpreted.
#define MVSL_NO_PASSES ((MvslConfiguration){.memory = MVSL_COW})

typedef enum MvslStage {
  MVSL_STAGE_INTERPRETER,
  MVSL_STAGE_TO_DIALECT,
  MVSL_STAGE_PASSES,
  MVSL_STAGE_TO_NATIVE,
  MVSL_STAGE_TO_JAVA,
  MVSL_STAGE_RUN,
} MvslStage;

// What a trial has got to. It is kept up to date, so that it still tells where a crash happened.
typedef struct MvslProgress {
  MvslStage stage;
  int status;  // of the program; -1 if a stage of the compiler refused to go on
  int same_as; // the number of an earlier trial that ran the same code, or else this one's own
  MvslCounters counters;
  MvslCertificate certificate;
  bool has_lost_proof; // built-in passes made uncertified code of certified, which was not run
  MvslPassSet fired;   // a bit for each pass of the table that changed something
} MvslProgress;

// What the trials of one program share. Its memory ends with the process.
typedef struct MvslTrials {
  const MvslOptions *options;
  const MvslInput *input;
  MlirContext context;
  MvslProgress *progress;
  MvslJvmServer *server, own_server; // the first is shared, and may be null or spoilt
  double seconds;                    // for the current trial
  MvslWords further_runs;            // the program is run again with each as its only argument
  MlirModule naive;
  MvslArena arena;
  MvslMap first_with_code;
} MvslTrials;

// `configuration` is null for the reference. The program and the compiler write to the standard
// streams.
void mvsl_trial_run(MvslTrials *trials, int number, const MvslConfiguration *configuration);

// LLVM's level for a configuration, from "0" to "3".
const char *mvsl_trial_level(const MvslOptions *options, const MvslConfiguration *configuration);

#endif
