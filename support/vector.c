#include "support/vector.h"

#include <string.h>

void *mvsl_vector_grow(MvslArena *arena, void *items, int count, int *capacity, size_t item_size) {
  if (count < *capacity)
    return items;
  *capacity = *capacity ? 2 * *capacity : 2;
  void *larger = mvsl_arena_allocate(arena, (size_t)*capacity * item_size);
  if (count)
    memcpy(larger, items, (size_t)count * item_size);
  return larger;
}
