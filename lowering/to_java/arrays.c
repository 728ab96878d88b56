// The ops that make and resize arrays, and those on their uniqueness.
#include "lowering/to_java/lowering.h"

#include <inttypes.h>
#include <string.h>

static const char *leaf_of(MvslJavaFrame *frame, MvslJavaPlace array) {
  return mvsl_java_leaf(frame, array, MVSL_JAVA_BUFFER, 0);
}

static const char *shape_of(MvslJavaFrame *frame, const MvslJavaLayout *element) {
  return mvsl_java_shape(frame->target, "ARRAY", element, "");
}

static const char *take_spare(MvslJavaFrame *frame, int operand) {
  const char *place = leaf_of(frame, mvsl_java_operand(frame, operand));
  const char *spare = mvsl_java_define(&frame->method, MVSL_JAVA_BUFFER, "%s", place);
  mvsl_java_assign(&frame->method, place, "Buffer.EMPTY");
  return spare;
}

// `spare` is the number of that operand, or -1.
static const char *new_buffer(MvslJavaFrame *frame, const char *count, int spare) {
  MlirOperation op = frame->op;
  const char *shape = shape_of(frame, mvsl_java_layout_of(frame, mvsl_result(op))->element);
  if (spare < 0)
    return mvsl_java_perform(&frame->method, MVSL_JAVA_BUFFER, "Buffer.%s(%s, %s)",
                             mvsl_has_attribute(op, "stack") ? "makeLocal" : "make", shape, count);
  bool takes_any = spare == 0; // it is `[]`
  return mvsl_java_perform(&frame->method, MVSL_JAVA_BUFFER, "%s.refill(%s, %s, %s)",
                           take_spare(frame, spare), shape, count, takes_any ? "true" : "false");
}

const char *mvsl_java_array(MvslJavaFrame *frame) {
  bool has_spare = mvsl_kind(frame->op) == MVSL_OP_REFILL;
  int count = mvsl_operand_count(frame->op) - has_spare;
  if (!count && !has_spare)
    return "Buffer.EMPTY";
  const char *buffer =
      new_buffer(frame, MVSL_JAVA_TEXT(frame, "%d", count), has_spare ? count : -1);
  for (int i = 0; i < count; i++) {
    MvslJavaPlace value = mvsl_java_operand(frame, i);
    const char *index = i ? MVSL_JAVA_TEXT(frame, "%d", i) : NULL;
    mvsl_java_store(frame, mvsl_java_element(frame, buffer, value.layout, index), value);
  }
  return buffer;
}

// Whether the value is what new storage holds already.
static bool is_zero(MvslJavaFrame *frame, MvslJavaPlace value) {
  if (value.layout->is_large)
    return false;
  MVSL_JAVA_EACH_LEAF (kind, at, value.layout)
    if (strcmp(mvsl_java_leaf(frame, value, kind, at), mvsl_java_zero(kind)) != 0)
      return false;
  return true;
}

const char *mvsl_java_repeat(MvslJavaFrame *frame) {
  MvslJavaMethod *method = &frame->method;
  MvslJavaPlace value = mvsl_java_operand(frame, 0);
  const char *count = mvsl_java_scalar(frame, 1);
  bool has_spare = mvsl_operand_count(frame->op) > 2;
  mvsl_java_do(method, "if (%s < 0L) throw Stop.repeat(%d, %s);", count, mvsl_java_site(frame),
               count);
  const char *buffer = new_buffer(frame, count, has_spare ? 2 : -1);
  bool is_trivial = !value.layout->leaves[MVSL_JAVA_BUFFER];
  if ((is_trivial && mvsl_has_attribute(frame->op, "unfilled")) ||
      (!has_spare && is_zero(frame, value)))
    return buffer;
  mvsl_java_if(method, "%s != 0L", count);
  mvsl_java_store(frame, mvsl_java_element(frame, buffer, value.layout, NULL), value);
  mvsl_java_do(method, "%s.spread();", buffer);
  mvsl_java_else(method);
  mvsl_java_destroy(frame, value);
  mvsl_java_end(method);
  return buffer;
}

const char *mvsl_java_intern(MvslJavaFrame *frame) {
  const char *array = mvsl_java_scalar(frame, 0);
  int table = mvsl_table_of(frame->target->tables, mlirValueGetType(mvsl_result(frame->op)));
  return table < 0 ? array
                   : mvsl_java_perform(&frame->method, MVSL_JAVA_BUFFER,
                                       "Table.intern(%s, %d, %" PRId64 "L)", array, table,
                                       mvsl_least_interned(frame->op));
}

// Puts what a method of the array gives in its place.
static void replace(MvslJavaFrame *frame, MvslJavaPlace array, const char *call) {
  mvsl_java_assign(&frame->method, leaf_of(frame, array),
                   mvsl_java_perform(&frame->method, MVSL_JAVA_BUFFER, "%s", call));
}

void mvsl_java_retire(MvslJavaFrame *frame) {
  MvslJavaPlace spare = mvsl_java_operand(frame, 1);
  replace(
      frame, spare,
      MVSL_JAVA_TEXT(frame, "%s.retire(%s)", mvsl_java_scalar(frame, 0), leaf_of(frame, spare)));
}

