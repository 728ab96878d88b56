#include "dialect/build.h"

#include "dialect/arguments.h"

enum { LAST_CMPI = 9, LAST_CMPF = 15 }; // of the predicates

MvslBuilder mvsl_before(MlirOperation op) {
  MVSL_CHECK(op);
  return (MvslBuilder){mlirOperationGetContext(op), mlirOperationGetBlock(op), op,
                       mlirOperationGetLocation(op)};
}

MvslBuilder mvsl_after(MlirOperation op) {
  MVSL_CHECK(op);
  MvslBuilder builder = mvsl_before(op);
  builder.before = mlirOperationGetNextInBlock(op);
  return builder;
}

MvslBuilder mvsl_inside(MlirOperation op, int region) {
  MVSL_REQUIRE_OP(op);
  MVSL_REQUIRE_OF(op, region >= 0 && region < mlirOperationGetNumRegions(op), "it has no region %d",
                  region);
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

static void check_operands(const char *function, int count, const MlirValue *operands) {
  if (count < 0 || (count && !operands))
    mvsl_misuse(function, MVSL_NO_OP, "the operands are missing");
  for (int i = 0; i < count; i++)
    MVSL_CHECK_FOR(function, operands[i]);
}

static void check_value_type(const char *function, MlirType type) {
  MVSL_CHECK_FOR(function, type);
  MvslArena arena = {0};
  if (!mvsl_is_value_type(type))
    mvsl_misuse(function, MVSL_NO_OP, "no place can hold %s", mvsl_type_text(&arena, type));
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
  MVSL_CHECK(builder);
  check_operands(__func__, operand_count, operands);
  MVSL_REQUIRE_OF(builder->before,
                  mvsl_op_name(kind) && kind != MVSL_OP_FUNC &&
                      !mvsl_has_trait(kind, MVSL_HAS_REGIONS),
                  "`kind` is no op of the table, or has regions");
  return insert(builder, mvsl_op_name(kind), result, operand_count, operands, 0);
}

MlirType mvsl_int_type(MlirContext context) {
  MVSL_CHECK(context.ptr);
  return mlirIntegerTypeGet(context, 64);
}

MlirType mvsl_bit_type(MlirContext context) {
  MVSL_CHECK(context.ptr);
  return mlirIntegerTypeGet(context, 1);
}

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
  MVSL_CHECK(builder);
  return build_constant(builder, int_attribute(builder, value));
}

MlirValue mvsl_build_float(MvslBuilder *builder, double value) {
  MVSL_CHECK(builder);
  return build_constant(
      builder, mlirFloatAttrDoubleGet(builder->context, mlirF64TypeGet(builder->context), value));
}

MlirValue mvsl_build_bit(MvslBuilder *builder, bool value) {
  MVSL_CHECK(builder);
  return build_constant(builder, mlirBoolAttrGet(builder->context, value));
}

MlirValue mvsl_build_arithmetic(MvslBuilder *builder, MvslArithmetic kind, MlirType result,
                                int operand_count, const MlirValue *operands) {
  MVSL_CHECK(builder, result);
  check_operands(__func__, operand_count, operands);
  for (int i = 0; i < operand_count; i++)
    MVSL_REQUIRE_OF(mvsl_definition(operands[i]),
                    mvsl_is_number_type(mlirValueGetType(operands[i])), "operand %d is no number",
                    i);
  return mvsl_result(
      insert(builder, mvsl_arithmetic_name(kind), result, operand_count, operands, 0));
}

MlirValue mvsl_build_compare(MvslBuilder *builder, int predicate, MlirValue left, MlirValue right) {
  MVSL_CHECK(builder, left, right);
  MlirType type = mlirValueGetType(left);
  MVSL_REQUIRE_OF(mvsl_definition(left),
                  mvsl_is_number_type(type) && mlirTypeEqual(type, mlirValueGetType(right)),
                  "`left` and `right` are not numbers of one type");
  bool is_float = mvsl_shape(mlirValueGetType(left)) == MVSL_SHAPE_FLOAT;
  MVSL_REQUIRE(predicate >= 0 && predicate <= (is_float ? LAST_CMPF : LAST_CMPI),
               "`predicate` is out of range");
  MlirValue result =
      mvsl_build_arithmetic(builder, is_float ? MVSL_CMPF : MVSL_CMPI,
                            mvsl_bit_type(builder->context), MVSL_VALUES(left, right));
  return with_attribute(mvsl_definition(result), "predicate", int_attribute(builder, predicate));
}

