// What is in scope in a stress program, the places that it offers, and writes to them.
#include "tools/generate/stress.h"

#include <string.h>

enum { DEEPEST_SHAPE = 3, LONGEST_APPENDED = 6, AFFORDABLE_COST = 400 };

StressName mvsl_stress_name(const char *text, const MvslDraftShape *shape, bool is_mutable) {
  return (StressName){.text = text,
                      .root = text,
                      .shape = shape,
                      .rank = shape->holds_function ? STRESS_RANK_VALUE : STRESS_RANK_DATA,
                      .is_mutable = is_mutable};
}

static void remove_name(StressScope *scope, int at) {
  scope->count--;
  memmove(&scope->names[at], &scope->names[at + 1], (scope->count - at) * sizeof(StressName));
}

void mvsl_stress_declare(Stress *stress, StressName name) {
  // Templates wrap the types that they find, which would otherwise grow without end.
  if (!name.is_fun && name.shape->depth > DEEPEST_SHAPE)
    return;
  if (stress->scope.count == STRESS_SCOPE_SIZE)
    remove_name(&stress->scope, 0);
  stress->scope.names[stress->scope.count++] = name;
}

void mvsl_stress_forget(Stress *stress, const char *text) {
  for (int i = stress->scope.count - 1; i >= 0; i--)
    if (stress->scope.names[i].text == text)
      remove_name(&stress->scope, i);
}

void mvsl_stress_enter_function(Stress *stress, StressRank rank) {
  for (int i = stress->scope.count - 1; i >= 0; i--) {
    StressRank other = stress->scope.names[i].rank;
    if (other >= rank && other != STRESS_RANK_CLOSED)
      remove_name(&stress->scope, i);
  }
}

bool mvsl_stress_affords(const Stress *stress, int cost) {
  return cost <= AFFORDABLE_COST / stress->scope.iterations;
}

static bool starts_with_fields(const MvslDraftShape *shape, int count) {
  if (shape->kind != MVSL_DRAFT_STRUCT || shape->parts.count < count)
    return false;
  MvslDraftShapePart first = shape->parts.items[0], last = shape->parts.items[count - 1];
  return first.is_mutable && last.is_mutable && first.shape == last.shape && first.shape->depth;
}

static bool matches(const MvslDraftShape *shape, StressPattern pattern) {
  if (pattern.exactly)
    return shape == pattern.exactly;
  if (pattern.fields)
    return starts_with_fields(shape, pattern.fields);
  if (!pattern.arrays)
    return shape->depth > 0;
  for (int i = 0; i < pattern.arrays; i++, shape = shape->inner)
    if (shape->kind != MVSL_DRAFT_ARRAY)
      return false;
  return true;
}

// Steps lead to the element of an array, as step 0, or to the fields of a struct.
static int count_steps(const MvslDraftShape *shape) {
  return shape->kind == MVSL_DRAFT_STRUCT ? shape->parts.count : shape->kind == MVSL_DRAFT_ARRAY;
}

static MvslDraftShapePart part_at(const MvslDraftShape *shape, int step) {
  return shape->kind == MVSL_DRAFT_ARRAY ? (MvslDraftShapePart){shape->inner, true}
                                         : shape->parts.items[step];
}

static bool reaches(MvslDraftShapePart part, StressPattern pattern, bool is_mutable) {
  if (is_mutable && !part.is_mutable)
    return false;
  for (int step = 0; step < count_steps(part.shape); step++)
    if (reaches(part_at(part.shape, step), pattern, is_mutable))
      return true;
  return matches(part.shape, pattern);
}

static const char *draw_counter(Stress *stress) {
  for (int i = stress->scope.count - 1; i >= 0; i--) {
    StressName name = stress->scope.names[i];
    if (name.shape->kind == MVSL_DRAFT_SMALL && mvsl_draw_percent(stress->draft, 60))
      return name.text;
  }
  return NULL;
}

const char *mvsl_stress_index(Stress *stress, StressIndices indices) {
  MvslDraft *draft = stress->draft;
  if (indices == STRESS_EFFECTS && stress->scope.fuel > 0 && mvsl_draw_percent(draft, 20)) {
    const char *value = mvsl_stress_value(stress, mvsl_draft_scalar(draft, MVSL_DRAFT_INT));
    return mvsl_format(stress->arena, "iand(%s, 1)", value);
  }
  const char *counter = draw_counter(stress);
  if (counter)
    return mvsl_format(stress->arena, "imod(%s, 2)", counter);
  static const char *const fixed[] = {"0", "1", "0", "1", "0", "1", "opaque(0)", "opaque(1)"};
  return MVSL_DRAW_FROM(draft, fixed);
}

