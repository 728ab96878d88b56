#include "passes/rewrites/signatures.h"

#include "dialect/claims.h"

static void set_type(MvslFunction *function, MlirType result) {
  MvslModule *module = function->module;
  MlirType *inputs = MVSL_NEW_ARRAY(&module->arena, MlirType, function->parameter_count);
  for (int i = 0; i < function->parameter_count; i++)
    inputs[i] = mlirValueGetType(mvsl_parameter(function, i));
  mvsl_set_attribute(function->op, "function_type",
                     mlirTypeAttrGet(mlirFunctionTypeGet(module->context, function->parameter_count,
                                                         inputs, result.ptr != NULL, &result)));
}

MlirValue mvsl_add_parameter(MvslFunction *function, MlirType type, const char *name) {
  MvslModule *module = function->module;
  int last = function->parameter_count;
  MlirAttribute old = mvsl_attribute(function->op, "arg_attrs");
  MlirAttribute *attributes = MVSL_NEW_ARRAY(&module->arena, MlirAttribute, last + 1);
  MvslConvention *conventions = MVSL_NEW_ARRAY(&module->arena, MvslConvention, last + 1);
  for (int i = 0; i < last; i++) {
    conventions[i] = function->conventions[i];
    attributes[i] =
        old.ptr ? mlirArrayAttrGetElement(old, i) : mlirDictionaryAttrGet(module->context, 0, NULL);
  }
  conventions[last] = mvsl_is_place_type(type) ? MVSL_INOUT : MVSL_BORROWED;
  attributes[last] =
      mvsl_parameter_attributes(type, mvsl_name(module->context, name), conventions[last]);
  mvsl_set_attribute(function->op, "arg_attrs",
                     mlirArrayAttrGet(module->context, last + 1, attributes));
  function->conventions = conventions;
  function->parameter_count++;
  MlirValue parameter = mlirBlockAddArgument(mvsl_block(function->op, 0), type,
                                             mlirOperationGetLocation(function->op));
  MlirType signature = mvsl_function_type(function);
  set_type(function, mlirFunctionTypeGetNumResults(signature)
                         ? mlirFunctionTypeGetResult(signature, 0)
                         : MVSL_NO_TYPE);
  return parameter;
}

void mvsl_drop_result(MvslFunction *function) {
  mlirOperationRemoveAttributeByName(function->op, mvsl_string(MVSL_SUMMARY));
  set_type(function, MVSL_NO_TYPE);
}
