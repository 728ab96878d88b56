// The part of Google Benchmark that the harness needs, callable from C.
#ifndef MVSL_BENCHMARKS_HARNESS_GOOGLE_BENCHMARK_H
#define MVSL_BENCHMARKS_HARNESS_GOOGLE_BENCHMARK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// One timing of one benchmark: a benchmark::State.
typedef struct MvslTimer MvslTimer;

// Called any number of times. It must loop on mvsl_timer_keep_running to the end, or fail.
typedef void MvslBenchmark(MvslTimer *timer, void *subject);

// Takes the flags that Google Benchmark understands out of the command line. If it refuses the
// value of one it calls `refuse`, which must not return: the library would then exit with 0.
void mvsl_gbench_take_flags(int *argc, char **argv, void (*refuse)(void));
void mvsl_gbench_print_flags(void);

// This changes the default of a flag, so it comes before mvsl_gbench_take_flags.
void mvsl_gbench_interleave_by_default(void);

// Makes each benchmark loop as few times as it can, whatever the flags say.
void mvsl_gbench_skip_timing(void);

// Whether --benchmark_filter would select a benchmark of this name.
bool mvsl_gbench_selects(const char *name);
const char *mvsl_gbench_filter(void);

// One that `has_own_clock` does its work elsewhere, and gives mvsl_timer_set_seconds the time.
void mvsl_gbench_register(const char *name, MvslBenchmark *benchmark, void *subject,
                          bool has_own_clock);

// Adds a line to the head of the report.
void mvsl_gbench_add_context(const char *key, const char *value);

typedef struct MvslGbenchEnd {
  size_t selected;  // benchmarks
  int write_error;  // the errno of the first failure to write to the file of --benchmark_out, or 0
  const char *path; // of that file
} MvslGbenchEnd;

// Runs and reports the benchmarks that the filter selects. `counters` names all that they may set,
// and ends in a null.
MvslGbenchEnd mvsl_gbench_run(const char *const *counters);

// The clock runs from the first call to the one that gives false.
bool mvsl_timer_keep_running(MvslTimer *timer);

// In place of that loop: how many iterations are wanted, and the CPU time that they all took.
uint64_t mvsl_timer_iterations(const MvslTimer *timer);
void mvsl_timer_set_seconds(MvslTimer *timer, double seconds);

void mvsl_timer_set_counter(MvslTimer *timer, const char *name, double value);
void mvsl_timer_add_to_counter(MvslTimer *timer, const char *name, double value);
void mvsl_timer_set_label(MvslTimer *timer, const char *label);
void mvsl_timer_fail(MvslTimer *timer, const char *reason);

#ifdef __cplusplus
}
#endif

#endif
