// The heap of an audited run. A freed block is filled with a pattern and held back from malloc for
// as long as memory allows, so that compiled code can test a buffer before each use, and so that a
// stray write shows when the block is let go.
#include "runtime/state.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

// Stands before each buffer, and links it into one of two rings.
typedef struct Block {
  struct Block *previous, *next;
  size_t size;
  bool is_freed;
} Block;
_Static_assert(sizeof(Block) % 16 == 0, "what follows is aligned as by malloc");

enum { PATTERN = (uint8_t)MVSL_FREED, MOST_HELD_BYTES = 256 << 20 };

static Block alive = {.previous = &alive, .next = &alive};
static Block held = {.previous = &held, .next = &held};

// The `size` of a ring's head is the total of its blocks.
static void add(Block *ring, Block *block) {
  block->previous = ring->previous;
  block->next = ring;
  ring->previous->next = block;
  ring->previous = block;
  ring->size += sizeof(Block) + block->size;
}

static void take(Block *ring, Block *block) {
  block->previous->next = block->next;
  block->next->previous = block->previous;
  ring->size -= sizeof(Block) + block->size;
}

static Block *take_first(Block *ring) {
  Block *block = ring->next;
  ring->next = block->next;
  ring->next->previous = ring;
  ring->size -= sizeof(Block) + block->size;
  return block;
}

static void let_go_oldest(void) {
  Block *block = take_first(&held);
  const uint8_t *bytes = (const uint8_t *)(block + 1);
  bool is_intact = bytes[0] == PATTERN && memcmp(bytes, bytes + 1, block->size - 1) == 0;
  free(block);
  if (!is_intact)
    mvsl_rt_stop(MVSL_EXIT_AUDIT, NULL, 0, "a buffer was written after it was freed");
}

void *mvsl_rt_audit_allocate(size_t size) {
  Block *block = malloc(sizeof(Block) + size);
  if (!block)
    return NULL;
  *block = (Block){.size = size};
  add(&alive, block);
  return block + 1;
}

void mvsl_rt_audit_free(MvslBuffer *buffer) {
  mvsl_rt_audit_alive(NULL, 0, buffer);
  if (!buffer->capacity || buffer->capacity & 1) {
    if (buffer->references)
      buffer->references = MVSL_FREED;
    return;
  }
  mvsl_rt_audit_free_block(buffer, ((Block *)buffer - 1)->size);
}

void mvsl_rt_audit_free_block(void *start, size_t size) {
  Block *block = (Block *)start - 1;
  if (block->is_freed)
    mvsl_rt_stop(MVSL_EXIT_AUDIT, NULL, 0, "a block was freed twice");
  if (block->size != size)
    mvsl_rt_stop(MVSL_EXIT_AUDIT, NULL, 0, "a block of %zu bytes was freed as one of %zu",
                 block->size, size);
  block->is_freed = true;
  take(&alive, block);
  memset(start, PATTERN, size);
  while (held.size > MOST_HELD_BYTES)
    let_go_oldest();
  add(&held, block);
}

void mvsl_rt_audit_alive(const char *file, MvslSite site, const MvslBuffer *buffer) {
  // A pointer that was read from a freed buffer is the pattern itself.
  if ((intptr_t)buffer == MVSL_FREED || buffer->references == MVSL_FREED)
    mvsl_rt_stop(MVSL_EXIT_AUDIT, file, site, "use of a buffer after it was freed");
}

void mvsl_rt_audit_unique(const char *file, MvslSite site, const MvslBuffer *buffer) {
  mvsl_rt_audit_alive(file, site, buffer);
  if (!buffer->references && buffer->count)
    mvsl_rt_stop(MVSL_EXIT_AUDIT, file, site, "unchecked write to a static buffer");
  if (buffer->references > 1)
    mvsl_rt_stop(MVSL_EXIT_AUDIT, file, site,
                 "unchecked write to a buffer that is not unique: it has %" PRId64 " references",
                 buffer->references);
}

void mvsl_rt_audit_index(const char *file, MvslSite site, int64_t index, int64_t count) {
  if (index < 0 || index >= count)
    mvsl_rt_stop(MVSL_EXIT_AUDIT, file, site,
                 "unchecked use of index %" PRId64 " in an array of %" PRId64, index, count);
}

void mvsl_rt_audit_payload(const char *file, MvslSite site, const void *witness,
                           const void *wanted) {
  if (witness != wanted)
    mvsl_rt_stop(MVSL_EXIT_AUDIT, file, site, "unchecked use of an Any that holds another type");
}

void mvsl_rt_audit_full(const char *file, MvslSite site) {
  mvsl_rt_stop(MVSL_EXIT_AUDIT, file, site, "an append that was said to fit found no room");
}

void mvsl_rt_audit_ended(const char *file, MvslSite site, const MvslBuffer *buffer) {
  if (buffer->references != MVSL_FREED)
    mvsl_rt_stop(MVSL_EXIT_AUDIT, file, site, "a buffer on the stack outlives its block");
}

void mvsl_rt_audit_finish(void) {
  while (held.next != &held)
    let_go_oldest();
  size_t blocks = 0;
  for (const Block *block = alive.next; block != &alive; block = block->next)
    blocks++;
  if (blocks)
    mvsl_rt_stop(MVSL_EXIT_AUDIT, NULL, 0, "leak of %zu bytes in %zu buffer%s",
                 alive.size - (blocks * sizeof(Block)), blocks, blocks == 1 ? "" : "s");
}

void mvsl_rt_audit_reset(void) {
  while (held.next != &held)
    free(take_first(&held));
  while (alive.next != &alive)
    free(take_first(&alive));
}
