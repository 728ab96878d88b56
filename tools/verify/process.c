#include "tools/verify/process.h"

#include "driver/messages.h"
#include "runtime/run.h"
#include "support/process.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static void require(bool succeeded, const char *action) {
  if (succeeded)
    return;
  mvsl_fail("cannot %s: %s", action, strerror(errno));
  _exit(MVSL_EXIT_ERROR);
}

pid_t mvsl_fork(void) {
  pid_t child = mvsl_start_child();
  require(child >= 0, "start a process");
  return child;
}

int mvsl_wait(pid_t *child) {
  int status = mvsl_wait_for(child);
  require(status >= 0, "wait for a process");
  return status;
}

static void set_timer(int timer, int signal_number, double seconds) {
  int64_t microseconds = (int64_t)(seconds * 1e6);
  signal(signal_number, SIG_DFL);
  setitimer(timer,
            &(struct itimerval){.it_value = {microseconds / 1000000, microseconds % 1000000}},
            NULL);
}

// The limit is on processor time so that a busy machine does not make a hang of a slow run.
void mvsl_limit_time(double seconds) {
  set_timer(ITIMER_PROF, SIGPROF, seconds);
  set_timer(ITIMER_REAL, SIGALRM, seconds > 0 ? 10 + 20 * seconds : 0);
}

bool mvsl_ran_out_of_time(int wait_status) {
  return WIFSIGNALED(wait_status) &&
         (WTERMSIG(wait_status) == SIGPROF || WTERMSIG(wait_status) == SIGALRM);
}

const char *mvsl_describe_end(MvslArena *arena, int wait_status) {
  if (mvsl_ran_out_of_time(wait_status))
    return "ran out of time";
  if (!WIFSIGNALED(wait_status))
    return mvsl_format(arena, "ended the process with status %d", WEXITSTATUS(wait_status));
  if (WTERMSIG(wait_status) == SIGXFSZ)
    return "printed too much";
  return mvsl_format(arena, "crashed (%s)", strsignal(WTERMSIG(wait_status)));
}

void *mvsl_shared_memory(size_t size) {
  void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  require(memory != MAP_FAILED, "map shared memory");
  return memory;
}

void mvsl_channel(int ends[2]) {
  require(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0, "open a channel to a process");
}

int mvsl_capture_open(void) {
  int file = memfd_create("mvsl-verify", 0);
  require(file >= 0, "make a file in memory");
  return file;
}

// The child shares the file's offset, which is thus the size of what it wrote.
MvslBytes mvsl_capture_take(MvslArena *arena, int file) {
  off_t size = lseek(file, 0, SEEK_CUR);
  if (size <= 0)
    return (MvslBytes){"", 0};
  char *text = mvsl_arena_allocate(arena, (size_t)size + 1);
  require(pread(file, text, (size_t)size, 0) == size && ftruncate(file, 0) == 0 &&
              lseek(file, 0, SEEK_SET) == 0,
          "read what a process wrote");
  return (MvslBytes){text, (size_t)size};
}

double mvsl_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
