// Reads source files and undoes their encodings and line ends, so that later stages see one form.
#include "support/source.h"

#include "support/encoding.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum { MAX_SIZE = MVSL_MAX_SOURCE_MIB << 20, FIRST_READ = 1 << 16 };

static MvslSource *refuse(FILE *errors, const char *name, const char *reason) {
  fprintf(errors, "%s: error: %s\n", name, reason);
  return NULL;
}

// Turns CRLF and CR into LF, in place, and gives the new size.
static size_t unify_line_ends(char *text, size_t size) {
  size_t length = 0;
  for (size_t at = 0; at < size; at++) {
    bool is_return = text[at] == '\r';
    text[length++] = is_return ? '\n' : text[at];
    if (is_return && at + 1 < size && text[at + 1] == '\n')
      at++;
  }
  text[length] = '\0';
  return length;
}

static const char *line_end(const char *text, const char *end) {
  const char *newline = memchr(text, '\n', (size_t)(end - text));
  return newline ? newline : end;
}

// A NUL outside any comment gives a binary file away.
static bool is_binary(const char *text, size_t size) {
  if (!memchr(text, '\0', size))
    return false;
  int depth = 0;
  for (const char *end = text + size; text < end; text++) {
    if (depth == 0 && *text == '\0')
      return true;
    if (depth == 0 && text[0] == '/' && text[1] == '/') {
      text = line_end(text, end);
    } else if (text[0] == '/' && text[1] == '*') {
      depth++;
      text++;
    } else if (depth > 0 && text[0] == '*' && text[1] == '/') {
      depth--;
      text++;
    }
  }
  return false;
}

MvslSource *mvsl_source_from_bytes(MvslArena *arena, const char *name, const char *bytes,
                                   size_t size, FILE *errors) {
  if (size > MAX_SIZE)
    return refuse(
        errors, name,
        mvsl_format(arena, "the file is larger than the limit of %d MiB", MVSL_MAX_SOURCE_MIB));

  char *text = mvsl_decode_text(arena, bytes, &size);
  size = unify_line_ends(text, size);
  if (!size)
    return refuse(errors, name, "the file is empty");
  if (is_binary(text, size))
    return refuse(errors, name,
                  "the file is binary; expected text in UTF-8, or UTF-16 with a byte-order mark");

  MvslSource *source = MVSL_NEW(arena, MvslSource);
  *source = (MvslSource){mvsl_arena_text(arena, name, strlen(name)), text, size};
  return source;
}

// Stops one byte past the limit, since a pipe or a device may never end. The caller frees.
static char *read_bounded(FILE *file, size_t *size) {
  char *bytes = NULL;
  size_t capacity = 0;
  *size = 0;
  while (*size == capacity && capacity <= MAX_SIZE) {
    capacity = capacity ? 2 * capacity : FIRST_READ;
    if (capacity >= MAX_SIZE)
      capacity = MAX_SIZE + 1;
    bytes = mvsl_checked(realloc(bytes, capacity));
    *size += fread(bytes + *size, 1, capacity - *size, file);
  }
  return bytes;
}

static const char *read_failure(MvslArena *arena, int error) {
  return mvsl_format(arena, "cannot read the file: %s", strerror(error));
}

static MvslSource *read_stream(MvslArena *arena, const char *name, FILE *file, FILE *errors) {
  size_t size;
  char *bytes = read_bounded(file, &size);
  int error = errno;
  MvslSource *source = ferror(file) ? refuse(errors, name, read_failure(arena, error))
                                    : mvsl_source_from_bytes(arena, name, bytes, size, errors);
  free(bytes);
  return source;
}

MvslSource *mvsl_source_read(MvslArena *arena, const char *path, FILE *errors) {
  if (!strcmp(path, "-"))
    return read_stream(arena, "<stdin>", stdin, errors);

  FILE *file = fopen(path, "rb");
  if (!file)
    return refuse(errors, path, read_failure(arena, errno));
  MvslSource *source = read_stream(arena, path, file, errors);
  fclose(file);
  return source;
}

MvslLine mvsl_source_line(const MvslSource *source, int number) {
  const char *text = source->text, *end = text + source->size;
  for (int line = 1; line != number && text < end; line++) {
    text = line_end(text, end);
    text += text < end;
  }
  return (MvslLine){text, (size_t)(line_end(text, end) - text)};
}

MvslCharacter mvsl_character_at(const char *text, const char *end) {
  if ((unsigned char)*text < 0x80)
    return (MvslCharacter){*text, 1};
  int32_t code;
  utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)text, end - text, &code);
  return size > 0 ? (MvslCharacter){code, (int)size} : (MvslCharacter){MVSL_INVALID_BYTE, 1};
}
