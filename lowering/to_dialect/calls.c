// Calls. The caller copies each by-value argument, lends the copy, and destroys it afterwards.
#include "lowering/to_dialect/lowering.h"

// The accesses of `&` arguments begin once all arguments are evaluated.
void mvsl_lower_arguments(MvslScope *scope, const MvslExpr *call, MlirValue *values) {
  MvslPendingPath *paths =
      MVSL_NEW_ARRAY(&scope->translation->arena, MvslPendingPath, call->call.arguments.count);
  MVSL_EACH (argument, call->call.arguments) {
    if (argument.is_inout)
      paths[argument_at] = mvsl_lower_indices(scope, argument.value);
    else
      values[argument_at] = mvsl_lower_copy(scope, argument.value);
  }
  MVSL_EACH (argument, call->call.arguments) {
    if (argument.is_inout)
      values[argument_at] = mvsl_open_path(scope, paths[argument_at]);
  }
}

static void drop_arguments(MvslScope *scope, const MvslExpr *call, const MlirValue *values) {
  MVSL_EACH_REVERSED (argument, call->call.arguments) {
    if (!argument.is_inout)
      mvsl_drop(scope, values[argument_at]);
  }
}

static MlirValue lower_direct_call(MvslScope *scope, const MvslExpr *call,
                                   const MvslVariable *fun) {
  const MvslCode *code = mvsl_lower_code(scope->translation, fun->literal);
  int count = call->call.arguments.count;
  MlirValue *values = MVSL_NEW_ARRAY(&scope->translation->arena, MlirValue, count + 1);
  mvsl_lower_arguments(scope, call, values);
  MvslBuilder *builder = mvsl_at(scope, call->position);
  if (code->environment.ptr && fun->literal == scope->literal) {
    values[count++] = scope->environment;
  } else if (code->environment.ptr) {
    MlirValue place = mvsl_build_inside(builder, mvsl_binding(scope, fun), code->environment);
    values[count++] = mvsl_borrow_operand(scope, (MvslOperand){.value = place});
  }
  MlirType type = mvsl_dialect_type(scope->translation, call->type);
  MlirValue result = mvsl_result(mvsl_build_call(builder, code->name, type, count, values));
  drop_arguments(scope, call, values);
  return result;
}

// Whether the place that holds the callee could change before the call ends.
static bool may_replace_callee(const MvslExpr *call) {
  const MvslVariable *holder = mvsl_root_variable(call->call.callee);
  if (holder && holder->kind != MVSL_VARIABLE_VAR && holder->kind != MVSL_VARIABLE_INOUT)
    return false;
  MVSL_EACH (argument, call->call.arguments) {
    if (argument.is_inout && (!holder || mvsl_root_variable(argument.value) == holder))
      return true;
    if (!mvsl_is_inert(argument.value))
      return true;
  }
  return false;
}

static MlirValue lower_indirect_call(MvslScope *scope, const MvslExpr *call) {
  int count = call->call.arguments.count + 1;
  MlirValue *values = MVSL_NEW_ARRAY(&scope->translation->arena, MlirValue, count);
  MvslOperand callee = mvsl_lower_expr(scope, call->call.callee);
  if (!callee.temporary.ptr && may_replace_callee(call))
    callee = mvsl_fresh(mvsl_own_operand(scope, callee));
  mvsl_lower_arguments(scope, call, values + 1);
  MvslBuilder *builder = mvsl_at(scope, call->position);
  values[0] = mvsl_borrow_operand(scope, callee);
  MlirValue result = mvsl_result(mvsl_build(
      builder, MVSL_OP_APPLY, mvsl_dialect_type(scope->translation, call->type), count, values));
  drop_arguments(scope, call, values + 1);
  mvsl_drop(scope, callee.temporary);
  return result;
}

MvslOperand mvsl_lower_call(MvslScope *scope, const MvslExpr *call) {
  const MvslExpr *callee = call->call.callee;
  if (callee->kind == MVSL_EXPR_NAME && callee->name.variable->kind == MVSL_VARIABLE_FUN)
    return mvsl_fresh(lower_direct_call(scope, call, callee->name.variable));
  return mvsl_fresh(lower_indirect_call(scope, call));
}

// A parameter that every tail call hands on has no place. Its argument is still a copy.
void mvsl_lower_tail_call(MvslScope *scope, const MvslExpr *call, const MlirValue *parameters) {
  MlirValue *values =
      MVSL_NEW_ARRAY(&scope->translation->arena, MlirValue, call->call.arguments.count);
  mvsl_lower_arguments(scope, call, values);
  mvsl_at(scope, call->position);
  MVSL_EACH (argument, call->call.arguments) {
    if (parameters[argument_at].ptr)
      mvsl_overwrite(scope, parameters[argument_at], values[argument_at]);
    else if (!argument.is_inout)
      mvsl_drop(scope, values[argument_at]);
  }
}
