// The leaves of each type.
#include "dialect/sizes.h"
#include "lowering/to_java/lowering.h"

// A type that is over the limit ends the lowering, and until then only must not overflow.
static void lay_out_fields(MvslJavaTarget *target, MvslJavaLayout *layout) {
  for (int i = 0; i < mvsl_field_count(layout->type); i++) {
    MvslJavaField field = {.layout = mvsl_java_layout(target, mvsl_field_type(layout->type, i))};
    for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++) {
      field.offsets[kind] = layout->leaves[kind];
      int leaves = layout->leaves[kind] + field.layout->leaves[kind];
      layout->leaves[kind] = leaves < MVSL_LARGEST_VALUE ? leaves : MVSL_LARGEST_VALUE;
    }
    MVSL_PUSH(&target->arena, layout->fields, field);
  }
}

const MvslJavaLayout *mvsl_java_layout(MvslJavaTarget *target, MlirType type) {
  MvslJavaLayout *layout = mvsl_map_get(&target->layouts, type.ptr);
  if (layout)
    return layout;
  layout = MVSL_NEW(&target->arena, MvslJavaLayout);
  *layout = (MvslJavaLayout){.type = type, .shape = mvsl_shape(type)};
  switch (layout->shape) {
  case MVSL_SHAPE_PLACE:
    layout = (MvslJavaLayout *)mvsl_java_layout(target, mvsl_inner_type(type));
    break;
  case MVSL_SHAPE_INT:
  case MVSL_SHAPE_BIT: // a boolean, but it is never stored or passed
    layout->leaves[MVSL_JAVA_LONG] = 1;
    break;
  case MVSL_SHAPE_FLOAT:
    layout->leaves[MVSL_JAVA_DOUBLE] = 1;
    break;
  case MVSL_SHAPE_ARRAY:
    layout->element = mvsl_java_layout(target, mvsl_inner_type(type));
    layout->leaves[MVSL_JAVA_BUFFER] = 1;
    break;
  case MVSL_SHAPE_CLOSURE:
    layout->leaves[MVSL_JAVA_BUFFER] = 1;
    break;
  case MVSL_SHAPE_ANY:
    layout->leaves[MVSL_JAVA_LONG] = layout->leaves[MVSL_JAVA_BUFFER] = 1;
    break;
  case MVSL_SHAPE_STRUCT:
    lay_out_fields(target, layout);
    break;
  case MVSL_SHAPE_FOREIGN:
    break;
  }
  layout->bytes = (int)mvsl_words_of(type) * MVSL_WORD_SIZE;
  layout->is_large = mvsl_java_leaf_bit(layout, MVSL_JAVA_KINDS, 0) > MVSL_JAVA_MOST_SMALL_LEAVES;
  if (layout->bytes > MVSL_LARGEST_VALUE && !target->too_large.ptr)
    target->too_large = layout->type;
  mvsl_map_put(&target->arena, &target->layouts, type.ptr, layout);
  return layout;
}

const MvslJavaLayout *mvsl_java_layout_of(MvslJavaFrame *frame, MlirValue value) {
  return mvsl_java_layout(frame->target, mlirValueGetType(value));
}

int mvsl_java_leaf_bit(const MvslJavaLayout *layout, int kind, int at) {
  while (kind)
    at += layout->leaves[--kind];
  return at;
}
