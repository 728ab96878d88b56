#include "benchmarks/harness/pass_statistics.h"

#include "benchmarks/harness/counters.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void mvsl_note_statistics(void *stream, const MvslPass *pass, const uint64_t *statistics) {
  if (!mvsl_find_pass(pass->name)) // a step of the driver's own
    return;
  MvslArena arena = {0};
  for (int i = 0; i < MVSL_MAX_STATISTICS && pass->statistics[i].name; i++)
    fprintf(stream, "%" PRIu64 " %s\n", statistics[i], mvsl_statistic_name(&arena, pass, i));
  mvsl_arena_release(&arena);
}

void mvsl_report_statistics(const char *lines, MvslTimer *timer) {
  MvslArena arena = {0};
  for (char *rest = mvsl_format(&arena, "%s", lines); rest && *rest;) {
    char *name = NULL;
    double count = strtod(strsep(&rest, "\n"), &name);
    if (*name == ' ')
      mvsl_timer_add_to_counter(timer, name + 1, count);
  }
  mvsl_arena_release(&arena);
}
