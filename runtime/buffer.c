// The life of a buffer. This file is compiled to bitcode and becomes part of each program before
// LLVM optimises it, so the fast paths inline and the slow ones are cold calls.
#include "runtime/abi.h"

#include <stdlib.h>
#include <string.h>

// The lowering makes these constants, and the code for other settings folds away.
extern const bool mvsl_is_cow, mvsl_is_atomic, mvsl_is_counted, mvsl_is_audited, mvsl_uses_mimalloc;
extern const bool mvsl_profiles_waste, mvsl_profiles_ops;

void *mi_malloc(size_t size) __attribute__((malloc, alloc_size(1)));
void *mi_realloc(void *block, size_t size) __attribute__((alloc_size(2)));
void mi_free(void *block);

#define INLINE __attribute__((always_inline))
#define SLOW __attribute__((noinline, cold))
#define RARELY(condition) __builtin_expect(condition, 0)

// More than any machine has, and small enough for sums of sizes not to overflow.
#define LARGEST_PAYLOAD ((int64_t)1 << 56)

static INLINE int64_t references_of(const MvslBuffer *buffer) {
  if (mvsl_is_audited)
    mvsl_rt_audit_alive(NULL, 0, buffer);
  return mvsl_is_atomic ? __atomic_load_n(&buffer->references, __ATOMIC_ACQUIRE)
                        : buffer->references;
}

static INLINE MvslBuffer *adopt(MvslBuffer *buffer, int64_t capacity) {
  if (RARELY(!buffer))
    mvsl_rt_fail_memory();
  if (mvsl_is_counted)
    mvsl_rt_count_allocation(buffer, sizeof(MvslBuffer) + (size_t)capacity);
  buffer->references = 1;
  buffer->capacity = capacity;
  return buffer;
}

// Gives a unique buffer with room for `count` elements. The caller sets its count.
INLINE MvslBuffer *mvsl_allocate(int64_t count, int64_t element_size) {
  if (RARELY(element_size && count > LARGEST_PAYLOAD / element_size))
    mvsl_rt_fail_memory();
  int64_t capacity = element_size ? count * element_size : 1;
  size_t size = sizeof(MvslBuffer) + (size_t)capacity;
  if (mvsl_is_audited)
    return adopt(mvsl_rt_audit_allocate(size), capacity);
  return adopt(mvsl_uses_mimalloc ? mi_malloc(size) : malloc(size), capacity);
}

INLINE MvslBuffer *mvsl_on_stack(MvslBuffer *buffer) {
  buffer->references = 1;
  buffer->capacity = 0;
  return buffer;
}

// Frees a buffer whose elements are gone.
INLINE void mvsl_free(MvslBuffer *buffer) {
  if (mvsl_profiles_waste)
    mvsl_rt_profile_end((uintptr_t)buffer);
  if (mvsl_is_counted && buffer->capacity)
    mvsl_rt_count_free(sizeof(MvslBuffer) + (size_t)buffer->capacity);
  if (mvsl_is_audited)
    mvsl_rt_audit_free(buffer);
  else if (buffer->capacity && mvsl_uses_mimalloc)
    mi_free(buffer);
  else if (buffer->capacity)
    free(buffer);
}

// Adds `holders` references, which is not negative.
INLINE void mvsl_retain(MvslBuffer *buffer, int64_t holders) {
  for (int64_t i = 0; mvsl_profiles_ops && i < holders; i++)
    mvsl_rt_profile_retain(buffer);
  if (RARELY(!references_of(buffer)))
    return;
  if (mvsl_is_counted && holders)
    mvsl_rt_counters.retains++;
  if (mvsl_is_atomic)
    __atomic_fetch_add(&buffer->references, holders, __ATOMIC_RELAXED);
  else
    buffer->references += holders;
}

// Gives up a reference. If that was the last, the caller must destroy the elements and free.
INLINE bool mvsl_release(MvslBuffer *buffer) {
  int64_t references = references_of(buffer);
  if (mvsl_profiles_ops && mvsl_is_cow && references != 1)
    mvsl_rt_profile_release(buffer);
  if (!mvsl_is_cow || !references)
    return references != 0;
  if (mvsl_is_counted)
    mvsl_rt_counters.releases++;
  if (references == 1)
    return true;
  if (mvsl_is_atomic)
    return __atomic_fetch_sub(&buffer->references, 1, __ATOMIC_ACQ_REL) == 1;
  buffer->references = references - 1;
  return false;
}

