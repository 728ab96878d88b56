// Wording of the driver's errors, and the search for the name that a mistyped one was meant to be.
#include "driver/messages.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

__attribute__((format(printf, 2, 0))) static void
print_error(const char *subject, const char *format, va_list arguments) {
  fprintf(stderr, "%s: error: ", subject);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
}

bool mvsl_fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_error(program_invocation_short_name, format, arguments);
  va_end(arguments);
  return false;
}

bool mvsl_fail_in(const char *path, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_error(path, format, arguments);
  va_end(arguments);
  return false;
}

const char *mvsl_alternatives(MvslArena *arena, MvslWords words) {
  const char *text = "";
  for (int i = 0; i < words.count; i++) {
    const char *separator = i == 0 ? "" : i == words.count - 1 ? " or " : ", ";
    text = mvsl_format(arena, "%s%s%s", text, separator, words.items[i]);
  }
  return text;
}

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
static size_t edit_distance(MvslArena *arena, const char *a, const char *b) {
  size_t rows = strlen(a) + 1, columns = strlen(b) + 1;
  size_t *distances = MVSL_NEW_ARRAY(arena, size_t, rows *columns);
  for (size_t i = 0; i < rows; i++) {
    for (size_t j = 0; j < columns; j++) {
      size_t *here = &distances[i * columns + j];
      if (i == 0 || j == 0) {
        *here = i + j;
        continue;
      }
      const size_t *above = here - columns;
      *here = smaller(smaller(above[0], here[-1]) + 1, above[-1] + (a[i - 1] != b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        *here = smaller(*here, (above - columns)[-2] + 1);
    }
  }
  return distances[rows * columns - 1];
}

// Gives null if every name is far away, or if two are equally near: a guess would mislead.
static const char *nearest(MvslArena *arena, const char *word, MvslWords valid) {
  const char *best = NULL;
  size_t length = strlen(word), best_distance = length / 3 + 1;
  MVSL_EACH (name, valid) {
    if (length > 2 * strlen(name))
      continue;
    size_t distance = edit_distance(arena, word, name);
    if (distance <= best_distance) {
      best = distance < best_distance ? name : NULL;
      best_distance = distance;
    }
  }
  return best;
}

bool mvsl_fail_unknown(const char *kind, const char *word, MvslWords valid) {
  MvslArena arena = {0};
  const char *meant = nearest(&arena, word, valid);
  if (meant)
    mvsl_fail("unknown %s '%s'; did you mean '%s'?", kind, word, meant);
  else
    mvsl_fail("unknown %s '%s'; expected %s", kind, word, mvsl_alternatives(&arena, valid));
  mvsl_arena_release(&arena);
  return false;
}
