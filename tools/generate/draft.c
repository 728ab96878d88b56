// Random numbers, names and lines for both profiles.
#include "tools/generate/draft.h"

// SplitMix64, which gives unrelated streams for neighbouring seeds.
static uint64_t next_random(MvslDraft *draft) {
  uint64_t bits = draft->random += 0x9e3779b97f4a7c15u;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9u;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebu;
  return bits ^ (bits >> 31);
}

int mvsl_draw(MvslDraft *draft, int low, int high) {
  return low + (int)(next_random(draft) % ((uint64_t)(high - low) + 1));
}

bool mvsl_draw_percent(MvslDraft *draft, int percent) { return mvsl_draw(draft, 0, 99) < percent; }

// The left side is exact, so no machine rounds it differently.
bool mvsl_draw_write(MvslDraft *draft) {
  return (double)(next_random(draft) >> 11) * 0x1p-53 < draft->options.writes;
}

const char *mvsl_draft_name(MvslDraft *draft, const char *prefix) {
  return mvsl_format(draft->arena, "%s%d", prefix, ++draft->names);
}

void mvsl_draft_line(MvslDraft *draft, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *text = mvsl_format_list(draft->arena, format, arguments);
  va_end(arguments);
  MVSL_PUSH(draft->arena, draft->lines,
            mvsl_format(draft->arena, "%*s%s\n", 2 * draft->indent, "", text));
}

const char *mvsl_draft_list(MvslDraft *draft, const char *list, const char *item) {
  return *list ? mvsl_format(draft->arena, "%s, %s", list, item) : item;
}
