// Growable arrays in an arena. A zeroed vector is empty. The macros evaluate `vector` more than
// once, and a push may move the items.
#ifndef MVSL_SUPPORT_VECTOR_H
#define MVSL_SUPPORT_VECTOR_H

#include "support/arena.h"
#include "support/misuse.h"

// The type of a vector, as in `MVSL_VECTOR(MvslNode *) nodes = {0};`.
#define MVSL_VECTOR(Type)                                                                          \
  struct {                                                                                         \
    Type *items;                                                                                   \
    int count, capacity;                                                                           \
  }

// Gives `items`, or a larger copy if it has no room for one more.
void *mvsl_vector_grow(MvslArena *arena, void *items, int count, int *capacity, size_t item_size);

// Adds an item at the end.
#define MVSL_PUSH(arena, vector, ...)                                                              \
  do {                                                                                             \
    __typeof__(*(vector).items) pushed_ = __VA_ARGS__;                                             \
    if ((vector).count == (vector).capacity)                                                       \
      (vector).items = (__typeof__((vector).items))mvsl_vector_grow(                               \
          arena, (void *)(vector).items, (vector).count, &(vector).capacity,                       \
          sizeof(__typeof__(pushed_)));                                                            \
    (vector).items[(vector).count++] = pushed_;                                                    \
  } while (0)

// The last item of a vector that is not empty, with and without removing it.
#define MVSL_POP(vector)                                                                           \
  ((vector).items[(vector).count = mvsl_last_index((vector).count, "MVSL_POP")])
#define MVSL_LAST(vector) ((vector).items[mvsl_last_index((vector).count, "MVSL_LAST")])

static inline int mvsl_last_index(int count, const char *macro) {
  if (count <= 0)
    mvsl_report_misuse(NULL, macro, NULL, "the vector is empty");
  return count - 1;
}

// Runs the statement that follows with `item` a copy of each item, those pushed meanwhile too.
// `break` and `continue` work as in any loop.
#define MVSL_EACH(item, vector)                                                                    \
  for (int item##_at = 0, item##_go = 1; item##_go && item##_at < (vector).count; item##_at++)     \
    for (__typeof__(*(vector).items) item = (item##_go = 0, (vector).items[item##_at]);            \
         !item##_go; item##_go = 1)

// The same from the last item to the first, without those pushed meanwhile.
#define MVSL_EACH_REVERSED(item, vector)                                                           \
  for (int item##_at = (vector).count - 1, item##_go = 1; item##_go && item##_at >= 0;             \
       item##_at--)                                                                                \
    for (__typeof__(*(vector).items) item = (item##_go = 0, (vector).items[item##_at]);            \
         !item##_go; item##_go = 1)

// The number of items of a C array.
#define MVSL_COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
