// The allocator of a C twin's counted build, in which `malloc` is a macro for
// `mvsl_twin_heap_malloc`, and so on. It counts as the runtime does: the sizes asked for, with a
// `realloc` as one free and one allocation.
#ifndef MVSL_BENCHMARKS_HARNESS_TWIN_HEAP_H
#define MVSL_BENCHMARKS_HARNESS_TWIN_HEAP_H

#include "runtime/run.h"

#define MVSL_TWIN_COUNTERS(X) X(allocations) X(frees) X(bytes_allocated) X(peak_bytes)

void *mvsl_twin_heap_malloc(size_t size);
void *mvsl_twin_heap_calloc(size_t count, size_t size);
void *mvsl_twin_heap_realloc(void *block, size_t size);
void *mvsl_twin_heap_aligned_alloc(size_t alignment, size_t size);
int mvsl_twin_heap_posix_memalign(void **block, size_t alignment, size_t size);
void mvsl_twin_heap_free(void *block);

// Gives the counters, and starts again from zero.
MvslCounters mvsl_twin_heap_take_counters(void);

#endif
