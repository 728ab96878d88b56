// The type rules of single ops, beyond the operand constraints in Ops.td.
#include "dialect/claims.h"
#include "dialect/cost_indices.h"
#include "dialect/counters.h"
#include "dialect/report.h"
#include "dialect/sizes.h"
#include "dialect/verify.h"

static bool expect_type(MlirOperation op, const char *what, MlirType found, MlirType expected) {
  if (mlirTypeEqual(found, expected))
    return true;
  MvslArena arena = {0};
  mvsl_op_error(op, "expects %s of type %s, but found %s", what, mvsl_type_text(&arena, expected),
                mvsl_type_text(&arena, found));
  mvsl_arena_release(&arena);
  return false;
}

static bool expect_shape(MlirOperation op, MlirType found, MvslShape shape) {
  static const char *const names[] = {[MVSL_SHAPE_ARRAY] = "an array",
                                      [MVSL_SHAPE_STRUCT] = "a struct",
                                      [MVSL_SHAPE_CLOSURE] = "a closure",
                                      [MVSL_SHAPE_ANY] = "an Any"};
  if (mvsl_shape(found) == shape)
    return true;
  MvslArena arena = {0};
  mvsl_op_error(op, "expects %s, but found %s", names[shape], mvsl_type_text(&arena, found));
  mvsl_arena_release(&arena);
  return false;
}

static MlirType operand_type(MlirOperation op, int index) {
  return mvsl_held_type(mvsl_operand(op, index));
}

static MlirType result_type(MlirOperation op) { return mvsl_held_type(mvsl_result(op)); }

static bool expect_element(MlirOperation op, MlirType array, MlirType element) {
  return expect_shape(op, array, MVSL_SHAPE_ARRAY) &&
         expect_type(op, "an element", element, mvsl_inner_type(array));
}

static bool expect_non_trivial(MlirOperation op, MlirType type) {
  return !mvsl_is_trivial(type) ||
         mvsl_op_error(op, "is not for trivial values, which need no copy, move or destroy");
}

static bool expect_boxable(MlirOperation op, MlirType type) {
  return (mvsl_is_value_type(type) && mvsl_shape(type) != MVSL_SHAPE_ANY) ||
         mvsl_op_error(op, "needs a type that an Any can hold: any value but an Any");
}

static bool verify_field(MlirOperation op) {
  MlirType base = operand_type(op, 0);
  if (!expect_shape(op, base, MVSL_SHAPE_STRUCT))
    return false;
  int64_t field = mvsl_int_attribute(op, "field");
  if (field < 0 || field >= mvsl_field_count(base))
    return mvsl_op_error(op, "names field %lld of a struct that has %d", (long long)field,
                         mvsl_field_count(base));
  return expect_type(op, "a field", result_type(op), mvsl_field_type(base, (int)field));
}

// For an op whose operands from `base` on are a flat array and indices, and that reaches a `part`.
static bool verify_steps(MlirOperation op, int base, MlirType part) {
  MlirAttribute steps = mvsl_attribute(op, "steps");
  intptr_t count = mlirDenseArrayGetNumElements(steps);
  if (!count || mlirDenseI64ArrayGetElement(steps, 0) != MVSL_BY_INDEX)
    return mvsl_op_error(op, "needs -1 as its first step");
  MlirType type = operand_type(op, base);
  int indices = 0;
  for (intptr_t i = 0; i < count; i++) {
    int64_t step = mlirDenseI64ArrayGetElement(steps, i);
    if (step == MVSL_BY_INDEX && !mvsl_is_flat(type))
      return mvsl_op_error(op, "has an index at step %d, where there is no flat array", (int)i);
    if (mvsl_shape(type) != MVSL_SHAPE_STRUCT || step < MVSL_BY_INDEX ||
        step >= mvsl_field_count(type))
      return mvsl_op_error(op, "names no field at step %d", (int)i);
    indices += step == MVSL_BY_INDEX;
    type = mvsl_field_type(type, step == MVSL_BY_INDEX ? 0 : (int)step);
  }
  if (indices != mvsl_operand_count(op) - base - 1)
    return mvsl_op_error(op, "expects %d indices, but found %d", indices,
                         mvsl_operand_count(op) - base - 1);
  return expect_type(op, "a part", part, type);
}

