// What a program has beside its code: the table of texts, and constant objects. Texts.java,
// Cursor.java and Stop.java in runtime/java/ read the texts, and say what is in each.
#include "dialect/report.h"
#include "lowering/to_java/lowering.h"

#include <inttypes.h>
#include <string.h>

static int *new_int(MvslJavaTarget *target, int value) {
  int *number = MVSL_NEW(&target->arena, int);
  *number = value;
  return number;
}

int mvsl_java_text(MvslJavaTarget *target, const char *bytes, size_t size) {
  void **slot = mvsl_map_slot_text(&target->arena, &target->texts_by_content, bytes, size);
  if (!*slot) {
    *slot = new_int(target, target->text_count++);
    mvsl_java_write(&target->texts, "%zu:", size);
    mvsl_java_write_bytes(&target->texts, bytes, size);
  }
  return *(int *)*slot;
}

static int text_of_string(MvslJavaTarget *target, const char *text) {
  return mvsl_java_text(target, text, strlen(text));
}

// Gives -1 for a text that is yet to be made.
static int known_text(const MvslJavaTarget *target, const void *key, const void *detail) {
  const int *index = mvsl_map_get_pair(&target->texts_by_key, key, (uintptr_t)detail);
  return index ? *index : -1;
}

static int keep_text(MvslJavaTarget *target, const void *key, const void *detail,
                     MvslJavaText *text) {
  int index = text_of_string(target, mvsl_java_take(&target->arena, text));
  *mvsl_map_slot_pair(&target->arena, &target->texts_by_key, key, (uintptr_t)detail) =
      new_int(target, index);
  return index;
}

int mvsl_java_site(MvslJavaFrame *frame) {
  MlirStringRef file;
  MvslPosition position = mvsl_position(mlirOperationGetLocation(frame->op), &file);
  if (!position.line)
    return -1;
  int name = mvsl_java_text(frame->target, file.data, file.length);
  return text_of_string(frame->target,
                        MVSL_JAVA_TEXT(frame, "%d %d %d ", name, position.line, position.column));
}

int mvsl_java_descriptor(MvslJavaTarget *target, const MvslJavaLayout *layout) {
  enum { INT, FLOAT, ARRAY, STRUCT, CLOSURE, ANY, FLAT };
  int index = known_text(target, layout, NULL);
  if (index >= 0)
    return index;
  MvslJavaText text = {0};
  switch (layout->shape) {
  case MVSL_SHAPE_INT:
    mvsl_java_write(&text, "%d ", INT);
    break;
  case MVSL_SHAPE_FLOAT:
    mvsl_java_write(&text, "%d ", FLOAT);
    break;
  case MVSL_SHAPE_ARRAY:
    mvsl_java_write(&text, "%d %d ", ARRAY, mvsl_java_descriptor(target, layout->element));
    break;
  case MVSL_SHAPE_STRUCT: {
    if (mvsl_is_flat(layout->type)) {
      mvsl_java_write(&text, "%d %d %d ", FLAT,
                      mvsl_java_descriptor(target, layout->fields.items[0].layout),
                      layout->fields.count);
      break;
    }
    MlirStringRef name = mvsl_struct_name(layout->type);
    mvsl_java_write(&text, "%d %d ", STRUCT, mvsl_java_text(target, name.data, name.length));
    MVSL_EACH (field, layout->fields)
      mvsl_java_write(&text, "%d ", mvsl_java_descriptor(target, field.layout));
    break;
  }
  case MVSL_SHAPE_CLOSURE:
    mvsl_java_write(&text, "%d ", CLOSURE);
    break;
  case MVSL_SHAPE_ANY:
    mvsl_java_write(&text, "%d ", ANY);
    break;
  case MVSL_SHAPE_BIT:
  case MVSL_SHAPE_PLACE:
  case MVSL_SHAPE_FOREIGN:
    break;
  }
  return keep_text(target, layout, NULL, &text);
}

// In IR two structs may have one name, so the text ends in a number that no other has.
int mvsl_java_tag(MvslJavaTarget *target, const MvslJavaLayout *held) {
  int index = known_text(target, held, held);
  if (index >= 0)
    return index;
  int descriptor = mvsl_java_descriptor(target, held);
  int name = text_of_string(target, mvsl_type_text(&target->arena, held->type));
  MvslJavaText text = {0};
  mvsl_java_write(&text, "%d %d %d ", descriptor, name, -1 - target->text_count);
  return keep_text(target, held, held, &text);
}

const char *mvsl_java_constant(MvslJavaTarget *target, const char *type, const char *value) {
  MvslArena *arena = &target->arena;
  void **slot = mvsl_map_slot_text(arena, &target->constants_by_content, value, strlen(value));
  if (!*slot) {
    int index = target->constants.count;
    *slot = mvsl_format(arena, "Constants%d.c%d", index / MVSL_JAVA_CONSTANTS_PER_CLASS, index);
    MVSL_PUSH(arena, target->constants, mvsl_format(arena, "%s c%d = %s", type, index, value));
  }
  return *slot;
}

const char *mvsl_java_shape(MvslJavaTarget *target, const char *kind, const MvslJavaLayout *element,
                            const char *more_arguments) {
  const int *leaves = element->leaves;
  return mvsl_java_constant(
      target, "Shape",
      mvsl_format(&target->arena, "new Shape(Shape.Kind.%s, %d, %d, %d, %d%s)", kind, leaves[0],
                  leaves[1], leaves[2], element->bytes, more_arguments));
}

static int static_text(MvslJavaTarget *target, MlirAttribute value, const MvslJavaLayout *layout);

static void write_leaves(MvslJavaTarget *target, MvslJavaText *text, MlirAttribute value,
                         const MvslJavaLayout *layout, int kind) {
  if (!layout->leaves[kind])
    return;
  if (layout->shape == MVSL_SHAPE_STRUCT) {
    MVSL_EACH (field, layout->fields)
      write_leaves(target, text, mlirArrayAttrGetElement(value, field_at), field.layout, kind);
  } else if (layout->shape == MVSL_SHAPE_ARRAY) {
    mvsl_java_write(text, "%d ", static_text(target, value, layout));
  } else if (layout->shape == MVSL_SHAPE_FLOAT) {
    union {
      double real;
      int64_t bits;
    } number = {mlirFloatAttrGetValueDouble(value)};
    mvsl_java_write(text, "%" PRId64 " ", number.bits);
  } else {
    mvsl_java_write(text, "%" PRId64 " ", mlirIntegerAttrGetValueInt(value));
  }
}

static int static_text(MvslJavaTarget *target, MlirAttribute value, const MvslJavaLayout *layout) {
  int count = (int)mlirArrayAttrGetNumElements(value);
  int index = known_text(target, value.ptr, layout);
  if (!count || index >= 0)
    return index;
  const MvslJavaLayout *element = layout->element;
  MvslJavaText text = {0};
  mvsl_java_write(&text, "%d %d %d %d %d ", count, element->leaves[0], element->leaves[1],
                  element->leaves[2], element->bytes);
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++)
    for (int i = 0; i < count; i++)
      write_leaves(target, &text, mlirArrayAttrGetElement(value, i), element, kind);
  return keep_text(target, value.ptr, layout, &text);
}

const char *mvsl_java_static(MvslJavaTarget *target, MlirAttribute value,
                             const MvslJavaLayout *layout) {
  return mvsl_java_constant(
      target, "Buffer",
      mvsl_format(&target->arena, "Texts.array(%d)", static_text(target, value, layout)));
}
