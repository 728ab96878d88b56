// Using what an expression gives, and following places.
#include "lowering/to_dialect/lowering.h"

static bool is_trivial(MlirValue value) { return mvsl_is_trivial(mvsl_held_type(value)); }

// The operand for a value that nothing else holds.
MvslOperand mvsl_fresh(MlirValue value) {
  return (MvslOperand){value, is_trivial(value) ? MVSL_NO_VALUE : value};
}

void mvsl_drop(MvslScope *scope, MlirValue owned) {
  if (owned.ptr && !is_trivial(owned))
    MVSL_BUILD(&scope->builder, MVSL_OP_DESTROY, owned);
}

// The operand for a variable or a part. A trivial one is read at once.
MvslOperand mvsl_look(MvslScope *scope, MlirValue source, MlirValue temporary) {
  if (!is_trivial(source))
    return (MvslOperand){source, temporary};
  if (mvsl_is_place_type(mlirValueGetType(source)))
    source = mvsl_build_transfer(&scope->builder, MVSL_OP_LOAD, source, MVSL_NO_NAME);
  mvsl_drop(scope, temporary);
  return mvsl_fresh(source);
}

MlirValue mvsl_copy_operand(MvslScope *scope, MvslOperand operand, const char *name) {
  if (is_trivial(operand.value))
    return operand.value;
  MlirValue copy =
      mvsl_build_transfer(&scope->builder, MVSL_OP_COPY, operand.value,
                          name ? mvsl_name(scope->translation->context, name) : MVSL_NO_NAME);
  mvsl_drop(scope, operand.temporary);
  return copy;
}

// Like a copy, but a temporary is handed on as it is.
MlirValue mvsl_own_operand(MvslScope *scope, MvslOperand operand) {
  return mlirValueEqual(operand.value, operand.temporary) ? operand.value
                                                          : mvsl_copy_operand(scope, operand, NULL);
}

// The operand as a value, for a call to borrow.
MlirValue mvsl_borrow_operand(MvslScope *scope, MvslOperand operand) {
  if (!mvsl_is_place_type(mlirValueGetType(operand.value)))
    return operand.value;
  return mvsl_build_transfer(&scope->builder,
                             is_trivial(operand.value) ? MVSL_OP_LOAD : MVSL_OP_BORROW,
                             operand.value, MVSL_NO_NAME);
}

MlirValue mvsl_lower_copy(MvslScope *scope, const MvslExpr *expr) {
  MvslOperand operand = mvsl_lower_expr(scope, expr);
  if (!is_trivial(operand.value))
    mvsl_at(scope, expr->position);
  return mvsl_copy_operand(scope, operand, NULL);
}

void mvsl_overwrite(MvslScope *scope, MlirValue place, MlirValue value) {
  mvsl_drop(scope, place);
  MVSL_BUILD(&scope->builder, MVSL_OP_STORE, value, place);
}

// `fuel` bounds the search, so that asking at every level of a deep expression stays linear.
static bool is_inert(const MvslExpr *expr, int *fuel) {
  if (--*fuel < 0)
    return false;
  bool inert = true;
  switch (expr->kind) {
  case MVSL_EXPR_INT:
  case MVSL_EXPR_FLOAT:
  case MVSL_EXPR_NAME:
  case MVSL_EXPR_OPERATOR:
  case MVSL_EXPR_BUILTIN:
  case MVSL_EXPR_FUNCTION:
    return true;
  case MVSL_EXPR_ARRAY:
    MVSL_EACH (element, expr->elements) {
      inert = inert && is_inert(element, fuel);
    }
    return inert;
  case MVSL_EXPR_PATH:
    MVSL_EACH (step, expr->path.steps) {
      inert = inert && (!step.index || is_inert(step.index, fuel));
    }
    return inert && is_inert(expr->path.base, fuel);
  case MVSL_EXPR_CALL:
  case MVSL_EXPR_BUILTIN_CALL:
  case MVSL_EXPR_STRUCT:
    MVSL_EACH (argument, expr->call.arguments) {
      inert = inert && !argument.is_inout && is_inert(argument.value, fuel);
    }
    return inert && (expr->kind != MVSL_EXPR_CALL || is_inert(expr->call.callee, fuel));
  case MVSL_EXPR_NEGATE:
    return is_inert(expr->operand, fuel);
  case MVSL_EXPR_BINARY:
    MVSL_EACH (operation, expr->binary.rest) {
      inert = inert && is_inert(operation.right, fuel);
    }
    return inert && is_inert(expr->binary.first, fuel);
  case MVSL_EXPR_CAST:
    return is_inert(expr->cast.value, fuel);
  case MVSL_EXPR_IF:
    return is_inert(expr->branch.condition, fuel) && is_inert(expr->branch.then, fuel) &&
           is_inert(expr->branch.otherwise, fuel);
  case MVSL_EXPR_BLOCK:
    break;
  }
  return false;
}

// Whether evaluating the expression plainly changes no variable, so that a look can wait for it.
bool mvsl_is_inert(const MvslExpr *expr) {
  int fuel = 256;
  return is_inert(expr, &fuel);
}

// Null if the expression is no place.
MvslVariable *mvsl_root_variable(const MvslExpr *expr) {
  const MvslExpr *root = expr->kind == MVSL_EXPR_PATH ? expr->path.base : expr;
  return root->kind == MVSL_EXPR_NAME ? root->name.variable : NULL;
}

static int step_count(const MvslExpr *expr) {
  return expr->kind == MVSL_EXPR_PATH ? expr->path.steps.count : 0;
}

MvslPendingPath mvsl_lower_indices(MvslScope *scope, const MvslExpr *expr) {
  MvslPendingPath path = {expr,
                          MVSL_NEW_ARRAY(&scope->translation->arena, MlirValue, step_count(expr))};
  for (int i = 0; i < step_count(expr); i++)
    if (expr->path.steps.items[i].index)
      path.indices[i] = mvsl_lower_expr(scope, expr->path.steps.items[i].index).value;
  return path;
}

static MlirValue follow(MvslScope *scope, MvslPendingPath path, MlirValue place, bool is_write) {
  for (int i = 0; i < step_count(path.expr); i++) {
    const MvslStep *step = &path.expr->path.steps.items[i];
    MvslBuilder *builder = mvsl_at(scope, step->position);
    if (!step->index) {
      place = mvsl_build_field(builder, place, step->field);
      continue;
    }
    MVSL_BUILD(builder, MVSL_OP_CHECK_INDEX, place, path.indices[i]);
    if (is_write)
      MVSL_BUILD(builder, MVSL_OP_MAKE_UNIQUE, place);
    place = mvsl_build_element(builder, place, path.indices[i]);
  }
  return place;
}

// Checks the bounds from `base` on, and gives the place for reading.
MlirValue mvsl_read_path(MvslScope *scope, MvslPendingPath path, MlirValue base) {
  return follow(scope, path, base, false);
}

// Checks the bounds, makes the arrays on the way unique, and gives the place for writing.
MlirValue mvsl_open_path(MvslScope *scope, MvslPendingPath path) {
  return follow(scope, path, mvsl_binding(scope, mvsl_root_variable(path.expr)), true);
}
