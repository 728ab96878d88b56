// Running a compiled program: what an executable's main, the JIT and the harness all call.
#ifndef MVSL_RUNTIME_RUN_H
#define MVSL_RUNTIME_RUN_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

// The exit statuses of every command and compiled program.
typedef enum MvslStatus {
  MVSL_EXIT_OK = 0,
  MVSL_EXIT_ERROR = 1, // a compile error, or a file that cannot be read or written
  MVSL_EXIT_USAGE = 2,
  MVSL_EXIT_TRAP = 3,
  MVSL_EXIT_AUDIT = 4,
} MvslStatus;

#define MVSL_COUNTERS(X)                                                                           \
  X(allocations)                                                                                   \
  X(frees)                                                                                         \
  X(bytes_allocated)                                                                               \
  X(peak_bytes)                                                                                    \
  X(buffer_copies)                                                                                 \
  X(bytes_copied)                                                                                  \
  X(retains)                                                                                       \
  X(releases)                                                                                      \
  X(uniqueness_checks)                                                                             \
  X(buffers_made)                                                                                  \
  X(bytes_filled)

enum { MVSL_RT_ADDED_COUNTERS = 16, MVSL_RT_COUNTER_NAME_SIZE = 48 };

// One that a pass has added. It holds its name, since it outlives the program's code.
typedef struct MvslAddedCounter {
  char name[MVSL_RT_COUNTER_NAME_SIZE];
  uint64_t value;
} MvslAddedCounter;

typedef struct MvslCounters {
#define MVSL_COUNTER_FIELD(name) uint64_t name;
  MVSL_COUNTERS(MVSL_COUNTER_FIELD)
#undef MVSL_COUNTER_FIELD
  int added_count;
  MvslAddedCounter added[MVSL_RT_ADDED_COUNTERS];
} MvslCounters;

// The code of a program. A lowered module defines it under the name MVSL_ENTRY_NAME.
typedef void MvslEntry(void);
#define MVSL_ENTRY_NAME "mvsl_entry"

// What one op of a profiling build did, and the duplicates and buffers that are charged to it.
typedef struct MvslCost {
  uint64_t copies, checks, bytes_copied, wasted_bytes, buffers_made, bytes_filled;
} MvslCost;

typedef struct MvslRun {
  int argument_count; // what `input` reads
  const char *const *arguments;
  FILE *output, *errors;
  MvslCounters counters; // set by the run, however it ends; zero for code without counters
  uint64_t wasted_bytes; // likewise, for a profiling build
  MvslCost *costs;       // for a build that profiles ops: zeroed, with an entry for each
} MvslRun;

// Fixes the thresholds of the system's allocator. All that run a program for its own sake, or time
// it, call this first, so that it meets the same heap.
void mvsl_rt_level_heap(void);

// Runs a program on the large stack, and gives its exit status. A run-time error, or running out
// of memory or stack, is reported on `run->errors` and comes back as a status too.
MvslStatus mvsl_rt_execute(MvslEntry *entry, MvslRun *run);

// Calls `function` on the large stack, or directly if the caller is on it already. A caller that
// times many runs, or that recurses as deep as a source nests, starts with this.
int mvsl_rt_on_large_stack(int (*function)(void *), void *argument);

// Writes the counters as one JSON object. On failure says why on `errors`.
bool mvsl_rt_write_counters(const MvslCounters *counters, const char *path, FILE *errors);

// The whole of an executable's main. `stats_path` may be null.
int mvsl_rt_main(int argc, char **argv, MvslEntry *entry, const char *stats_path);

#endif
