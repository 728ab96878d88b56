// What a function must be made of before its ownership can be judged: the ops and types that the
// passes and the lowering know, and calls and closures that agree with their code.
#include "dialect/body.h"
#include "dialect/claims.h"
#include "dialect/report.h"
#include "dialect/verify.h"

// Source programs nest far less. This bounds the recursion of everything that walks IR.
enum { DEEPEST_NESTING = 100000 };

static bool has_only_numbers(MlirOperation op) {
  for (int i = 0; i < mvsl_operand_count(op); i++)
    if (!mvsl_is_number_type(mlirValueGetType(mvsl_operand(op, i))))
      return false;
  for (intptr_t i = 0; i < mlirOperationGetNumResults(op); i++)
    if (!mvsl_is_number_type(mlirValueGetType(mlirOperationGetResult(op, i))))
      return false;
  return true;
}

static bool verify_call(MlirOperation op, const MvslFunction *callee) {
  MlirType type = mvsl_function_type(callee);
  bool agrees = mvsl_operand_count(op) == callee->parameter_count &&
                mlirOperationGetNumResults(op) == mlirFunctionTypeGetNumResults(type);
  for (int i = 0; agrees && i < callee->parameter_count; i++)
    agrees =
        mlirTypeEqual(mlirValueGetType(mvsl_operand(op, i)), mlirFunctionTypeGetInput(type, i));
  if (agrees && mlirOperationGetNumResults(op))
    agrees = mlirTypeEqual(mlirValueGetType(mvsl_result(op)), mlirFunctionTypeGetResult(type, 0));
  return agrees || mvsl_op_error(op, "does not have the type of its callee");
}

static bool verify_closure(MlirOperation op, const MvslFunction *code) {
  bool is_test = mvsl_kind(op) == MVSL_OP_HAS_CODE;
  MlirType signature =
      mvsl_inner_type(mvsl_held_type(is_test ? mvsl_operand(op, 0) : mvsl_result(op)));
  MlirType type = mvsl_function_type(code);
  int count = (int)mlirFunctionTypeGetNumInputs(signature);
  MlirType environment =
      mvsl_operand_count(op) ? mlirValueGetType(mvsl_operand(op, 0)) : MVSL_NO_TYPE;
  if (is_test)
    environment =
        code->parameter_count > count ? mlirFunctionTypeGetInput(type, count) : MVSL_NO_TYPE;
  bool agrees =
      code->parameter_count == count + (environment.ptr != NULL) &&
      mlirFunctionTypeGetNumResults(type) == 1 &&
      mlirTypeEqual(mlirFunctionTypeGetResult(type, 0), mlirFunctionTypeGetResult(signature, 0));
  for (int i = 0; agrees && i < code->parameter_count; i++) {
    MlirType expected = i < count ? mlirFunctionTypeGetInput(signature, i) : environment;
    agrees = mlirTypeEqual(mlirFunctionTypeGetInput(type, i), expected) &&
             code->conventions[i] != MVSL_OWNED;
  }
  return agrees || mvsl_op_error(op, "needs code that takes the closure's parameters and then its "
                                     "environment, owns none of them, and gives its result");
}

static bool verify_block(const MvslModule *module, MlirBlock block, int depth);

static bool verify_member(const MvslModule *module, MlirOperation op, int depth) {
  MvslOpKind kind = mvsl_kind(op);
  if (kind == MVSL_OP_FOREIGN || kind == MVSL_OP_FUNC)
    return mvsl_op_error(op, "is not supported in MVSL code");
  if (mvsl_names_function(kind)) {
    const MvslFunction *callee = mvsl_callee(module, op);
    if (!callee)
      return mvsl_op_error(op, "names a function that the module lacks");
    return kind == MVSL_OP_CALL ? verify_call(op, callee) : verify_closure(op, callee);
  }
  if (kind == MVSL_OP_ARITHMETIC || kind == MVSL_OP_CONSTANT)
    return has_only_numbers(op) || mvsl_op_error(op, "is supported on i64, f64 and i1 only");
  if (!mvsl_has_trait(kind, MVSL_HAS_REGIONS))
    return true;
  if (!has_only_numbers(op))
    return mvsl_op_error(op, "may carry only i64, f64 and i1: pass other values in an mvsl.var");
  if (depth == DEEPEST_NESTING)
    return mvsl_op_error(op, "nests deeper than the limit of %d", DEEPEST_NESTING);
  return verify_block(module, mvsl_block(op, 0), depth + 1) &&
         verify_block(module, mvsl_block(op, 1), depth + 1);
}

