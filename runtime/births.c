// Decides which op the buffers of a profiled run are charged to: the last that said it may make
// one.
#include "runtime/state.h"

static MvslCost *maker;
static uint64_t buffers_before, bytes_before;

void mvsl_rt_profile_settle(void) {
  if (maker) {
    maker->buffers_made += mvsl_rt_counters.buffers_made - buffers_before;
    maker->bytes_filled += mvsl_rt_counters.bytes_filled - bytes_before;
  }
  maker = NULL;
}

void mvsl_rt_profile_maker(int64_t op) {
  mvsl_rt_profile_settle();
  maker = &mvsl_rt_run->costs[op];
  buffers_before = mvsl_rt_counters.buffers_made;
  bytes_before = mvsl_rt_counters.bytes_filled;
}
