// What compiled code and the runtime agree on. The lowering calls the functions here by name.
#ifndef MVSL_RUNTIME_ABI_H
#define MVSL_RUNTIME_ABI_H

#include "runtime/run.h"

#include <stddef.h>

// The header of an array, followed by its elements. A closure's environment, and what an Any
// holds if that is no number or array, is a buffer of one element.
//
//               references   capacity
//   heap        1 or more    at least 1
//   stack       1 or more    0
//   frame       1            odd
//   immortal    0            0
//
// A frame buffer is one on the stack that has room to grow into. Its capacity is a byte short.
// Empty arrays share an immortal buffer. It counts as unique, since nothing can be written to it.
typedef struct MvslBuffer {
  int64_t references;
  int64_t count;    // only the lowering accesses this field, so that it can tell LLVM its type
  int64_t capacity; // in bytes
} MvslBuffer;

// `references` of a buffer that an audited run has freed.
#define MVSL_FREED ((int64_t)0xDEDEDEDEDEDEDEDEU)

// `references` of a buffer in a uniqueness table has this added, times the table's number from 1.
#define MVSL_INTERNED ((int64_t)1 << 48)

// A source position: the line in the high half, the column in the low half.
typedef uint64_t MvslSite;

// Printing.
void mvsl_rt_print_int(int64_t value);
void mvsl_rt_print_float(double value);
void mvsl_rt_print_text(const char *text);

int64_t mvsl_rt_input(int64_t index, int64_t fallback);
double mvsl_rt_uptime(void);

// Whether the system would grant that many more bytes.
bool mvsl_rt_has_memory(size_t size);

// Run-time errors.
#define MVSL_FAILS __attribute__((noreturn, cold))
MVSL_FAILS void mvsl_rt_fail_index(const char *file, MvslSite site, int64_t index, int64_t count);
MVSL_FAILS void mvsl_rt_fail_division(const char *file, MvslSite site, int64_t dividend);
MVSL_FAILS void mvsl_rt_fail_cast(const char *file, MvslSite site, const char *held,
                                  const char *wanted);
MVSL_FAILS void mvsl_rt_fail_pop(const char *file, MvslSite site);
MVSL_FAILS void mvsl_rt_fail_repeat(const char *file, MvslSite site, int64_t count);
MVSL_FAILS void mvsl_rt_fail_to_int(const char *file, MvslSite site, double value);
MVSL_FAILS void mvsl_rt_fail_placeholder(void);
MVSL_FAILS void mvsl_rt_fail_memory(void);
MVSL_FAILS void mvsl_rt_fail_alignment(void);

// Counting. Code with counters hands each heap block to these, which also keeps LLVM from
// eliding the block.
extern MvslCounters mvsl_rt_counters;
void mvsl_rt_count_allocation(void *block, size_t size);
void mvsl_rt_count_free(size_t size);

// The counters that passes have added. A program names each as it starts, in the order of `index`.
void mvsl_rt_add_counter(const char *name);
void mvsl_rt_tally(int64_t index, uint64_t amount);

// The pool: dead blocks, kept for new buffers. It has a list for each size up to this one, and
// keeps a few larger blocks. Sizes are multiples of a word.
enum { MVSL_LARGEST_POOLED = 2048 };

typedef struct MvslHeap {
  void *(*allocate)(size_t size);
  void *(*resize)(void *block, size_t size, size_t old_size);
  void (*free)(void *block, size_t size);
  void *(*renew)(void *block, size_t size, size_t used);
} MvslHeap;

void mvsl_rt_pool_open(const MvslHeap *heap);
void *mvsl_rt_pool_take(size_t size) __attribute__((malloc, returns_nonnull, alloc_size(1)));
void *mvsl_rt_pool_resize(void *block, size_t size, size_t old_size)
    __attribute__((returns_nonnull, alloc_size(2)));
void mvsl_rt_pool_give(void *block, size_t size);
void mvsl_rt_pool_close(void);

// The uniqueness tables.
enum { MVSL_RT_TABLES = 16 };

typedef struct MvslInternedType {
  int64_t table, element_words;
  uint64_t floats; // a bit for each word of an element
  bool is_counted;
} MvslInternedType;

// Gives the equal of an array that is not interned, if the table has one. Otherwise it gives the
// array, which enters the table if it may and can.
MvslBuffer *mvsl_rt_intern(MvslBuffer *buffer, const MvslInternedType *type, bool may_enter);
void mvsl_rt_forget(MvslBuffer *buffer);
void mvsl_rt_close_tables(void);

// Auditing: a heap that remembers what was freed, and the checks against it.
void *mvsl_rt_audit_allocate(size_t size);
void mvsl_rt_audit_free(MvslBuffer *buffer);
void mvsl_rt_audit_free_block(void *start, size_t size); // which need not hold a buffer

void mvsl_rt_audit_alive(const char *file, MvslSite site, const MvslBuffer *buffer);
void mvsl_rt_audit_unique(const char *file, MvslSite site, const MvslBuffer *buffer);
void mvsl_rt_audit_index(const char *file, MvslSite site, int64_t index, int64_t count);
void mvsl_rt_audit_payload(const char *file, MvslSite site, const void *witness,
                           const void *wanted);
MVSL_FAILS void mvsl_rt_audit_full(const char *file, MvslSite site);
void mvsl_rt_audit_ended(const char *file, MvslSite site, const MvslBuffer *buffer);

// Profiling. `profile.h` has the runtime's side. Sizes are in bytes.
void mvsl_rt_profile_duplicate(uintptr_t copy, uintptr_t source, uint64_t bytes);
void mvsl_rt_profile_read(uintptr_t address);
void mvsl_rt_profile_write(uintptr_t address);
void mvsl_rt_profile_grow(uintptr_t old_address, uintptr_t address);
void mvsl_rt_profile_end(uintptr_t address);

// How many duplicates wait for a read or a write of a buffer with that hash. Where none does,
// compiled code spares itself the call.
enum { MVSL_FILTER_BITS = 12 };
typedef struct MvslAwaited {
  int64_t reads[1 << MVSL_FILTER_BITS], writes[1 << MVSL_FILTER_BITS];
} MvslAwaited;
extern MvslAwaited mvsl_rt_awaited;

static inline size_t mvsl_hash_address(uintptr_t address, int bits) {
  return (size_t)(address * 0x9E3779B97F4A7C15U >> (64 - bits));
}

// Profiling op by op. `op` is an index into the run's costs, and the op takes or drops references
// of the holder `from`, and gives them to `to`. The other four are about the op last entered.
void mvsl_rt_profile_enter(int64_t op, int64_t from, int64_t to);
void mvsl_rt_profile_copy(void);
void mvsl_rt_profile_check(void);
void mvsl_rt_profile_retain(const MvslBuffer *buffer);
void mvsl_rt_profile_release(const MvslBuffer *buffer);

#endif
