#include "support/arena.h"

#include "support/misuse.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct MvslChunk {
  MvslChunk *previous;
};

enum { ALIGNMENT = 8, FIRST_CHUNK = 1024, LARGEST_CHUNK = 1 << 20, EXIT_OUT_OF_MEMORY = 3 };

void *mvsl_checked(void *block) {
  if (!block) {
    fputs("mvsl: error: out of memory\n", stderr);
    exit(EXIT_OUT_OF_MEMORY);
  }
  return block;
}

static char *add_chunk(MvslArena *arena, size_t size) {
  MvslChunk *chunk = mvsl_checked(calloc(1, sizeof(MvslChunk) + size));
  chunk->previous = arena->chunks;
  arena->chunks = chunk;
  return (char *)(chunk + 1);
}

void *mvsl_arena_allocate(MvslArena *arena, size_t size) {
  MVSL_REQUIRE(arena, "`arena` is null");
  MVSL_REQUIRE(size <= PTRDIFF_MAX, "the size is negative");
  size = size ? (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT : ALIGNMENT;
#ifdef MVSL_SANITIZE
  // A block of its own for each object lets the sanitizer see an overrun.
  return add_chunk(arena, size);
#else
  if (size > arena->left) {
    if (arena->chunk_size < LARGEST_CHUNK)
      arena->chunk_size = arena->chunk_size ? 2 * arena->chunk_size : FIRST_CHUNK;
    if (size > arena->chunk_size / 2)
      return add_chunk(arena, size);
    arena->next = add_chunk(arena, arena->chunk_size);
    arena->left = arena->chunk_size;
  }
  void *block = arena->next;
  arena->next += size;
  arena->left -= size;
  return block;
#endif
}

void mvsl_arena_release(MvslArena *arena) {
  MVSL_REQUIRE(arena, "`arena` is null");
  while (arena->chunks) {
    MvslChunk *chunk = arena->chunks;
    arena->chunks = chunk->previous;
    free(chunk);
  }
  *arena = (MvslArena){0};
}

char *mvsl_arena_text(MvslArena *arena, const char *text, size_t length) {
  MVSL_REQUIRE(text || !length, "`text` is null");
  char *copy = mvsl_arena_allocate(arena, length + 1);
  if (length)
    memcpy(copy, text, length);
  return copy;
}

char *mvsl_format_list(MvslArena *arena, const char *format, va_list arguments) {
  MVSL_REQUIRE(format, "`format` is null");
  va_list again;
  va_copy(again, arguments);
  size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
  va_end(again);
  char *text = mvsl_arena_allocate(arena, size);
  vsnprintf(text, size, format, arguments);
  return text;
}

char *mvsl_format(MvslArena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = mvsl_format_list(arena, format, arguments);
  va_end(arguments);
  return text;
}
