// Starting a program, and ending it however it ends.
#include "runtime/state.h"

#include <errno.h>
#include <limits.h>
#include <malloc.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

MvslRun *mvsl_rt_run;

// The jump's value is the status, or OVERFLOWED.
static sigjmp_buf ending;
enum { OVERFLOWED = -1 };

static void report(MvslStatus status, const char *file, MvslSite site) {
  fflush(mvsl_rt_run->output);
  if (file)
    fprintf(mvsl_rt_run->errors, "%s:%u:%u: ", file, (unsigned)(site >> 32), (unsigned)site);
  fputs(status == MVSL_EXIT_AUDIT ? "audit failure: " : "runtime error: ", mvsl_rt_run->errors);
}

void mvsl_rt_stop(MvslStatus status, const char *file, MvslSite site, const char *format, ...) {
  report(status, file, site);
  va_list arguments;
  va_start(arguments, format);
  vfprintf(mvsl_rt_run->errors, format, arguments);
  va_end(arguments);
  fputc('\n', mvsl_rt_run->errors);
  siglongjmp(ending, (int)status);
}

void mvsl_rt_stop_on_overflow(void) { siglongjmp(ending, OVERFLOWED); }

static int enter(void *entry) {
  switch (sigsetjmp(ending, 0)) {
  case 0:
    (**(MvslEntry **)entry)();
    mvsl_rt_audit_finish();
    return MVSL_EXIT_OK;
  case OVERFLOWED:
    report(MVSL_EXIT_TRAP, NULL, 0);
    fputs("out of stack: the recursion is too deep\n", mvsl_rt_run->errors);
    return MVSL_EXIT_TRAP;
  case MVSL_EXIT_AUDIT:
    return MVSL_EXIT_AUDIT;
  default:
    return MVSL_EXIT_TRAP;
  }
}

static bool check_arguments(const MvslRun *run) {
  for (int i = 0; i < run->argument_count; i++) {
    int64_t value = 0;
    if (mvsl_rt_parse_int(run->arguments[i], &value))
      continue;
    fprintf(run->errors, "error: the program's arguments must be 64-bit Ints, but found '%s'\n",
            run->arguments[i]);
    return false;
  }
  return true;
}

// Left alone, glibc hands the top of the heap back to the kernel whenever enough of it is free, and
// moves its thresholds with the blocks that are freed. What ran before in the process would then
// decide whether a program pays for page faults at every step. Setting them ends that, and also
// merges the small free blocks that are left.
void mvsl_rt_level_heap(void) {
  enum { HIGHEST_MMAP_THRESHOLD = 32 << 20 };
  mallopt(M_MMAP_THRESHOLD, HIGHEST_MMAP_THRESHOLD);
  mallopt(M_TRIM_THRESHOLD, INT_MAX);
}

MvslStatus mvsl_rt_execute(MvslEntry *entry, MvslRun *run) {
  run->counters = (MvslCounters){0};
  run->wasted_bytes = 0;
  if (!check_arguments(run))
    return MVSL_EXIT_USAGE;
  mvsl_rt_reset_counters();
  mvsl_rt_run = run;
  MvslStatus status = (MvslStatus)mvsl_rt_on_large_stack(enter, (void *)&entry);
  mvsl_rt_run = NULL;
  run->counters = mvsl_rt_counters;
  mvsl_rt_profile_settle();
  mvsl_rt_close_tables();
  mvsl_rt_audit_reset();
  mvsl_rt_profile_reset();
  if ((fflush(run->output) != 0 || ferror(run->output)) && status == MVSL_EXIT_OK) {
    fprintf(run->errors, "error: cannot write the program's output: %s\n", strerror(errno));
    return MVSL_EXIT_ERROR;
  }
  return status;
}

int mvsl_rt_main(int argc, char **argv, MvslEntry *entry, const char *stats_path) {
  int first = argc > 1 && strcmp(argv[1], "--") == 0 ? 2 : 1;
  MvslRun run = {.argument_count = argc - first,
                 .arguments = (const char *const *)argv + first,
                 .output = stdout,
                 .errors = stderr};
  mvsl_rt_level_heap();
  MvslStatus status = mvsl_rt_execute(entry, &run);
  if (stats_path && status != MVSL_EXIT_USAGE &&
      !mvsl_rt_write_counters(&run.counters, stats_path, stderr) && status == MVSL_EXIT_OK)
    return MVSL_EXIT_ERROR;
  return (int)status;
}
