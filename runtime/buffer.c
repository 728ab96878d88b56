// The life of a buffer. This file is compiled to bitcode and becomes part of each program before
// LLVM optimises it, so the fast paths inline and the slow ones are cold calls.
#include "runtime/heap.h"
#include "runtime/pool.h"

// More than any machine has, and small enough for sums of sizes not to overflow.
#define LARGEST_PAYLOAD ((int64_t)1 << 56)

static INLINE int64_t references_of(const MvslBuffer *buffer) {
  if (mvsl_is_audited)
    mvsl_rt_audit_alive(NULL, 0, buffer);
  return mvsl_is_atomic ? __atomic_load_n(&buffer->references, __ATOMIC_ACQUIRE)
                        : buffer->references;
}

INLINE void mvsl_note_made(void) {
  if (mvsl_is_counted)
    mvsl_rt_counters.buffers_made++;
}

INLINE void mvsl_note_filled(int64_t count, int64_t element_size) {
  if (mvsl_is_counted)
    mvsl_rt_counters.bytes_filled += (uint64_t)(count * element_size);
}

// The first and the last thing that a program does.
INLINE void mvsl_begin(void) {
  static const MvslHeap heap = {heap_allocate, heap_resize, heap_free, heap_renew};
  if (mvsl_is_pooled)
    mvsl_rt_pool_open(&heap);
}

INLINE void mvsl_end(void) {
  if (mvsl_is_memoized)
    mvsl_rt_close_tables();
  if (mvsl_is_pooled)
    mvsl_rt_pool_close();
}

// What LLVM has been told of aliasing holds only while the pool is hidden in calls. These two are
// inlined after it has optimised, and the barriers keep the code generator from moving any access
// across them.
static INLINE void barrier(void) { __atomic_signal_fence(__ATOMIC_SEQ_CST); }

INLINE void *mvsl_take_fast(size_t size) {
  barrier();
  if (RARELY(!mvsl_has_small(size)))
    return mvsl_rt_pool_take(size);
  void *block = mvsl_pop_small(size);
  barrier();
  return block;
}

INLINE void mvsl_give_fast(void *block, size_t size) {
  barrier();
  if (RARELY(size > MVSL_LARGEST_POOLED)) {
    mvsl_rt_pool_give(block, size);
    return;
  }
  mvsl_push_small(block, size);
  barrier();
}

static INLINE size_t block_size(int64_t capacity) { return sizeof(MvslBuffer) + (size_t)capacity; }

// Elements of no size get one word, since a capacity of 0 is not that of the heap.
static INLINE int64_t capacity_for(int64_t count, int64_t element_size) {
  uint64_t bytes = 0;
  if (RARELY(__builtin_mul_overflow((uint64_t)count, (uint64_t)element_size, &bytes) ||
             bytes > LARGEST_PAYLOAD))
    mvsl_rt_fail_memory();
  return element_size ? (int64_t)bytes : (int64_t)sizeof(int64_t);
}

// Gives a unique buffer with room for `count` elements. The caller sets its count.
INLINE MvslBuffer *mvsl_allocate(int64_t count, int64_t element_size) {
  int64_t capacity = capacity_for(count, element_size);
  size_t size = block_size(capacity);
  MvslBuffer *buffer = mvsl_is_pooled ? mvsl_rt_pool_take(size) : heap_allocate(size);
  mvsl_note_made();
  buffer->references = 1;
  buffer->capacity = capacity;
  return buffer;
}

INLINE MvslBuffer *mvsl_on_stack(MvslBuffer *buffer) {
  buffer->references = 1;
  buffer->capacity = 0;
  return buffer;
}

INLINE MvslBuffer *mvsl_in_frame(MvslBuffer *buffer, int64_t capacity) {
  buffer->references = 1;
  buffer->capacity = capacity - 1;
  return buffer;
}

INLINE bool mvsl_is_on_heap(const MvslBuffer *buffer) {
  return buffer->capacity && !(mvsl_has_frame_buffers && buffer->capacity & 1);
}

static INLINE void let_go(MvslBuffer *buffer) {
  if (mvsl_is_audited)
    mvsl_rt_audit_alive(NULL, 0, buffer);
  size_t size = block_size(buffer->capacity);
  if (mvsl_is_on_heap(buffer) && mvsl_is_pooled)
    mvsl_rt_pool_give(
        size <= MVSL_LARGEST_POOLED ? heap_renew(buffer, size, sizeof *buffer) : buffer, size);
  else if (mvsl_is_on_heap(buffer))
    heap_free(buffer, size);
  else if (mvsl_is_audited)
    mvsl_rt_audit_free(buffer);
}

