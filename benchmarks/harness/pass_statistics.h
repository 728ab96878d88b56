// What the passes of one compilation counted, as text that the cache can keep.
#ifndef MVSL_BENCHMARKS_HARNESS_PASS_STATISTICS_H
#define MVSL_BENCHMARKS_HARNESS_PASS_STATISTICS_H

#include "benchmarks/harness/google_benchmark.h"
#include "passes/framework/table.h"

// An observer's `after_pass`. Its state is a stream, which gets a line for each statistic.
void mvsl_note_statistics(void *stream, const MvslPass *pass, const uint64_t *statistics);

// Makes counters of those lines, and adds up the runs of a pass.
void mvsl_report_statistics(const char *lines, MvslTimer *timer);

#endif