static bool verify_block(const MvslModule *module, MlirBlock block, int depth) {
  if (!block.ptr)
    return true;
  MVSL_EACH_OP (op, block) {
    if (!verify_member(module, op, depth))
      return false;
  }
  return true;
}

static bool verify_parameter(const MvslFunction *function, int index) {
  MlirType type = mlirFunctionTypeGetInput(mvsl_function_type(function), index);
  if (!mvsl_is_value_type(type) && !mvsl_is_place_type(type))
    return mvsl_op_error(function->op, "has a parameter %d that is no MVSL value or place", index);
  MlirAttribute stated = mvsl_parameter_attribute(function, index, MVSL_CONVENTION);
  MlirStringRef taken = mvsl_string(mvsl_convention_name(function->conventions[index]));
  if (!stated.ptr ||
      (mlirAttributeIsAString(stated) && mlirStringRefEqual(mlirStringAttrGetValue(stated), taken)))
    return true;
  return mvsl_op_error(function->op,
                       "has a wrong convention on parameter %d: a place is \"inout\", and a "
                       "value \"borrowed\" or \"owned\"",
                       index);
}

static bool verify_signature(const MvslFunction *function) {
  for (int i = 0; i < function->parameter_count; i++)
    if (!verify_parameter(function, i))
      return false;
  MlirType type = mvsl_function_type(function);
  intptr_t results = mlirFunctionTypeGetNumResults(type);
  if (results > 1 || (results && !mvsl_is_value_type(mlirFunctionTypeGetResult(type, 0))))
    return mvsl_op_error(function->op, "must give one MVSL value, or none");
  MlirBlock block = mvsl_block(function->op, 0);
  if (!block.ptr || mlirBlockGetNextInRegion(block).ptr)
    return mvsl_op_error(function->op, "must have a body of one block");
  return true;
}

bool mvsl_verify_structure(MvslFunction *function) {
  return verify_signature(function) && mvsl_verify_claims(function) &&
         verify_block(function->module, mvsl_block(function->op, 0), 0);
}

static bool is_ours(MlirType type) {
  return mvsl_shape(type) != MVSL_SHAPE_FOREIGN && !mvsl_is_number_type(type);
}

static MlirWalkResult find_ours(MlirOperation op, void *found) {
  MvslOpKind kind = mvsl_kind(op);
  bool is_found = !mvsl_has_trait(kind, MVSL_UPSTREAM);
  if (kind == MVSL_OP_FUNC) {
    MlirType type = mlirTypeAttrGetValue(mvsl_attribute(op, "function_type"));
    for (intptr_t i = 0; i < mlirFunctionTypeGetNumInputs(type); i++)
      is_found |= is_ours(mlirFunctionTypeGetInput(type, i));
  }
  for (intptr_t i = 0; i < mlirOperationGetNumResults(op); i++)
    is_found |= is_ours(mlirValueGetType(mlirOperationGetResult(op, i)));
  *(bool *)found = is_found;
  return is_found ? MlirWalkResultInterrupt : MlirWalkResultAdvance;
}

bool mvsl_verify_module(MvslModule *module, bool skip_foreign) {
  bool has_ours = false;
  if (skip_foreign)
    mlirOperationWalk(module->op, find_ours, &has_ours, MlirWalkPreOrder);
  if (skip_foreign && !has_ours)
    return true;
  MVSL_EACH_OP (op, mvsl_block(module->op, 0)) {
    if (mvsl_kind(op) != MVSL_OP_FUNC)
      return mvsl_op_error(op, "is not supported here: a module of MVSL code holds only functions");
  }
  MVSL_EACH (function, module->functions) {
    if (!verify_signature(function))
      return false;
  }
  MVSL_EACH (function, module->functions) {
    if (!mvsl_verify_structure(function) || !mvsl_verify_ownership(function))
      return false;
  }
  return true;
}

bool mvsl_verify_from_function(MlirOperation function) {
  MlirOperation parent = mlirOperationGetParentOperation(function);
  if (mlirModuleIsNull(mlirModuleFromOperation(parent)))
    return true;
  MlirOperation first = mlirBlockGetFirstOperation(mvsl_block(parent, 0));
  while (mvsl_kind(first) != MVSL_OP_FUNC)
    first = mlirOperationGetNextInBlock(first);
  if (!mlirOperationEqual(first, function))
    return true;
  MvslModule *module = mvsl_module_open(parent);
  bool is_valid = mvsl_verify_module(module, true);
  mvsl_module_close(module);
  return is_valid;
}
