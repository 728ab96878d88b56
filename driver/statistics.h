// Adding up a pass's statistics, and printing them in the layout of MLIR's report.
#ifndef MVSL_DRIVER_STATISTICS_H
#define MVSL_DRIVER_STATISTICS_H

#include "passes/framework/table.h"

#include <stdio.h>

typedef struct MvslTotals {
  int runs;
  uint64_t values[MVSL_MAX_STATISTICS];
} MvslTotals;

// An observer's `after_pass`, whose state is the MvslTotals of that one pass.
void mvsl_statistics_add(void *state, const MvslPass *pass, const uint64_t *statistics);

void mvsl_statistics_print(FILE *stream, const MvslPass *pass, const MvslTotals *totals);

#endif