static MlirType place_of(MlirType type) { return mvsl_outer_type(MVSL_SHAPE_PLACE, type); }

MlirValue mvsl_build_var(MvslBuilder *builder, MlirType type, MlirAttribute name) {
  MVSL_CHECK(builder);
  check_value_type(__func__, type);
  if (name.ptr)
    MVSL_CHECK(name);
  return with_attribute(mvsl_build(builder, MVSL_OP_VAR, place_of(type), 0, NULL), "name", name);
}

MlirValue mvsl_build_field(MvslBuilder *builder, MlirValue base, int field) {
  MVSL_CHECK(builder, base);
  MVSL_CHECK_HOLDS(base, MVSL_SHAPE_STRUCT);
  MVSL_REQUIRE_OF(mvsl_definition(base),
                  field >= 0 && field < mvsl_field_count(mvsl_held_type(base)),
                  "the struct has no field %d", field);
  MlirType type = place_of(mvsl_field_type(mvsl_held_type(base), field));
  return with_attribute(mvsl_build(builder, MVSL_OP_FIELD, type, 1, &base), "field",
                        int_attribute(builder, field));
}

MlirValue mvsl_build_element(MvslBuilder *builder, MlirValue base, MlirValue index) {
  MVSL_CHECK(builder, base, index);
  MVSL_CHECK_HOLDS(base, MVSL_SHAPE_ARRAY);
  MVSL_CHECK_IS(index, MVSL_SHAPE_INT);
  MlirType type = place_of(mvsl_inner_type(mvsl_held_type(base)));
  return MVSL_BUILD_VALUE(builder, MVSL_OP_ELEMENT, type, base, index);
}

MlirValue mvsl_build_inside(MvslBuilder *builder, MlirValue base, MlirType type) {
  MVSL_CHECK(builder, base);
  check_value_type(__func__, type);
  bool is_any = mvsl_shape(mvsl_held_type(base)) == MVSL_SHAPE_ANY;
  if (!is_any)
    MVSL_CHECK_HOLDS(base, MVSL_SHAPE_CLOSURE);
  return MVSL_BUILD_VALUE(builder, is_any ? MVSL_OP_PAYLOAD : MVSL_OP_ENVIRONMENT, place_of(type),
                          base);
}

MlirValue mvsl_build_step(MvslBuilder *builder, MlirValue base, const MvslPath *path) {
  MVSL_CHECK(builder, base, path);
  MVSL_REQUIRE_OF(mvsl_definition(base),
                  path->parent && mlirTypeEqual(mvsl_held_type(base), path->parent->type),
                  "`path` has no step that can be taken from `base`");
  if (path->step == MVSL_STEP_FIELD)
    return mvsl_build_field(builder, base, (int)path->number);
  if (path->step == MVSL_STEP_INSIDE)
    return mvsl_build_inside(builder, base, path->type);
  MVSL_REQUIRE(path->index.ptr, "`path` stands for every element");
  // Equal constants are one path, whose own constant may not be in scope here.
  return mvsl_build_element(builder, base,
                            path->has_constant_index ? mvsl_build_int(builder, path->number)
                                                     : path->index);
}

MlirValue mvsl_build_path(MvslBuilder *builder, const MvslPath *path) {
  MVSL_CHECK(builder, path);
  return path->parent ? mvsl_build_step(builder, mvsl_build_path(builder, path->parent), path)
                      : path->root->value;
}

MlirValue mvsl_build_transfer(MvslBuilder *builder, MvslOpKind kind, MlirValue source,
                              MlirAttribute name) {
  MVSL_CHECK(builder, source);
  if (name.ptr)
    MVSL_CHECK(name);
  MVSL_REQUIRE_OF(mvsl_definition(source), mvsl_has_trait(kind, MVSL_TRANSFERS),
                  "`kind` is no load, copy, move, take or borrow");
  return with_attribute(mvsl_build(builder, kind, mvsl_held_type(source), 1, &source), "name",
                        name);
}

