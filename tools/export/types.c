// Spells types, declares structs, and writes a routine to print or compare a type when one is first
// needed. The languages' own would not do: Swift takes two arrays that share a buffer for equal
// even if they hold a NaN, and neither language compares an `Any`.
#include "tools/export/writer.h"

#include <string.h>

bool mvsl_peer_by_reference(PeerWriter *w, const MvslType *type) {
  int words = mvsl_flow_words(&w->flow, type);
  return !w->is_swift && (words < 0 || words > 2);
}

const char *mvsl_peer_parameter_type(PeerWriter *w, const MvslType *type, bool is_inout) {
  const char *text = mvsl_peer_type(w, type);
  if (is_inout)
    return PEER_TEXT(w, PEER_SPELL(w, "inout %s", "%s&"), text);
  if (w->is_swift && type->kind == MVSL_TYPE_FUNCTION)
    return PEER_TEXT(w, "@escaping %s", text);
  return mvsl_peer_by_reference(w, type) ? PEER_TEXT(w, "const %s&", text) : text;
}

static const char *function_type(PeerWriter *w, const MvslType *type) {
  PeerTexts parameters = {0};
  MVSL_EACH (member, type->members)
    MVSL_PUSH(w->arena, parameters, mvsl_peer_parameter_type(w, member.type, member.is_mutable));
  const char *list = mvsl_peer_join(w, parameters, ", "), *result = mvsl_peer_type(w, type->result);
  return w->is_swift ? PEER_TEXT(w, "(%s) -> %s", list, result)
                     : PEER_TEXT(w, "std::function<%s(%s)>", result, list);
}

const char *mvsl_peer_type(PeerWriter *w, const MvslType *type) {
  switch (type->kind) {
  case MVSL_TYPE_INT:
    return "Int";
  case MVSL_TYPE_FLOAT:
    return PEER_SPELL(w, "Double", "double");
  case MVSL_TYPE_ANY:
    return PEER_SPELL(w, "Any", "std::any");
  case MVSL_TYPE_ARRAY:
    return PEER_TEXT(w, PEER_SPELL(w, "[%s]", "std::vector<%s>"), mvsl_peer_type(w, type->element));
  case MVSL_TYPE_STRUCT:
    return mvsl_map_get_pair(&w->spellings, type, 0);
  case MVSL_TYPE_FUNCTION:
    break;
  }
  return function_type(w, type);
}

const char *mvsl_peer_field(PeerWriter *w, const MvslType *type, int field) {
  return mvsl_map_get_pair(&w->spellings, type, (uint64_t)field + 1);
}

void mvsl_peer_struct(PeerWriter *w, const MvslType *type) {
  PeerBody outer = mvsl_peer_begin_member(w);
  // The routines below have locals of these names, and spell types.
  bool is_hidden = !type->name[1] && strchr("abi", *type->name);
  const char *name = mvsl_peer_global(w, PEER_TEXT(w, "%s%s", type->name, is_hidden ? "_" : ""));
  mvsl_map_put(w->arena, &w->spellings, type, name);
  int mark = mvsl_peer_open(w, PEER_TEXT(w, "struct %s {", name));
  MVSL_EACH (field, type->members) {
    const char *text = mvsl_peer_local(w, field.name), *held = mvsl_peer_type(w, field.type);
    *mvsl_map_slot_pair(w->arena, &w->spellings, type, (uint64_t)field_at + 1) = (void *)text;
    if (w->is_swift)
      PEER_LINE(w, "%s %s: %s", field.is_mutable ? "var" : "let", text, held);
    else
      PEER_LINE(w, "%s %s;", held, text);
  }
  mvsl_peer_close(w, mark, PEER_SPELL(w, "}", "};"));
  mvsl_peer_end_member(w, outer);
}

