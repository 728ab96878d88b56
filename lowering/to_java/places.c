// Where the leaves of a value are. A projection is followed from its root when it is used, because
// a write may have replaced the buffers on the way.
#include "lowering/to_java/lowering.h"

#include <inttypes.h>

static const char *const storage_names[] = {"longs", "doubles", "buffers"};

static bool uses_boxes(const MvslJavaFrame *frame) {
  return frame->target->options->inout == MVSL_INOUT_BOXES;
}

MvslJavaType mvsl_java_storage_type(const MvslJavaFrame *frame, int kind) {
  return (uses_boxes(frame) ? MVSL_JAVA_LONG_BOXES : MVSL_JAVA_LONGS) + kind;
}

MvslJavaPlace mvsl_java_named(MvslJavaFrame *frame, const MvslJavaLayout *layout) {
  MvslJavaPlace place = {layout, .is_constant = true};
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++)
    if (layout->leaves[kind])
      place.of[kind].names = MVSL_NEW_ARRAY(&frame->arena, const char *, layout->leaves[kind]);
  return place;
}

bool mvsl_java_is_named(MvslJavaPlace place) {
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++)
    if (place.of[kind].storage)
      return false;
  return true;
}

void mvsl_java_set_name(MvslJavaPlace place, int kind, int at, const char *name) {
  ((const char **)place.of[kind].names)[place.of[kind].offset + at] = name;
}

MvslJavaPlace mvsl_java_single(MvslJavaFrame *frame, const MvslJavaLayout *layout,
                               const char *leaf) {
  MvslJavaPlace place = mvsl_java_named(frame, layout);
  MVSL_JAVA_EACH_LEAF (kind, at, layout)
    mvsl_java_set_name(place, kind, at, leaf);
  return place;
}

MvslJavaPlace mvsl_java_new_storage(MvslJavaFrame *frame, const MvslJavaLayout *layout,
                                    const char *hint) {
  MvslJavaPlace place = {layout, .is_constant = true, .has_boxes = uses_boxes(frame)};
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++) {
    int count = layout->leaves[kind];
    if (!count)
      continue;
    const char *array = place.has_boxes
                            ? MVSL_JAVA_TEXT(frame, "Storage.%s(%d)", storage_names[kind], count)
                            : mvsl_java_new_array(&frame->arena, kind, count);
    place.of[kind].storage =
        mvsl_java_variable(&frame->method, mvsl_java_storage_type(frame, kind), hint, array);
  }
  return place;
}

MvslJavaPlace mvsl_java_field(MvslJavaPlace whole, int field) {
  const MvslJavaField *part = &whole.layout->fields.items[field];
  whole.layout = part->layout;
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++)
    whole.of[kind].offset += part->offsets[kind];
  return whole;
}

MvslJavaPlace mvsl_java_element(MvslJavaFrame *frame, const char *buffer,
                                const MvslJavaLayout *element, const char *index) {
  MvslJavaPlace place = {element, .has_boxes = uses_boxes(frame)};
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++) {
    int stride = element->leaves[kind];
    if (!stride)
      continue;
    place.of[kind].storage = MVSL_JAVA_TEXT(frame, "%s.%s", buffer, storage_names[kind]);
    if (!index || stride == 1)
      place.of[kind].base = index;
    else if (*index != '$')
      place.of[kind].base = MVSL_JAVA_TEXT(frame, "%s * %d", index, stride);
    else
      place.of[kind].base =
          mvsl_java_define(&frame->method, MVSL_JAVA_INT, "%s * %d", index, stride);
  }
  return place;
}

const char *mvsl_java_offset(MvslJavaFrame *frame, MvslJavaLeaves leaves, int at) {
  at += leaves.offset;
  if (!leaves.base)
    return MVSL_JAVA_TEXT(frame, "%d", at);
  return at ? MVSL_JAVA_TEXT(frame, "%s + %d", leaves.base, at) : leaves.base;
}

const char *mvsl_java_cell(MvslJavaFrame *frame, MvslJavaPlace place, int kind, int at) {
  MvslJavaLeaves leaves = place.of[kind];
  if (leaves.names)
    return leaves.names[leaves.offset + at];
  return MVSL_JAVA_TEXT(frame, "%s[%s]", leaves.storage, mvsl_java_offset(frame, leaves, at));
}

