// Expressions other than calls and control flow.
#include "lowering/to_dialect/lowering.h"

static MlirType type_of(MvslScope *scope, const MvslExpr *expr) {
  return mvsl_dialect_type(scope->translation, expr->type);
}

// Whether the source spells out the whole value.
static bool is_constant(const MvslExpr *expr) {
  if (expr->kind == MVSL_EXPR_NEGATE)
    return expr->operand->kind == MVSL_EXPR_INT || expr->operand->kind == MVSL_EXPR_FLOAT;
  if (expr->kind == MVSL_EXPR_ARRAY) {
    MVSL_EACH (element, expr->elements) {
      if (!is_constant(element))
        return false;
    }
  } else if (expr->kind == MVSL_EXPR_STRUCT) {
    MVSL_EACH (field, expr->call.arguments) {
      if (!is_constant(field.value))
        return false;
    }
  } else {
    return expr->kind == MVSL_EXPR_INT || expr->kind == MVSL_EXPR_FLOAT;
  }
  return true;
}

static MlirValue lower_aggregate(MvslScope *scope, const MvslExpr *expr) {
  bool is_array = expr->kind == MVSL_EXPR_ARRAY;
  int count = is_array ? expr->elements.count : expr->call.arguments.count;
  MlirValue *parts = MVSL_NEW_ARRAY(&scope->translation->arena, MlirValue, count);
  for (int i = 0; i < count; i++)
    parts[i] = mvsl_lower_copy(scope, is_array ? expr->elements.items[i]
                                               : expr->call.arguments.items[i].value);
  MlirOperation op =
      mvsl_build(mvsl_at(scope, expr->position), is_array ? MVSL_OP_ARRAY : MVSL_OP_STRUCT,
                 type_of(scope, expr), count, parts);
  if (is_array && count && is_constant(expr))
    mvsl_set_attribute(op, "constant", mlirUnitAttrGet(scope->translation->context));
  return mvsl_result(op);
}

// Makes an operand outlast the evaluation of `next`.
static MvslOperand hold(MvslScope *scope, MvslOperand operand, const MvslExpr *next) {
  bool is_look = !operand.temporary.ptr && !mvsl_is_trivial(mlirValueGetType(operand.value));
  return is_look && !mvsl_is_inert(next) ? mvsl_fresh(mvsl_own_operand(scope, operand)) : operand;
}

static MvslOperand lower_path(MvslScope *scope, const MvslExpr *expr) {
  const MvslVariable *variable = mvsl_root_variable(expr);
  MvslOperand base = {0};
  if (!variable) {
    base = mvsl_lower_expr(scope, expr->path.base);
    MVSL_EACH (step, expr->path.steps) {
      base = step.index ? hold(scope, base, step.index) : base;
    }
  }
  MvslPendingPath path = mvsl_lower_indices(scope, expr);
  if (variable)
    base.value = mvsl_binding(scope, variable);
  return mvsl_look(scope, mvsl_read_path(scope, path, base.value), base.temporary);
}

static MlirValue lower_negation(MvslScope *scope, const MvslExpr *expr) {
  const MvslExpr *operand = expr->operand;
  if (operand->kind == MVSL_EXPR_INT)
    return mvsl_int_constant(scope, (int64_t)(0 - (uint64_t)operand->integer));
  if (operand->kind == MVSL_EXPR_FLOAT)
    return mvsl_build_float(mvsl_at(scope, expr->position), -operand->real);
  MlirValue value = mvsl_lower_expr(scope, operand).value;
  MvslBuilder *builder = mvsl_at(scope, expr->position);
  if (expr->type->kind == MVSL_TYPE_FLOAT)
    return mvsl_build_arithmetic(builder, MVSL_NEGF, type_of(scope, expr), 1, &value);
  return mvsl_lower_operator(scope, MVSL_SUBTRACT, mvsl_int_constant(scope, 0), value);
}

