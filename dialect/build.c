#include "dialect/build.h"

MvslBuilder mvsl_before(MlirOperation op) {
  return (MvslBuilder){mlirOperationGetContext(op), mlirOperationGetBlock(op), op,
                       mlirOperationGetLocation(op)};
}

MvslBuilder mvsl_after(MlirOperation op) {
  MvslBuilder builder = mvsl_before(op);
  builder.before = mlirOperationGetNextInBlock(op);
  return builder;
}

MvslBuilder mvsl_inside(MlirOperation op, int region) {
  MvslBuilder builder = {mlirOperationGetContext(op), mvsl_block(op, region), MVSL_NO_OP,
                         mlirOperationGetLocation(op)};
  if (!builder.block.ptr) {
    builder.block = mlirBlockCreate(0, NULL, NULL);
    mlirRegionAppendOwnedBlock(mlirOperationGetRegion(op, region), builder.block);
    mvsl_build_yield(&builder, MVSL_NO_VALUE);
  }
  builder.before = mlirBlockGetFirstOperation(builder.block);
  return builder;
}

static MlirOperation insert(MvslBuilder *builder, const char *name, MlirType result,
                            int operand_count, const MlirValue *operands, int region_count) {
  MlirOperationState state = mlirOperationStateGet(mvsl_string(name), builder->location);
  if (result.ptr)
    mlirOperationStateAddResults(&state, 1, &result);
  if (operand_count)
    mlirOperationStateAddOperands(&state, operand_count, operands);
  for (int i = 0; i < region_count; i++) {
    MlirRegion region = mlirRegionCreate();
    mlirRegionAppendOwnedBlock(region, mlirBlockCreate(0, NULL, NULL));
    mlirOperationStateAddOwnedRegions(&state, 1, &region);
  }
  MlirOperation op = mlirOperationCreate(&state);
  mlirBlockInsertOwnedOperationBefore(builder->block, builder->before, op);
  return op;
}

MlirOperation mvsl_build(MvslBuilder *builder, MvslOpKind kind, MlirType result, int operand_count,
                         const MlirValue *operands) {
  return insert(builder, mvsl_op_name(kind), result, operand_count, operands, 0);
}

MlirType mvsl_int_type(MlirContext context) { return mlirIntegerTypeGet(context, 64); }
MlirType mvsl_bit_type(MlirContext context) { return mlirIntegerTypeGet(context, 1); }

static MlirValue with_attribute(MlirOperation op, const char *name, MlirAttribute value) {
  if (value.ptr)
    mvsl_set_attribute(op, name, value);
  return mvsl_result(op);
}

static MlirAttribute int_attribute(const MvslBuilder *builder, int64_t value) {
  return mlirIntegerAttrGet(mvsl_int_type(builder->context), value);
}

static MlirValue build_constant(MvslBuilder *builder, MlirAttribute value) {
  return with_attribute(mvsl_build(builder, MVSL_OP_CONSTANT, mlirAttributeGetType(value), 0, NULL),
                        "value", value);
}

MlirValue mvsl_build_int(MvslBuilder *builder, int64_t value) {
  return build_constant(builder, int_attribute(builder, value));
}

MlirValue mvsl_build_float(MvslBuilder *builder, double value) {
  return build_constant(
      builder, mlirFloatAttrDoubleGet(builder->context, mlirF64TypeGet(builder->context), value));
}

MlirValue mvsl_build_bit(MvslBuilder *builder, bool value) {
  return build_constant(builder, mlirBoolAttrGet(builder->context, value));
}

MlirValue mvsl_build_arithmetic(MvslBuilder *builder, MvslArithmetic kind, MlirType result,
                                int operand_count, const MlirValue *operands) {
  return mvsl_result(
      insert(builder, mvsl_arithmetic_name(kind), result, operand_count, operands, 0));
}

MlirValue mvsl_build_compare(MvslBuilder *builder, int predicate, MlirValue left, MlirValue right) {
  bool is_float = mvsl_shape(mlirValueGetType(left)) == MVSL_SHAPE_FLOAT;
  MlirValue result =
      mvsl_build_arithmetic(builder, is_float ? MVSL_CMPF : MVSL_CMPI,
                            mvsl_bit_type(builder->context), MVSL_VALUES(left, right));
  return with_attribute(mvsl_definition(result), "predicate", int_attribute(builder, predicate));
}

static MlirType place_of(MlirType type) { return mvsl_outer_type(MVSL_SHAPE_PLACE, type); }

MlirValue mvsl_build_var(MvslBuilder *builder, MlirType type, MlirAttribute name) {
  return with_attribute(mvsl_build(builder, MVSL_OP_VAR, place_of(type), 0, NULL), "name", name);
}

MlirValue mvsl_build_field(MvslBuilder *builder, MlirValue base, int field) {
  MlirType type = place_of(mvsl_field_type(mvsl_held_type(base), field));
  return with_attribute(mvsl_build(builder, MVSL_OP_FIELD, type, 1, &base), "field",
                        int_attribute(builder, field));
}