// Frees a buffer whose elements are gone.
INLINE void mvsl_free(MvslBuffer *buffer) {
  if (mvsl_profiles_waste)
    mvsl_rt_profile_end((uintptr_t)buffer);
  let_go(buffer);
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

static INLINE bool is_interned(const MvslBuffer *buffer) {
  return mvsl_is_memoized && references_of(buffer) > MVSL_INTERNED;
}

// Gives up a reference. If that was the last, the caller must destroy the elements and free.
INLINE bool mvsl_release(MvslBuffer *buffer) {
  if (is_interned(buffer) && (references_of(buffer) & (MVSL_INTERNED - 1)) == 1)
    mvsl_rt_forget(buffer);
  int64_t references = references_of(buffer);
  if (mvsl_profiles_ops && mvsl_is_cow && references != 1)
    mvsl_rt_profile_release(buffer);
  if (mvsl_is_counted && mvsl_is_cow && references)
    mvsl_rt_counters.releases++;
  if (!mvsl_is_cow || references <= 1)
    return references != 0;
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
    mvsl_note_filled(count, element_size);
    mvsl_rt_counters.buffer_copies++;
    mvsl_rt_counters.bytes_copied += (uint64_t)(count * element_size);
  }
}

// For a value that LLVM is not to take apart: each copy of it would become code for every word.
__attribute__((noinline)) void mvsl_copy_large(void *to, const void *from, size_t size) {
  memmove(to, from, size);
}

INLINE bool mvsl_has_room(const MvslBuffer *buffer, int64_t count, int64_t element_size) {
  return count * element_size < buffer->capacity;
}

// Before an append to an array whose elements have no size.
INLINE void mvsl_check_count(int64_t count) {
  if (RARELY(count == INT64_MAX))
    mvsl_rt_fail_memory();
}

// How many elements can be appended as the buffer is. For one on the stack that is not positive.
INLINE int64_t mvsl_room(const MvslBuffer *buffer, int64_t count, int64_t element_size) {
  if (references_of(buffer) != 1 || !element_size)
    return 0;
  return (int64_t)((uint64_t)buffer->capacity / (uint64_t)element_size) - count;
}

// Whether mvsl.reserve is to grow the buffer. A loop may fail long before it has used a large one,
// and that error must not turn into one for want of memory.
INLINE bool mvsl_lacks_room(const MvslBuffer *buffer, int64_t count, int64_t more,
                            int64_t element_size) {
  enum { LARGEST_RESERVED = 256 << 20, LARGEST_UNASKED = 1 << 20 };
  int64_t references = references_of(buffer);
  bool may_grow = references == 1 || (!references && !count);
  if (!element_size || more <= 0 || more > LARGEST_RESERVED / element_size || !may_grow)
    return false;
  int64_t bytes = (count + more) * element_size;
  return bytes > buffer->capacity &&
         (!RARELY(bytes > LARGEST_UNASKED) || mvsl_rt_has_memory(2 * (size_t)bytes));
}

static INLINE MvslBuffer *with_room(MvslBuffer *buffer, int64_t count, int64_t room,
                                    int64_t element_size) {
  int64_t capacity = capacity_for(room, element_size);
  size_t size = block_size(capacity), old_size = block_size(buffer->capacity);
  mvsl_note_filled(count, element_size);
  if (!mvsl_is_on_heap(buffer) || (mvsl_is_pooled && size <= MVSL_LARGEST_POOLED)) {
    MvslBuffer *larger = mvsl_allocate(room, element_size);
    memcpy(larger + 1, buffer + 1, (size_t)(count * element_size));
    let_go(buffer);
    return larger;
  }
  buffer = mvsl_is_pooled ? mvsl_rt_pool_resize(buffer, size, old_size)
                          : heap_resize(buffer, size, old_size);
  mvsl_note_made();
  buffer->capacity = capacity;
  return buffer;
}

// An array that grows at all is likely to grow again.
static INLINE int64_t at_least_a_few(int64_t room, int64_t element_size) {
  enum { SMALLEST_PAYLOAD = 32 };
  return element_size && room * element_size < SMALLEST_PAYLOAD ? SMALLEST_PAYLOAD / element_size
                                                                : room;
}

