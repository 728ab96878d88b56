// The counters of a run, and their file.
#include "runtime/state.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

MvslCounters mvsl_rt_counters;
static uint64_t live_bytes;

void mvsl_rt_reset_counters(void) {
  mvsl_rt_counters = (MvslCounters){0};
  live_bytes = 0;
}

void mvsl_rt_count_allocation(void *block, size_t size) {
  (void)block;
  mvsl_rt_counters.allocations++;
  mvsl_rt_counters.bytes_allocated += size;
  live_bytes += size;
  if (live_bytes > mvsl_rt_counters.peak_bytes)
    mvsl_rt_counters.peak_bytes = live_bytes;
}

void mvsl_rt_count_free(size_t size) {
  mvsl_rt_counters.frees++;
  live_bytes -= size;
}

void mvsl_rt_add_counter(const char *name) {
  MvslAddedCounter *counter = &mvsl_rt_counters.added[mvsl_rt_counters.added_count++];
  snprintf(counter->name, sizeof counter->name, "%s", name);
}

void mvsl_rt_tally(int64_t index, uint64_t amount) {
  mvsl_rt_counters.added[index].value += amount;
}

static bool write_json(const MvslCounters *counters, const char *path, const char *mode) {
  FILE *file = fopen(path, mode);
  if (!file)
    return false;
  const char *separator = "{";
#define WRITE_COUNTER(name)                                                                        \
  fprintf(file, "%s\"" #name "\": %" PRIu64, separator, counters->name);                           \
  separator = ", ";
  MVSL_COUNTERS(WRITE_COUNTER)
#undef WRITE_COUNTER
  for (int i = 0; i < counters->added_count; i++)
    fprintf(file, "%s\"%s\": %" PRIu64, separator, counters->added[i].name,
            counters->added[i].value);
  fputs("}\n", file);
  bool is_written = !ferror(file);
  return fclose(file) == 0 && is_written;
}

// Renaming a finished file into place makes it appear whole or not at all.
static bool replace_json(const MvslCounters *counters, const char *path) {
  char draft[PATH_MAX];
  if (snprintf(draft, sizeof draft, "%s.%ld~", path, (long)getpid()) >= (int)sizeof draft) {
    errno = ENAMETOOLONG;
    return false;
  }
  if (write_json(counters, draft, "w") && rename(draft, path) == 0)
    return true;
  int cause = errno;
  unlink(draft);
  errno = cause;
  return false;
}

bool mvsl_rt_write_counters(const MvslCounters *counters, const char *path, FILE *errors) {
  struct stat status;
  bool is_written = false;
  if (lstat(path, &status) != 0 || S_ISREG(status.st_mode))
    is_written = replace_json(counters, path);
  else // Truncating /dev/stdout would lose what the program wrote to a file through it.
    is_written = write_json(counters, path, strncmp(path, "/dev/", 5) == 0 ? "a" : "w");
  if (!is_written)
    fprintf(errors, "%s: error: cannot write the counters: %s\n", path, strerror(errno));
  return is_written;
}
