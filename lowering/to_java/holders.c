// Closures and Any. A closure is a buffer of one element, its captures, whose shape has the code.
// An Any is an Int and Buffer.INT, or else the tag of a type and a buffer: the array that it holds,
// or a box around any other value.
#include "lowering/to_java/lowering.h"

static const MvslJavaLayout no_captures = {0};

static const char *constant_closure(MvslJavaTarget *target, const char *code, int identity) {
  const char *rest = mvsl_format(&target->arena, ", %s, %d", code, identity);
  const char *shape = mvsl_java_shape(target, "CONSTANT", &no_captures, rest);
  return mvsl_java_constant(target, "Buffer",
                            mvsl_format(&target->arena, "Buffer.immortal(%s, 1)", shape));
}

// From 1 on. As in native code, a placeholder's is that of the empty name without captures.
static int identity_of(MvslJavaTarget *target, MlirAttribute name, const MvslJavaLayout *captures) {
  int *identity =
      MVSL_MAP_ENSURE(&target->arena, &target->identities, int, name.ptr, (uintptr_t)captures);
  if (!*identity)
    *identity = (int)target->identities.count;
  return *identity;
}

const char *mvsl_java_placeholder(MvslJavaTarget *target) {
  MlirAttribute name = mlirStringAttrGet(target->source->context, mvsl_string(""));
  return constant_closure(target, "new Code()", identity_of(target, name, NULL));
}

static const char *new_box(MvslJavaFrame *frame, MvslJavaPlace value, const char *more_of_shape) {
  const char *box =
      mvsl_java_perform(&frame->method, MVSL_JAVA_BUFFER, "Buffer.%s(%s, 1)",
                        mvsl_has_attribute(frame->op, "stack") ? "makeLocal" : "make",
                        mvsl_java_shape(frame->target, "BOX", value.layout, more_of_shape));
  mvsl_java_store(frame, mvsl_java_element(frame, box, value.layout, NULL), value);
  return box;
}

const char *mvsl_java_closure(MvslJavaFrame *frame, const MvslFunction *code) {
  MvslJavaTarget *target = frame->target;
  MlirType signature = mvsl_inner_type(mlirValueGetType(mvsl_result(frame->op)));
  const char *object = mvsl_java_code(target, code, signature);
  MlirAttribute name = mvsl_attribute(frame->op, "identity");
  if (!mvsl_operand_count(frame->op))
    return constant_closure(target, object, identity_of(target, name, NULL));
  MvslJavaPlace captures = mvsl_java_operand(frame, 0);
  return new_box(
      frame, captures,
      MVSL_JAVA_TEXT(frame, ", %s, %d", object, identity_of(target, name, captures.layout)));
}

const char *mvsl_java_has_code(MvslJavaFrame *frame, const MvslFunction *code) {
  MlirType signature = mvsl_inner_type(mvsl_held_type(mvsl_operand(frame->op, 0)));
  return mvsl_java_define(&frame->method, MVSL_JAVA_BOOLEAN, "%s.shape.code() == %s",
                          mvsl_java_scalar(frame, 0),
                          mvsl_java_code(frame->target, code, signature));
}

static const char *buffer_holding(MvslJavaFrame *frame, MvslJavaPlace value) {
  if (value.layout->shape == MVSL_SHAPE_INT)
    return "Buffer.INT";
  if (value.layout->shape == MVSL_SHAPE_ARRAY)
    return mvsl_java_scalar(frame, 0);
  if (value.layout->shape == MVSL_SHAPE_FLOAT)
    return mvsl_java_define(&frame->method, MVSL_JAVA_BUFFER, "Buffer.ofFloat(%s)",
                            mvsl_java_scalar(frame, 0));
  return new_box(frame, value, "");
}

MvslJavaPlace mvsl_java_box(MvslJavaFrame *frame) {
  MvslJavaPlace value = mvsl_java_operand(frame, 0);
  MvslJavaPlace any = mvsl_java_named(frame, mvsl_java_layout_of(frame, mvsl_result(frame->op)));
  mvsl_java_set_name(
      any, MVSL_JAVA_LONG, 0,
      value.layout->shape == MVSL_SHAPE_INT
          ? mvsl_java_scalar(frame, 0)
          : MVSL_JAVA_TEXT(frame, "%dL", mvsl_java_tag(frame->target, value.layout)));
  mvsl_java_set_name(any, MVSL_JAVA_BUFFER, 0, buffer_holding(frame, value));
  return any;
}

void mvsl_java_check_cast(MvslJavaFrame *frame) {
  MvslJavaPlace any = mvsl_java_operand(frame, 0);
  const MvslJavaLayout *wanted =
      mvsl_java_layout(frame->target, mlirTypeAttrGetValue(mvsl_attribute(frame->op, "held")));
  mvsl_java_do(&frame->method, "Builtins.%s(%s, %s, %d, %d);",
               wanted->shape == MVSL_SHAPE_INT ? "checkInt" : "checkCast",
               mvsl_java_leaf(frame, any, MVSL_JAVA_LONG, 0),
               mvsl_java_leaf(frame, any, MVSL_JAVA_BUFFER, 0),
               mvsl_java_tag(frame->target, wanted), mvsl_java_site(frame));
}

MvslJavaPlace mvsl_java_held(MvslJavaFrame *frame, MvslJavaPlace holder,
                             const MvslJavaLayout *held) {
  bool is_own_leaf = holder.layout->shape == MVSL_SHAPE_ANY &&
                     (held->shape == MVSL_SHAPE_INT || held->shape == MVSL_SHAPE_ARRAY);
  if (!is_own_leaf)
    return mvsl_java_element(frame, mvsl_java_buffer(frame, holder), held, NULL);
  holder.layout = held;
  return holder;
}
