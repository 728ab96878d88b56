// Where buffers come from: malloc, mimalloc or the audit's heap. Only buffer.c includes this.
//
// The elements of a large buffer start on a multiple of 32 bytes, so that no vector of them spans
// two cache lines. Its block is larger for that, and the word before the header says by how much
// the header is into the block.
#ifndef MVSL_RUNTIME_HEAP_H
#define MVSL_RUNTIME_HEAP_H

#include "runtime/abi.h"

#include <stdlib.h>
#include <string.h>

// The lowering makes these constants, and the code for other settings folds away.
extern const bool mvsl_is_cow, mvsl_is_atomic, mvsl_is_counted, mvsl_is_audited, mvsl_uses_mimalloc;
extern const bool mvsl_is_pooled, mvsl_aligns_payloads, mvsl_profiles_waste, mvsl_profiles_ops;
extern const bool mvsl_has_frame_buffers, mvsl_starts_roomy;
extern const bool mvsl_is_memoized;

void *mi_malloc(size_t size) __attribute__((malloc, alloc_size(1)));
void *mi_realloc(void *block, size_t size) __attribute__((alloc_size(2)));
void mi_free(void *block);

#define INLINE __attribute__((always_inline))
#define SLOW __attribute__((noinline, cold))
#define RARELY(condition) __builtin_expect(condition, 0)

// Allocators align to 16 bytes, so a header is 8 or 24 bytes in.
enum { SMALLEST_ALIGNED = 256 + sizeof(MvslBuffer), VECTOR = 32, PADDING = 24 };

static INLINE bool is_aligned(size_t size) {
  return mvsl_aligns_payloads && size >= SMALLEST_ALIGNED;
}

static INLINE size_t padded(size_t size) { return is_aligned(size) ? size + PADDING : size; }

static INLINE size_t offset_for(const char *block, size_t size) {
  return is_aligned(size) ? -((uintptr_t)block + sizeof(MvslBuffer)) % VECTOR : 0;
}

static INLINE size_t offset_of(const void *buffer, size_t size) {
  return is_aligned(size) ? ((const size_t *)buffer)[-1] : 0;
}

static INLINE void *place_in(char *block, size_t size) {
  size_t offset = offset_for(block, size);
  if (is_aligned(size))
    ((size_t *)(block + offset))[-1] = offset;
  return block + offset;
}

static INLINE char *adopt(void *block, size_t size) {
  if (RARELY(!block))
    mvsl_rt_fail_memory();
  if (mvsl_is_counted)
    mvsl_rt_count_allocation(block, padded(size));
  return block;
}

// Here and below, a size is that of a buffer with its header.
static INLINE void *heap_allocate(size_t size) {
  if (mvsl_is_audited)
    return adopt(mvsl_rt_audit_allocate(size), size);
  return place_in(adopt(mvsl_uses_mimalloc ? mi_malloc(padded(size)) : malloc(padded(size)), size),
                  size);
}

static INLINE void heap_free(void *buffer, size_t size) {
  if (mvsl_is_counted)
    mvsl_rt_count_free(padded(size));
  if (mvsl_is_audited)
    mvsl_rt_audit_free(buffer);
  else if (mvsl_uses_mimalloc)
    mi_free((char *)buffer - offset_of(buffer, size));
  else
    free((char *)buffer - offset_of(buffer, size));
}

static INLINE void *heap_resize(void *buffer, size_t size, size_t old_size) {
  if (mvsl_is_counted)
    mvsl_rt_count_free(padded(old_size));
  if (mvsl_is_audited) {
    void *larger = memcpy(heap_allocate(size), buffer, old_size);
    mvsl_rt_audit_free(buffer);
    return larger;
  }
  size_t offset = offset_of(buffer, old_size);
  char *block = (char *)buffer - offset;
  block = adopt(mvsl_uses_mimalloc ? mi_realloc(block, padded(size)) : realloc(block, padded(size)),
                size);
  if (offset_for(block, size) != offset)
    memmove(block + offset_for(block, size), block + offset, old_size);
  return place_in(block, size);
}

// The audit must see a buffer die, so under it the pool goes on with another block, which starts
// with the same `used` bytes. The counters do not see that.
static INLINE void *heap_renew(void *buffer, size_t size, size_t used) {
  if (!mvsl_is_audited)
    return buffer;
  void *block = mvsl_rt_audit_allocate(size);
  if (!block)
    mvsl_rt_fail_memory();
  memcpy(block, buffer, used);
  mvsl_rt_audit_free(buffer);
  return block;
}

#endif
