// What is done to whole values: storing, copying, destroying, comparing and printing. Each goes
// leaf by leaf for a small value, and by a call on a range of storage for a large one. A Buffer
// knows its own shape, so no routine is made for any type.
#include "dialect/path.h"
#include "lowering/to_java/lowering.h"

// The arguments that name the leaves of one kind in storage.
static const char *range(MvslJavaFrame *frame, MvslJavaPlace place, int kind) {
  return MVSL_JAVA_TEXT(frame, "%s, %s", place.of[kind].storage,
                        mvsl_java_offset(frame, place.of[kind], 0));
}

// For a place that fills its storage.
static const char *cursor_on(MvslJavaFrame *frame, MvslJavaPlace place) {
  const char *arrays[MVSL_JAVA_KINDS];
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++)
    arrays[kind] = place.of[kind].storage ? place.of[kind].storage : "null";
  return MVSL_JAVA_TEXT(frame, "new Cursor(new Storage(%s, %s, %s))", arrays[0], arrays[1],
                        arrays[2]);
}

// An argument inside one of its arrays needs nothing of the variable itself.
static bool is_passed_inout(const MvslRoot *root) {
  MVSL_EACH (write, root->writes) {
    if (write->kind == MVSL_ACCESS_UPDATE && mvsl_has_trait(write->node->kind, MVSL_CALLS) &&
        mvsl_is_fixed(write->path))
      return true;
  }
  return false;
}

static bool is_indexed(const MvslRoot *root) {
  MVSL_EACH (access, root->accesses) {
    MvslOpKind kind = access->node->kind;
    if ((kind == MVSL_OP_LOAD_AT || kind == MVSL_OP_STORE_AT) && mvsl_is_fixed(access->path))
      return true;
  }
  return false;
}

MvslJavaPlace mvsl_java_new_variable(MvslJavaFrame *frame, const MvslRoot *root) {
  const MvslJavaLayout *layout = mvsl_java_layout_of(frame, root->value);
  MlirAttribute name = mvsl_root_name(root);
  MlirStringRef text = name.ptr ? mlirStringAttrGetValue(name) : mvsl_string("");
  const char *hint = name.ptr ? mvsl_java_name(&frame->arena, text.data, text.length) : NULL;
  MvslInoutForm form = is_passed_inout(root) ? frame->target->options->inout : MVSL_INOUT_COPY;
  MvslJavaPlace place;
  if (layout->is_large || form == MVSL_INOUT_KEYPATHS || is_indexed(root)) {
    place = mvsl_java_new_storage(frame, layout, hint);
  } else {
    place = mvsl_java_named(frame, layout);
    place.has_boxes = form == MVSL_INOUT_BOXES;
    MVSL_JAVA_EACH_LEAF (kind, at, layout) {
      MvslJavaType type = place.has_boxes ? MVSL_JAVA_LONG_BOX + kind : kind;
      const char *value = place.has_boxes
                              ? MVSL_JAVA_TEXT(frame, "new %s()", mvsl_java_type_name(type))
                              : mvsl_java_zero(type);
      mvsl_java_set_name(place, kind, at, mvsl_java_variable(&frame->method, type, hint, value));
    }
  }
  place.is_constant = false;
  return place;
}

void mvsl_java_store(MvslJavaFrame *frame, MvslJavaPlace to, MvslJavaPlace from) {
  const MvslJavaLayout *layout = to.layout;
  if (!layout->is_large) {
    MVSL_JAVA_EACH_LEAF (kind, at, layout)
      mvsl_java_assign(&frame->method, mvsl_java_leaf(frame, to, kind, at),
                       mvsl_java_leaf(frame, from, kind, at));
    return;
  }
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++)
    if (layout->leaves[kind])
      mvsl_java_do(&frame->method, "Storage.move(%s, %s, %d);", range(frame, from, kind),
                   range(frame, to, kind), layout->leaves[kind]);
}

// The same bits in a place of their own.
static MvslJavaPlace snapshot(MvslJavaFrame *frame, MvslJavaPlace place) {
  if (place.layout->is_large) {
    MvslJavaPlace value = mvsl_java_new_storage(frame, place.layout, NULL);
    mvsl_java_store(frame, value, place);
    return value;
  }
  MvslJavaPlace value = mvsl_java_named(frame, place.layout);
  MVSL_JAVA_EACH_LEAF (kind, at, place.layout) {
    const char *leaf = mvsl_java_leaf(frame, place, kind, at);
    mvsl_java_set_name(value, kind, at, mvsl_java_define(&frame->method, kind, "%s", leaf));
  }
  return value;
}

MvslJavaPlace mvsl_java_load(MvslJavaFrame *frame, MvslJavaPlace place) {
  bool is_value = place.is_constant && (mvsl_java_is_named(place) || place.layout->is_large);
  return is_value ? place : snapshot(frame, place);
}

MvslJavaPlace mvsl_java_copy(MvslJavaFrame *frame, MvslJavaPlace place) {
  int count = place.layout->leaves[MVSL_JAVA_BUFFER];
  bool is_cow = frame->target->options->is_cow;
  MvslJavaPlace copy = is_cow || !count ? mvsl_java_load(frame, place) : snapshot(frame, place);
  if (count && place.layout->is_large) {
    mvsl_java_do(&frame->method, "Storage.copyAll(%s, %d);", range(frame, copy, MVSL_JAVA_BUFFER),
                 count);
    return copy;
  }
  for (int at = 0; at < count; at++) {
    const char *buffer = mvsl_java_leaf(frame, copy, MVSL_JAVA_BUFFER, at);
    if (is_cow)
      mvsl_java_do(&frame->method, "%s.retain();", buffer);
    else
      mvsl_java_set_name(
          copy, MVSL_JAVA_BUFFER, at,
          mvsl_java_perform(&frame->method, MVSL_JAVA_BUFFER, "%s.duplicate()", buffer));
  }
  return copy;
}