static const char *counted_index(Stress *stress, const char *array) {
  const char *counter = draw_counter(stress);
  return counter ? mvsl_format(stress->arena, "imod(%s, count(%s))", counter, array)
                 : mvsl_format(stress->arena, "count(%s) - 1", array);
}

static StressName take_step(Stress *stress, StressName place, int step, StressIndices indices) {
  if (place.shape->kind == MVSL_DRAFT_ARRAY) {
    bool is_counted = indices == STRESS_COUNTED && !strstr(place.text, "count");
    const char *index =
        is_counted ? counted_index(stress, place.text) : mvsl_stress_index(stress, indices);
    place.text = mvsl_format(stress->arena, "%s[%s]", place.text, index);
  } else {
    place.text = mvsl_format(stress->arena, "%s.%c", place.text, 'a' + step);
  }
  place.shape = part_at(place.shape, step).shape;
  return place;
}

// Gives -1 if no step leads to the pattern.
static int draw_step(Stress *stress, const MvslDraftShape *shape, StressPattern pattern,
                     bool is_mutable) {
  int chosen = -1, seen = 0;
  for (int step = 0; step < count_steps(shape); step++)
    if (reaches(part_at(shape, step), pattern, is_mutable) &&
        mvsl_draw(stress->draft, 0, seen++) == 0)
      chosen = step;
  return chosen;
}

StressName mvsl_stress_place(Stress *stress, StressPattern pattern, bool is_mutable,
                             StressIndices indices) {
  StressName place = {0};
  for (int i = 0, total = 0; i < stress->scope.count; i++) {
    StressName name = stress->scope.names[i];
    if (name.is_fun ||
        !reaches((MvslDraftShapePart){name.shape, name.is_mutable}, pattern, is_mutable))
      continue;
    // Only what has parts can be written in place, which is where sharing does harm.
    int weight = count_steps(name.shape) ? 4 : 1;
    total += weight;
    if (mvsl_draw(stress->draft, 1, total) <= weight)
      place = name;
  }
  while (place.text) {
    int step = draw_step(stress, place.shape, pattern, is_mutable);
    if (step < 0 || (matches(place.shape, pattern) && mvsl_draw_percent(stress->draft, 65)))
      break;
    place = take_step(stress, place, step, indices);
  }
  return place;
}

static StressName mutable_part(Stress *stress, StressName place, StressIndices indices) {
  for (int percent = 95; count_steps(place.shape); percent = 75) {
    int step = mvsl_draw(stress->draft, 0, count_steps(place.shape) - 1);
    if (!part_at(place.shape, step).is_mutable || !mvsl_draw_percent(stress->draft, percent))
      break;
    place = take_step(stress, place, step, indices);
  }
  return place;
}

static const char *resize(Stress *stress, StressName array) {
  if (mvsl_draw_percent(stress->draft, 35))
    return mvsl_format(stress->arena, "_ = if count(%s) > %d ? (_ = pop(&%s) in 0) ! 0 in",
                       array.text, STRESS_LENGTH, array.text);
  const char *element = mvsl_stress_value(stress, array.shape->inner);
  return mvsl_format(stress->arena, "_ = if count(%s) < %d ? append(&%s, %s) ! 0 in", array.text,
                     LONGEST_APPENDED, array.text, element);
}

const char *mvsl_stress_change(Stress *stress, StressName place) {
  if (place.shape->kind == MVSL_DRAFT_ARRAY && mvsl_draw_percent(stress->draft, 12))
    return resize(stress, place);
  bool is_counted = mvsl_draw_percent(stress->draft, 20);
  place = mutable_part(stress, place, is_counted ? STRESS_COUNTED : STRESS_EFFECTS);
  const char *value =
      is_counted ? mvsl_stress_pure(stress, place.shape) : mvsl_stress_value(stress, place.shape);
  // With few variables in scope this would be common, and it changes nothing.
  if (!strcmp(value, place.text)) {
    stress->scope.fuel--;
    value = is_counted ? mvsl_stress_constant(stress, place.shape)
                       : mvsl_stress_literal(stress, place.shape);
    stress->scope.fuel++;
  }
  return mvsl_format(stress->arena, "%s = %s in", place.text, value);
}
