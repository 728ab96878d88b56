#include "passes/rewrites/parameters.h"

#include "dialect/build.h"
#include "dialect/claims.h"

// Makes the function's type, attributes and conventions follow its block, which has gained a last
// argument or has lost the one at `removed`.
static void follow_block(MvslFunction *function, int removed, bool keeps_result) {
  MvslModule *module = function->module;
  MlirBlock block = mvsl_block(function->op, 0);
  int count = (int)mlirBlockGetNumArguments(block);
  MvslArena arena = {0};
  MlirType *types = MVSL_NEW_ARRAY(&arena, MlirType, count);
  MlirAttribute *attributes = MVSL_NEW_ARRAY(&arena, MlirAttribute, count);
  MlirAttribute old_attributes = mvsl_attribute(function->op, "arg_attrs");
  MvslConvention *conventions = MVSL_NEW_ARRAY(&module->arena, MvslConvention, count);
  for (int i = 0; i < count; i++) {
    int old = i + (i >= removed);
    bool is_old = old < function->parameter_count;
    types[i] = mlirValueGetType(mlirBlockGetArgument(block, i));
    MvslConvention usual = mvsl_is_place_type(types[i]) ? MVSL_INOUT : MVSL_BORROWED;
    conventions[i] = is_old ? function->conventions[old] : usual;
    attributes[i] = is_old && old_attributes.ptr
                        ? mlirArrayAttrGetElement(old_attributes, old)
                        : mvsl_parameter_attributes(types[i], MVSL_NO_NAME, conventions[i]);
  }
  MlirType type = mvsl_function_type(function);
  intptr_t results = keeps_result ? mlirFunctionTypeGetNumResults(type) : 0;
  MlirType result = results ? mlirFunctionTypeGetResult(type, 0) : MVSL_NO_TYPE;
  type = mlirFunctionTypeGet(module->context, count, types, results, &result);
  mvsl_set_attribute(function->op, "function_type", mlirTypeAttrGet(type));
  mvsl_set_attribute(function->op, "arg_attrs",
                     mlirArrayAttrGet(module->context, count, attributes));
  function->conventions = conventions;
  function->parameter_count = count;
  mvsl_arena_release(&arena);
}

void mvsl_add_parameter(MvslFunction *function, MlirType type) {
  mlirBlockAddArgument(mvsl_block(function->op, 0), type, mlirOperationGetLocation(function->op));
  follow_block(function, INT32_MAX, true);
}

void mvsl_remove_parameter(MvslFunction *function, int index) {
  mlirBlockEraseArgument(mvsl_block(function->op, 0), (unsigned)index);
  follow_block(function, index, true);
}

void mvsl_remove_result(MvslFunction *function) {
  mlirOperationRemoveAttributeByName(function->op, mvsl_string(MVSL_SUMMARY));
  follow_block(function, INT32_MAX, false);
}
