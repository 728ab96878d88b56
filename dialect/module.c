#include "dialect/module.h"

#include "dialect/arguments.h"
#include "dialect/body.h"

#include <stdlib.h>

const char *mvsl_convention_name(MvslConvention convention) {
  MVSL_REQUIRE((unsigned)convention <= MVSL_INOUT, "`convention` is out of range");
  static const char *const names[] = {"borrowed", "owned", "inout"};
  return names[convention];
}

MlirType mvsl_function_type(const MvslFunction *function) {
  MVSL_CHECK(function);
  return mlirTypeAttrGetValue(mvsl_attribute(function->op, "function_type"));
}

MlirValue mvsl_parameter(const MvslFunction *function, int index) {
  MVSL_CHECK(function);
  MVSL_REQUIRE_OF(function->op, index >= 0 && index < function->parameter_count,
                  "it has no parameter %d", index);
  return mlirBlockGetArgument(mvsl_block(function->op, 0), index);
}

static MlirAttribute attributes_of(const MvslFunction *function, int index) {
  MlirAttribute all = mvsl_attribute(function->op, "arg_attrs");
  return all.ptr ? mlirArrayAttrGetElement(all, index)
                 : mlirDictionaryAttrGet(function->module->context, 0, NULL);
}

MlirAttribute mvsl_parameter_attribute(const MvslFunction *function, int index, const char *name) {
  MVSL_CHECK(function, name);
  MVSL_REQUIRE_OF(function->op, index >= 0 && index < function->parameter_count,
                  "it has no parameter %d", index);
  return mlirDictionaryAttrGetElementByName(attributes_of(function, index), mvsl_string(name));
}

MlirAttribute mvsl_parameter_attributes(MlirType type, MlirAttribute name,
                                        MvslConvention convention) {
  MVSL_CHECK(type);
  if (name.ptr)
    MVSL_CHECK(name);
  MlirContext context = mlirTypeGetContext(type);
  MlirNamedAttribute entries[2];
  int count = 0;
  if (!mvsl_is_trivial(type))
    entries[count++] = mlirNamedAttributeGet(
        mlirIdentifierGet(context, mvsl_string(MVSL_CONVENTION)),
        mlirStringAttrGet(context, mvsl_string(mvsl_convention_name(convention))));
  if (name.ptr)
    entries[count++] =
        mlirNamedAttributeGet(mlirIdentifierGet(context, mvsl_string(MVSL_NAME)), name);
  return mlirDictionaryAttrGet(context, count, entries);
}

void mvsl_set_convention(MvslFunction *function, int index, MvslConvention convention) {
  MVSL_CHECK(function);
  MVSL_REQUIRE_OF(function->op, index >= 0 && index < function->parameter_count,
                  "it has no parameter %d", index);
  MVSL_REQUIRE_OF(function->op,
                  function->conventions[index] != MVSL_INOUT && convention != MVSL_INOUT,
                  "no parameter can become inout, or cease to be");
  MvslArena arena = {0};
  MlirAttribute *all = MVSL_NEW_ARRAY(&arena, MlirAttribute, function->parameter_count);
  for (int i = 0; i < function->parameter_count; i++)
    all[i] = attributes_of(function, i);
  all[index] =
      mvsl_parameter_attributes(mlirValueGetType(mvsl_parameter(function, index)),
                                mvsl_parameter_attribute(function, index, MVSL_NAME), convention);
  mvsl_set_attribute(function->op, "arg_attrs",
                     mlirArrayAttrGet(function->module->context, function->parameter_count, all));
  function->conventions[index] = convention;
  mvsl_arena_release(&arena);
}

static bool is_string(MlirAttribute attribute, const char *text) {
  return attribute.ptr && mlirAttributeIsAString(attribute) &&
         mlirStringRefEqual(mlirStringAttrGetValue(attribute), mvsl_string(text));
}

MvslFunction *mvsl_module_add(MvslModule *module, MlirOperation op) {
  MVSL_CHECK(module, op);
  MVSL_REQUIRE_OF(op,
                  mvsl_kind(op) == MVSL_OP_FUNC &&
                      mlirOperationGetParentOperation(op).ptr == module->op.ptr,
                  "it is no function of the module");
  MvslFunction *function = MVSL_NEW(&module->arena, MvslFunction);
  *function = (MvslFunction){
      .module = module,
      .op = op,
      .name = mvsl_attribute(op, "sym_name"),
      .index = module->functions.count,
      .is_public = !is_string(mvsl_attribute(op, "sym_visibility"), "private"),
  };
  MlirType type = mvsl_function_type(function);
  function->parameter_count = (int)mlirFunctionTypeGetNumInputs(type);
  function->conventions = MVSL_NEW_ARRAY(&module->arena, MvslConvention, function->parameter_count);
  for (int i = 0; i < function->parameter_count; i++) {
    if (mvsl_is_place_type(mlirFunctionTypeGetInput(type, i)))
      function->conventions[i] = MVSL_INOUT;
    else if (is_string(mvsl_parameter_attribute(function, i, MVSL_CONVENTION), "owned"))
      function->conventions[i] = MVSL_OWNED;
  }
  MlirStringRef name = mlirStringAttrGetValue(function->name);
  MVSL_REQUIRE_OF(op, !mvsl_running()->pass || !mvsl_function_named(module, name),
                  "the module has a function '%.*s' already", (int)name.length, name.data);
  *mvsl_map_slot_text(&module->arena, &module->by_name, name.data, name.length) = function;
  MVSL_PUSH(&module->arena, module->functions, function);
  return function;
}

void mvsl_module_erase(MvslFunction *function) {
  MVSL_CHECK(function);
  mvsl_forget_body(function);
  mvsl_destroy_op(function->op);
  function->op = MVSL_NO_OP;
}

MvslModule *mvsl_module_open(MlirOperation op) {
  MVSL_REQUIRE_OP(op);
  MVSL_REQUIRE_OF(op, !mlirModuleIsNull(mlirModuleFromOperation(op)), "it is no module");
  MvslModule *module = mvsl_checked(calloc(1, sizeof *module));
  module->op = op;
  module->context = mlirOperationGetContext(op);
  MVSL_EACH_OP (child, mvsl_block(op, 0)) {
    if (mvsl_kind(child) == MVSL_OP_FUNC)
      mvsl_module_add(module, child);
  }
  return module;
}

void mvsl_module_close(MvslModule *module) {
  MVSL_CHECK(module);
  MVSL_EACH (function, module->functions) {
    mvsl_forget_body(function);
  }
  mvsl_arena_release(&module->arena);
  free(module);
}

MvslFunction *mvsl_function_named(const MvslModule *module, MlirStringRef name) {
  MVSL_CHECK(module);
  MvslFunction *function = mvsl_map_get_text(&module->by_name, name.data, name.length);
  return function && function->op.ptr ? function : NULL;
}

MvslFunction *mvsl_callee(const MvslModule *module, MlirOperation op) {
  MVSL_CHECK(module);
  MVSL_REQUIRE_OP(op);
  MVSL_REQUIRE_OF(op, mvsl_names_function(mvsl_kind(op)), "it names no function");
  MlirAttribute symbol = mvsl_attribute(op, mvsl_kind(op) == MVSL_OP_CALL ? "callee" : "code");
  return mvsl_function_named(module, mlirFlatSymbolRefAttrGetValue(symbol));
}