// With `wants_bit`, a last operator that compares gives an i1.
static MlirValue lower_binary(MvslScope *scope, const MvslExpr *expr, bool wants_bit) {
  MvslOperand left = mvsl_lower_expr(scope, expr->binary.first);
  MVSL_EACH (operation, expr->binary.rest) {
    left = hold(scope, left, operation.right);
    MvslOperand right = mvsl_lower_expr(scope, operation.right);
    mvsl_at(scope, operation.position);
    bool gives_bit =
        wants_bit && operation_at == expr->binary.rest.count - 1 && operation.op >= MVSL_EQUAL;
    MlirValue result = (gives_bit ? mvsl_lower_comparison : mvsl_lower_operator)(
        scope, operation.op, left.value, right.value);
    mvsl_drop(scope, right.temporary);
    mvsl_drop(scope, left.temporary);
    left = mvsl_fresh(result);
  }
  return left.value;
}

MlirValue mvsl_lower_condition(MvslScope *scope, const MvslExpr *expr) {
  MlirValue value = expr->kind == MVSL_EXPR_BINARY ? lower_binary(scope, expr, true)
                                                   : mvsl_lower_expr(scope, expr).value;
  if (mvsl_shape(mlirValueGetType(value)) == MVSL_SHAPE_BIT)
    return value;
  return mvsl_build_compare(mvsl_at(scope, expr->position), MVSL_CMPI_NE, value,
                            mvsl_int_constant(scope, 0));
}

static MvslOperand lower_cast(MvslScope *scope, const MvslExpr *expr) {
  MvslOperand operand = mvsl_lower_expr(scope, expr->cast.value);
  const MvslType *from = expr->cast.value->type;
  MVSL_EACH (cast, expr->cast.casts) {
    MlirType type = mvsl_dialect_type(scope->translation, cast.type);
    MvslBuilder *builder = mvsl_at(scope, cast.position);
    if (from != cast.type && cast.type->kind == MVSL_TYPE_ANY) {
      MlirValue held = mvsl_copy_operand(scope, operand, NULL);
      operand = mvsl_fresh(MVSL_BUILD_VALUE(builder, MVSL_OP_BOX, type, held));
    } else if (from != cast.type) {
      mvsl_set_attribute(MVSL_BUILD(builder, MVSL_OP_CHECK_CAST, operand.value), "held",
                         mlirTypeAttrGet(type));
      operand =
          mvsl_look(scope, mvsl_build_inside(builder, operand.value, type), operand.temporary);
    }
    from = cast.type;
  }
  return operand;
}

MvslOperand mvsl_lower_expr(MvslScope *scope, const MvslExpr *expr) {
  switch (expr->kind) {
  case MVSL_EXPR_INT:
    return mvsl_fresh(mvsl_int_constant(scope, expr->integer));
  case MVSL_EXPR_FLOAT:
    return mvsl_fresh(mvsl_build_float(mvsl_at(scope, expr->position), expr->real));
  case MVSL_EXPR_NAME:
    mvsl_at(scope, expr->position);
    return mvsl_lower_variable(scope, expr->name.variable);
  case MVSL_EXPR_OPERATOR:
  case MVSL_EXPR_BUILTIN:
    return mvsl_fresh(mvsl_lower_primitive_value(scope, expr));
  case MVSL_EXPR_ARRAY:
  case MVSL_EXPR_STRUCT:
    return mvsl_fresh(lower_aggregate(scope, expr));
  case MVSL_EXPR_FUNCTION:
    return mvsl_fresh(mvsl_lower_closure(scope, expr->literal, NULL));
  case MVSL_EXPR_PATH:
    return lower_path(scope, expr);
  case MVSL_EXPR_CALL:
    return mvsl_lower_call(scope, expr);
  case MVSL_EXPR_BUILTIN_CALL:
    return mvsl_lower_builtin_call(scope, expr);
  case MVSL_EXPR_NEGATE:
    return mvsl_fresh(lower_negation(scope, expr));
  case MVSL_EXPR_BINARY:
    return mvsl_fresh(lower_binary(scope, expr, false));
  case MVSL_EXPR_CAST:
    return lower_cast(scope, expr);
  case MVSL_EXPR_IF:
  case MVSL_EXPR_BLOCK:
    break;
  }
  return mvsl_fresh(mvsl_lower_into(scope, expr, (MvslSink){.kind = MVSL_SINK_VALUE}));
}
