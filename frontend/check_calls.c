// Checks calls. The parser makes one kind of node for them all, and here the callee decides whether
// it calls a function value, builds a struct or calls a built-in. The built-ins' types are here
// too.
#include "frontend/checker.h"

#include "frontend/exclusivity.h"

#include <string.h>

bool mvsl_find_builtin(const char *name, MvslBuiltin *builtin) {
  for (int candidate = MVSL_BUILTIN_SQRT; candidate <= MVSL_BUILTIN_OPAQUE; candidate++) {
    *builtin = (MvslBuiltin)candidate;
    if (!strcmp(mvsl_builtin_name(*builtin), name))
      return true;
  }
  return false;
}

// The type of a function with up to two parameters of one type.
static const MvslType *signature(MvslChecker *checker, int count, const MvslType *parameter,
                                 const MvslType *result) {
  MvslMember parameters[] = {{.type = parameter}, {.type = parameter}};
  return mvsl_function_of(&checker->types, parameters, count, result, (MvslPosition){0});
}

const MvslType *mvsl_builtin_type(MvslChecker *checker, MvslBuiltin builtin) {
  const MvslType *integer = checker->types.integer, *real = checker->types.real;
  switch (builtin) {
  case MVSL_BUILTIN_SQRT:
    return signature(checker, 1, real, real);
  case MVSL_BUILTIN_UPTIME:
    return signature(checker, 0, NULL, real);
  case MVSL_BUILTIN_FLOAT:
    return signature(checker, 1, integer, real);
  case MVSL_BUILTIN_INT:
    return signature(checker, 1, real, integer);
  case MVSL_BUILTIN_IMOD:
  case MVSL_BUILTIN_IAND:
  case MVSL_BUILTIN_IOR:
  case MVSL_BUILTIN_IXOR:
  case MVSL_BUILTIN_ISHL:
  case MVSL_BUILTIN_ISHR:
  case MVSL_BUILTIN_INPUT:
    return signature(checker, 2, integer, integer);
  case MVSL_BUILTIN_COUNT:
  case MVSL_BUILTIN_REPEAT:
  case MVSL_BUILTIN_APPEND:
  case MVSL_BUILTIN_POP:
  case MVSL_BUILTIN_PRINT:
  case MVSL_BUILTIN_OPAQUE:
    break;
  }
  return NULL;
}

static const char *describe_callee(MvslUnit *unit, const MvslExpr *callee) {
  if (callee->kind != MVSL_EXPR_NAME && callee->kind != MVSL_EXPR_BUILTIN)
    return "this function";
  const char *name =
      callee->kind == MVSL_EXPR_NAME ? callee->name.text : mvsl_builtin_name(callee->builtin);
  return mvsl_format(&unit->scratch, "'%s'", mvsl_shown_name(unit, name));
}

static void require_count(MvslChecker *checker, const MvslExpr *call, int count) {
  if (call->call.arguments.count != count)
    mvsl_reject(checker->unit, call->position, "expected %d %s%s for %s, found %d", count,
                call->kind == MVSL_EXPR_STRUCT ? "field" : "argument", count == 1 ? "" : "s",
                describe_callee(checker->unit, call->call.callee), call->call.arguments.count);
}

static const MvslType *check_by_value(MvslChecker *checker, MvslExpr *call, int index,
                                      MvslHint hint) {
  MvslArgument argument = call->call.arguments.items[index];
  if (argument.is_inout)
    mvsl_reject(checker->unit, argument.position,
                "expected a value, found '&', which is only for an inout parameter");
  return mvsl_check_expr(checker, argument.value, hint);
}

static const MvslType *check_inout(MvslChecker *checker, MvslExpr *call, int index) {
  MvslArgument argument = call->call.arguments.items[index];
  if (!argument.is_inout)
    mvsl_reject(checker->unit, argument.position,
                "expected '&' and a place for an inout parameter, found a value");
  return mvsl_check_mutable_place(checker, argument.value, "apply '&' to");
}

