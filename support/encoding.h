// Text as editors and shells save it: UTF-8 with or without a byte-order mark, or UTF-16 with one.
#ifndef MVSL_SUPPORT_ENCODING_H
#define MVSL_SUPPORT_ENCODING_H

#include "support/arena.h"

#include <stdbool.h>

bool mvsl_has_byte_order_mark(const char *bytes, size_t size);

// Gives a copy in UTF-8 without the mark, which a NUL follows, and updates `size`.
char *mvsl_decode_text(MvslArena *arena, const char *bytes, size_t *size);

#endif
