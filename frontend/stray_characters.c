// A listing copied from a PDF or a word processor holds characters that look like ASCII and are
// not. The reader cannot see the difference, so the message names the character and the one meant.
#include "frontend/stray_characters.h"

#include "support/source.h"
#include "support/vector.h"

#include <stdbool.h>
#include <utf8proc.h>

typedef struct Lookalike {
  int32_t code;
  const char *name;
  const char *ascii;
} Lookalike;

static const Lookalike LOOKALIKES[] = {
    {0x2212, "minus sign", "-"},
    {0x2010, "hyphen", "-"},
    {0x2011, "non-breaking hyphen", "-"},
    {0x2012, "figure dash", "-"},
    {0x2013, "en dash", "-"},
    {0x2014, "em dash", "-"},
    {0x2015, "horizontal bar", "-"},
    {0xFE63, "small hyphen-minus", "-"},
    {0x2217, "asterisk operator", "*"},
    {0x204E, "low asterisk", "*"},
    {0x2731, "heavy asterisk", "*"},
    {0x22C6, "star operator", "*"},
    {0x00D7, "multiplication sign", "*"},
    {0x00B7, "middle dot", "*"},
    {0x22C5, "dot operator", "*"},
    {0x00F7, "division sign", "/"},
    {0x2215, "division slash", "/"},
    {0x2044, "fraction slash", "/"},
    {0x2192, "rightwards arrow", "->"},
    {0x27F6, "long rightwards arrow", "->"},
    {0x21D2, "rightwards double arrow", "->"},
    {0x21A6, "rightwards arrow from bar", "->"},
    {0x2794, "heavy rightwards arrow", "->"},
    {0x2264, "less-than or equal sign", "<="},
    {0x2265, "greater-than or equal sign", ">="},
    {0x2260, "not-equal sign", "!="},
    {0x2236, "ratio sign", ":"},
    {0x037E, "Greek question mark", ";"},
    {0x2018, "left single quotation mark", "'"},
    {0x2019, "right single quotation mark", "'"},
    {0x201A, "low single quotation mark", "'"},
    {0x2032, "prime", "'"},
    {0x201C, "left double quotation mark", "\""},
    {0x201D, "right double quotation mark", "\""},
    {0x201E, "low double quotation mark", "\""},
    {0x00AB, "left angle quotation mark", "\""},
    {0x00BB, "right angle quotation mark", "\""},
};

// East Asian input methods produce these copies of ASCII's `!` to `~`.
enum { FIRST_FULLWIDTH = 0xFF01, LAST_FULLWIDTH = 0xFF5E };

static bool is_quote(int32_t code) { return code == '\'' || code == '"'; }

static const char *describe_lookalike(MvslArena *arena, const char *text, int size,
                                      Lookalike lookalike) {
  const char *quote = *lookalike.ascii == '\'' ? "\"" : "'";
  return mvsl_format(arena, "found the %s '%.*s' (U+%04X) in place of the ASCII %s%s%s%s",
                     lookalike.name, size, text, (unsigned)lookalike.code, quote, lookalike.ascii,
                     quote, is_quote(*lookalike.ascii) ? ", but MVSL has no quoted text" : "");
}

static bool is_visible(int32_t code) {
  utf8proc_category_t category = utf8proc_category(code);
  return category >= UTF8PROC_CATEGORY_ND && category <= UTF8PROC_CATEGORY_SO;
}

const char *mvsl_describe_stray(MvslArena *arena, const char *text, const char *end) {
  MvslCharacter stray = mvsl_character_at(text, end);
  if (stray.code == MVSL_INVALID_BYTE)
    return mvsl_format(arena, "expected text in UTF-8 or UTF-16, found the invalid byte 0x%02X",
                       (unsigned char)*text);

  for (int i = 0; i < MVSL_COUNT(LOOKALIKES); i++)
    if (LOOKALIKES[i].code == stray.code)
      return describe_lookalike(arena, text, stray.size, LOOKALIKES[i]);
  if (stray.code >= FIRST_FULLWIDTH && stray.code <= LAST_FULLWIDTH) {
    char ascii[] = {(char)(stray.code - FIRST_FULLWIDTH + '!'), '\0'};
    return describe_lookalike(arena, text, stray.size,
                              (Lookalike){stray.code, "fullwidth character", ascii});
  }

  if (is_quote(stray.code))
    return "unexpected quotation mark: MVSL has no quoted text";
  if (!is_visible(stray.code))
    return mvsl_format(arena, "unexpected character U+%04X", (unsigned)stray.code);
  return mvsl_format(arena, "unexpected character '%.*s' (U+%04X)", stray.size, text,
                     (unsigned)stray.code);
}
