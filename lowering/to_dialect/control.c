// Statements, blocks, branches and loops.
#include "lowering/to_dialect/lowering.h"

void mvsl_bind(MvslScope *scope, const MvslVariable *variable, MlirValue value) {
  mvsl_map_put(&scope->translation->arena, &scope->bindings, variable, value.ptr);
}

static void bind_owned(MvslScope *scope, const MvslVariable *variable, MlirValue value) {
  mvsl_bind(scope, variable, value);
  MVSL_PUSH(&scope->translation->arena, scope->owned, value);
}

// Gives the variable a place that holds `value` until the block ends.
MlirValue mvsl_declare_var(MvslScope *scope, const MvslVariable *variable, MlirValue value) {
  MlirValue place = mvsl_build_var(mvsl_at(scope, variable->position), mlirValueGetType(value),
                                   mvsl_name(scope->translation->context, variable->name));
  MVSL_BUILD(&scope->builder, MVSL_OP_STORE, value, place);
  bind_owned(scope, variable, place);
  return place;
}

void mvsl_end_block(MvslScope *scope, int outer_count) {
  while (scope->owned.count > outer_count)
    mvsl_drop(scope, MVSL_POP(scope->owned));
}

static void lower_binding(MvslScope *scope, const MvslStatement *statement) {
  const MvslVariable *variable = statement->variable;
  if (variable->kind == MVSL_VARIABLE_VAR) {
    mvsl_declare_var(scope, variable, mvsl_lower_copy(scope, statement->value));
  } else if (variable->kind == MVSL_VARIABLE_LET) {
    MvslOperand operand = mvsl_lower_expr(scope, statement->value);
    mvsl_at(scope, statement->value->position);
    bind_owned(scope, variable, mvsl_copy_operand(scope, operand, variable->name));
  } else if (mvsl_lower_code(scope->translation, variable->literal)->environment.ptr) {
    bind_owned(scope, variable, mvsl_lower_closure(scope, variable->literal, variable->name));
  }
}

static void lower_assignment(MvslScope *scope, const MvslStatement *statement) {
  MvslPendingPath path = mvsl_lower_indices(scope, statement->target);
  MlirValue value = mvsl_lower_copy(scope, statement->value);
  MlirValue place = mvsl_open_path(scope, path);
  mvsl_at(scope, statement->target->position);
  mvsl_overwrite(scope, place, value);
}

// Upstream's canonicalize moves a last scf.if on the same condition from a loop's test into its
// body, and makes the loop carry the places that it uses. A condition that goes through a variable
// is never the same, so a test that has a branch, or may get one by inlining, ends that way.
void mvsl_end_test(MvslScope *scope, MlirValue condition) {
  MvslBuilder *builder = &scope->builder;
  bool may_branch = false;
  MVSL_EACH_OP (op, builder->block) {
    MvslOpKind kind = mvsl_kind(op);
    may_branch |= kind == MVSL_OP_IF || kind == MVSL_OP_CALL || kind == MVSL_OP_APPLY;
  }
  if (may_branch) {
    MlirType type = mvsl_int_type(builder->context);
    MlirValue place = mvsl_build_var(builder, type, MVSL_NO_NAME);
    MlirValue word = mvsl_build_arithmetic(builder, MVSL_EXTUI, type, 1, &condition);
    MVSL_BUILD(builder, MVSL_OP_STORE, word, place);
    word = mvsl_build_transfer(builder, MVSL_OP_LOAD, place, MVSL_NO_NAME);
    condition = mvsl_build_compare(builder, MVSL_CMPI_NE, word, mvsl_int_constant(scope, 0));
  }
  MVSL_BUILD(builder, MVSL_OP_CONDITION, condition);
}

static void lower_loop(MvslScope *scope, const MvslStatement *statement) {
  MlirBlock outer = scope->builder.block;
  MlirOperation loop = mvsl_build_while(mvsl_at(scope, statement->position));
  scope->builder.block = mvsl_block(loop, 0);
  mvsl_end_test(scope, mvsl_lower_condition(scope, statement->value));
  scope->builder.block = mvsl_block(loop, 1);
  mvsl_lower_into(scope, statement->body, (MvslSink){.kind = MVSL_SINK_DROP});
  mvsl_build_yield(&scope->builder, MVSL_NO_VALUE);
  scope->builder.block = outer;
}

