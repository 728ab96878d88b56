// Runs of one build, with the output of the latest kept in memory. Strategies and peers go the same
// way, so they pay the same for it.
#ifndef MVSL_BENCHMARKS_HARNESS_CAPTURE_H
#define MVSL_BENCHMARKS_HARNESS_CAPTURE_H

#include "benchmarks/harness/build.h"

typedef struct MvslCapturedRun {
  MvslRun run;
  int status; // of the latest run

  const MvslBuild *build;
  MvslEntry *entry;
  char **argv;
  int peer_status;
  FILE *outer_stdout;
  char *output;
  size_t size;
} MvslCapturedRun;

// Until the end, `stdout` is the capture's stream. `capture` must stay where it is.
void mvsl_capture_begin(MvslCapturedRun *capture, const MvslBuild *build, MvslWords arguments);
void mvsl_capture_run(MvslCapturedRun *capture);

// What the latest run printed. It lasts until the next run, or the end.
const char *mvsl_capture_output(MvslCapturedRun *capture);

void mvsl_capture_end(MvslCapturedRun *capture);

// Runs a peer once in a child process, since its errors end the process that it is in. Gives how
// it did so, or null if it returned.
const char *mvsl_capture_rehearse(MvslArena *arena, const MvslBuild *build, MvslWords arguments);

#endif
