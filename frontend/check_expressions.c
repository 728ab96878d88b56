// Finds the type of each kind of expression. Types flow outward, and hints flow inward to the two
// forms that have no type of their own: `[]` and an operator used as a value.
#include "frontend/checker.h"

#include "frontend/advice/habits.h"

void mvsl_reject_type(MvslChecker *checker, MvslPosition position, const char *expected,
                      const MvslType *found) {
  mvsl_reject(checker->unit, position, "expected %s, found '%s'", expected,
              mvsl_shown_type(checker->unit, found));
}

// The type that a hint asks for, and why, to follow the word "expected".
static const char *describe_hint(MvslChecker *checker, MvslHint hint) {
  return mvsl_format(&checker->unit->scratch, "'%s' %s", mvsl_shown_type(checker->unit, hint.type),
                     hint.reason ? hint.reason : "for the cast");
}

static bool is_number(const MvslType *type) {
  return type->kind == MVSL_TYPE_INT || type->kind == MVSL_TYPE_FLOAT;
}

static const char *advise_conversion(const MvslType *from, const MvslType *to) {
  if (!is_number(from) || !is_number(to))
    return NULL;
  return to->kind == MVSL_TYPE_FLOAT ? "convert with 'float(x)'" : "convert with 'int(x)'";
}

static const char *advise_on_array(MvslOperator op) {
  if (op == MVSL_ADD)
    return "add an element with '_ = append(&a, x) in'";
  return op == MVSL_MULTIPLY ? "write 'repeat(x, n)' for n copies" : NULL;
}

// What an operator gives for two operands of one type, or null if it does not take that type.
static const MvslType *result_of(MvslChecker *checker, MvslOperator op, const MvslType *operand) {
  switch (op) {
  case MVSL_ADD:
  case MVSL_SUBTRACT:
  case MVSL_MULTIPLY:
  case MVSL_DIVIDE:
    return is_number(operand) ? operand : NULL;
  case MVSL_LESS:
  case MVSL_LESS_EQUAL:
  case MVSL_GREATER:
  case MVSL_GREATER_EQUAL:
    return is_number(operand) ? checker->types.integer : NULL;
  case MVSL_EQUAL:
  case MVSL_NOT_EQUAL:
    return checker->types.integer;
  }
  __builtin_unreachable();
}

static bool operator_has_type(MvslChecker *checker, MvslOperator op, const MvslType *type) {
  if (type->kind != MVSL_TYPE_FUNCTION || type->members.count != 2)
    return false;
  MvslMember left = type->members.items[0], right = type->members.items[1];
  return !left.is_mutable && !right.is_mutable && left.type == right.type &&
         result_of(checker, op, left.type) == type->result;
}

static const MvslType *check_operator_value(MvslChecker *checker, MvslExpr *expr, MvslHint hint) {
  if (hint.type && operator_has_type(checker, expr->op, hint.type))
    return hint.type;
  mvsl_reject_foreign_operator(checker->unit, expr->position);
  const char *spelling = mvsl_operator_spelling(expr->op);
  if (!hint.type)
    mvsl_reject(checker->unit, expr->position,
                "nothing says which type '%s' has here; give it one, as in '%s as (Int, Int) -> "
                "Int'",
                spelling, spelling);
  mvsl_reject(checker->unit, expr->position,
              "expected %s, found the operator '%s', which cannot have that type",
              describe_hint(checker, hint), spelling);
}

static const MvslType *check_empty_array(MvslChecker *checker, MvslExpr *array, MvslHint hint) {
  if (!hint.type)
    mvsl_reject(checker->unit, array->position,
                "nothing says which type '[]' has here; give it one, as in '[] as [Int]'");
  if (hint.type->kind != MVSL_TYPE_ARRAY)
    mvsl_reject(checker->unit, array->position, "expected %s, found an empty array",
                describe_hint(checker, hint));
  return hint.type;
}

static const MvslType *check_array(MvslChecker *checker, MvslExpr *array, MvslHint hint) {
  if (!array->elements.count)
    return check_empty_array(checker, array, hint);

  MvslHint element = mvsl_element_hint(hint);
  MVSL_EACH (expr, array->elements) {
    element.type = mvsl_check_expr(checker, expr, element);
    if (!element.reason)
      element.reason = "like the first element";
  }
  return mvsl_array_of(&checker->types, element.type, array->position);
}