const char *mvsl_java_append(MvslJavaFrame *frame) {
  MvslJavaMethod *method = &frame->method;
  MvslJavaPlace value = mvsl_java_operand(frame, 0), array = mvsl_java_operand(frame, 1);
  if (!mvsl_has_attribute(frame->op, "fits")) {
    const char *full = mvsl_java_buffer(frame, array);
    mvsl_java_if(method, "%s.count >= %s.capacity", full, full);
    replace(frame, array,
            MVSL_JAVA_TEXT(frame, "%s.grow(%s, 1L)", full, shape_of(frame, value.layout)));
    mvsl_java_end(method);
  }
  const char *buffer = mvsl_java_buffer(frame, array);
  const char *index = mvsl_java_perform(method, MVSL_JAVA_INT, "%s.push()", buffer);
  mvsl_java_store(frame, mvsl_java_element(frame, buffer, value.layout, index), value);
  return mvsl_java_define(method, MVSL_JAVA_LONG, "%s + 1L", index);
}

const char *mvsl_java_reserve(MvslJavaFrame *frame) {
  MvslJavaPlace array = mvsl_java_operand(frame, 1);
  replace(frame, array,
          MVSL_JAVA_TEXT(frame, "%s.%s(%s, %s)", leaf_of(frame, array),
                         mvsl_has_attribute(frame->op, "trims") ? "trim" : "reserve",
                         shape_of(frame, array.layout->element), mvsl_java_scalar(frame, 0)));
  return mvsl_java_define(&frame->method, MVSL_JAVA_LONG, "%s.room()", leaf_of(frame, array));
}

MvslJavaPlace mvsl_java_pop(MvslJavaFrame *frame) {
  MvslJavaPlace array = mvsl_java_operand(frame, 0);
  const MvslJavaLayout *element = array.layout->element;
  const char *buffer = mvsl_java_buffer(frame, array);
  const char *index =
      mvsl_java_perform(&frame->method, MVSL_JAVA_INT, "%s.pop(%d)", buffer, mvsl_java_site(frame));
  MvslJavaPlace value = mvsl_java_load(frame, mvsl_java_element(frame, buffer, element, index));
  if (element->leaves[MVSL_JAVA_BUFFER])
    mvsl_java_do(&frame->method, "%s.forget(%s, %s + 1);", buffer, index, index);
  return value;
}

void mvsl_java_make_unique(MvslJavaFrame *frame) {
  if (!frame->target->options->is_cow)
    return;
  MvslJavaPlace array = mvsl_java_operand(frame, 0);
  const char *buffer = leaf_of(frame, array);
  mvsl_java_if(&frame->method, "!%s.hasOneHolder()", buffer);
  replace(frame, array,
          mvsl_operand_count(frame->op) > 1
              ? MVSL_JAVA_TEXT(frame, "%s.unshareInto(%s)", buffer, take_spare(frame, 1))
              : MVSL_JAVA_TEXT(frame, "%s.unshare()", buffer));
  mvsl_java_end(&frame->method);
  mvsl_java_forget_places(frame);
  mvsl_java_keep(frame, mvsl_operand(frame->op, 0), array);
}

static const char *ask_buffer(MvslJavaFrame *frame, MlirValue holder, const char *question) {
  if (!frame->target->options->is_cow)
    return "true";
  return mvsl_java_perform(&frame->method, MVSL_JAVA_BOOLEAN, "%s.%s()",
                           leaf_of(frame, mvsl_java_place_of(frame, holder)), question);
}

const char *mvsl_java_is_unique(MvslJavaFrame *frame, MlirValue array) {
  return ask_buffer(frame, array, "isUnique");
}

// Whether the step leads into no buffer that is shared. Null if it leads into none of its own.
static const char *is_step_unique(MvslJavaFrame *frame, MlirOperation step) {
  MvslShape part = mvsl_java_layout_of(frame, mvsl_result(step))->shape;
  if (mvsl_kind(step) == MVSL_OP_ELEMENT)
    return mvsl_java_is_unique(frame, mvsl_operand(step, 0));
  if (mvsl_kind(step) == MVSL_OP_PAYLOAD &&
      (part == MVSL_SHAPE_STRUCT || part == MVSL_SHAPE_CLOSURE))
    return ask_buffer(frame, mvsl_operand(step, 0), "hasOneHolder");
  return NULL;
}

MvslJavaPlace mvsl_java_take_part(MvslJavaFrame *frame) {
  MvslJavaMethod *method = &frame->method;
  MvslJavaPlace part = mvsl_java_operand(frame, 0);
  const char *is_unique = "true";
  for (MlirOperation step = mvsl_definition(mvsl_operand(frame->op, 0));
       mvsl_is_projection(mvsl_kind(step)); step = mvsl_definition(mvsl_operand(step, 0))) {
    const char *test = is_step_unique(frame, step);
    if (test)
      is_unique = mvsl_java_define(method, MVSL_JAVA_BOOLEAN, "%s & %s", is_unique, test);
  }
  MvslJavaPlace value = mvsl_java_load(frame, part);
  if (!part.layout->leaves[MVSL_JAVA_BUFFER])
    return value;
  mvsl_java_if(method, "%s", is_unique);
  mvsl_java_store(frame, part, mvsl_java_empty(frame, part.layout));
  // Under `eager` the test holds, and under `cow` a copy has the same leaves.
  if (frame->target->options->is_cow) {
    mvsl_java_else(method);
    mvsl_java_copy(frame, value);
  }
  mvsl_java_end(method);
  return value;
}
