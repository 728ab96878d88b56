// Text that grows at its end.
#ifndef MVSL_LOWERING_TO_JAVA_TEXT_H
#define MVSL_LOWERING_TO_JAVA_TEXT_H

#include "support/arena.h"

// A zeroed one is empty. It holds memory of its own until it is taken.
typedef struct MvslJavaText {
  char *data;
  size_t size, capacity;
} MvslJavaText;

void mvsl_java_write(MvslJavaText *text, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
void mvsl_java_write_bytes(MvslJavaText *text, const char *bytes, size_t size);

// Moves the text into the arena, and leaves it empty.
const char *mvsl_java_take(MvslArena *arena, MvslJavaText *text);

// The items, which may be none, and one more after a comma.
const char *mvsl_java_list(MvslArena *arena, const char *items, const char *item);

// As much of a name from the source as may stand in one of Java. It starts with a letter.
const char *mvsl_java_name(MvslArena *arena, const char *name, size_t length);

#endif
