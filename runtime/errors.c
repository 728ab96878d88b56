// The wording of run-time errors.
#include "runtime/state.h"

#include <inttypes.h>
#include <math.h>

void mvsl_rt_fail_index(const char *file, MvslSite site, int64_t index, int64_t count) {
  mvsl_rt_stop(MVSL_EXIT_TRAP, file, site,
               "index %" PRId64 " is out of range for an array of %" PRId64 " element%s", index,
               count, count == 1 ? "" : "s");
}

void mvsl_rt_fail_division(const char *file, MvslSite site, int64_t dividend) {
  mvsl_rt_stop(MVSL_EXIT_TRAP, file, site, "division of %" PRId64 " by zero", dividend);
}

void mvsl_rt_fail_cast(const char *file, MvslSite site, const char *held, const char *wanted) {
  mvsl_rt_stop(MVSL_EXIT_TRAP, file, site, "cannot cast an Any that holds %s to %s", held, wanted);
}

void mvsl_rt_fail_pop(const char *file, MvslSite site) {
  mvsl_rt_stop(MVSL_EXIT_TRAP, file, site, "pop of an empty array");
}

void mvsl_rt_fail_repeat(const char *file, MvslSite site, int64_t count) {
  mvsl_rt_stop(MVSL_EXIT_TRAP, file, site, "repeat count %" PRId64 " is negative", count);
}

void mvsl_rt_fail_to_int(const char *file, MvslSite site, double value) {
  mvsl_rt_stop(MVSL_EXIT_TRAP, file, site, "no Int can hold %f", isnan(value) ? NAN : value);
}

void mvsl_rt_fail_placeholder(void) {
  mvsl_rt_stop(MVSL_EXIT_TRAP, NULL, 0, "call of a closure that mvsl.empty made");
}

void mvsl_rt_fail_memory(void) { mvsl_rt_stop(MVSL_EXIT_TRAP, NULL, 0, "out of memory"); }

void mvsl_rt_fail_alignment(void) {
  mvsl_rt_stop(MVSL_EXIT_TRAP, NULL, 0,
               "mvsl_runtime_allocate gave a block that is not aligned to 16 bytes");
}