static void lower_statement(MvslScope *scope, const MvslStatement *statement) {
  switch (statement->kind) {
  case MVSL_STATEMENT_BIND:
    lower_binding(scope, statement);
    break;
  case MVSL_STATEMENT_ASSIGN:
    lower_assignment(scope, statement);
    break;
  case MVSL_STATEMENT_DISCARD:
    mvsl_lower_into(scope, statement->value, (MvslSink){.kind = MVSL_SINK_DROP});
    break;
  case MVSL_STATEMENT_WHILE:
    lower_loop(scope, statement);
    break;
  }
}

static MlirValue lower_block(MvslScope *scope, const MvslExpr *expr, MvslSink sink) {
  int outer_count = scope->owned.count;
  for (int i = 0; i < expr->block.statements.count; i++)
    lower_statement(scope, &expr->block.statements.items[i]);
  MlirValue value = mvsl_lower_into(scope, expr->block.result, sink);
  mvsl_end_block(scope, outer_count);
  return value;
}

static MlirValue lower_branch(MvslScope *scope, const MvslExpr *expr, MvslSink sink) {
  MlirType type = mvsl_dialect_type(scope->translation, expr->type);
  // Only numbers are results of scf.if. Other values meet in a place.
  if (sink.kind == MVSL_SINK_VALUE && !mvsl_is_number_type(type)) {
    MlirValue place = mvsl_build_var(mvsl_at(scope, expr->position), type, MVSL_NO_NAME);
    lower_branch(scope, expr, (MvslSink){.kind = MVSL_SINK_PLACE, .place = place});
    return mvsl_build_transfer(mvsl_at(scope, expr->position),
                               mvsl_is_trivial(type) ? MVSL_OP_LOAD : MVSL_OP_MOVE, place,
                               MVSL_NO_NAME);
  }
  if (sink.kind != MVSL_SINK_VALUE)
    type = sink.kind == MVSL_SINK_TAIL ? mvsl_bit_type(scope->translation->context) : MVSL_NO_TYPE;
  MlirValue condition = mvsl_lower_condition(scope, expr->branch.condition);
  MlirBlock outer = scope->builder.block;
  MlirOperation branch = mvsl_build_if(mvsl_at(scope, expr->position), condition, type);
  for (int arm = 0; arm < 2; arm++) {
    scope->builder.block = mvsl_block(branch, arm);
    MlirValue value =
        mvsl_lower_into(scope, arm ? expr->branch.otherwise : expr->branch.then, sink);
    mvsl_build_yield(&scope->builder, value);
  }
  scope->builder.block = outer;
  return type.ptr ? mvsl_result(branch) : MVSL_NO_VALUE;
}

// Stores the function's result. Giving the parameters placeholders shows the passes that their
// values are not needed in another iteration.
static void leave_loop(MvslScope *scope, MlirValue value, MvslSink sink) {
  mvsl_overwrite(scope, sink.place, value);
  for (int i = 0; i < scope->literal->parameters.count; i++) {
    MlirValue place = sink.parameters[i];
    if (place.ptr && !mvsl_is_trivial(mvsl_held_type(place)))
      mvsl_overwrite(scope, place, mvsl_build_filler(&scope->builder, mvsl_held_type(place)));
  }
}

MlirValue mvsl_lower_into(MvslScope *scope, const MvslExpr *expr, MvslSink sink) {
  if (expr->kind == MVSL_EXPR_BLOCK)
    return lower_block(scope, expr, sink);
  if (expr->kind == MVSL_EXPR_IF)
    return lower_branch(scope, expr, sink);
  if (sink.kind == MVSL_SINK_TAIL && mvsl_is_self_tail_call(scope->literal, expr)) {
    mvsl_lower_tail_call(scope, expr, sink.parameters);
    return mvsl_build_bit(&scope->builder, true);
  }
  if (sink.kind == MVSL_SINK_DROP && expr->kind == MVSL_EXPR_INT)
    return MVSL_NO_VALUE;
  MvslOperand operand = mvsl_lower_expr(scope, expr);
  mvsl_at(scope, expr->position);
  switch (sink.kind) {
  case MVSL_SINK_DROP:
    mvsl_drop(scope, operand.temporary);
    break;
  case MVSL_SINK_VALUE:
    return mvsl_own_operand(scope, operand);
  case MVSL_SINK_PLACE:
    operand.value = mvsl_own_operand(scope, operand);
    MVSL_BUILD(&scope->builder, MVSL_OP_STORE, operand.value, sink.place);
    break;
  case MVSL_SINK_TAIL:
    leave_loop(scope, mvsl_own_operand(scope, operand), sink);
    return mvsl_build_bit(&scope->builder, false);
  }
  return MVSL_NO_VALUE;
}
