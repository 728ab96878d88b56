// Memory that ends with its stage. Allocation never fails: without memory the process says so
// and exits.
#ifndef MVSL_SUPPORT_ARENA_H
#define MVSL_SUPPORT_ARENA_H

#include <stdarg.h>
#include <stddef.h>

typedef struct MvslChunk MvslChunk;

// A zeroed arena is empty and ready for use.
typedef struct MvslArena {
  MvslChunk *chunks;
  char *next;
  size_t left;
  size_t chunk_size;
} MvslArena;

// Gives `size` zeroed bytes, aligned for pointers, 64-bit integers and doubles.
void *mvsl_arena_allocate(MvslArena *arena, size_t size);

// Frees all that the arena gave, and leaves it empty.
void mvsl_arena_release(MvslArena *arena);

// One zeroed object, or `count` of them.
#define MVSL_NEW(arena, Type) ((Type *)mvsl_arena_allocate(arena, sizeof(Type)))
#define MVSL_NEW_ARRAY(arena, Type, count)                                                         \
  ((Type *)mvsl_arena_allocate(arena, sizeof(Type) * (size_t)(count)))

// Copies `length` bytes and ends them with a NUL.
char *mvsl_arena_text(MvslArena *arena, const char *text, size_t length);

// As sprintf and vsprintf, into the arena.
char *mvsl_format(MvslArena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
char *mvsl_format_list(MvslArena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

// Gives back `block`, the result of malloc or the like, or exits if it is null.
void *mvsl_checked(void *block);

#endif