// A value that owns no memory, or null if it needs a function or more than `*parts` parts.
static const char *empty_value(PeerWriter *w, const MvslType *type, int *parts) {
  if (type->kind == MVSL_TYPE_FUNCTION || --*parts < 0)
    return NULL;
  if (type->kind != MVSL_TYPE_STRUCT)
    return type->kind == MVSL_TYPE_ARRAY ? "[]" : "0";
  PeerTexts fields = {0};
  MVSL_EACH (field, type->members) {
    const char *value = empty_value(w, field.type, parts);
    if (!value)
      return NULL;
    MVSL_PUSH(w->arena, fields, PEER_TEXT(w, "%s: %s", mvsl_peer_field(w, type, field_at), value));
  }
  return PEER_TEXT(w, "%s(%s)", mvsl_peer_type(w, type), mvsl_peer_join(w, fields, ", "));
}

const char *mvsl_peer_exchange(PeerWriter *w, const char *place, const MvslType *type) {
  if (type->kind == MVSL_TYPE_ARRAY)
    return PEER_TEXT(w, "take(&%s)", place);
  int parts = 64;
  const char *empty = type->kind == MVSL_TYPE_STRUCT && mvsl_flow_words(&w->flow, type) < 0
                          ? empty_value(w, type, &parts)
                          : NULL;
  return empty ? PEER_TEXT(w, "take(&%s, leaving: %s)", place, empty) : place;
}

const char *mvsl_peer_unbox(PeerWriter *w, const char *any, const MvslType *type) {
  const char *text = mvsl_peer_type(w, type);
  return w->is_swift ? PEER_TEXT(w, "(%s as! %s)", any, text)
                     : PEER_TEXT(w, "unbox<%s>(%s)", text, any);
}

static const char *holds(PeerWriter *w, const char *any, const MvslType *type) {
  return PEER_TEXT(w, PEER_SPELL(w, "type(of: %s) == (%s).self", "%s.type() == typeid(%s)"), any,
                   mvsl_peer_type(w, type));
}

static const char *field_of(PeerWriter *w, const char *whole, const MvslType *type, int field) {
  return PEER_TEXT(w, "%s.%s", whole, mvsl_peer_field(w, type, field));
}

static void guarded(PeerWriter *w, const char *condition, const char *statement) {
  PEER_LINE(w, PEER_SPELL(w, "if %s { %s }", "if (%s) %s;"), condition, statement);
}

static int open_element_loop(PeerWriter *w) {
  return mvsl_peer_open(
      w, PEER_SPELL(w, "for i in a.indices {", "for (std::size_t i = 0; i < a.size(); i++) {"));
}

static void write_show(PeerWriter *w, const MvslType *type) {
  if (type->kind == MVSL_TYPE_ARRAY) {
    mvsl_peer_statement(w, "put(\"[\")");
    int mark = open_element_loop(w);
    guarded(w, "i > 0", "put(\", \")");
    mvsl_peer_statement(w, mvsl_peer_show(w, type->element, "a[i]"));
    mvsl_peer_close(w, mark, "}");
    mvsl_peer_statement(w, "put(\"]\")");
  } else if (type->kind == MVSL_TYPE_STRUCT) {
    PEER_STATEMENT(w, "put(\"%s(\")", type->name);
    MVSL_EACH (field, type->members) {
      if (field_at)
        mvsl_peer_statement(w, "put(\", \")");
      mvsl_peer_statement(w, mvsl_peer_show(w, field.type, field_of(w, "a", type, field_at)));
    }
    mvsl_peer_statement(w, "put(\")\")");
  } else if (type->kind == MVSL_TYPE_ANY) {
    MVSL_EACH (held, w->flow.boxed)
      guarded(w, holds(w, "a", held), mvsl_peer_show(w, held, mvsl_peer_unbox(w, "a", held)));
  } else {
    mvsl_peer_statement(w, "put(\"<function>\")");
  }
}

static const char *equal_text(PeerWriter *w, const MvslType *type, const char *a, const char *b,
                              MvslPosition position) {
  return mvsl_peer_equal(w, type, (PeerCode){.text = a}, (PeerCode){.text = b}, position).text;
}

static void require_equal(PeerWriter *w, const MvslType *type, const char *a, const char *b,
                          MvslPosition position) {
  guarded(w, PEER_TEXT(w, "!(%s)", equal_text(w, type, a, b, position)), "return false");
}

