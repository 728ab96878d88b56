#include "support/encoding.h"

#include <string.h>
#include <utf8proc.h>

static const char UTF8_MARK[] = "\xEF\xBB\xBF";
static const char BIG_ENDIAN_MARK[] = "\xFE\xFF", LITTLE_ENDIAN_MARK[] = "\xFF\xFE";

static bool starts_with(const char *bytes, size_t size, const char *mark) {
  return size >= strlen(mark) && !memcmp(bytes, mark, strlen(mark));
}

static int32_t unit_at(const char *bytes, bool is_big_endian) {
  unsigned char first = bytes[0], second = bytes[1];
  return is_big_endian ? first << 8 | second : second << 8 | first;
}

static bool is_high_surrogate(int32_t unit) { return unit >= 0xD800 && unit < 0xDC00; }
static bool is_low_surrogate(int32_t unit) { return unit >= 0xDC00 && unit < 0xE000; }

// Writes at most three bytes for every two, and gives their number. What is not UTF-16 becomes a
// byte that is not UTF-8, which the lexer reports at its position unless it is in a comment.
static size_t decode_utf16(const char *bytes, size_t size, bool is_big_endian, char *text) {
  size_t length = 0;
  for (size_t at = 0; at + 2 <= size; at += 2) {
    int32_t code = unit_at(bytes + at, is_big_endian);
    int32_t next = at + 4 <= size ? unit_at(bytes + at + 2, is_big_endian) : 0;
    if (is_high_surrogate(code) && is_low_surrogate(next)) {
      code = 0x10000 + ((code - 0xD800) << 10) + (next - 0xDC00);
      at += 2;
    }
    if (is_high_surrogate(code) || is_low_surrogate(code))
      text[length++] = '\xFF';
    else
      length += (size_t)utf8proc_encode_char(code, (utf8proc_uint8_t *)text + length);
  }
  if (size % 2)
    text[length++] = '\xFF';
  return length;
}

bool mvsl_has_byte_order_mark(const char *bytes, size_t size) {
  return starts_with(bytes, size, UTF8_MARK) || starts_with(bytes, size, BIG_ENDIAN_MARK) ||
         starts_with(bytes, size, LITTLE_ENDIAN_MARK);
}

char *mvsl_decode_text(MvslArena *arena, const char *bytes, size_t *size) {
  bool is_big_endian = starts_with(bytes, *size, BIG_ENDIAN_MARK);
  if (is_big_endian || starts_with(bytes, *size, LITTLE_ENDIAN_MARK)) {
    char *text = mvsl_arena_allocate(arena, *size / 2 * 3);
    *size = decode_utf16(bytes + 2, *size - 2, is_big_endian, text);
    return text;
  }
  if (starts_with(bytes, *size, UTF8_MARK)) {
    bytes += 3;
    *size -= 3;
  }
  return mvsl_arena_text(arena, bytes, *size);
}
