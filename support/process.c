#include "support/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// If the signal came to us ignored, no child could be waited for.
static void expect_child(void) { signal(SIGCHLD, SIG_DFL); }

pid_t mvsl_start_child(void) {
  fflush(NULL);
  expect_child();
  pid_t parent = getpid(), child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent)
      _exit(EXIT_FAILURE);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  }
  return child;
}

int mvsl_wait_for(pid_t *child) {
  int status = 0;
  pid_t ended;
  while ((ended = waitpid(*child, &status, 0)) < 0)
    if (errno != EINTR)
      return -1;
  *child = ended;
  return status;
}

int mvsl_run_in_child(int (*run)(void *state), void *state) {
  pid_t child = mvsl_start_child();
  if (child == 0)
    _exit(run(state));
  return child < 0 ? -1 : mvsl_wait_for(&child);
}

int mvsl_run_command(const char *const *command, int output) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (output >= 0) {
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  }
  expect_child();
  pid_t child;
  int error = posix_spawnp(&child, command[0], &actions, NULL, (char *const *)command, environ);
  posix_spawn_file_actions_destroy(&actions);
  errno = error;
  return error ? -1 : mvsl_wait_for(&child);
}
