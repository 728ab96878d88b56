// Collects the lines of the output and hands out its names. No name ever hides another, so a block
// can be flattened into the one around it, and a capture keeps its name as a parameter.
#include "tools/export/writer.h"

#include <ctype.h>
#include <string.h>

int mvsl_peer_line(PeerWriter *w, const char *text) {
  MVSL_PUSH(w->arena, w->body.lines, (PeerLine){w->body.depth, text});
  return w->body.lines.count - 1;
}

void mvsl_peer_statement(PeerWriter *w, const char *text) {
  PEER_LINE(w, "%s%s", text, PEER_SPELL(w, "", ";"));
}

const char *mvsl_peer_head(PeerWriter *w, const char *keyword, const char *condition) {
  return PEER_TEXT(w, PEER_SPELL(w, "%s %s {", "%s (%s) {"), keyword, condition);
}

int mvsl_peer_open(PeerWriter *w, const char *head) {
  mvsl_peer_line(w, head);
  w->body.depth++;
  return w->body.scope.count;
}

void mvsl_peer_close(PeerWriter *w, int mark, const char *text) {
  while (w->body.scope.count > mark) {
    const char *name = MVSL_POP(w->body.scope);
    *mvsl_map_slot_text(w->arena, &w->body.taken, name, strlen(name)) = NULL;
  }
  w->body.depth--;
  if (text)
    mvsl_peer_line(w, text);
}

PeerBody mvsl_peer_begin_member(PeerWriter *w) {
  PeerBody outer = w->body;
  w->body = (PeerBody){.depth = 1};
  mvsl_peer_line(w, "");
  return outer;
}

void mvsl_peer_end_member(PeerWriter *w, PeerBody outer) {
  MVSL_EACH (line, w->body.lines)
    MVSL_PUSH(w->arena, w->members, line);
  w->body = outer;
}

const char *mvsl_peer_join(PeerWriter *w, PeerTexts texts, const char *separator) {
  size_t size = 1;
  MVSL_EACH (text, texts)
    size += strlen(text) + strlen(separator);
  char *joined = mvsl_arena_allocate(w->arena, size), *end = joined;
  MVSL_EACH (text, texts)
    end = stpcpy(stpcpy(end, text_at ? separator : ""), text);
  return joined;
}

// A line that holds a closure has line breaks of its own, and all its parts are indented.
const char *mvsl_peer_render(PeerWriter *w, const PeerLine *lines, int count) {
  enum { DEEPEST = 40 };
  PeerTexts parts = {0};
  for (int i = 0; i < count; i++) {
    int indent = 2 * (lines[i].depth < DEEPEST ? lines[i].depth : DEEPEST);
    for (const char *text = lines[i].text; text;) {
      int length = (int)strcspn(text, "\n");
      MVSL_PUSH(w->arena, parts, PEER_TEXT(w, "%*s%.*s", length ? indent : 0, "", length, text));
      text = text[length] ? text + length + 1 : NULL;
    }
  }
  return mvsl_peer_join(w, parts, "\n");
}

void mvsl_peer_reserve(PeerWriter *w, const char *words) {
  while (*words) {
    size_t length = strcspn(words, " ");
    *mvsl_map_slot_text(w->arena, &w->globals, words, length) = w;
    words += length + (words[length] == ' ');
  }
}

void mvsl_peer_take(PeerWriter *w, const char *name) {
  *mvsl_map_slot_text(w->arena, &w->body.taken, name, strlen(name)) = w;
  MVSL_PUSH(w->arena, w->body.scope, name);
}

static bool may_be_macro(const char *name) {
  size_t capitals = strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  return capitals >= 3 || (capitals && name[capitals] == '_');
}

// Leaves ASCII that starts with a letter, since the languages disagree about the rest.
static const char *plain(PeerWriter *w, const char *wish) {
  char *name = mvsl_arena_allocate(w->arena, 3 * strlen(wish) + 3), *end = name;
  if (*wish == '_')
    *end++ = 'v';
  for (const char *at = wish; *at; at++)
    end += isascii(*at) ? sprintf(end, "%c", *at) : sprintf(end, "x%02x", (unsigned char)*at);
  if (!w->is_swift && may_be_macro(name))
    *end = '_';
  return name;
}

static const char *unused(PeerWriter *w, const char *wish) {
  const char *stem = plain(w, wish), *name = stem;
  // The step grows, so that many variables of one name need few tries each.
  for (int n = 2; mvsl_map_get_text(&w->globals, name, strlen(name)) ||
                  mvsl_map_get_text(&w->body.taken, name, strlen(name));
       n += n < 16 ? 1 : w->body.scope.count + 1)
    name = PEER_TEXT(w, "%s_%d", stem, n);
  return name;
}

const char *mvsl_peer_local(PeerWriter *w, const char *wish) {
  const char *name = unused(w, wish);
  mvsl_peer_take(w, name);
  return name;
}

const char *mvsl_peer_global(PeerWriter *w, const char *wish) {
  const char *name = unused(w, wish);
  mvsl_peer_reserve(w, name);
  return name;
}