// The blocks that short arrays have grown into, and left to the pool, spare later ones those steps.
static INLINE MvslBuffer *first_buffer(int64_t element_size) {
  int64_t room = at_least_a_few(1, element_size);
  if (mvsl_has_small(block_size(4 * room * element_size)))
    room *= 4;
  else if (mvsl_has_small(block_size(2 * room * element_size)))
    room *= 2;
  return mvsl_allocate(room, element_size);
}

// Makes room for `more` elements in a unique buffer that lacks it. A small one at least doubles.
// A large one, where unused room matters, grows by at least a half. The caller sets its count.
SLOW MvslBuffer *mvsl_grow(MvslBuffer *buffer, int64_t count, int64_t more, int64_t element_size) {
  enum { LARGEST_DOUBLED = 32 << 10, LARGEST_ROOMY = 32 };
  bool is_first = !count && !references_of(buffer);
  if (mvsl_starts_roomy && mvsl_is_pooled && is_first && element_size <= LARGEST_ROOMY)
    return first_buffer(element_size);
  int64_t room = more > 1 && buffer->capacity ? buffer->capacity / element_size : count;
  room += room * element_size <= LARGEST_DOUBLED ? room : room / 2;
  room = at_least_a_few(count + more > room ? count + more : room, element_size);
  uintptr_t old_address = (uintptr_t)buffer;
  MvslBuffer *larger = with_room(buffer, count, room, element_size);
  if (mvsl_profiles_waste)
    mvsl_rt_profile_grow(old_address, (uintptr_t)larger);
  return larger;
}

// The same for mvsl.reserve, whose array is usually still the empty one.
INLINE MvslBuffer *mvsl_enlarge(MvslBuffer *buffer, int64_t count, int64_t more,
                                int64_t element_size) {
  return references_of(buffer) ? mvsl_grow(buffer, count, more, element_size)
                               : mvsl_allocate(at_least_a_few(more, element_size), element_size);
}

// Whether an mvsl.reserve that trims is to give back room.
INLINE bool mvsl_has_excess(const MvslBuffer *buffer, int64_t count, int64_t more,
                            int64_t element_size) {
  if (references_of(buffer) != 1 || !mvsl_is_on_heap(buffer) || !element_size || more < 0)
    return false;
  return (!count && !more) || more < ((buffer->capacity / element_size + 3) / 4) - count;
}

// Trims to room for at least one element. The caller sets the count.
SLOW MvslBuffer *mvsl_trim(MvslBuffer *buffer, int64_t count, int64_t more, int64_t element_size) {
  MvslBuffer *smaller = mvsl_allocate(at_least_a_few(count + more, element_size), element_size);
  memcpy(smaller + 1, buffer + 1, (size_t)(count * element_size));
  mvsl_note_filled(count, element_size);
  if (mvsl_profiles_waste)
    mvsl_rt_profile_grow((uintptr_t)buffer, (uintptr_t)smaller);
  let_go(buffer);
  return smaller;
}

// Whether an empty spare can hold `count` elements in a block of at most twice the size of a new
// one.
INLINE bool mvsl_fits(const MvslBuffer *spare, int64_t count, int64_t element_size,
                      bool takes_any) {
  if (references_of(spare) != 1 || !element_size || count > spare->capacity / element_size)
    return false;
  return takes_any ||
         (count && block_size(spare->capacity) <= 2 * block_size(count * element_size));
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

// Trades a reference to an array of trivial elements for one to its equal. A shared buffer stays
// out of the table, as another holder may count on being left as the only one.
INLINE MvslBuffer *mvsl_intern(MvslBuffer *buffer, bool is_large, int64_t table,
                               int64_t element_words, uint64_t floats) {
  if (!is_large || is_interned(buffer))
    return buffer;
  MvslInternedType type = {table, element_words, floats, mvsl_is_counted};
  MvslBuffer *equal =
      mvsl_rt_intern(buffer, &type, references_of(buffer) == 1 && mvsl_is_on_heap(buffer));
  if (equal == buffer)
    return buffer;
  mvsl_retain(equal, 1);
  if (mvsl_release(buffer))
    mvsl_free(buffer);
  return equal;
}

// If so, two arrays of one type are equal exactly if they have the same buffer.
INLINE bool mvsl_are_interned(const MvslBuffer *left, const MvslBuffer *right) {
  return is_interned(left) && is_interned(right);
}
