#include "tools/mutate/phrases.h"

#include <string.h>

enum { MOST_VARIABLES = 64, MOST_TRIES = 16, MOST_PARTS = 64 };

static bool is_hidden(const MvslVisible *scope, const MvslVisible *entry) {
  while (strcmp(scope->variable->name, entry->variable->name) != 0)
    scope = scope->outer;
  return scope != entry;
}

static int weight_of(const MvslVariable *variable, bool is_written) {
  MvslTypeKind kind = variable->type->kind;
  if (variable->kind == MVSL_VARIABLE_FUN ||
      (is_written && variable->kind == MVSL_VARIABLE_PARAMETER))
    return 0;
  return kind == MVSL_TYPE_INT || kind == MVSL_TYPE_FLOAT ? 1 : 8;
}

// Null if there is none.
static MvslVariable *draw_variable(MvslDraft *draft, const MvslVisible *scope, bool is_written) {
  MvslVariable *chosen = NULL;
  int total = 0, seen = 0;
  for (const MvslVisible *entry = scope; entry && seen++ < MOST_VARIABLES; entry = entry->outer) {
    int weight = is_hidden(scope, entry) ? 0 : weight_of(entry->variable, is_written);
    total += weight;
    if (weight && mvsl_draw(draft, 1, total) <= weight)
      chosen = entry->variable;
  }
  return chosen;
}

// In range unless the array is short, and a run-time error is an outcome to compare too.
static const char *draw_index(MvslDraft *draft, const char *array) {
  int choice = mvsl_draw(draft, 0, 5);
  if (choice < 3)
    return choice < 2 ? "0" : "1";
  if (choice == 3)
    return mvsl_format(draft->arena, "count(%s) - 1", array);
  return mvsl_format(draft->arena, "imod(opaque(%d), count(%s))", mvsl_draw(draft, 0, 7), array);
}

// Gives false if the place has no such part.
static bool take_step(MvslDraft *draft, MvslPlacePhrase *place, bool is_written) {
  const MvslType *type = place->type;
  if (type->kind == MVSL_TYPE_ARRAY) {
    const char *index = draw_index(draft, place->text);
    *place =
        (MvslPlacePhrase){mvsl_format(draft->arena, "%s[%s]", place->text, index), type->element};
    return true;
  }
  if (type->kind != MVSL_TYPE_STRUCT || !type->members.count)
    return false;
  const MvslMember *field = &type->members.items[mvsl_draw(draft, 0, type->members.count - 1)];
  if (is_written && !field->is_mutable)
    return false;
  *place =
      (MvslPlacePhrase){mvsl_format(draft->arena, "%s.%s", place->text, field->name), field->type};
  return true;
}

MvslPlacePhrase mvsl_phrase_place(MvslDraft *draft, const MvslVisible *scope, const MvslType *type,
                                  bool is_written) {
  for (int tries = 0; tries < MOST_TRIES; tries++) {
    MvslVariable *variable = draw_variable(draft, scope, is_written);
    if (!variable)
      break;
    MvslPlacePhrase place = {variable->name, variable->type};
    bool goes_on = true;
    while (goes_on && (type ? place.type != type : mvsl_draw_percent(draft, 55)))
      goes_on = take_step(draft, &place, is_written);
    if (type && place.type != type)
      continue;
    if (is_written && variable->kind == MVSL_VARIABLE_LET)
      variable->kind = MVSL_VARIABLE_VAR;
    return place;
  }
  return (MvslPlacePhrase){0};
}

static const char *draw_value(MvslDraft *draft, const MvslType *type, int *parts_left);

// The elements of an array, or the fields of a struct.
static const char *draw_parts(MvslDraft *draft, const MvslType *type, int *parts_left) {
  const char *list = "";
  int count = type->element ? mvsl_draw(draft, 1, 3) : type->members.count;
  for (int i = 0; list && i < count; i++) {
    const char *part =
        draw_value(draft, type->element ? type->element : type->members.items[i].type, parts_left);
    list = part ? mvsl_draft_list(draft, list, part) : NULL;
  }
  return list;
}

static const char *draw_value(MvslDraft *draft, const MvslType *type, int *parts_left) {
  int number = mvsl_draw(draft, 11, 99);
  if (--*parts_left < 0)
    return NULL;
  switch (type->kind) {
  case MVSL_TYPE_INT:
    return mvsl_format(draft->arena, "%d", number);
  case MVSL_TYPE_FLOAT:
    return mvsl_format(draft->arena, "%d.5", number);
  case MVSL_TYPE_ANY:
    return mvsl_format(draft->arena, "([%d] as Any)", number);
  case MVSL_TYPE_FUNCTION:
    return NULL;
  case MVSL_TYPE_ARRAY:
  case MVSL_TYPE_STRUCT:
    break;
  }
  const char *parts = draw_parts(draft, type, parts_left);
  if (!parts)
    return NULL;
  return type->element ? mvsl_format(draft->arena, "[%s]", parts)
                       : mvsl_format(draft->arena, "%s(%s)", type->name, parts);
}

const char *mvsl_phrase_value(MvslDraft *draft, const MvslType *type) {
  return draw_value(draft, type, &(int){MOST_PARTS});
}

// A test of a variable may differ from one iteration or call to the next.
const char *mvsl_phrase_condition(MvslDraft *draft, const MvslVisible *scope) {
  int bit = mvsl_draw(draft, 0, 1);
  for (int seen = 0; scope && seen < MOST_VARIABLES; scope = scope->outer, seen++)
    if (scope->variable->type->kind == MVSL_TYPE_INT && mvsl_draw_percent(draft, 40))
      return mvsl_format(draft->arena, "iand(%s, 1) == %d", scope->variable->name, bit);
  return mvsl_format(draft->arena, "opaque(%d)", bit);
}