static bool verify_struct(MlirOperation op) {
  MlirType type = result_type(op);
  if (!expect_shape(op, type, MVSL_SHAPE_STRUCT))
    return false;
  if (mvsl_operand_count(op) != mvsl_field_count(type))
    return mvsl_op_error(op, "expects %d fields, but found %d", mvsl_field_count(type),
                         mvsl_operand_count(op));
  for (int i = 0; i < mvsl_operand_count(op); i++)
    if (!expect_type(op, "a field", operand_type(op, i), mvsl_field_type(type, i)))
      return false;
  return true;
}

static bool verify_array(MlirOperation op) {
  bool has_spare = mvsl_kind(op) == MVSL_OP_REFILL;
  int count = mvsl_operand_count(op) - has_spare;
  for (int i = 0; i < count; i++)
    if (!expect_element(op, result_type(op), operand_type(op, i)))
      return false;
  return expect_shape(op, result_type(op), MVSL_SHAPE_ARRAY) &&
         (!has_spare || expect_type(op, "a spare", operand_type(op, count), result_type(op)));
}

static bool verify_repeat(MlirOperation op) {
  enum { MOST_ON_STACK = 1 << 16 };
  bool has_spare = mvsl_operand_count(op) > 2;
  int64_t count = 0;
  if (mvsl_has_attribute(op, "stack") &&
      (has_spare || !mvsl_is_constant(mvsl_operand(op, 1), &count) || count < 1 ||
       count > MOST_ON_STACK))
    return mvsl_op_error(op, "on the stack needs a constant count from 1 to %d, and no spare",
                         MOST_ON_STACK);
  return expect_element(op, result_type(op), operand_type(op, 0)) &&
         (!has_spare || expect_type(op, "a spare", operand_type(op, 2), result_type(op)));
}

static bool verify_apply(MlirOperation op) {
  if (!expect_shape(op, operand_type(op, 0), MVSL_SHAPE_CLOSURE))
    return false;
  MlirType signature = mvsl_inner_type(operand_type(op, 0));
  int count = (int)mlirFunctionTypeGetNumInputs(signature);
  if (mvsl_operand_count(op) - 1 != count)
    return mvsl_op_error(op, "expects %d arguments, but found %d", count,
                         mvsl_operand_count(op) - 1);
  for (int i = 0; i < count; i++)
    if (!expect_type(op, "an argument", mlirValueGetType(mvsl_operand(op, i + 1)),
                     mlirFunctionTypeGetInput(signature, i)))
      return false;
  return expect_type(op, "a result", result_type(op), mlirFunctionTypeGetResult(signature, 0));
}

// Lists can share parts through aliases, so each is checked once for each type.
typedef struct Checked {
  MvslArena arena;
  MvslMap lists;
} Checked;

static bool is_constant_of(Checked *checked, MlirAttribute value, MlirType type) {
  MvslShape shape = mvsl_shape(type);
  if (shape == MVSL_SHAPE_INT || shape == MVSL_SHAPE_FLOAT)
    return (mlirAttributeIsAInteger(value) || mlirAttributeIsAFloat(value)) &&
           mlirTypeEqual(mlirAttributeGetType(value), type);
  if ((shape != MVSL_SHAPE_ARRAY && shape != MVSL_SHAPE_STRUCT) || !mlirAttributeIsAArray(value))
    return false;
  int count = (int)mlirArrayAttrGetNumElements(value);
  if (shape == MVSL_SHAPE_STRUCT && count != mvsl_field_count(type))
    return false;
  void **slot =
      mvsl_map_slot_pair(&checked->arena, &checked->lists, value.ptr, (uintptr_t)type.ptr);
  if (*slot)
    return true;
  *slot = checked;
  for (int i = 0; i < count; i++) {
    MlirType part = shape == MVSL_SHAPE_ARRAY ? mvsl_inner_type(type) : mvsl_field_type(type, i);
    if (!is_constant_of(checked, mlirArrayAttrGetElement(value, i), part))
      return false;
  }
  return true;
}

static bool verify_static(MlirOperation op) {
  if (!expect_shape(op, result_type(op), MVSL_SHAPE_ARRAY))
    return false;
  Checked checked = {0};
  bool is_valid = is_constant_of(&checked, mvsl_attribute(op, "value"), result_type(op));
  mvsl_arena_release(&checked.arena);
  return is_valid || mvsl_op_error(op, "has a value that is not of its type");
}

