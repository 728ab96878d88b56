// Checks names and the steps after them, and whether the place that they make may be written.
// A name means a variable if one is in scope, or else a struct, or else a built-in.
#include "frontend/checker.h"

const MvslType *mvsl_check_name(MvslChecker *checker, MvslExpr *expr) {
  MvslUnit *unit = checker->unit;
  const char *name = expr->name.text;
  expr->name.variable = mvsl_use_variable(&checker->scopes, name, expr->position);
  if (expr->name.variable)
    return expr->name.variable->type;

  if (mvsl_find_struct(&checker->types, name))
    mvsl_reject(unit, expr->position,
                "expected a value, found the struct '%s'; follow its name with its fields in "
                "parentheses",
                mvsl_shown_name(unit, name));
  MvslBuiltin builtin;
  if (!mvsl_find_builtin(name, &builtin))
    mvsl_reject_name(checker, expr, false);
  const MvslType *type = mvsl_builtin_type(checker, builtin);
  if (!type)
    mvsl_reject(unit, expr->position,
                "the built-in '%s' is generic, so it can only be called directly", name);
  expr->kind = MVSL_EXPR_BUILTIN;
  expr->builtin = builtin;
  return type;
}

static const MvslType *check_index(MvslChecker *checker, MvslStep *step, const MvslType *whole) {
  if (whole->kind != MVSL_TYPE_ARRAY)
    mvsl_reject_type(checker, step->position, "an array before '['", whole);
  mvsl_check_expr(checker, step->index, (MvslHint){checker->types.integer, "for an index"});
  return whole->element;
}

static const MvslType *check_field(MvslChecker *checker, const MvslExpr *path, MvslStep *step,
                                   const MvslType *whole) {
  const MvslMember *field =
      whole->kind == MVSL_TYPE_STRUCT ? mvsl_find_field(whole, step->name) : NULL;
  if (!field)
    mvsl_reject_field(checker, path, step, whole);
  step->field = (int)(field - whole->members.items);
  return field->type;
}

const MvslType *mvsl_check_path(MvslChecker *checker, MvslExpr *path) {
  const MvslType *type = mvsl_check_expr(checker, path->path.base, MVSL_NO_HINT);
  for (int i = 0; i < path->path.steps.count; i++) {
    MvslStep *step = &path->path.steps.items[i];
    type = step->index ? check_index(checker, step, type) : check_field(checker, path, step, type);
    step->type = type;
  }
  return type;
}

// Why a variable cannot be written, and what would allow it. Both are null if it can be.
typedef struct Constancy {
  const char *what, *remedy;
} Constancy;

static Constancy constancy_of(MvslVariableKind kind) {
  switch (kind) {
  case MVSL_VARIABLE_LET:
    return (Constancy){"a 'let' constant", "'var' would make it mutable"};
  case MVSL_VARIABLE_FUN:
    return (Constancy){"a 'fun', which is a constant", "a 'var' can hold a function that changes"};
  case MVSL_VARIABLE_PARAMETER:
    return (Constancy){"a constant parameter", "'inout' would make it mutable"};
  case MVSL_VARIABLE_VAR:
  case MVSL_VARIABLE_INOUT:
    break;
  }
  return (Constancy){0};
}

static _Noreturn void reject_constant(MvslUnit *unit, const MvslExpr *place, const char *action,
                                      const char *name, MvslPosition declared, Constancy why) {
  name = mvsl_shown_name(unit, name);
  mvsl_begin_rejection(unit, place->position, "cannot %s an immutable place: '%s' is %s", action,
                       name, why.what);
  mvsl_reject_with_note(unit, declared, "'%s' is declared here; %s", name, why.remedy);
}

static void require_mutable_fields(MvslUnit *unit, const MvslExpr *path, const char *action) {
  const MvslType *whole = path->path.base->type;
  MVSL_EACH (step, path->path.steps) {
    const MvslMember *field = step.index ? NULL : &whole->members.items[step.field];
    if (field && !field->is_mutable)
      reject_constant(unit, path, action, field->name, field->position,
                      (Constancy){"a 'let' field", "'var' would make it mutable"});
    whole = step.type;
  }
}

const MvslType *mvsl_check_mutable_place(MvslChecker *checker, MvslExpr *place,
                                         const char *action) {
  MvslExpr *root = place->kind == MVSL_EXPR_PATH ? place->path.base : place;
  // Checking finds an unknown name, and turns that of a built-in into something else.
  if (root->kind == MVSL_EXPR_NAME)
    mvsl_check_expr(checker, place, MVSL_NO_HINT);
  if (root->kind != MVSL_EXPR_NAME)
    mvsl_reject(checker->unit, place->position,
                "cannot %s a value that is not a place: expected a variable, or a field or element "
                "of one",
                action);

  const MvslVariable *variable = root->name.variable;
  Constancy why = constancy_of(variable->kind);
  if (why.what)
    reject_constant(checker->unit, place, action, variable->name, variable->position, why);
  if (place->kind == MVSL_EXPR_PATH)
    require_mutable_fields(checker->unit, place, action);
  mvsl_note_mutation(&checker->scopes, variable);
  return place->type;
}
