#include "lowering/to_java/text.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void make_room(MvslJavaText *text, size_t more) {
  if (text->size + more < text->capacity)
    return;
  text->capacity = 2 * (text->size + more + 1);
  text->data = mvsl_checked(realloc(text->data, text->capacity));
}

void mvsl_java_write(MvslJavaText *text, const char *format, ...) {
  enum { USUAL_LENGTH = 256 };
  for (size_t length = USUAL_LENGTH;;) {
    make_room(text, length);
    va_list arguments;
    va_start(arguments, format);
    length =
        (size_t)vsnprintf(text->data + text->size, text->capacity - text->size, format, arguments);
    va_end(arguments);
    if (text->size + length < text->capacity) {
      text->size += length;
      return;
    }
  }
}

void mvsl_java_write_bytes(MvslJavaText *text, const char *bytes, size_t size) {
  make_room(text, size);
  if (size)
    memcpy(text->data + text->size, bytes, size);
  text->size += size;
}

const char *mvsl_java_take(MvslArena *arena, MvslJavaText *text) {
  const char *result = text->size ? mvsl_arena_text(arena, text->data, text->size) : "";
  free(text->data);
  *text = (MvslJavaText){0};
  return result;
}

const char *mvsl_java_list(MvslArena *arena, const char *items, const char *item) {
  return *items ? mvsl_format(arena, "%s, %s", items, item) : item;
}

const char *mvsl_java_name(MvslArena *arena, const char *name, size_t length) {
  enum { LONGEST = 32 };
  char *kept = MVSL_NEW_ARRAY(arena, char, LONGEST + 1);
  int count = 0;
  for (size_t i = 0; i < length && count < LONGEST; i++) {
    bool is_letter = (name[i] >= 'a' && name[i] <= 'z') || (name[i] >= 'A' && name[i] <= 'Z');
    if (is_letter || (count && (name[i] == '_' || (name[i] >= '0' && name[i] <= '9'))))
      kept[count++] = name[i];
  }
  return count ? kept : "v";
}
