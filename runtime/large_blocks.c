// Keeps large dead blocks of a few sizes for new buffers that fit them. Any number of one size are
// kept, as the rows of a grid die together.
//
// A block that is larger than its buffer is on loan. The buffer has the capacity that it asked for,
// and only the list of loans knows the size of the block.
//
// A buffer that grows by appends can do without the heap only if it gets its final block early. If
// it then stays small, the unused room cannot be had back. So a loose loan, of a block that is much
// too large, needs evidence: such a block was given back for a growing buffer, which then grew as
// large. None is made once the heap has grown beside another, so all loose loans together hold no
// more than the heap once did without any.
#include "runtime/large_blocks.h"

#include "runtime/pool.h"

#include <string.h>

// Close loans may last for ever, and so get only some of the entries.
enum { MOST_KEPT = 8, MOST_CLOSE_LOANS = 8, MOST_LOANS = 16 };

typedef struct Block {
  void *address;
  size_t size;
  size_t used; // of a loan: the size of its buffer
} Block;

static struct {
  const MvslHeap *heap;
  int kept_count, loan_count;
  Block kept[MOST_KEPT]; // each heads a list of one size; the one last added to comes last
  Block loans[MOST_LOANS];
  const void *watched;  // the growing buffer for which a larger block was last given back
  size_t forgone;       // the largest block that was given back then
  size_t largest_loose; // the largest block to lend loosely
} large;

void mvsl_rt_large_open(const MvslHeap *heap) {
  memset(&large, 0, sizeof large);
  large.heap = heap;
}

static bool is_close(size_t block_size, size_t used) { return block_size - used <= used / 8; }

static bool has_loose_loan(void) {
  for (int i = 0; i < large.loan_count; i++)
    if (!is_close(large.loans[i].size, large.loans[i].used))
      return true;
  return false;
}

static Block *loan_of(const void *address) {
  for (int i = 0; i < large.loan_count; i++)
    if (large.loans[i].address == address)
      return &large.loans[i];
  return NULL;
}

// Gives the size of the block in which a buffer lies.
static size_t end_loan(const void *address, size_t used) {
  Block *loan = loan_of(address);
  if (!loan)
    return used;
  size_t size = loan->size;
  *loan = large.loans[--large.loan_count];
  return size;
}

static void *lend(void *address, size_t size, size_t used) {
  if (used < size)
    large.loans[large.loan_count++] = (Block){address, size, used};
  return address;
}

// The list of the smallest kept blocks of at least that size. Null if there is none.
static Block *best_fit(size_t size) {
  Block *best = NULL;
  for (Block *block = large.kept; block < large.kept + large.kept_count; block++)
    if (block->size >= size && (!best || block->size < best->size))
      best = block;
  return best;
}

static Block remove_list(Block *list) {
  Block removed = *list;
  large.kept_count--;
  memmove(list, list + 1, (size_t)(large.kept + large.kept_count - list) * sizeof *list);
  return removed;
}

static Block remove_kept(Block *list) {
  Block first = *list;
  list->address = ((MvslKept *)first.address)->next;
  if (!list->address)
    remove_list(list);
  return first;
}

static void free_oldest(void) {
  Block list = remove_list(large.kept);
  for (MvslKept *block = list.address, *next; block; block = next) {
    next = block->next;
    large.heap->free(block, list.size);
  }
}

static void *take(size_t size, size_t largest_loose) {
  Block *best = best_fit(size);
  if (!best)
    return NULL;
  if (best->size == size)
    return remove_kept(best).address;
  bool fits_closely = is_close(best->size, size) && large.loan_count < MOST_CLOSE_LOANS;
  bool fits_loosely = best->size <= largest_loose && large.loan_count < MOST_LOANS;
  if (!fits_closely && !fits_loosely)
    return NULL;
  Block block = remove_kept(best);
  return lend(block.address, block.size, size);
}

void *mvsl_rt_large_take(size_t size) { return take(size, 0); }

void *mvsl_rt_large_take_to_grow(size_t size) { return take(size, large.largest_loose); }

void *mvsl_rt_large_grow_in_place(void *block, size_t size, size_t old_size) {
  const Block *loan = loan_of(block);
  if (!loan || loan->size < size)
    return NULL;
  size_t block_size = end_loan(block, old_size);
  bool is_watched = block == large.watched;
  block = large.heap->renew(block, block_size, old_size);
  if (is_watched)
    large.watched = block;
  return lend(block, block_size, size);
}

void mvsl_rt_large_release(void) {
  while (large.kept_count)
    free_oldest();
  if (has_loose_loan())
    large.largest_loose = 0;
}

static void watch_if_forgoing(const void *block, size_t size) {
  if (!best_fit(size))
    return;
  large.watched = block;
  large.forgone = 0;
  for (int i = 0; i < large.kept_count; i++)
    if (large.kept[i].size > large.forgone)
      large.forgone = large.kept[i].size;
}

void *mvsl_rt_large_resize(void *block, size_t size, size_t old_size) {
  watch_if_forgoing(block, size);
  bool is_watched = block == large.watched;
  size_t block_size = end_loan(block, old_size);
  mvsl_rt_large_release();
  block = large.heap->resize(block, size, block_size);
  if (!is_watched)
    return block;
  large.watched = block;
  bool would_have_served = old_size < large.forgone;
  if (would_have_served && size > large.largest_loose && !has_loose_loan())
    large.largest_loose = size;
  return block;
}

void mvsl_rt_large_give(void *block, size_t size) {
  if (block == large.watched)
    large.watched = NULL;
  size = end_loan(block, size);
  Block *list = best_fit(size);
  MvslKept *others = list && list->size == size ? remove_list(list).address : NULL;
  if (large.kept_count == MOST_KEPT)
    free_oldest();
  MvslKept *kept = large.heap->renew(block, size, sizeof(MvslBuffer));
  kept->next = others;
  large.kept[large.kept_count++] = (Block){.address = kept, .size = size};
}
