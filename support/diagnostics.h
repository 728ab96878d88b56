// Messages about a position in a source:
//
//   sum.mvs:2:5: error: expected 'Int' like the left operand, found 'Float'
//   n + 2.0
//       ^
#ifndef MVSL_SUPPORT_DIAGNOSTICS_H
#define MVSL_SUPPORT_DIAGNOSTICS_H

#include "support/position.h"
#include "support/source.h"

#include <stdbool.h>

// Prints the message, the source line and a caret. `severity` is a word such as `error` or `note`.
void mvsl_diagnose(FILE *out, const MvslSource *source, MvslPosition position, const char *severity,
                   const char *format, va_list arguments) __attribute__((format(printf, 5, 0)));

// Prints only the line and the caret.
void mvsl_print_excerpt(FILE *out, MvslLine line, int column);

// Whether a character can be shown: it is valid, and moves no cursor and reorders no text.
bool mvsl_is_printable(int32_t code);

// Gives a copy of UTF-8 text that fits in a message: if it is long, its start and `...`.
const char *mvsl_abbreviate(MvslArena *arena, const char *text, size_t size);

// mvsl_abbreviate keeps text of up to this many bytes whole.
enum { MVSL_ABBREVIATION_SIZE = 100 };

#endif
