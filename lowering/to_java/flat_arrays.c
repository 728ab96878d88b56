// The parts of flat arrays, at indices that are no constants. In storage an index adds to the
// offset. Locals cannot be indexed, so there the indices choose among the few parts that there are.
#include "lowering/to_java/lowering.h"

// The part is `places[choice]`.
typedef struct Choice {
  MVSL_VECTOR(MvslJavaPlace) places;
  const char *choice; // an int; null if there is one place
} Choice;

static const char *sum(MvslJavaFrame *frame, const char *left, int factor, const char *right) {
  return mvsl_java_define(&frame->method, MVSL_JAVA_INT, "%s * %d + %s", left, factor,
                          right ? right : "0");
}

static void step_in_storage(MvslJavaFrame *frame, MvslJavaPlace *place, const char *index) {
  *place = mvsl_java_field(*place, 0);
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++)
    if (place->layout->leaves[kind])
      place->of[kind].base = sum(frame, index, place->layout->leaves[kind], place->of[kind].base);
}

static Choice step_among_locals(MvslJavaFrame *frame, Choice outer, const char *index) {
  int count = outer.places.items[0].layout->fields.count;
  Choice inner = {.choice = outer.choice ? sum(frame, outer.choice, count, index) : index};
  MVSL_EACH (place, outer.places)
    for (int i = 0; i < count; i++)
      MVSL_PUSH(&frame->arena, inner.places, mvsl_java_field(place, i));
  return inner;
}

// The operands from `base` on are the array and the indices.
static Choice follow_steps(MvslJavaFrame *frame, int base) {
  Choice parts = {0};
  MVSL_PUSH(&frame->arena, parts.places, mvsl_java_operand(frame, base));
  MlirAttribute steps = mvsl_attribute(frame->op, "steps");
  for (intptr_t i = 0; i < mlirDenseArrayGetNumElements(steps); i++) {
    int64_t step = mlirDenseI64ArrayGetElement(steps, i);
    if (step != MVSL_BY_INDEX) {
      MVSL_EACH (place, parts.places)
        parts.places.items[place_at] = mvsl_java_field(place, (int)step);
      continue;
    }
    const char *index = mvsl_java_define(&frame->method, MVSL_JAVA_INT, "(int) %s",
                                         mvsl_java_scalar(frame, ++base));
    MvslJavaPlace array = MVSL_LAST(parts.places);
    if (mvsl_java_is_named(array) && array.layout->bytes)
      parts = step_among_locals(frame, parts, index);
    else
      for (int at = 0; at < parts.places.count; at++)
        step_in_storage(frame, &parts.places.items[at], index);
  }
  return parts;
}

MvslJavaPlace mvsl_java_part_at(MvslJavaFrame *frame) {
  Choice parts = follow_steps(frame, 0);
  if (!parts.choice)
    return parts.places.items[0];
  MvslJavaPlace value = mvsl_java_named(frame, parts.places.items[0].layout);
  MVSL_JAVA_EACH_LEAF (kind, at, value.layout) {
    const char *leaf = mvsl_java_leaf(frame, MVSL_LAST(parts.places), kind, at);
    for (int i = parts.places.count - 2; i >= 0; i--)
      leaf = MVSL_JAVA_TEXT(frame, "%s == %d ? %s : %s", parts.choice, i,
                            mvsl_java_leaf(frame, parts.places.items[i], kind, at), leaf);
    mvsl_java_set_name(value, kind, at, mvsl_java_define(&frame->method, kind, "%s", leaf));
  }
  return value;
}

void mvsl_java_store_at(MvslJavaFrame *frame) {
  MvslJavaPlace value = mvsl_java_operand(frame, 0);
  Choice parts = follow_steps(frame, 1);
  MVSL_EACH (place, parts.places) {
    if (parts.choice)
      mvsl_java_if(&frame->method, "%s == %d", parts.choice, place_at);
    mvsl_java_store(frame, place, value);
    if (parts.choice)
      mvsl_java_end(&frame->method);
  }
}
