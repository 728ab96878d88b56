// The program as a whole: its types, its names and its `main`.
#include "lowering/to_dialect/to_dialect.h"

#include "lowering/to_dialect/lowering.h"

#include <string.h>

static MlirType convert(MvslUnit *unit, const MvslType *type) {
  int count = type->members.count;
  MlirType *members = MVSL_NEW_ARRAY(&unit->arena, MlirType, count);
  MVSL_EACH (member, type->members) {
    members[member_at] = mvsl_dialect_type(unit, member.type);
    if (type->kind == MVSL_TYPE_FUNCTION && member.is_mutable)
      members[member_at] = mvsl_outer_type(MVSL_SHAPE_PLACE, members[member_at]);
  }
  switch (type->kind) {
  case MVSL_TYPE_INT:
    return mvsl_int_type(unit->context);
  case MVSL_TYPE_FLOAT:
    return mlirF64TypeGet(unit->context);
  case MVSL_TYPE_ANY:
    return mvsl_outer_type(MVSL_SHAPE_ANY, mvsl_int_type(unit->context));
  case MVSL_TYPE_ARRAY:
    return mvsl_outer_type(MVSL_SHAPE_ARRAY, mvsl_dialect_type(unit, type->element));
  case MVSL_TYPE_FUNCTION: {
    MlirType result = mvsl_dialect_type(unit, type->result);
    return mvsl_outer_type(MVSL_SHAPE_CLOSURE,
                           mlirFunctionTypeGet(unit->context, count, members, 1, &result));
  }
  case MVSL_TYPE_STRUCT:
    break;
  }
  MlirAttribute *names = MVSL_NEW_ARRAY(&unit->arena, MlirAttribute, count);
  MVSL_EACH (member, type->members) {
    names[member_at] = mvsl_name(unit->context, member.name);
  }
  return mvsl_struct_type(mvsl_name(unit->context, type->name), count, names, members);
}

MlirType mvsl_dialect_type(MvslUnit *unit, const MvslType *type) {
  MlirType result = {mvsl_map_get(&unit->types, type)};
  if (!result.ptr) {
    result = convert(unit, type);
    mvsl_map_put(&unit->arena, &unit->types, type, result.ptr);
  }
  return result;
}

// No name of the source has a dot, so the numbered ones are free.
MlirAttribute mvsl_fresh_name(MvslUnit *unit, const char *base) {
  void **slot = mvsl_map_slot_text(&unit->arena, &unit->names, base, strlen(base));
  if (!*slot)
    *slot = MVSL_NEW(&unit->arena, int);
  int earlier = (*(int *)*slot)++;
  return mvsl_name(unit->context,
                   earlier ? mvsl_format(&unit->arena, "%s.%d", base, earlier) : base);
}

MvslBuilder *mvsl_at(MvslScope *scope, MvslPosition position) {
  scope->builder.location =
      mlirLocationFileLineColGet(scope->unit->context, mlirStringAttrGetValue(scope->unit->file),
                                 (unsigned)position.line, (unsigned)position.column);
  return &scope->builder;
}

// Each constant stands once, at the top of its function.
MlirValue mvsl_int_constant(MvslScope *scope, int64_t value) {
  void **slot =
      mvsl_map_slot_pair(&scope->unit->arena, &scope->constants, scope->entry.ptr, (uint64_t)value);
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
  MvslUnit unit = {.context = context,
                   .file = mvsl_name(context, program->file_name),
                   .functions = mlirModuleGetBody(module)};
  MlirType result = mvsl_dialect_type(&unit, program->body->type);
  MvslScope scope =
      mvsl_begin_function(&unit, program->body->position, mvsl_fresh_name(&unit, "main"),
                          mlirFunctionTypeGet(context, 0, NULL, 1, &result), NULL, true);
  MlirValue value = mvsl_lower_into(&scope, program->body, (MvslSink){.kind = MVSL_SINK_VALUE});
  MVSL_BUILD(&scope.builder, MVSL_OP_RETURN, value);
  mvsl_arena_release(&unit.arena);
  return module;
}
