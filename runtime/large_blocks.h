// The part of the pool that deals with blocks of over MVSL_LARGEST_POOLED bytes. Only pool.c uses
// it. A size is that of the buffer, which may be less than that of its block.
#ifndef MVSL_RUNTIME_LARGE_BLOCKS_H
#define MVSL_RUNTIME_LARGE_BLOCKS_H

#include "runtime/abi.h"

void mvsl_rt_large_open(const MvslHeap *heap);

// A kept block for a new buffer, or null.
void *mvsl_rt_large_take(size_t size);

// Room for a buffer to grow in its own block or in a kept one, or null. In the second case the
// caller must move the buffer, and give its old block to the pool.
void *mvsl_rt_large_grow_in_place(void *block, size_t size, size_t old_size);
void *mvsl_rt_large_take_to_grow(size_t size);

// Gives the kept blocks back, and has the heap resize this one.
void *mvsl_rt_large_resize(void *block, size_t size, size_t old_size);

void mvsl_rt_large_give(void *block, size_t size);

// Gives the kept blocks back, because the heap is about to grow or the program ends.
void mvsl_rt_large_release(void);

#endif
