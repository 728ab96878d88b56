// Keeps dead blocks for new buffers, in programs that `pool` has marked.
//
// A small block goes back to the heap when a request finds none of its own size. The heap so grows
// only while the lists hold at most SLACK bytes. The large blocks all go back before it grows by a
// large block, or by SLACK bytes of small ones. That bounds what the pool adds to the peak.
#include "runtime/pool.h"

#include "runtime/large_blocks.h"

#include <string.h>

enum { WORD = sizeof(int64_t), SLACK = 16384 };

MvslSmallBlocks mvsl_rt_small_blocks;

static struct {
  const MvslHeap *heap;
  size_t hand;  // the next list to give way
  size_t grown; // by small blocks, since those last made the large ones go
} pool;

// What a run that failed has left in the pool is lost, like the rest of its memory.
void mvsl_rt_pool_open(const MvslHeap *heap) {
  memset(&mvsl_rt_small_blocks, 0, sizeof mvsl_rt_small_blocks);
  memset(&pool, 0, sizeof pool);
  pool.heap = heap;
  mvsl_rt_large_open(heap);
}

static void shrink_to(size_t bytes) {
  while (mvsl_rt_small_blocks.bytes > bytes) {
    while (!mvsl_rt_small_blocks.lists[pool.hand])
      pool.hand = (pool.hand + 1) % MVSL_POOLED_SIZES;
    pool.heap->free(mvsl_pop_small(pool.hand * WORD), pool.hand * WORD);
  }
}

static void give_way_to(size_t size) {
  size_t bytes = mvsl_rt_small_blocks.bytes;
  shrink_to(bytes > SLACK + size ? bytes - size : SLACK);
}

static __attribute__((noinline)) void *allocate_small(size_t size) {
  give_way_to(size);
  pool.grown += size;
  if (pool.grown > SLACK) {
    pool.grown = 0;
    mvsl_rt_large_release();
  }
  return pool.heap->allocate(size);
}

static __attribute__((noinline)) void *take_large(size_t size) {
  void *block = mvsl_rt_large_take(size);
  if (block)
    return block;
  give_way_to(size);
  mvsl_rt_large_release();
  return pool.heap->allocate(size);
}

void *mvsl_rt_pool_take(size_t size) {
  if (size > MVSL_LARGEST_POOLED)
    return take_large(size);
  return mvsl_has_small(size) ? mvsl_pop_small(size) : allocate_small(size);
}

void mvsl_rt_pool_give(void *block, size_t size) {
  if (size > MVSL_LARGEST_POOLED)
    mvsl_rt_large_give(block, size);
  else
    mvsl_push_small(block, size);
}

void *mvsl_rt_pool_resize(void *block, size_t size, size_t old_size) {
  void *larger = mvsl_rt_large_grow_in_place(block, size, old_size);
  if (larger)
    return larger;
  larger = mvsl_rt_large_take_to_grow(size);
  if (!larger) {
    give_way_to(size - old_size);
    return mvsl_rt_large_resize(block, size, old_size);
  }
  memcpy(larger, block, old_size);
  // A small block is renewed by whoever gives it, which keeps that off the fast path.
  if (old_size <= MVSL_LARGEST_POOLED)
    block = pool.heap->renew(block, old_size, sizeof(MvslBuffer));
  mvsl_rt_pool_give(block, old_size);
  return larger;
}

void mvsl_rt_pool_close(void) {
  shrink_to(0);
  mvsl_rt_large_release();
}
