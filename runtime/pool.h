// The pool's lists of small blocks. pool.c has the rest of the pool, and buffer.c gives compiled
// code these fast paths to inline.
#ifndef MVSL_RUNTIME_POOL_H
#define MVSL_RUNTIME_POOL_H

#include "runtime/abi.h"

enum { MVSL_POOLED_SIZES = (MVSL_LARGEST_POOLED / sizeof(int64_t)) + 1 };

// The link lies over the count, and leaves alone what the audit reads when it frees a buffer.
typedef struct MvslKept {
  int64_t references;
  struct MvslKept *next;
} MvslKept;

typedef struct MvslSmallBlocks {
  size_t bytes;
  MvslKept *lists[MVSL_POOLED_SIZES];
} MvslSmallBlocks;
extern MvslSmallBlocks mvsl_rt_small_blocks;

static inline MvslKept **mvsl_list_of(size_t size) {
  return &mvsl_rt_small_blocks.lists[size / sizeof(int64_t)];
}

static inline bool mvsl_has_small(size_t size) {
  return size <= MVSL_LARGEST_POOLED && *mvsl_list_of(size);
}

static inline void *mvsl_pop_small(size_t size) {
  MvslKept *block = *mvsl_list_of(size);
  *mvsl_list_of(size) = block->next;
  mvsl_rt_small_blocks.bytes -= size;
  return block;
}

static inline void mvsl_push_small(MvslKept *block, size_t size) {
  block->next = *mvsl_list_of(size);
  *mvsl_list_of(size) = block;
  mvsl_rt_small_blocks.bytes += size;
}

#endif
