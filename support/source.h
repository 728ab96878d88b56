// Source text, brought into one form: UTF-8 without a byte-order mark, each line ended by LF.
#ifndef MVSL_SUPPORT_SOURCE_H
#define MVSL_SUPPORT_SOURCE_H

#include "support/arena.h"

#include <stdint.h>
#include <stdio.h>

enum { MVSL_MAX_SOURCE_MIB = 64 };

typedef struct MvslSource {
  const char *name; // the path as given, or `<stdin>`
  const char *text; // ends in a NUL; a comment may hold any bytes, NULs included
  size_t size;      // in bytes, without that NUL
} MvslSource;

// Reads a file, or standard input for `-`. Gives null after one line on `errors` if the file cannot
// be read, or is empty, binary or too large.
MvslSource *mvsl_source_read(MvslArena *arena, const char *path, FILE *errors);

// The same for the contents of a file, which are copied.
MvslSource *mvsl_source_from_bytes(MvslArena *arena, const char *name, const char *bytes,
                                   size_t size, FILE *errors);

// A line without its end. It points into the source.
typedef struct MvslLine {
  const char *text;
  size_t size;
} MvslLine;

// Line `number`, from 1, or an empty line if there is none. Searches from the start of the text.
MvslLine mvsl_source_line(const MvslSource *source, int number);

// What fills one column: a code point, or a single byte that is not valid UTF-8.
typedef struct MvslCharacter {
  int32_t code; // MVSL_INVALID_BYTE for such a byte
  int size;     // in bytes
} MvslCharacter;

enum { MVSL_INVALID_BYTE = -1 };

// The character that starts at `text`, which must lie before `end`.
MvslCharacter mvsl_character_at(const char *text, const char *end);

#endif