// Under `eager` no count is ever read, and the collector does the rest.
void mvsl_java_destroy(MvslJavaFrame *frame, MvslJavaPlace place) {
  const MvslJavaOptions *options = frame->target->options;
  int count = options->is_cow || options->counters ? place.layout->leaves[MVSL_JAVA_BUFFER] : 0;
  if (count && place.layout->is_large) {
    mvsl_java_do(&frame->method, "Storage.releaseAll(%s, %d);",
                 range(frame, place, MVSL_JAVA_BUFFER), count);
    return;
  }
  for (int at = 0; at < count; at++)
    mvsl_java_do(&frame->method, "%s.release();",
                 mvsl_java_leaf(frame, place, MVSL_JAVA_BUFFER, at));
}

static void name_empty_buffers(MvslJavaFrame *frame, MvslJavaPlace place) {
  const MvslJavaLayout *layout = place.layout;
  if (!layout->leaves[MVSL_JAVA_BUFFER])
    return;
  for (int i = 0; i < layout->fields.count; i++)
    name_empty_buffers(frame, mvsl_java_field(place, i));
  if (layout->shape == MVSL_SHAPE_ARRAY)
    mvsl_java_set_name(place, MVSL_JAVA_BUFFER, 0, "Buffer.EMPTY");
  else if (layout->shape == MVSL_SHAPE_ANY)
    mvsl_java_set_name(place, MVSL_JAVA_BUFFER, 0, "Buffer.INT");
  else if (layout->shape == MVSL_SHAPE_CLOSURE)
    mvsl_java_set_name(place, MVSL_JAVA_BUFFER, 0, mvsl_java_placeholder(frame->target));
}

MvslJavaPlace mvsl_java_empty(MvslJavaFrame *frame, const MvslJavaLayout *layout) {
  if (layout->is_large) {
    MvslJavaPlace value = mvsl_java_new_storage(frame, layout, NULL);
    if (layout->leaves[MVSL_JAVA_BUFFER])
      mvsl_java_do(&frame->method, "%s.storeEmpty(%d, %s);", cursor_on(frame, value),
                   mvsl_java_descriptor(frame->target, layout),
                   mvsl_java_placeholder(frame->target));
    return value;
  }
  MvslJavaPlace value = mvsl_java_named(frame, layout);
  MVSL_JAVA_EACH_LEAF (kind, at, layout)
    mvsl_java_set_name(value, kind, at, mvsl_java_zero(kind));
  name_empty_buffers(frame, value);
  return value;
}

MvslJavaPlace mvsl_java_struct(MvslJavaFrame *frame) {
  const MvslJavaLayout *layout = mvsl_java_layout_of(frame, mvsl_result(frame->op));
  MvslJavaPlace whole = layout->is_large ? mvsl_java_new_storage(frame, layout, NULL)
                                         : mvsl_java_named(frame, layout);
  for (int i = 0; i < layout->fields.count; i++) {
    MvslJavaPlace field = mvsl_java_field(whole, i), given = mvsl_java_operand(frame, i);
    if (layout->is_large) {
      mvsl_java_store(frame, field, given);
      continue;
    }
    MVSL_JAVA_EACH_LEAF (kind, at, field.layout)
      mvsl_java_set_name(field, kind, at, mvsl_java_leaf(frame, given, kind, at));
  }
  return whole;
}

MvslJavaPlace mvsl_java_opaque(MvslJavaFrame *frame, MvslJavaPlace value) {
  if (value.layout->is_large) {
    MvslJavaPlace result = snapshot(frame, value);
    mvsl_java_do(&frame->method, "Builtins.opaque(%s);", cursor_on(frame, result));
    return result;
  }
  MvslJavaPlace result = mvsl_java_named(frame, value.layout);
  MVSL_JAVA_EACH_LEAF (kind, at, value.layout)
    mvsl_java_set_name(result, kind, at,
                       mvsl_java_perform(&frame->method, kind, "Builtins.opaque(%s)",
                                         mvsl_java_leaf(frame, value, kind, at)));
  return result;
}

// The longs come first: two Anys with the same tag hold buffers of the same shape.
const char *mvsl_java_equal(MvslJavaFrame *frame, MvslJavaPlace left, MvslJavaPlace right) {
  const MvslJavaLayout *layout = left.layout;
  MvslJavaText test = {0};
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++) {
    if (layout->is_large && layout->leaves[kind])
      mvsl_java_write(&test, "%sStorage.equal(%s, %s, %d)", test.size ? " && " : "",
                      range(frame, left, kind), range(frame, right, kind), layout->leaves[kind]);
    for (int at = 0; !layout->is_large && at < layout->leaves[kind]; at++)
      mvsl_java_write(&test, kind == MVSL_JAVA_BUFFER ? "%s%s.isEqual(%s)" : "%s%s == %s",
                      test.size ? " && " : "", mvsl_java_leaf(frame, left, kind, at),
                      mvsl_java_leaf(frame, right, kind, at));
  }
  const char *text = mvsl_java_take(&frame->arena, &test);
  return *text ? mvsl_java_define(&frame->method, MVSL_JAVA_BOOLEAN, "%s", text) : "true";
}

void mvsl_java_print(MvslJavaFrame *frame, MvslJavaPlace value) {
  MvslJavaPlace stored = mvsl_java_new_storage(frame, value.layout, NULL);
  mvsl_java_store(frame, stored, value);
  mvsl_java_do(&frame->method, "%s.printLine(%d);", cursor_on(frame, stored),
               mvsl_java_descriptor(frame->target, value.layout));
}
