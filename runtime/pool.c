// Keeps small dead blocks for new ones of their size, in programs that `pool` has marked.
//
// A block goes back to the heap when a request finds none of its own size. The heap so grows only
// while the pool holds at most SLACK bytes, which bounds what the pool adds to the peak.
#include "runtime/abi.h"

#include <string.h>

enum { WORD = sizeof(int64_t), SIZES = (MVSL_LARGEST_POOLED / WORD) + 1, SLACK = 16384 };

// The link lies over the count, and leaves alone what the audit reads when it frees a buffer.
typedef struct Kept {
  int64_t references;
  struct Kept *next;
} Kept;

static struct {
  const MvslHeap *heap;
  size_t bytes;
  size_t hand; // the next list to give way
  Kept *lists[SIZES];
} pool;

// What a run that failed has left in the pool is lost, like the rest of its memory.
void mvsl_rt_pool_open(const MvslHeap *heap) {
  memset(&pool, 0, sizeof pool);
  pool.heap = heap;
}

static void *pop(size_t size) {
  Kept *block = pool.lists[size / WORD];
  pool.lists[size / WORD] = block->next;
  pool.bytes -= size;
  return block;
}

static void shrink_to(size_t bytes) {
  while (pool.bytes > bytes) {
    while (!pool.lists[pool.hand])
      pool.hand = (pool.hand + 1) % SIZES;
    pool.heap->free(pop(pool.hand * WORD), pool.hand * WORD);
  }
}

static void give_way_to(size_t size) {
  shrink_to(pool.bytes > SLACK + size ? pool.bytes - size : SLACK);
}

static __attribute__((noinline)) void *allocate(size_t size) {
  give_way_to(size);
  return pool.heap->allocate(size);
}

void *mvsl_rt_pool_take(size_t size) {
  return size <= MVSL_LARGEST_POOLED && pool.lists[size / WORD] ? pop(size) : allocate(size);
}

void mvsl_rt_pool_give(void *block, size_t size) {
  if (size > MVSL_LARGEST_POOLED) {
    pool.heap->free(block, size);
    return;
  }
  Kept *kept = block;
  kept->next = pool.lists[size / WORD];
  pool.lists[size / WORD] = kept;
  pool.bytes += size;
}

void *mvsl_rt_pool_resize(void *block, size_t size, size_t old_size) {
  give_way_to(size - old_size);
  return pool.heap->resize(block, size, old_size);
}

void mvsl_rt_pool_close(void) { shrink_to(0); }
