// Printing, `input` and `uptime`.
#include "runtime/state.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

void mvsl_rt_print_int(int64_t value) { fprintf(mvsl_rt_run->output, "%" PRId64, value); }

void mvsl_rt_print_float(double value) {
  // C would print the sign of a NaN.
  if (isnan(value))
    mvsl_rt_print_text("nan");
  else
    fprintf(mvsl_rt_run->output, "%f", value);
}

void mvsl_rt_print_text(const char *text) { fputs_unlocked(text, mvsl_rt_run->output); }

bool mvsl_rt_parse_int(const char *text, int64_t *value) {
  const char *digits = text + (*text == '-' || *text == '+');
  if (*digits < '0' || *digits > '9')
    return false;
  char *end = NULL;
  errno = 0;
  *value = strtoll(text, &end, 10);
  return !errno && !*end;
}

int64_t mvsl_rt_input(int64_t index, int64_t fallback) {
  int64_t value = fallback;
  if (index >= 0 && index < mvsl_rt_run->argument_count)
    mvsl_rt_parse_int(mvsl_rt_run->arguments[index], &value);
  return value;
}

double mvsl_rt_uptime(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return ((double)now.tv_sec * 1e9) + (double)now.tv_nsec;
}