INLINE bool mvsl_is_unique(const MvslBuffer *buffer) {
  if (mvsl_profiles_ops)
    mvsl_rt_profile_check();
  if (mvsl_is_counted)
    mvsl_rt_counters.uniqueness_checks++;
  return references_of(buffer) == 1;
}

// Fills a new buffer with the bits of one that is not empty.
INLINE void mvsl_duplicate(MvslBuffer *copy, const MvslBuffer *buffer, int64_t count,
                           int64_t element_size, bool is_array) {
  memcpy(copy + 1, buffer + 1, (size_t)(count * element_size));
  if (mvsl_profiles_waste && is_array)
    mvsl_rt_profile_duplicate((uintptr_t)copy, (uintptr_t)buffer, (uint64_t)(count * element_size));
  if (mvsl_is_counted && is_array) {
    mvsl_rt_counters.buffer_copies++;
    mvsl_rt_counters.bytes_copied += (uint64_t)(count * element_size);
  }
}

INLINE bool mvsl_has_room(const MvslBuffer *buffer, int64_t count, int64_t element_size) {
  return count * element_size < buffer->capacity;
}

static INLINE MvslBuffer *doubled(MvslBuffer *buffer, int64_t count, int64_t element_size) {
  enum { SMALLEST_PAYLOAD = 32 };
  int64_t room = count ? 2 * count : 1;
  if (element_size && room * element_size < SMALLEST_PAYLOAD)
    room = SMALLEST_PAYLOAD / element_size;
  if (mvsl_is_counted && buffer->capacity)
    mvsl_rt_count_free(sizeof(MvslBuffer) + (size_t)buffer->capacity);
  if (!buffer->capacity || mvsl_is_audited) {
    MvslBuffer *larger = mvsl_allocate(room, element_size);
    memcpy(larger + 1, buffer + 1, (size_t)(count * element_size));
    if (mvsl_is_audited)
      mvsl_rt_audit_free(buffer);
    return larger;
  }
  size_t size = sizeof(MvslBuffer) + (size_t)(room * element_size);
  return adopt(mvsl_uses_mimalloc ? mi_realloc(buffer, size) : realloc(buffer, size),
               room * element_size);
}

// Doubles a unique buffer that is full. The caller sets its count.
SLOW MvslBuffer *mvsl_grow(MvslBuffer *buffer, int64_t count, int64_t element_size) {
  uintptr_t old_address = (uintptr_t)buffer;
  MvslBuffer *larger = doubled(buffer, count, element_size);
  if (mvsl_profiles_waste)
    mvsl_rt_profile_grow(old_address, (uintptr_t)larger);
  return larger;
}

// Whether a buffer is worth keeping as a spare once its last holder has gone.
INLINE bool mvsl_is_on_heap(const MvslBuffer *buffer) { return buffer->capacity != 0; }

// Whether an empty spare can hold `count` elements without much waste. With no elements it is for
// an array that is about to grow, so any room is welcome.
INLINE bool mvsl_fits(const MvslBuffer *spare, int64_t count, int64_t element_size) {
  enum { SLACK = 512 };
  if (references_of(spare) != 1 || !element_size || count > spare->capacity / element_size)
    return false;
  return !count || spare->capacity <= (4 * count * element_size) + SLACK;
}

// An atomic release may have taken the count of references to zero.
INLINE void mvsl_revive(MvslBuffer *buffer) {
  if (mvsl_profiles_waste)
    mvsl_rt_profile_end((uintptr_t)buffer);
  buffer->references = 1;
}

// Only a profiling build calls these two.
INLINE void mvsl_note_read(const MvslBuffer *buffer) {
  if (RARELY(mvsl_rt_awaited.reads[mvsl_hash_address((uintptr_t)buffer, MVSL_FILTER_BITS)]))
    mvsl_rt_profile_read((uintptr_t)buffer);
}

INLINE void mvsl_note_write(const MvslBuffer *buffer) {
  if (RARELY(mvsl_rt_awaited.writes[mvsl_hash_address((uintptr_t)buffer, MVSL_FILTER_BITS)]))
    mvsl_rt_profile_write((uintptr_t)buffer);
}
