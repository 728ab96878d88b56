// A twin whose second argument says what to do wrong when it is timed, or with a minus sign, when
// it is checked. With PROBE set to a folder, each of its processes logs itself there.
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

enum { CRASH = 1, HANG, LIE, WAIT_AT_GATE };

static bool is_timed(void) {
  char line[4096] = {0};
  int file = open("/proc/self/cmdline", O_RDONLY);
  ssize_t size = read(file, line, sizeof line - 1);
  close(file);
  for (const char *word = line; word < line + size; word += strlen(word) + 1)
    if (strstr(word, "--benchmark_repetitions") == word)
      return true;
  return false;
}

static const char *in_probe(const char *name) {
  static char path[4096];
  snprintf(path, sizeof path, "%s/%s", getenv("PROBE"), name);
  return path;
}

static const char *state_of_lock(void) {
  const char *path = getenv("MVSL_EXPERIMENT_LOCK");
  int file = path ? open(path, O_RDONLY) : -1;
  const char *state = flock(file, LOCK_SH | LOCK_NB) != 0   ? "exclusive"
                      : flock(file, LOCK_EX | LOCK_NB) != 0 ? "shared"
                                                            : "free";
  close(file);
  return state;
}

static void log_line(const char *name, const char *what, const char *size) {
  FILE *log = fopen(in_probe(name), "a");
  if (!log)
    abort();
  fprintf(log, "%s %s %s %d %d\n", what, size, state_of_lock(), (int)getpid(), (int)getpgrp());
  fclose(log);
}

// The gate holds the number of the round, counted over all subjects, that is to wait.
static void wait_at_gate(const char *size) {
  FILE *gate = fopen(in_probe("gate"), "r+");
  if (!gate)
    return;
  int left = fgetc(gate) - '0';
  (void)fseek(gate, 0, SEEK_SET);
  fputc('0' + (left > 0 ? left - 1 : 0), gate);
  fclose(gate);
  if (left != 1)
    return;
  log_line("waiting", "waiting", size);
  while (true)
    pause();
}

int mvsl_peer_main(int argc, char **argv) {
  static int runs;
  static bool timed;
  if (runs++ == 0)
    timed = is_timed();
  long fault = (argc > 2 ? strtol(argv[2], NULL, 10) : 0) * (timed ? 1 : -1);
  // The harness first tries a peer in a child process, which does not lead its group.
  bool is_rehearsal = getpid() != getpgrp();
  if (runs == 1 && getenv("PROBE") && is_rehearsal) {
    log_line("log", timed ? "timed" : "checked", argv[1]);
    if (fault == WAIT_AT_GATE)
      wait_at_gate(argv[1]);
  }
  if (fault == CRASH && !is_rehearsal)
    raise(SIGSEGV);
  if (fault == HANG)
    pause();
  return puts(fault == LIE ? "4" : "3") < 0;
}
