// The calls into a file of --runtime, as interface.h promises them. Only buffer.c includes this.
//
// That is compiled twice. Without MVSL_IS_REPLACEABLE nothing of this is left in its bitcode, so a
// program that has no such file does not depend on how well LLVM folds it away.
#ifndef MVSL_RUNTIME_REPLACED_H
#define MVSL_RUNTIME_REPLACED_H

#include "runtime/heap.h"
#include "runtime/interface.h"

// The lowering makes these constants too.
extern const bool mvsl_replaces_begin, mvsl_replaces_end, mvsl_replaces_allocate;
extern const bool mvsl_replaces_free, mvsl_replaces_retain, mvsl_replaces_release;
extern const bool mvsl_replaces_is_unique;

#ifdef MVSL_IS_REPLACEABLE
#define REPLACES(routine) mvsl_replaces_##routine
#else
#define REPLACES(routine) false
#endif

// The file may hand out the same memory again, for other types than LLVM has been told of. No
// access may therefore move across its routines.
static INLINE void *replaced_allocate(size_t size) {
  barrier();
  char *block =
      REPLACES(allocate) ? mvsl_runtime_allocate(padded(size)) : mvsl_heap_allocate(padded(size));
  barrier();
  if (RARELY(!block))
    mvsl_rt_fail_memory();
  if (RARELY(is_aligned(size) && (uintptr_t)block % (VECTOR / 2)))
    mvsl_rt_fail_alignment();
  return place_in(block, size);
}

// The audit must see the buffer die now, however long the file keeps its block.
static INLINE void replaced_free(void *buffer, size_t size) {
  if (mvsl_is_audited) {
    mvsl_rt_audit_alive(NULL, 0, buffer);
    memset(buffer, (uint8_t)MVSL_FREED, size);
  }
  char *block = (char *)buffer - offset_of(buffer, size);
  barrier();
  if (REPLACES(free))
    mvsl_runtime_free(block, padded(size));
  else
    mvsl_heap_free(block, padded(size));
  barrier();
}

static INLINE void *replaced_resize(void *buffer, size_t size, size_t old_size) {
  void *resized = memcpy(replaced_allocate(size), buffer, old_size < size ? old_size : size);
  replaced_free(buffer, old_size);
  return resized;
}

static INLINE void *replaced_renew(void *buffer, size_t size, size_t used) {
  (void)used;
  return mvsl_is_audited ? replaced_resize(buffer, size, size) : buffer;
}

// The routine of that name from here, or else from heap.h.
#define REPLACES_HEAP (REPLACES(allocate) || REPLACES(free))
#define HEAP(routine, ...)                                                                         \
  (REPLACES_HEAP ? replaced_##routine(__VA_ARGS__) : heap_##routine(__VA_ARGS__))

// `references` has been read from the buffer.
static INLINE bool has_one_holder(const MvslBuffer *buffer, int64_t references) {
  if (REPLACES(is_unique) && mvsl_is_cow)
    return references && mvsl_runtime_is_unique(&buffer->references);
  return references == 1;
}

// The audit would take a word of 0 for that of a static buffer.
static INLINE bool replaced_release(MvslBuffer *buffer) {
  if (!mvsl_runtime_release(&buffer->references))
    return false;
  buffer->references = 1;
  return true;
}

#ifdef MVSL_IS_REPLACEABLE
INLINE void *mvsl_heap_allocate(size_t size) {
  void *block = mvsl_is_audited      ? mvsl_rt_audit_allocate(size)
                : mvsl_uses_mimalloc ? mi_malloc(size)
                                     : malloc(size);
  if (RARELY(!block))
    mvsl_rt_fail_memory();
  if (mvsl_is_counted)
    mvsl_rt_count_allocation(block, size);
  return block;
}

INLINE void mvsl_heap_free(void *block, size_t size) {
  if (mvsl_is_counted)
    mvsl_rt_count_free(size);
  if (mvsl_is_audited)
    mvsl_rt_audit_free_block(block, size);
  else if (mvsl_uses_mimalloc)
    mi_free(block);
  else
    free(block);
}

// Only the file knows how it encodes one holder.
INLINE void mvsl_audit_unique(const char *file, MvslSite site, const MvslBuffer *buffer) {
  mvsl_rt_audit_alive(file, site, buffer);
  if (!has_one_holder(buffer, buffer->references))
    mvsl_rt_audit_unique(file, site, buffer);
}
#endif

#endif