MlirValue mvsl_build_element(MvslBuilder *builder, MlirValue base, MlirValue index) {
  MlirType type = place_of(mvsl_inner_type(mvsl_held_type(base)));
  return MVSL_BUILD_VALUE(builder, MVSL_OP_ELEMENT, type, base, index);
}

MlirValue mvsl_build_inside(MvslBuilder *builder, MlirValue base, MlirType type) {
  bool is_any = mvsl_shape(mvsl_held_type(base)) == MVSL_SHAPE_ANY;
  return MVSL_BUILD_VALUE(builder, is_any ? MVSL_OP_PAYLOAD : MVSL_OP_ENVIRONMENT, place_of(type),
                          base);
}

MlirValue mvsl_build_step(MvslBuilder *builder, MlirValue base, const MvslPath *path) {
  if (path->step == MVSL_STEP_FIELD)
    return mvsl_build_field(builder, base, (int)path->number);
  if (path->step == MVSL_STEP_INSIDE)
    return mvsl_build_inside(builder, base, path->type);
  // Equal constants are one path, whose own constant may not be in scope here.
  return mvsl_build_element(builder, base,
                            path->has_constant_index ? mvsl_build_int(builder, path->number)
                                                     : path->index);
}

MlirValue mvsl_build_path(MvslBuilder *builder, const MvslPath *path) {
  return path->parent ? mvsl_build_step(builder, mvsl_build_path(builder, path->parent), path)
                      : path->root->value;
}

MlirValue mvsl_build_transfer(MvslBuilder *builder, MvslOpKind kind, MlirValue source,
                              MlirAttribute name) {
  return with_attribute(mvsl_build(builder, kind, mvsl_held_type(source), 1, &source), "name",
                        name);
}

MlirValue mvsl_build_count(MvslBuilder *builder, MlirValue array) {
  return MVSL_BUILD_VALUE(builder, MVSL_OP_COUNT, mvsl_int_type(builder->context), array);
}

MlirValue mvsl_build_empty(MvslBuilder *builder, MlirType type) {
  return mvsl_result(mvsl_build(builder, MVSL_OP_EMPTY, type, 0, NULL));
}

MlirValue mvsl_build_filler(MvslBuilder *builder, MlirType type) {
  MlirValue filler = mvsl_build_empty(builder, type);
  bool may_have_closure = mvsl_shape(type) == MVSL_SHAPE_CLOSURE ||
                          (mvsl_shape(type) == MVSL_SHAPE_STRUCT && !mvsl_is_trivial(type));
  if (may_have_closure)
    mvsl_set_attribute(mvsl_definition(filler), "uncalled", mlirUnitAttrGet(builder->context));
  return filler;
}

MlirOperation mvsl_build_call(MvslBuilder *builder, MlirAttribute callee, MlirType result,
                              int argument_count, const MlirValue *arguments) {
  MlirOperation call = mvsl_build(builder, MVSL_OP_CALL, result, argument_count, arguments);
  mvsl_set_attribute(call, "callee",
                     mlirFlatSymbolRefAttrGet(builder->context, mlirStringAttrGetValue(callee)));
  return call;
}

MlirOperation mvsl_build_if(MvslBuilder *builder, MlirValue condition, MlirType result) {
  return insert(builder, mvsl_op_name(MVSL_OP_IF), result, 1, &condition, 2);
}

MlirOperation mvsl_build_while(MvslBuilder *builder) {
  return insert(builder, mvsl_op_name(MVSL_OP_WHILE), MVSL_NO_TYPE, 0, NULL, 2);
}

void mvsl_build_yield(MvslBuilder *builder, MlirValue value) {
  mvsl_build(builder, MVSL_OP_YIELD, MVSL_NO_TYPE, value.ptr ? 1 : 0, &value);
}

MlirOperation mvsl_build_function(MvslBuilder *builder, MlirAttribute name, MlirType type,
                                  const MlirAttribute *attributes, bool is_public) {
  MlirOperation op = insert(builder, mvsl_op_name(MVSL_OP_FUNC), MVSL_NO_TYPE, 0, NULL, 1);
  mvsl_set_attribute(op, "sym_name", name);
  mvsl_set_attribute(op, "function_type", mlirTypeAttrGet(type));
  if (!is_public)
    mvsl_set_attribute(op, "sym_visibility", mvsl_name(builder->context, "private"));
  intptr_t count = mlirFunctionTypeGetNumInputs(type);
  if (count)
    mvsl_set_attribute(op, "arg_attrs", mlirArrayAttrGet(builder->context, count, attributes));
  for (intptr_t i = 0; i < count; i++)
    mlirBlockAddArgument(mvsl_block(op, 0), mlirFunctionTypeGetInput(type, i), builder->location);
  return op;
}

MvslBuilder mvsl_end_arms(MlirOperation branch) {
  for (int arm = 0; arm < 2; arm++) {
    MvslBuilder inside = mvsl_inside(branch, arm);
    mvsl_build_yield(&inside, MVSL_NO_VALUE);
  }
  return mvsl_inside(branch, 0);
}

MvslBuilder mvsl_build_when(MvslBuilder *builder, MlirValue condition) {
  return mvsl_end_arms(mvsl_build_if(builder, condition, MVSL_NO_TYPE));
}