static bool verify_intern(MlirOperation op) {
  if (!mvsl_can_intern(operand_type(op, 0)))
    return mvsl_op_error(op, "expects an array of trivial elements of 1 to %d words",
                         MVSL_LARGEST_INTERNED);
  if (mvsl_int_attribute(op, "least") < 1)
    return mvsl_op_error(op, "expects a `least` of 1 or more");
  return expect_type(op, "a result", result_type(op), operand_type(op, 0));
}

bool mvsl_verify_op(MlirOperation op) {
  // Ownership is verified from the functions, so a module that has none would escape it.
  MlirOperation parent = mlirOperationGetParentOperation(op);
  if (parent.ptr && !mlirModuleIsNull(mlirModuleFromOperation(parent)))
    return mvsl_op_error(op, "must be inside a function");
  switch (mvsl_kind(op)) {
  case MVSL_OP_FIELD:
    return verify_field(op);
  case MVSL_OP_ELEMENT:
  case MVSL_OP_POP:
    return expect_element(op, operand_type(op, 0), result_type(op));
  case MVSL_OP_ENVIRONMENT:
  case MVSL_OP_HAS_CODE:
    return expect_shape(op, operand_type(op, 0), MVSL_SHAPE_CLOSURE);
  case MVSL_OP_PAYLOAD:
    return expect_shape(op, operand_type(op, 0), MVSL_SHAPE_ANY) &&
           expect_boxable(op, result_type(op));
  case MVSL_OP_LOAD:
    if (!mvsl_is_trivial(operand_type(op, 0)))
      return mvsl_op_error(op, "is for trivial values only: copy, move or borrow this one");
    return expect_type(op, "a result", result_type(op), operand_type(op, 0));
  case MVSL_OP_STORE:
    return expect_type(op, "a value", operand_type(op, 0), operand_type(op, 1));
  case MVSL_OP_LOAD_AT:
    return verify_steps(op, 0, result_type(op));
  case MVSL_OP_STORE_AT:
    return verify_steps(op, 1, operand_type(op, 0));
  case MVSL_OP_COPY:
  case MVSL_OP_MOVE:
  case MVSL_OP_TAKE:
  case MVSL_OP_BORROW:
    return expect_non_trivial(op, operand_type(op, 0)) &&
           expect_type(op, "a result", result_type(op), operand_type(op, 0));
  case MVSL_OP_DESTROY:
    return expect_non_trivial(op, operand_type(op, 0));
  case MVSL_OP_MAKE_UNIQUE:
    return expect_shape(op, operand_type(op, 0), MVSL_SHAPE_ARRAY) &&
           (mvsl_operand_count(op) == 1 ||
            expect_type(op, "a spare", operand_type(op, 1), operand_type(op, 0)));
  case MVSL_OP_ASSUME_UNIQUE:
  case MVSL_OP_IS_UNIQUE:
  case MVSL_OP_COUNT:
  case MVSL_OP_CHECK_INDEX:
    return expect_shape(op, operand_type(op, 0), MVSL_SHAPE_ARRAY);
  case MVSL_OP_ARRAY:
  case MVSL_OP_REFILL:
    return verify_array(op);
  case MVSL_OP_REPEAT:
    return verify_repeat(op);
  case MVSL_OP_RETIRE:
    return expect_shape(op, operand_type(op, 0), MVSL_SHAPE_ARRAY) &&
           expect_type(op, "a spare", operand_type(op, 1), operand_type(op, 0));
  case MVSL_OP_STATIC:
    return verify_static(op);
  case MVSL_OP_APPEND:
    return expect_element(op, operand_type(op, 1), operand_type(op, 0));
  case MVSL_OP_RESERVE:
    return expect_shape(op, operand_type(op, 1), MVSL_SHAPE_ARRAY);
  case MVSL_OP_STRUCT:
    return verify_struct(op);
  case MVSL_OP_CLOSURE:
    return expect_shape(op, result_type(op), MVSL_SHAPE_CLOSURE);
  case MVSL_OP_APPLY:
    return verify_apply(op);
  case MVSL_OP_BOX:
    return expect_boxable(op, operand_type(op, 0)) &&
           expect_shape(op, result_type(op), MVSL_SHAPE_ANY);
  case MVSL_OP_CHECK_CAST:
    return expect_shape(op, operand_type(op, 0), MVSL_SHAPE_ANY) &&
           expect_boxable(op, mlirTypeAttrGetValue(mvsl_attribute(op, "held")));
  case MVSL_OP_TALLY:
    return mvsl_counter_of(op) >= 0 ||
           mvsl_op_error(op, "adds to a counter that the module's '%s' does not list",
                         MVSL_ADDED_COUNTERS);
  case MVSL_OP_EQUAL:
    return expect_type(op, "a right operand", operand_type(op, 1), operand_type(op, 0));
  case MVSL_OP_INTERN:
    return verify_intern(op);
  case MVSL_OP_OPAQUE:
    return expect_type(op, "a result", result_type(op), operand_type(op, 0));
  case MVSL_OP_VAR:
  case MVSL_OP_EMPTY:
  case MVSL_OP_PRINT:
  case MVSL_OP_DIV:
  case MVSL_OP_REM:
  case MVSL_OP_INPUT:
  case MVSL_OP_CHECK_RANGE:
  case MVSL_OP_TO_INT:
  case MVSL_OP_UPTIME:
  case MVSL_OP_FOREIGN:
  case MVSL_OP_ARITHMETIC:
  case MVSL_OP_FUNC:
  case MVSL_OP_CALL:
  case MVSL_OP_RETURN:
  case MVSL_OP_IF:
  case MVSL_OP_WHILE:
  case MVSL_OP_CONDITION:
  case MVSL_OP_YIELD:
  case MVSL_OP_CONSTANT:
    return true;
  }
  return false;
}