MlirValue mvsl_build_count(MvslBuilder *builder, MlirValue array) {
  MVSL_CHECK(builder, array);
  MVSL_CHECK_HOLDS(array, MVSL_SHAPE_ARRAY);
  return MVSL_BUILD_VALUE(builder, MVSL_OP_COUNT, mvsl_int_type(builder->context), array);
}

MlirValue mvsl_build_empty(MvslBuilder *builder, MlirType type) {
  MVSL_CHECK(builder);
  check_value_type(__func__, type);
  return mvsl_result(mvsl_build(builder, MVSL_OP_EMPTY, type, 0, NULL));
}

MlirValue mvsl_build_filler(MvslBuilder *builder, MlirType type) {
  MVSL_CHECK(builder);
  check_value_type(__func__, type);
  MlirValue filler = mvsl_build_empty(builder, type);
  bool may_have_closure = mvsl_shape(type) == MVSL_SHAPE_CLOSURE ||
                          (mvsl_shape(type) == MVSL_SHAPE_STRUCT && !mvsl_is_trivial(type));
  if (may_have_closure)
    mvsl_set_attribute(mvsl_definition(filler), "uncalled", mlirUnitAttrGet(builder->context));
  if (!mvsl_is_trivial(type))
    mvsl_set_attribute(mvsl_definition(filler), "unread", mlirUnitAttrGet(builder->context));
  return filler;
}

MlirOperation mvsl_build_call(MvslBuilder *builder, MlirAttribute callee, MlirType result,
                              int argument_count, const MlirValue *arguments) {
  MVSL_CHECK(builder, callee);
  check_operands(__func__, argument_count, arguments);
  MlirOperation call = mvsl_build(builder, MVSL_OP_CALL, result, argument_count, arguments);
  mvsl_set_attribute(call, "callee",
                     mlirFlatSymbolRefAttrGet(builder->context, mlirStringAttrGetValue(callee)));
  return call;
}

MlirOperation mvsl_build_if(MvslBuilder *builder, MlirValue condition, MlirType result) {
  MVSL_CHECK(builder, condition);
  MVSL_CHECK_IS(condition, MVSL_SHAPE_BIT);
  return insert(builder, mvsl_op_name(MVSL_OP_IF), result, 1, &condition, 2);
}

MlirOperation mvsl_build_while(MvslBuilder *builder) {
  MVSL_CHECK(builder);
  return insert(builder, mvsl_op_name(MVSL_OP_WHILE), MVSL_NO_TYPE, 0, NULL, 2);
}

void mvsl_build_yield(MvslBuilder *builder, MlirValue value) {
  MVSL_CHECK(builder);
  mvsl_build(builder, MVSL_OP_YIELD, MVSL_NO_TYPE, value.ptr ? 1 : 0, &value);
}

MlirOperation mvsl_build_function(MvslBuilder *builder, MlirAttribute name, MlirType type,
                                  const MlirAttribute *attributes, bool is_public) {
  MVSL_CHECK(builder, name, type);
  MVSL_REQUIRE(mlirTypeIsAFunction(type), "`type` is no function type");
  for (intptr_t i = 0; i < mlirFunctionTypeGetNumInputs(type); i++)
    MVSL_REQUIRE(attributes && attributes[i].ptr, "a parameter has no attributes");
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
  MVSL_CHECK(branch);
  MVSL_REQUIRE_OF(branch, mvsl_kind(branch) == MVSL_OP_IF && !mlirOperationGetNumResults(branch),
                  "it is no scf.if without results");
  for (int arm = 0; arm < 2; arm++) {
    MvslBuilder inside = mvsl_inside(branch, arm);
    MVSL_REQUIRE_OF(branch, !mlirBlockGetTerminator(inside.block).ptr, "an arm is ended already");
    mvsl_build_yield(&inside, MVSL_NO_VALUE);
  }
  return mvsl_inside(branch, 0);
}

MvslBuilder mvsl_build_when(MvslBuilder *builder, MlirValue condition) {
  MVSL_CHECK(builder, condition);
  MVSL_CHECK_IS(condition, MVSL_SHAPE_BIT);
  return mvsl_end_arms(mvsl_build_if(builder, condition, MVSL_NO_TYPE));
}