static void write_equal(PeerWriter *w, const MvslType *type, MvslPosition position) {
  if (type->kind == MVSL_TYPE_ARRAY) {
    guarded(w, PEER_SPELL(w, "a.count != b.count", "a.size() != b.size()"), "return false");
    int mark = open_element_loop(w);
    require_equal(w, type->element, "a[i]", "b[i]", position);
    mvsl_peer_close(w, mark, "}");
  } else if (type->kind == MVSL_TYPE_STRUCT) {
    MVSL_EACH (field, type->members)
      require_equal(w, field.type, field_of(w, "a", type, field_at),
                    field_of(w, "b", type, field_at), position);
  } else {
    MVSL_EACH (held, w->flow.boxed)
      guarded(w, PEER_TEXT(w, "%s && %s", holds(w, "a", held), holds(w, "b", held)),
              PEER_TEXT(w, "return %s",
                        equal_text(w, held, mvsl_peer_unbox(w, "a", held),
                                   mvsl_peer_unbox(w, "b", held), position)));
  }
  PEER_STATEMENT(w, "return %s", type->kind == MVSL_TYPE_ANY ? "false" : "true");
}

// The name of the routine that prints `type`, or with a `comparison`, that compares it there.
static const char *routine(PeerWriter *w, const MvslType *type, const MvslPosition *comparison) {
  const char *name = mvsl_map_get_pair(&w->routines, type, comparison != NULL);
  if (name)
    return name;
  const char *what = type->kind == MVSL_TYPE_STRUCT  ? type->name
                     : type->kind == MVSL_TYPE_ARRAY ? "Array"
                                                     : "Value";
  name = mvsl_peer_global(w, PEER_TEXT(w, "%s%s", comparison ? "equal" : "show", what));
  *mvsl_map_slot_pair(w->arena, &w->routines, type, comparison != NULL) = (void *)name;

  PeerBody outer = mvsl_peer_begin_member(w);
  const char *t = mvsl_peer_parameter_type(w, type, false);
  int mark = mvsl_peer_open(
      w, comparison
             ? PEER_TEXT(w,
                         PEER_SPELL(w, "static func %s(_ a: %s, _ b: %s) -> Bool {",
                                    "static bool %s(%s a, %s b) {"),
                         name, t, t)
             : PEER_TEXT(w, PEER_SPELL(w, "static func %s(_ a: %s) {", "static void %s(%s a) {"),
                         name, t));
  if (comparison)
    write_equal(w, type, *comparison);
  else
    write_show(w, type);
  mvsl_peer_close(w, mark, "}");
  mvsl_peer_end_member(w, outer);
  return name;
}

const char *mvsl_peer_show(PeerWriter *w, const MvslType *type, const char *value) {
  const char *name = type->kind == MVSL_TYPE_INT     ? "showInt"
                     : type->kind == MVSL_TYPE_FLOAT ? "showFloat"
                                                     : routine(w, type, NULL);
  return PEER_TEXT(w, "%s(%s)", name, value);
}

PeerCode mvsl_peer_equal(PeerWriter *w, const MvslType *type, PeerCode a, PeerCode b,
                         MvslPosition position) {
  if (type->kind == MVSL_TYPE_FUNCTION)
    mvsl_reject(&w->unit, position,
                "cannot export function equality: these values are or may hold functions, which "
                "%s does not compare",
                PEER_SPELL(w, "Swift", "C++"));
  const MvslType *innermost = type;
  while (innermost->kind == MVSL_TYPE_ARRAY)
    innermost = innermost->element;
  PeerCode code = {.weight = a.weight + b.weight};
  if (type->kind == MVSL_TYPE_FLOAT || innermost->kind == MVSL_TYPE_INT)
    code = mvsl_peer_infix(w, a, "==", b, PEER_LOOSE);
  else
    code.text = PEER_TEXT(w, "%s(%s, %s)", routine(w, type, &position), a.text, b.text);
  code.is_bool = true;
  return code;
}