static void check_argument(MvslChecker *checker, MvslExpr *call, int index, MvslMember parameter) {
  if (!parameter.is_mutable) {
    check_by_value(checker, call, index, (MvslHint){parameter.type, "for this argument"});
    return;
  }
  const MvslType *found = check_inout(checker, call, index);
  if (found != parameter.type)
    mvsl_reject(checker->unit, call->call.arguments.items[index].position,
                "expected '%s' for this argument, found '%s'",
                mvsl_shown_type(checker->unit, parameter.type),
                mvsl_shown_type(checker->unit, found));
}

static const MvslType *check_function_call(MvslChecker *checker, MvslExpr *call) {
  MvslExpr *callee = call->call.callee;
  const MvslType *type = mvsl_check_expr(checker, callee, MVSL_NO_HINT);
  if (type->kind != MVSL_TYPE_FUNCTION)
    mvsl_reject_type(checker, callee->position, "a function to call", type);
  if (callee->kind == MVSL_EXPR_BUILTIN)
    call->kind = MVSL_EXPR_BUILTIN_CALL;

  require_count(checker, call, type->members.count);
  for (int i = 0; i < type->members.count; i++)
    check_argument(checker, call, i, type->members.items[i]);
  mvsl_check_exclusivity(checker->unit, call);
  return type->result;
}

static const MvslType *check_construction(MvslChecker *checker, MvslExpr *call,
                                          const MvslType *type) {
  call->kind = MVSL_EXPR_STRUCT;
  require_count(checker, call, type->members.count);
  for (int i = 0; i < type->members.count; i++)
    check_by_value(checker, call, i, (MvslHint){type->members.items[i].type, "for this field"});
  return type;
}

// The element type of the first argument, which has the type `array`.
static const MvslType *element_of(MvslChecker *checker, MvslExpr *call, const MvslType *array) {
  if (array->kind != MVSL_TYPE_ARRAY)
    mvsl_reject_type(checker, call->call.arguments.items[0].position, "an array", array);
  return array->element;
}

static const MvslType *check_repeat(MvslChecker *checker, MvslExpr *call, MvslHint hint) {
  const MvslType *element = check_by_value(checker, call, 0, mvsl_element_hint(hint));
  check_by_value(checker, call, 1, (MvslHint){checker->types.integer, "for the count"});
  return mvsl_array_of(&checker->types, element, call->position);
}

static const MvslType *check_generic_call(MvslChecker *checker, MvslExpr *call, MvslBuiltin builtin,
                                          MvslHint hint) {
  call->kind = MVSL_EXPR_BUILTIN_CALL;
  call->call.callee->kind = MVSL_EXPR_BUILTIN;
  call->call.callee->builtin = builtin;
  require_count(checker, call,
                builtin == MVSL_BUILTIN_REPEAT || builtin == MVSL_BUILTIN_APPEND ? 2 : 1);

  if (builtin == MVSL_BUILTIN_REPEAT)
    return check_repeat(checker, call, hint);
  if (builtin == MVSL_BUILTIN_OPAQUE)
    return check_by_value(checker, call, 0, hint);
  if (builtin == MVSL_BUILTIN_POP)
    return element_of(checker, call, check_inout(checker, call, 0));

  if (builtin == MVSL_BUILTIN_APPEND) {
    const MvslType *element = element_of(checker, call, check_inout(checker, call, 0));
    check_by_value(checker, call, 1, (MvslHint){element, "for an element"});
  } else {
    const MvslType *type = check_by_value(checker, call, 0, MVSL_NO_HINT);
    if (builtin == MVSL_BUILTIN_COUNT)
      element_of(checker, call, type);
  }
  return checker->types.integer;
}

const MvslType *mvsl_check_call(MvslChecker *checker, MvslExpr *call, MvslHint hint) {
  // Structs and generic built-ins are no values, so only their bare names can be called.
  const MvslExpr *callee = call->call.callee;
  if (callee->kind != MVSL_EXPR_NAME || callee->is_parenthesised ||
      mvsl_find_variable(&checker->scopes, callee->name.text))
    return check_function_call(checker, call);

  const MvslType *type = mvsl_find_struct(&checker->types, callee->name.text);
  if (type)
    return check_construction(checker, call, type);
  MvslBuiltin builtin;
  if (mvsl_find_builtin(callee->name.text, &builtin) && !mvsl_builtin_type(checker, builtin))
    return check_generic_call(checker, call, builtin, hint);
  return check_function_call(checker, call);
}