const char *mvsl_java_leaf(MvslJavaFrame *frame, MvslJavaPlace place, int kind, int at) {
  const char *cell = mvsl_java_cell(frame, place, kind, at);
  return place.has_boxes ? MVSL_JAVA_TEXT(frame, "%s.value", cell) : cell;
}

// A variable's own local will do, since every write to it ends the epoch of the places in it.
const char *mvsl_java_buffer(MvslJavaFrame *frame, MvslJavaPlace place) {
  const char *leaf = mvsl_java_leaf(frame, place, MVSL_JAVA_BUFFER, 0);
  if (place.of[MVSL_JAVA_BUFFER].names && !place.has_boxes)
    return leaf;
  return mvsl_java_define(&frame->method, MVSL_JAVA_BUFFER, "%s", leaf);
}

void mvsl_java_bind(MvslJavaFrame *frame, MlirValue value, MvslJavaPlace place) {
  *MVSL_MAP_ENSURE(&frame->arena, &frame->values, MvslJavaPlace, value.ptr, 0) = place;
}

typedef struct Followed {
  MvslJavaPlace place;
  uint64_t epoch;
} Followed;

// This keeps a path of n steps, each with its check, at n loads rather than n squared.
void mvsl_java_keep(MvslJavaFrame *frame, MlirValue projection, MvslJavaPlace place) {
  *MVSL_MAP_ENSURE(&frame->arena, &frame->followed, Followed, projection.ptr, 0) =
      (Followed){place, frame->epoch};
}

void mvsl_java_forget_places(MvslJavaFrame *frame) { frame->epoch++; }

static const char *index_of(MvslJavaFrame *frame, MlirValue index) {
  int64_t constant = 0;
  if (mvsl_is_constant(index, &constant) && constant >= 0 && constant <= INT32_MAX)
    return constant ? MVSL_JAVA_TEXT(frame, "%" PRId64, constant) : NULL;
  return mvsl_java_define(
      &frame->method, MVSL_JAVA_INT, "(int) %s",
      mvsl_java_leaf(frame, mvsl_java_place_of(frame, index), MVSL_JAVA_LONG, 0));
}

static MvslJavaPlace project(MvslJavaFrame *frame, MlirOperation op) {
  MvslJavaPlace base = mvsl_java_place_of(frame, mvsl_operand(op, 0));
  const MvslJavaLayout *part = mvsl_java_layout_of(frame, mvsl_result(op));
  if (mvsl_kind(op) == MVSL_OP_FIELD)
    return mvsl_java_field(base, (int)mvsl_int_attribute(op, "field"));
  if (mvsl_kind(op) != MVSL_OP_ELEMENT)
    return mvsl_java_held(frame, base, part);
  const char *buffer = mvsl_java_buffer(frame, base);
  MvslJavaPlace element =
      mvsl_java_element(frame, buffer, part, index_of(frame, mvsl_operand(op, 1)));
  const MvslJavaHeader *header = mvsl_java_header(frame, mvsl_operand(op, 0));
  for (int kind = 0; header && kind < MVSL_JAVA_KINDS; kind++)
    element.of[kind].storage = header->first.of[kind].storage;
  return element;
}

MvslJavaPlace mvsl_java_place_of(MvslJavaFrame *frame, MlirValue value) {
  const MvslJavaPlace *root = mvsl_map_get(&frame->values, value.ptr);
  if (root)
    return *root;
  const Followed *followed = mvsl_map_get(&frame->followed, value.ptr);
  if (followed && followed->epoch == frame->epoch)
    return followed->place;
  MvslJavaPlace place = project(frame, mvsl_definition(value));
  mvsl_java_keep(frame, value, place);
  return place;
}

MvslJavaPlace mvsl_java_operand(MvslJavaFrame *frame, int index) {
  return mvsl_java_place_of(frame, mvsl_operand(frame->op, index));
}

const char *mvsl_java_scalar(MvslJavaFrame *frame, int operand) {
  MvslJavaPlace place = mvsl_java_operand(frame, operand);
  int kind = 0;
  while (!place.layout->leaves[kind])
    kind++;
  return mvsl_java_leaf(frame, place, kind, 0);
}

void mvsl_java_give(MvslJavaFrame *frame, const char *leaf) {
  MlirValue result = mvsl_result(frame->op);
  mvsl_java_bind(frame, result, mvsl_java_single(frame, mvsl_java_layout_of(frame, result), leaf));
}
