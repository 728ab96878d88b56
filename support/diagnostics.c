// Prints diagnostics. The source line may hold anything, so only a window of it is shown, and
// nothing in it reaches the terminal that could move the cursor or reorder the text.
#include "support/diagnostics.h"

#include <utf8proc.h>

// In characters: the most that is shown of a line, and how much of a cut line precedes the caret.
enum { WINDOW = 160, LEAD = 60 };

static const char ELLIPSIS[] = "...";
static const char REPLACEMENT[] = "\xEF\xBF\xBD"; // U+FFFD, one cell wide

bool mvsl_is_printable(int32_t code) {
  if (code == MVSL_INVALID_BYTE)
    return false;
  utf8proc_category_t category = utf8proc_category(code);
  return code == '\t' || (category != UTF8PROC_CATEGORY_CC && category != UTF8PROC_CATEGORY_CF &&
                          category != UTF8PROC_CATEGORY_ZL && category != UTF8PROC_CATEGORY_ZP);
}

static const char *skip_characters(const char *text, const char *end, int count) {
  for (; count > 0 && text < end; count--)
    text += mvsl_character_at(text, end).size;
  return text;
}

static void print_text(FILE *out, const char *text, const char *end) {
  while (text < end) {
    MvslCharacter character = mvsl_character_at(text, end);
    if (mvsl_is_printable(character.code))
      fwrite(text, 1, (size_t)character.size, out);
    else
      fputs(REPLACEMENT, out);
    text += character.size;
  }
}

// Prints blanks as wide as print_text would print. Tabs stay tabs, to suit any tab stops.
static void print_blanks(FILE *out, const char *text, const char *end) {
  while (text < end) {
    MvslCharacter character = mvsl_character_at(text, end);
    if (character.code == '\t')
      fputc('\t', out);
    else
      fprintf(out, "%*s",
              mvsl_is_printable(character.code) ? utf8proc_charwidth(character.code) : 1, "");
    text += character.size;
  }
}

void mvsl_print_excerpt(FILE *out, MvslLine line, int column) {
  const char *end = line.text + line.size;
  bool is_long = skip_characters(line.text, end, WINDOW) < end;
  int hidden = is_long && column - 1 > LEAD ? column - 1 - LEAD : 0;
  const char *first = skip_characters(line.text, end, hidden);
  const char *last = skip_characters(first, end, WINDOW);

  int indent = fprintf(out, "%s", hidden ? ELLIPSIS : "");
  print_text(out, first, last);
  fprintf(out, "%s\n%*s", last < end ? ELLIPSIS : "", indent, "");
  print_blanks(out, first, skip_characters(first, end, column - 1 - hidden));
  fputs("^\n", out);
}

void mvsl_diagnose(FILE *out, const MvslSource *source, MvslPosition position, const char *severity,
                   const char *format, va_list arguments) {
  fprintf(out, "%s:%d:%d: %s: ", source->name, position.line, position.column, severity);
  vfprintf(out, format, arguments);
  fputc('\n', out);
  mvsl_print_excerpt(out, mvsl_source_line(source, position.line), position.column);
}

const char *mvsl_abbreviate(MvslArena *arena, const char *text, size_t size) {
  if (size <= MVSL_ABBREVIATION_SIZE)
    return mvsl_arena_text(arena, text, size);
  int kept = MVSL_ABBREVIATION_SIZE;
  while (kept > 0 && (text[kept] & 0xC0) == 0x80) // in the middle of a character
    kept--;
  return mvsl_format(arena, "%.*s%s", kept, text, ELLIPSIS);
}
