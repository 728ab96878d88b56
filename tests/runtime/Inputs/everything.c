// Replaces every routine with one that ours cannot stand in for. A count goes down by 2 for each
// further holder, and is never 1 again. Blocks have a prefix, and the last one is handed out again.
#include <mvsl/runtime.h>
#include <stdlib.h>

enum { PREFIX = 16, ONE_HOLDER = 77 };

static void *kept;
static int64_t live;

static size_t *size_of(void *block) { return (size_t *)((char *)block - PREFIX); }

static void drop_kept(void) {
  if (kept)
    mvsl_heap_free(size_of(kept), *size_of(kept) + PREFIX);
  kept = NULL;
}

void mvsl_runtime_begin(void) {
  kept = NULL;
  live = 0;
}

void mvsl_runtime_end(void) {
  drop_kept();
  if (live)
    abort();
}

void *mvsl_runtime_allocate(size_t size) {
  live++;
  void *block = kept;
  if (block && *size_of(block) == size) {
    kept = NULL;
    return block;
  }
  block = (char *)mvsl_heap_allocate(size + PREFIX) + PREFIX;
  *size_of(block) = size;
  return block;
}

void mvsl_runtime_free(void *block, size_t size) {
  if (*size_of(block) != size)
    abort();
  live--;
  drop_kept();
  kept = block;
}

bool mvsl_runtime_is_unique(const int64_t *references) {
  return *references == 1 || *references == ONE_HOLDER;
}

void mvsl_runtime_retain(int64_t *references) {
  *references = mvsl_runtime_is_unique(references) ? -2 : *references - 2;
}

bool mvsl_runtime_release(int64_t *references) {
  bool is_last = mvsl_runtime_is_unique(references);
  if (is_last)
    *references = 0;
  else
    *references = *references == -2 ? ONE_HOLDER : *references + 2;
  return is_last;
}
