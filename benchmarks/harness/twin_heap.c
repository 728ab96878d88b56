// Sizes are kept in a tree and not in headers, so a twin may also free what libc allocated for it.
// The state is global because the callers have malloc's signatures.
#include "benchmarks/harness/twin_heap.h"

#include "support/arena.h"

#include <search.h>
#include <stdlib.h>

typedef struct Block {
  uintptr_t address;
  size_t size;
} Block;

static void *live_blocks;
static uint64_t live_bytes;
static MvslCounters counters;

static int compare(const void *left, const void *right) {
  const Block *a = left, *b = right;
  return (a->address > b->address) - (a->address < b->address);
}

static void forget(uintptr_t address) {
  Block **found = (Block **)tfind(&(Block){.address = address}, &live_blocks, compare);
  if (!found)
    return;
  Block *block = *found;
  tdelete(block, &live_blocks, compare);
  counters.frees++;
  live_bytes -= block->size;
  free(block);
}

static void *record(void *address, size_t size) {
  if (!address)
    return NULL;
  Block *block = mvsl_checked(malloc(sizeof *block));
  *block = (Block){(uintptr_t)address, size};
  mvsl_checked(tsearch(block, &live_blocks, compare));
  counters.allocations++;
  counters.bytes_allocated += size;
  live_bytes += size;
  if (live_bytes > counters.peak_bytes)
    counters.peak_bytes = live_bytes;
  return address;
}

void *mvsl_twin_heap_malloc(size_t size) { return record(malloc(size), size); }

void *mvsl_twin_heap_calloc(size_t count, size_t size) {
  return record(calloc(count, size), count * size);
}

void *mvsl_twin_heap_realloc(void *block, size_t size) {
  uintptr_t old = (uintptr_t)block;
  void *moved = realloc(block, size);
  if (moved || size == 0)
    forget(old);
  return record(moved, size);
}

void *mvsl_twin_heap_aligned_alloc(size_t alignment, size_t size) {
  return record(aligned_alloc(alignment, size), size);
}

int mvsl_twin_heap_posix_memalign(void **block, size_t alignment, size_t size) {
  int error = posix_memalign(block, alignment, size);
  if (!error)
    record(*block, size);
  return error;
}

void mvsl_twin_heap_free(void *block) {
  forget((uintptr_t)block);
  free(block);
}

MvslCounters mvsl_twin_heap_take_counters(void) {
  MvslCounters taken = counters;
  tdestroy(live_blocks, free);
  live_blocks = NULL;
  live_bytes = 0;
  counters = (MvslCounters){0};
  return taken;
}
