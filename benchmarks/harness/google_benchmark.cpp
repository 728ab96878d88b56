// Forwards to Google Benchmark, which has no C interface.
#include "benchmarks/harness/google_benchmark.h"

#include <benchmark/benchmark.h>
#include <cmath>
#include <regex.h>

// The library exports its flags, but declares them in no installed header.
namespace benchmark {
extern std::string FLAGS_benchmark_format, FLAGS_benchmark_out, FLAGS_benchmark_out_format;
extern std::string FLAGS_benchmark_filter;
extern bool FLAGS_benchmark_enable_random_interleaving;
extern int32_t FLAGS_benchmark_repetitions;
extern double FLAGS_benchmark_min_time, FLAGS_benchmark_min_warmup_time;
} // namespace benchmark

// The library's CSV takes its columns from the first report. A failed one has no counters, and the
// next one that has would abort the process.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
struct CsvReporter : benchmark::CSVReporter {
  const char *const *counters = nullptr;

  void ReportRuns(const std::vector<Run> &reports) override {
    std::vector<Run> padded = reports;
    for (Run &run : padded)
      for (const char *const *name = counters; *name; name++)
        run.counters.try_emplace(*name);
    CSVReporter::ReportRuns(padded);
  }
};

struct MvslTimer {
  benchmark::State *state;
};

void mvsl_gbench_take_flags(int *argc, char **argv, void (*refuse)()) {
  benchmark::SetDefaultTimeUnit(benchmark::kMillisecond);
  benchmark::Initialize(argc, argv, refuse);
  // The library takes these values, and then crashes, measures nothing or never ends.
  if (benchmark::FLAGS_benchmark_repetitions < 1 ||
      !std::isfinite(benchmark::FLAGS_benchmark_min_time +
                     benchmark::FLAGS_benchmark_min_warmup_time))
    refuse();
}

void mvsl_gbench_print_flags() { benchmark::PrintDefaultHelp(); }

void mvsl_gbench_interleave_by_default() {
  benchmark::FLAGS_benchmark_enable_random_interleaving = true;
}

void mvsl_gbench_skip_timing() {
  benchmark::FLAGS_benchmark_min_time = 1e-12;
  benchmark::FLAGS_benchmark_min_warmup_time = 0;
}

bool mvsl_gbench_selects(const char *name) {
  const std::string &filter = benchmark::FLAGS_benchmark_filter;
  if (filter.empty() || filter == "all")
    return true;
  bool negated = filter[0] == '-';
  regex_t pattern;
  if (regcomp(&pattern, filter.c_str() + negated, REG_EXTENDED | REG_NOSUB) != 0)
    return false;
  bool matches = regexec(&pattern, name, 0, nullptr, 0) == 0;
  regfree(&pattern);
  return matches != negated;
}

void mvsl_gbench_register(const char *name, MvslBenchmark *benchmark, void *subject) {
  benchmark::RegisterBenchmark(name, [=](benchmark::State &state) {
    MvslTimer timer = {&state};
    benchmark(&timer, subject);
  });
}

size_t mvsl_gbench_run(const char *const *counters) {
  CsvReporter display, file;
  display.counters = file.counters = counters;
  bool shows_csv = benchmark::FLAGS_benchmark_format == "csv";
  bool writes_csv =
      benchmark::FLAGS_benchmark_out_format == "csv" && !benchmark::FLAGS_benchmark_out.empty();
  size_t selected = benchmark::RunSpecifiedBenchmarks(shows_csv ? &display : nullptr,
                                                      writes_csv ? &file : nullptr);
  benchmark::Shutdown();
  return selected;
}

bool mvsl_timer_keep_running(MvslTimer *timer) { return timer->state->KeepRunning(); }

void mvsl_timer_set_counter(MvslTimer *timer, const char *name, double value) {
  timer->state->counters[name] = value;
}

void mvsl_timer_set_label(MvslTimer *timer, const char *label) { timer->state->SetLabel(label); }

void mvsl_timer_fail(MvslTimer *timer, const char *reason) {
  // The library aborts if repetitions differ in length, and takes one that never began for empty.
  if (timer->state->iterations() == 0)
    timer->state->KeepRunning();
  timer->state->SkipWithError(reason);
}
