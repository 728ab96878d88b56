// A process that runs the trials of one program, so that their crashes and hangs are outcomes like
// any other. It starts with the first trial, and again after one that it did not survive.
#ifndef MVSL_TOOLS_VERIFY_WORKER_H
#define MVSL_TOOLS_VERIFY_WORKER_H

#include "tools/verify/process.h"
#include "tools/verify/settings.h"
#include "tools/verify/trial.h"

typedef struct MvslOutcome {
  MvslProgress progress;
  bool is_fatal;   // the worker died
  int wait_status; // and this says how
  MvslBytes output, errors;
  double seconds;
} MvslOutcome;

typedef struct MvslMailbox MvslMailbox;

typedef struct MvslWorker {
  MvslArena *arena; // for the outcomes
  MvslTrials trials;
  MvslMailbox *mailbox;
  pid_t process; // 0 while there is none
  int channel, output, errors;
  MVSL_VECTOR(const MvslOutcome *) outcomes; // by the number of the trial
  int run_count;                             // how many of those ran compiled code of their own
  MvslPassSet fired;                         // the union of theirs
} MvslWorker;

// This process leaves the context of the settings untouched, so one serves all workers.
MvslWorker mvsl_worker_open(MvslArena *arena, const MvslVerifySettings *settings,
                            const MvslInput *input);
void mvsl_worker_close(MvslWorker *worker);

// Runs a trial with a limit on its processor time. `configuration` is null for the reference.
const MvslOutcome *mvsl_worker_try(MvslWorker *worker, const MvslConfiguration *configuration,
                                   double seconds);

// Ends the process. Call it after a failure, which may have corrupted its heap.
void mvsl_worker_stop(MvslWorker *worker);

#endif
