// Forwards to Google Benchmark, which has no C interface.
#include "benchmarks/harness/google_benchmark.h"

#include <benchmark/benchmark.h>
#include <cerrno>
#include <cmath>
#include <memory>
#include <ostream>
#include <regex.h>

// The library exports its flags, but declares them in no installed header.
namespace benchmark {
extern std::string FLAGS_benchmark_format, FLAGS_benchmark_out, FLAGS_benchmark_out_format;
extern std::string FLAGS_benchmark_filter;
extern bool FLAGS_benchmark_enable_random_interleaving, FLAGS_benchmark_list_tests;
extern int32_t FLAGS_benchmark_repetitions;
extern double FLAGS_benchmark_min_time, FLAGS_benchmark_min_warmup_time;
} // namespace benchmark

#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
namespace {

struct Reporting {
  const char *const *padding = nullptr; // counters that every run must have
  int write_error = 0;
};

using Runs = std::vector<benchmark::BenchmarkReporter::Run>;

bool has_benchmarks = false;

// The library adds "/manual_time" to the name of a benchmark with its own clock, and takes what
// that clock says for real time. It is CPU time, and the harness only waited.
Runs with_own_clocks(Runs runs) {
  for (auto &run : runs) {
    if (!run.run_name.time_type.empty())
      run.cpu_accumulated_time = run.real_accumulated_time;
    run.run_name.time_type.clear();
  }
  return runs;
}

// The library's own console, which follows the flags for colour and tables.
struct Console : benchmark::BenchmarkReporter {
  benchmark::BenchmarkReporter *console = benchmark::CreateDefaultDisplayReporter();
  bool ReportContext(const Context &context) override { return console->ReportContext(context); }
  void ReportRuns(const Runs &runs) override { console->ReportRuns(with_own_clocks(runs)); }
  void Finalize() override { console->Finalize(); }
};

// One of the library's reporters, with three faults made good. It divides the spread of a counter
// that is always zero by its mean, and JSON has no NaN. Its CSV takes the columns from the first
// report, and aborts on a later one that has more. And it never asks whether a write succeeded.
template <class Format> struct Reporter : Format {
  Reporting &reporting;

  template <class... Options>
  explicit Reporter(Reporting &reporting, Options... options)
      : Format(options...), reporting(reporting) {}

  void ReportRuns(const Runs &reports) override {
    Runs runs = with_own_clocks(reports);
    for (auto &run : runs) {
      for (double *time : {&run.real_accumulated_time, &run.cpu_accumulated_time})
        *time = std::isnan(*time) ? 0 : *time;
      for (auto &[name, counter] : run.counters)
        counter.value = std::isnan(counter.value) ? 0 : counter.value;
      for (const char *const *name = reporting.padding; name && *name; name++)
        run.counters.try_emplace(*name);
    }
    Format::ReportRuns(runs);
    flush();
  }

  bool ReportContext(const benchmark::BenchmarkReporter::Context &context) override {
    bool goes_on = Format::ReportContext(context);
    flush();
    return goes_on;
  }

  void Finalize() override {
    Format::Finalize();
    flush();
  }

  void flush() {
    if (!this->GetOutputStream().flush() && !reporting.write_error)
      reporting.write_error = errno ? errno : EIO;
  }
};

std::unique_ptr<benchmark::BenchmarkReporter>
reporter_for(const std::string &format, Reporting &reporting, const char *const *counters) {
  if (format == "json")
    return std::make_unique<Reporter<benchmark::JSONReporter>>(reporting);
  if (format == "console")
    return std::make_unique<Reporter<benchmark::ConsoleReporter>>(
        reporting, benchmark::ConsoleReporter::OO_None);
  reporting.padding = counters;
  return std::make_unique<Reporter<benchmark::CSVReporter>>(reporting);
}

} // namespace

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

const char *mvsl_gbench_filter() { return benchmark::FLAGS_benchmark_filter.c_str(); }

// The filter is applied here, to the name as it is reported.
void mvsl_gbench_register(const char *name, MvslBenchmark *benchmark, void *subject,
                          bool has_own_clock) {
  if (!mvsl_gbench_selects(name))
    return;
  has_benchmarks = true;
  auto *registered = benchmark::RegisterBenchmark(name, [=](benchmark::State &state) {
    MvslTimer timer = {&state};
    benchmark(&timer, subject);
  });
  if (has_own_clock && !benchmark::FLAGS_benchmark_list_tests)
    registered->UseManualTime();
}

void mvsl_gbench_add_context(const char *key, const char *value) {
  benchmark::AddCustomContext(key, value);
}

MvslGbenchEnd mvsl_gbench_run(const char *const *counters) {
  using namespace benchmark;
  Reporting shown, saved;
  auto display = FLAGS_benchmark_format == "console"
                     ? std::make_unique<Console>()
                     : reporter_for(FLAGS_benchmark_format, shown, counters);
  auto file = FLAGS_benchmark_out.empty()
                  ? nullptr
                  : reporter_for(FLAGS_benchmark_out_format, saved, counters);
  size_t selected = RunSpecifiedBenchmarks(display.get(), file.get(),
                                           has_benchmarks ? "." : FLAGS_benchmark_filter);
  Shutdown();
  return {selected, saved.write_error, FLAGS_benchmark_out.c_str()};
}

bool mvsl_timer_keep_running(MvslTimer *timer) { return timer->state->KeepRunning(); }

uint64_t mvsl_timer_iterations(const MvslTimer *timer) { return timer->state->max_iterations; }

void mvsl_timer_set_seconds(MvslTimer *timer, double seconds) {
  while (timer->state->KeepRunningBatch(timer->state->max_iterations))
    timer->state->SetIterationTime(seconds);
}

void mvsl_timer_set_counter(MvslTimer *timer, const char *name, double value) {
  timer->state->counters[name] = value;
}

void mvsl_timer_add_to_counter(MvslTimer *timer, const char *name, double value) {
  timer->state->counters[name].value += value;
}

void mvsl_timer_set_label(MvslTimer *timer, const char *label) { timer->state->SetLabel(label); }

void mvsl_timer_fail(MvslTimer *timer, const char *reason) {
  // The library aborts if repetitions differ in length, and takes one that never began for empty.
  if (timer->state->iterations() == 0)
    timer->state->KeepRunning();
  timer->state->SkipWithError(reason);
}