static const MvslType *check_negation(MvslChecker *checker, MvslExpr *negation) {
  const MvslType *type = mvsl_check_expr(checker, negation->operand, MVSL_NO_HINT);
  if (!is_number(type))
    mvsl_reject_type(checker, negation->operand->position, "an Int or a Float to negate", type);
  return type;
}

static const MvslType *check_binary(MvslChecker *checker, MvslExpr *chain) {
  const MvslType *left = mvsl_check_expr(checker, chain->binary.first, MVSL_NO_HINT);
  MVSL_EACH (operation, chain->binary.rest) {
    const char *advice = left->kind == MVSL_TYPE_ARRAY ? advise_on_array(operation.op) : NULL;
    const MvslType *result = result_of(checker, operation.op, left);
    if (!result)
      mvsl_reject(checker->unit, operation.position,
                  "expected two Ints or two Floats for '%s', found '%s' on its left%s",
                  mvsl_operator_spelling(operation.op), mvsl_shown_type(checker->unit, left),
                  mvsl_advised(checker->unit, advice));
    mvsl_check_expr(checker, operation.right, (MvslHint){left, "like the left operand"});
    left = result;
  }
  return left;
}

static const MvslType *check_casts(MvslChecker *checker, MvslExpr *expr) {
  const MvslType *any = checker->types.any, *from = NULL;
  for (int i = 0; i < expr->cast.casts.count; i++) {
    MvslCast *cast = &expr->cast.casts.items[i];
    cast->type = mvsl_resolve_type(&checker->types, cast->written);
    if (i == 0)
      from = mvsl_check_expr(checker, expr->cast.value,
                             (MvslHint){.type = cast->type == any ? NULL : cast->type});
    if (from != cast->type && from != any && cast->type != any)
      mvsl_reject(checker->unit, cast->position,
                  "cannot cast '%s' to '%s': expected the same type, or 'Any' on one side%s",
                  mvsl_shown_type(checker->unit, from), mvsl_shown_type(checker->unit, cast->type),
                  mvsl_advised(checker->unit, advise_conversion(from, cast->type)));
    from = cast->type;
  }
  return from;
}

static const MvslType *check_if(MvslChecker *checker, MvslExpr *expr, MvslHint hint) {
  mvsl_check_expr(checker, expr->branch.condition,
                  (MvslHint){checker->types.integer, "for a condition"});
  hint.type = mvsl_check_expr(checker, expr->branch.then, hint);
  if (!hint.reason)
    hint.reason = "like the first arm of the 'if'";
  return mvsl_check_expr(checker, expr->branch.otherwise, hint);
}

static const MvslType *type_of(MvslChecker *checker, MvslExpr *expr, MvslHint hint) {
  switch (expr->kind) {
  case MVSL_EXPR_INT:
    return checker->types.integer;
  case MVSL_EXPR_FLOAT:
    return checker->types.real;
  case MVSL_EXPR_NAME:
    return mvsl_check_name(checker, expr);
  case MVSL_EXPR_OPERATOR:
    return check_operator_value(checker, expr, hint);
  case MVSL_EXPR_ARRAY:
    return check_array(checker, expr, hint);
  case MVSL_EXPR_FUNCTION:
    return mvsl_check_function(checker, expr->literal);
  case MVSL_EXPR_PATH:
    return mvsl_check_path(checker, expr);
  case MVSL_EXPR_CALL:
    return mvsl_check_call(checker, expr, hint);
  case MVSL_EXPR_NEGATE:
    return check_negation(checker, expr);
  case MVSL_EXPR_BINARY:
    return check_binary(checker, expr);
  case MVSL_EXPR_CAST:
    return check_casts(checker, expr);
  case MVSL_EXPR_IF:
    return check_if(checker, expr, hint);
  case MVSL_EXPR_BLOCK:
    return mvsl_check_block(checker, expr, hint);
  case MVSL_EXPR_BUILTIN:
  case MVSL_EXPR_BUILTIN_CALL:
  case MVSL_EXPR_STRUCT:
    break; // only checking makes these, and nothing is checked twice
  }
  __builtin_unreachable();
}

const MvslType *mvsl_check_expr(MvslChecker *checker, MvslExpr *expr, MvslHint hint) {
  expr->type = type_of(checker, expr, hint);
  if (hint.reason && expr->type != hint.type)
    mvsl_reject(checker->unit, expr->position, "expected %s, found '%s'%s",
                describe_hint(checker, hint), mvsl_shown_type(checker->unit, expr->type),
                mvsl_advised(checker->unit, advise_conversion(expr->type, hint.type)));
  return expr->type;
}
