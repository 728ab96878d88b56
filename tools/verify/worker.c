// The worker is a fork without an exec, so it has the checked program, the passes and a loaded
// MLIR context from the start. Requests and results lie in shared memory, and a byte on the channel
// says whose turn it is.
#include "tools/verify/worker.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

enum { MOST_OUTPUT_MIB = 64, MOST_MEMORY_MIB = 5 << 10, MOST_PASSES = 1 << 16 };

struct MvslMailbox {
  int number;
  double seconds;
  bool is_compiled;
  MvslConfiguration configuration;
  MvslProgress progress;
  const MvslPass *passes[MOST_PASSES]; // more than one word of a command line can name
  MvslPass copies[MOST_PASSES];        // of those with settings, which may be younger than the fork
};

static bool pass_turn(int channel) { return send(channel, "", 1, MSG_NOSIGNAL) == 1; }

static bool await_turn(int channel) {
  char byte;
  ssize_t count;
  do
    count = read(channel, &byte, 1);
  while (count < 0 && errno == EINTR);
  return count == 1;
}

static void lower_limit(int resource, rlim_t mebibytes) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) == 0 && limit.rlim_cur > mebibytes << 20)
    setrlimit(resource, &(struct rlimit){mebibytes << 20, limit.rlim_max});
}

// Wrong code may print or allocate without end.
static void confine(void) {
  signal(SIGXFSZ, SIG_DFL);
  lower_limit(RLIMIT_FSIZE, MOST_OUTPUT_MIB);
#ifndef MVSL_SANITIZE // whose shadow memory would count
  lower_limit(RLIMIT_DATA, MOST_MEMORY_MIB);
#endif
}

_Noreturn static void serve(MvslWorker *worker, int channel) {
  const MvslMailbox *mailbox = worker->mailbox;
  dup2(worker->output, STDOUT_FILENO);
  dup2(worker->errors, STDERR_FILENO);
  confine();
  while (await_turn(channel)) {
    mvsl_limit_time(mailbox->seconds);
    worker->trials.seconds = mailbox->seconds;
    mvsl_trial_run(&worker->trials, mailbox->number,
                   mailbox->is_compiled ? &mailbox->configuration : NULL);
    fflush(NULL);
    mvsl_limit_time(0);
    pass_turn(channel);
  }
  _exit(0);
}

static void start(MvslWorker *worker) {
  int ends[2];
  mvsl_channel(ends);
  worker->process = mvsl_fork();
  if (worker->process == 0) {
    close(ends[0]);
    serve(worker, ends[1]);
  }
  close(ends[1]);
  worker->channel = ends[0];
}

static int reap(MvslWorker *worker) {
  int status = mvsl_wait(&worker->process);
  close(worker->channel);
  worker->process = 0;
  return status;
}

void mvsl_worker_stop(MvslWorker *worker) {
  if (!worker->process)
    return;
  kill(worker->process, SIGKILL);
  reap(worker);
}

MvslWorker mvsl_worker_open(MvslArena *arena, const MvslVerifySettings *settings,
                            const MvslInput *input) {
  MvslMailbox *mailbox = mvsl_shared_memory(sizeof *mailbox);
  return (MvslWorker){.arena = arena,
                      .trials = {settings->options, input, settings->context, &mailbox->progress,
                                 .server = settings->server},
                      .mailbox = mailbox,
                      .output = mvsl_capture_open(),
                      .errors = mvsl_capture_open()};
}

void mvsl_worker_close(MvslWorker *worker) {
  mvsl_worker_stop(worker);
  close(worker->output);
  close(worker->errors);
  munmap(worker->mailbox, sizeof *worker->mailbox);
}

// Gives the list as it lies in the mailbox, from the index `first` on.
static MvslPassList post_passes(MvslMailbox *mailbox, MvslPassList passes, int first) {
  MVSL_EACH (pass, passes) {
    int at = first + pass_at;
    mailbox->passes[at] =
        pass == mvsl_listed_pass(pass) ? pass : memcpy(&mailbox->copies[at], pass, sizeof *pass);
  }
  return (MvslPassList){mailbox->passes + first, passes.count, passes.count};
}

static void post(MvslWorker *worker, const MvslConfiguration *configuration, double seconds) {
  MvslMailbox *mailbox = worker->mailbox;
  mailbox->number = worker->outcomes.count;
  mailbox->seconds = seconds;
  mailbox->is_compiled = configuration != NULL;
  if (!configuration)
    return;
  mailbox->configuration = *configuration;
  mailbox->configuration.passes = post_passes(mailbox, configuration->passes, 0);
  mailbox->configuration.late_passes =
      post_passes(mailbox, configuration->late_passes, configuration->passes.count);
}

// Most trials print what the first did, and then share its text.
static MvslBytes take_output(MvslWorker *worker) {
  MvslArena scratch = {0};
  MvslBytes text = mvsl_capture_take(&scratch, worker->output);
  MvslBytes kept = worker->outcomes.count ? worker->outcomes.items[0]->output : (MvslBytes){"", 0};
  if (kept.size != text.size || memcmp(kept.data, text.data, text.size) != 0)
    kept = (MvslBytes){mvsl_arena_text(worker->arena, text.data, text.size), text.size};
  mvsl_arena_release(&scratch);
  return kept;
}

const MvslOutcome *mvsl_worker_try(MvslWorker *worker, const MvslConfiguration *configuration,
                                   double seconds) {
  if (!worker->process)
    start(worker);
  post(worker, configuration, seconds);
  MvslOutcome *outcome = MVSL_NEW(worker->arena, MvslOutcome);
  double start_time = mvsl_seconds();
  outcome->is_fatal = !pass_turn(worker->channel) || !await_turn(worker->channel);
  outcome->seconds = mvsl_seconds() - start_time;
  if (outcome->is_fatal)
    outcome->wait_status = reap(worker);
  outcome->progress = worker->mailbox->progress;
  outcome->output = take_output(worker);
  outcome->errors = mvsl_capture_take(worker->arena, worker->errors);

  worker->fired |= outcome->progress.fired;
  worker->run_count += outcome->progress.stage == MVSL_STAGE_RUN;
  int same_as = outcome->progress.same_as;
  bool is_repeat = !outcome->is_fatal && same_as < worker->outcomes.count;
  MVSL_PUSH(worker->arena, worker->outcomes, is_repeat ? worker->outcomes.items[same_as] : outcome);
  return MVSL_LAST(worker->outcomes);
}
