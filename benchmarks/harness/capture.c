// A peer runs as the entry of an ordinary run, on the same stack and into the same kind of stream.
// glibc allows `stdout` to be assigned, which takes its output there without a system call.
#include "benchmarks/harness/capture.h"

#include "support/process.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static MvslCapturedRun *current; // an entry has no parameters

static void enter_peer(void) {
  current->peer_status = current->build->peer_main(current->run.argument_count + 1, current->argv);
}

void mvsl_capture_begin(MvslCapturedRun *capture, const MvslBuild *build, MvslWords arguments) {
  *capture = (MvslCapturedRun){
      .run = {.argument_count = arguments.count, .arguments = arguments.items, .errors = stderr},
      .build = build,
      .entry = build->compiled ? mvsl_compiled_entry(build->compiled) : enter_peer,
      .argv = (char **)mvsl_checked(calloc((size_t)arguments.count + 2, sizeof(char *))),
      .outer_stdout = stdout};
  capture->argv[0] = program_invocation_name;
  for (int i = 0; i < arguments.count; i++)
    capture->argv[i + 1] = (char *)arguments.items[i];
  stdout = capture->run.output = mvsl_checked(open_memstream(&capture->output, &capture->size));
  current = capture;
  mvsl_rt_level_heap();
}

void mvsl_capture_run(MvslCapturedRun *capture) {
  (void)fseek(capture->run.output, 0, SEEK_SET);
  MvslStatus status = mvsl_rt_execute(capture->entry, &capture->run);
  capture->status = status == MVSL_EXIT_OK ? capture->peer_status : (int)status;
}

// The stream may still hold the end of a longer output from an earlier run.
const char *mvsl_capture_output(MvslCapturedRun *capture) {
  fflush(capture->run.output);
  capture->output[capture->size] = '\0';
  return capture->output;
}

void mvsl_capture_end(MvslCapturedRun *capture) {
  current = NULL;
  stdout = capture->outer_stdout;
  fclose(capture->run.output);
  free((void *)capture->argv);
  free(capture->output);
}

// The exit handlers that a child inherits are the harness's, and not for a peer's `exit` to run.
static void leave_at_once(int status, void *unused) {
  (void)unused;
  _exit(status);
}

enum { RETURNED = 113 }; // a status that no peer is expected to exit with

typedef struct Rehearsal {
  const MvslBuild *build;
  MvslWords arguments;
} Rehearsal;

static int rehearse(void *state) {
  const Rehearsal *rehearsal = state;
  on_exit(leave_at_once, NULL);
  MvslCapturedRun capture;
  mvsl_capture_begin(&capture, rehearsal->build, rehearsal->arguments);
  mvsl_capture_run(&capture);
  return RETURNED;
}

const char *mvsl_capture_rehearse(MvslArena *arena, const MvslBuild *build, MvslWords arguments) {
  int status = mvsl_run_in_child(rehearse, &(Rehearsal){build, arguments});
  if (status < 0)
    return mvsl_format(arena, "cannot run the peer: %s", strerror(errno));
  if (WIFSIGNALED(status))
    return mvsl_format(arena, "the peer was ended by a signal: %s", strsignal(WTERMSIG(status)));
  if (WEXITSTATUS(status) != RETURNED)
    return mvsl_format(arena, "the peer exited with status %d", WEXITSTATUS(status));
  return NULL;
}
