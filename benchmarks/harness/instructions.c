#include "benchmarks/harness/instructions.h"

#include "benchmarks/harness/valgrind.h"

#include <errno.h>
#include <linux/perf_event.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

// A counter that is not pinned may be shared in turns with other events, and then misses some.
static int open_counter(void) {
  struct perf_event_attr event = {.type = PERF_TYPE_HARDWARE,
                                  .size = sizeof event,
                                  .config = PERF_COUNT_HW_INSTRUCTIONS,
                                  .pinned = true,
                                  .exclude_kernel = true,
                                  .exclude_hv = true};
  return (int)syscall(SYS_perf_event_open, &event, 0, -1, -1, PERF_FLAG_FD_CLOEXEC);
}

static bool read_counter(int counter, uint64_t *value) {
  return read(counter, value, sizeof *value) == sizeof *value;
}

const char *mvsl_count_by_processor(void (*run)(void *state), void *state, uint64_t *count) {
  int counter = open_counter();
  if (counter < 0)
    return errno == EACCES || errno == EPERM
               ? "the kernel forbids the use of the processor's counters; see "
                 "/proc/sys/kernel/perf_event_paranoid"
               : "the kernel offers no counter of instructions on this processor";
  uint64_t before = 0, after = 0;
  bool is_read = read_counter(counter, &before);
  run(state);
  is_read = is_read && read_counter(counter, &after);
  close(counter);
  *count = after - before;
  if (!is_read)
    return "the processor's counters are all in use";
  // Some virtual machines have counters that never move.
  return after > before ? NULL : "the processor's counter of instructions stands still";
}

static void do_nothing(void *unused) { (void)unused; }

MvslStatus mvsl_choose_instruction_counter(MvslArena *arena, const char *name,
                                           MvslInstructionCounter *counter) {
  bool is_any = strcmp(name, "any") == 0;
  bool may_use_processor = is_any || strcmp(name, "processor") == 0;
  bool may_use_valgrind = is_any || strcmp(name, "valgrind") == 0;
  if (!may_use_processor && !may_use_valgrind) {
    mvsl_fail("--instructions takes processor, valgrind or any, found '%s'", name);
    return MVSL_EXIT_USAGE;
  }
  uint64_t count;
  const char *lack = may_use_processor ? mvsl_count_by_processor(do_nothing, NULL, &count) : "";
  if (!lack) {
    *counter = (MvslInstructionCounter){MVSL_INSTRUCTIONS_PROCESSOR, "counted by the processor"};
    return MVSL_EXIT_OK;
  }
  const char *version = may_use_valgrind ? mvsl_valgrind_version(arena) : NULL;
  if (version) {
    *counter = (MvslInstructionCounter){
        MVSL_INSTRUCTIONS_VALGRIND,
        mvsl_format(arena, "counted by %s in code for %s", version, mvsl_valgrind_cpu("native"))};
    return MVSL_EXIT_OK;
  }
  mvsl_fail("cannot count instructions: %s%s%s", lack, is_any ? ", and " : "",
            may_use_valgrind ? "valgrind is not on PATH" : "");
  return MVSL_EXIT_ERROR;
}
