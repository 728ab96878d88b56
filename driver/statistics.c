// Pass statistics for mvsl-opt. MLIR's own are compiled out of its release builds.
#include "driver/statistics.h"

#include <inttypes.h>

void mvsl_statistics_add(void *state, const MvslPass *pass, const uint64_t *statistics) {
  MvslTotals *totals = state;
  totals->runs++;
  for (int i = 0; i < MVSL_MAX_STATISTICS && pass->statistics[i].name; i++)
    totals->values[i] += statistics[i];
}

void mvsl_statistics_print(FILE *stream, const MvslPass *pass, const MvslTotals *totals) {
  fprintf(stream, "mvsl-%s\n", pass->name);
  for (int i = 0; i < MVSL_MAX_STATISTICS && pass->statistics[i].name; i++)
    fprintf(stream, "  (S) %" PRIu64 " %s - %s\n", totals->values[i], pass->statistics[i].name,
            pass->statistics[i].summary);
}
