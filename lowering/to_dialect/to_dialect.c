// The program as a whole: its types, its names and its `main`.
#include "lowering/to_dialect/to_dialect.h"

#include "lowering/to_dialect/lowering.h"

#include <string.h>

static MlirType convert(MvslTranslation *translation, const MvslType *type) {
  int count = type->members.count;
  MlirType *members = MVSL_NEW_ARRAY(&translation->arena, MlirType, count);
  MVSL_EACH (member, type->members) {
    members[member_at] = mvsl_dialect_type(translation, member.type);
    if (type->kind == MVSL_TYPE_FUNCTION && member.is_mutable)
      members[member_at] = mvsl_outer_type(MVSL_SHAPE_PLACE, members[member_at]);
  }
  switch (type->kind) {
  case MVSL_TYPE_INT:
    return mvsl_int_type(translation->context);
  case MVSL_TYPE_FLOAT:
    return mlirF64TypeGet(translation->context);
  case MVSL_TYPE_ANY:
    return mvsl_outer_type(MVSL_SHAPE_ANY, mvsl_int_type(translation->context));
  case MVSL_TYPE_ARRAY:
    return mvsl_outer_type(MVSL_SHAPE_ARRAY, mvsl_dialect_type(translation, type->element));
  case MVSL_TYPE_FUNCTION: {
    MlirType result = mvsl_dialect_type(translation, type->result);
    return mvsl_outer_type(MVSL_SHAPE_CLOSURE,
                           mlirFunctionTypeGet(translation->context, count, members, 1, &result));
  }
  case MVSL_TYPE_STRUCT:
    break;
  }
  MlirAttribute *names = MVSL_NEW_ARRAY(&translation->arena, MlirAttribute, count);
  MVSL_EACH (member, type->members) {
    names[member_at] = mvsl_name(translation->context, member.name);
  }
  return mvsl_struct_type(mvsl_name(translation->context, type->name), count, names, members);
}

MlirType mvsl_dialect_type(MvslTranslation *translation, const MvslType *type) {
  MlirType result = {mvsl_map_get(&translation->types, type)};
  if (!result.ptr) {
    result = convert(translation, type);
    mvsl_map_put(&translation->arena, &translation->types, type, result.ptr);
  }
  return result;
}

// No name of the source has a dot, so the numbered ones are free.
MlirAttribute mvsl_fresh_name(MvslTranslation *translation, const char *base) {
  void **slot = mvsl_map_slot_text(&translation->arena, &translation->names, base, strlen(base));
  if (!*slot)
    *slot = MVSL_NEW(&translation->arena, int);
  int earlier = (*(int *)*slot)++;
  return mvsl_name(translation->context,
                   earlier ? mvsl_format(&translation->arena, "%s.%d", base, earlier) : base);
}

MvslBuilder *mvsl_at(MvslScope *scope, MvslPosition position) {
  scope->builder.location = mlirLocationFileLineColGet(
      scope->translation->context, mlirStringAttrGetValue(scope->translation->file),
      (unsigned)position.line, (unsigned)position.column);
  return &scope->builder;
}

// Each constant stands once, at the top of its function.
MlirValue mvsl_int_constant(MvslScope *scope, int64_t value) {
  void **slot = mvsl_map_slot_pair(&scope->translation->arena, &scope->constants, scope->entry.ptr,
                                   (uint64_t)value);
  if (!*slot) {
    MvslBuilder top = scope->builder;
    top.block = scope->entry;
    top.before = scope->last_constant.ptr ? mlirOperationGetNextInBlock(scope->last_constant)
                                          : mlirBlockGetFirstOperation(scope->entry);
    MlirValue constant = mvsl_build_int(&top, value);
    scope->last_constant = mvsl_definition(constant);
    *slot = (void *)constant.ptr;
  }
  return (MlirValue){*slot};
}

MlirModule mvsl_lower_to_dialect(MlirContext context, const MvslProgram *program) {
  MlirModule module = mlirModuleCreateEmpty(
      mlirLocationFileLineColGet(context, mvsl_string(program->file_name), 1, 1));
  mvsl_set_attribute(mlirModuleGetOperation(module), "mvsl.format",
                     mlirIntegerAttrGet(mvsl_int_type(context), MVSL_IR_FORMAT));
  MvslTranslation translation = {.context = context,
                                 .file = mvsl_name(context, program->file_name),
                                 .functions = mlirModuleGetBody(module)};
  MlirType result = mvsl_dialect_type(&translation, program->body->type);
  MvslScope scope = mvsl_begin_function(
      &translation, program->body->position, mvsl_fresh_name(&translation, "main"),
      mlirFunctionTypeGet(context, 0, NULL, 1, &result), NULL, true);
  MlirValue value = mvsl_lower_into(&scope, program->body, (MvslSink){.kind = MVSL_SINK_VALUE});
  MVSL_BUILD(&scope.builder, MVSL_OP_RETURN, value);
  mvsl_arena_release(&translation.arena);
  return module;
}