bool mvsl_verify_parameter_attribute(MlirOperation op, MlirNamedAttribute attribute) {
  MlirStringRef name = mlirIdentifierStr(attribute.name);
  static const char *const known[] = {MVSL_CONVENTION, MVSL_NAME, MVSL_PREMISES, MVSL_SUMMARY};
  for (int i = 0; i < MVSL_COUNT(known); i++)
    if (mlirStringRefEqual(name, mvsl_string(known[i])))
      return true;
  return mvsl_op_error(
      op, "has the unknown attribute '%.*s' on a parameter, which takes '%s', '%s', '%s' and '%s'",
      (int)name.length, name.data, known[0], known[1], known[2], known[3]);
}

bool mvsl_verify_attribute(MlirOperation op, MlirNamedAttribute attribute) {
  MlirStringRef name = mlirIdentifierStr(attribute.name);
  if (mlirStringRefEqual(name, mvsl_string(MVSL_NOINLINE)) ||
      mlirStringRefEqual(name, mvsl_string(MVSL_VERSIONED)) ||
      mlirStringRefEqual(name, mvsl_string(MVSL_SUMMARY)) ||
      mlirStringRefEqual(name, mvsl_string(MVSL_NAME)))
    return true;
  bool is_of_profile = mlirStringRefEqual(name, mvsl_string(MVSL_COST_INDEX)) ||
                       mlirStringRefEqual(name, mvsl_string(MVSL_MAKER_INDEX));
  if (is_of_profile && mvsl_running()->pass)
    return true;
  if (mlirStringRefEqual(name, mvsl_string(MVSL_ADDED_COUNTERS)))
    return mvsl_verify_counters(op, attribute.attribute);
  static const char *const marks[] = {MVSL_MODULE_MARKS};
  for (int i = 0; i < MVSL_COUNT(marks); i++)
    if (mlirStringRefEqual(name, mvsl_string(marks[i])))
      return !mlirModuleIsNull(mlirModuleFromOperation(op)) ||
             mvsl_op_error(op, "has the attribute '%s', which is for a module", marks[i]);
  bool is_number = mlirAttributeIsAInteger(attribute.attribute) &&
                   mvsl_shape(mlirAttributeGetType(attribute.attribute)) == MVSL_SHAPE_INT;
  int64_t number = is_number ? mlirIntegerAttrGetValueInt(attribute.attribute) : -1;
  if (mlirStringRefEqual(name, mvsl_string(MVSL_GROWN)))
    return (number >= 0 && number <= INT32_MAX) ||
           mvsl_op_error(op, "needs a count of ops in its attribute '%s'", MVSL_GROWN);
  if (!mlirStringRefEqual(name, mvsl_string("mvsl.format")))
    return mvsl_op_error(op, "has the unknown attribute '%.*s'", (int)name.length, name.data);
  return (number >= 1 && number <= MVSL_IR_FORMAT) ||
         mvsl_op_error(op, "is in an IR format that this version cannot read: the newest is %d",
                       MVSL_IR_FORMAT);
}
