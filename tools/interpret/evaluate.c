// Evaluates expressions and statements, in the order that docs/language.md gives.
//
// A call of the program is a few calls here, so these functions keep no arrays on the stack.
#include "tools/interpret/machine.h"

#include <inttypes.h>

// Places are reached in two stages, since other things may be evaluated between them: first the
// indices are evaluated, onto `machine->indices`, and later they are checked and applied.

static bool is_place(const MvslExpr *expr) {
  return (expr->kind == MVSL_EXPR_PATH ? expr->path.base : expr)->kind == MVSL_EXPR_NAME;
}

static void push_indices(MvslMachine *machine, const MvslExpr *expr) {
  if (expr->kind != MVSL_EXPR_PATH)
    return;
  MVSL_EACH (step, expr->path.steps) {
    if (step.index)
      MVSL_PUSH(&machine->arena, machine->indices,
                mvsl_machine_evaluate(machine, step.index).integer);
  }
}

// `next` is where the path's indices start on the stack, and is moved past them.
static MvslDatum *follow_steps(MvslMachine *machine, MvslDatum *value, const MvslExpr *path,
                               int *next) {
  for (int i = 0; i < path->path.steps.count; i++) {
    const MvslStep *step = &path->path.steps.items[i];
    int64_t index = step->index ? machine->indices.items[(*next)++] : step->field;
    int64_t count = value->parts->count;
    if (index < 0 || index >= count)
      mvsl_machine_fail(machine, &step->position,
                        "index %" PRId64 " is out of range for an array of %" PRId64 " element%s",
                        index, count, count == 1 ? "" : "s");
    value = &value->parts->items[index];
  }
  return value;
}

static MvslDatum *reach(MvslMachine *machine, const MvslExpr *place, int *next) {
  if (place->kind == MVSL_EXPR_NAME)
    return mvsl_machine_variable(machine, place->name.variable);
  return follow_steps(machine, reach(machine, place->path.base, next), place, next);
}

// The place's indices are all that the stack holds from `first` on.
static MvslDatum *pop_place(MvslMachine *machine, const MvslExpr *place, int first) {
  int next = first;
  MvslDatum *value = reach(machine, place, &next);
  machine->indices.count = first;
  return value;
}

// The result is good until the next evaluation.
static MvslDatum *look_at(MvslMachine *machine, const MvslExpr *place) {
  int first = machine->indices.count;
  push_indices(machine, place);
  return pop_place(machine, place, first);
}

// Keeps a function's locals out of the frame of mvsl_machine_evaluate, which every level of a
// recursion pays for.
#define OWN_FRAME __attribute__((noinline))

OWN_FRAME static MvslDatum part_of_temporary(MvslMachine *machine, const MvslExpr *path) {
  MvslDatum whole = mvsl_machine_evaluate(machine, path->path.base);
  int first = machine->indices.count, next = first;
  push_indices(machine, path);
  MvslDatum part = mvsl_datum_take(follow_steps(machine, &whole, path, &next));
  machine->indices.count = first;
  mvsl_datum_destroy(machine, whole);
  return part;
}

// Statements

static void discard(MvslMachine *machine, const MvslExpr *expr) {
  mvsl_datum_destroy(machine, mvsl_machine_evaluate(machine, expr));
}

static void assign(MvslMachine *machine, const MvslExpr *target, const MvslExpr *expr) {
  int first = machine->indices.count;
  push_indices(machine, target);
  MvslDatum value = mvsl_machine_evaluate(machine, expr);
  MvslDatum *place = pop_place(machine, target, first);
  mvsl_datum_destroy(machine, *place);
  *place = value;
}

static void execute(MvslMachine *machine, const MvslStatement *statement) {
  switch (statement->kind) {
  case MVSL_STATEMENT_BIND:
    mvsl_machine_bind(machine, statement->variable,
                      mvsl_machine_evaluate(machine, statement->value));
    break;
  case MVSL_STATEMENT_ASSIGN:
    assign(machine, statement->target, statement->value);
    break;
  case MVSL_STATEMENT_DISCARD:
    discard(machine, statement->value);
    break;
  case MVSL_STATEMENT_WHILE:
    while (mvsl_machine_evaluate(machine, statement->value).integer)
      discard(machine, statement->body);
    break;
  }
}

// Runs statements and takes branches up to the expression in tail position, which it gives. The
// variables on the way stay bound.
OWN_FRAME static const MvslExpr *run_to_tail(MvslMachine *machine, const MvslExpr *expr) {
  for (;;) {
    if (expr->kind == MVSL_EXPR_BLOCK) {
      for (int i = 0; i < expr->block.statements.count; i++)
        execute(machine, &expr->block.statements.items[i]);
      expr = expr->block.result;
    } else if (expr->kind == MVSL_EXPR_IF) {
      bool holds = mvsl_machine_evaluate(machine, expr->branch.condition).integer != 0;
      expr = holds ? expr->branch.then : expr->branch.otherwise;
    } else {
      return expr;
    }
  }
}

static MvslDatum evaluate_scope(MvslMachine *machine, const MvslExpr *expr) {
  const MvslActiveVariable *mark = machine->newest;
  MvslDatum result = mvsl_machine_evaluate(machine, run_to_tail(machine, expr));
  mvsl_machine_unbind_to(machine, mark);
  return result;
}

// Calls

// Gives an array of the arguments, in which each `&` argument is a PLACE.
OWN_FRAME static MvslDatum evaluate_arguments(MvslMachine *machine, const MvslExpr *call) {
  MvslDatum list = mvsl_datum_new(machine, MVSL_DATUM_ARRAY, call->call.arguments.count);
  int first = machine->indices.count, next = first;
  MVSL_EACH (argument, call->call.arguments) {
    if (argument.is_inout)
      push_indices(machine, argument.value);
    else
      list.parts->items[argument_at] = mvsl_machine_evaluate(machine, argument.value);
  }
  MVSL_EACH (argument, call->call.arguments) {
    if (argument.is_inout)
      list.parts->items[argument_at] = mvsl_place_datum(reach(machine, argument.value, &next));
  }
  machine->indices.count = first;
  return list;
}

static bool names(const MvslExpr *expr, const MvslVariable *variable) {
  return expr->kind == MVSL_EXPR_NAME && expr->name.variable == variable;
}

// Whether `tail` calls the function itself, with no `&` argument that would die with this call.
static bool starts_over(const MvslLiteral *literal, const MvslExpr *tail) {
  if (tail->kind != MVSL_EXPR_CALL || !names(tail->call.callee, literal->self))
    return false;
  MVSL_EACH (argument, tail->call.arguments) {
    if (argument.is_inout && !names(argument.value, literal->parameters.items[argument_at]))
      return false;
  }
  return true;
}

// Takes over `arguments`. A capture that the body only reads needs no copy.
OWN_FRAME static void enter(MvslMachine *machine, MvslDatum function, MvslDatum arguments) {
  const MvslLiteral *literal = function.parts->code->literal;
  if (literal->self)
    mvsl_machine_bind(machine, literal->self, mvsl_datum_copy(machine, function));
  MVSL_EACH (capture, literal->captures) {
    MvslDatum *captured = &function.parts->items[capture_at];
    mvsl_machine_bind(machine, capture.variable,
                      capture.is_mutated ? mvsl_datum_copy(machine, *captured)
                                         : mvsl_place_datum(captured));
  }
  MVSL_EACH (parameter, literal->parameters)
    mvsl_machine_bind(machine, parameter, mvsl_datum_take(&arguments.parts->items[parameter_at]));
  mvsl_datum_destroy(machine, arguments);
}

// Takes over `arguments`.
static MvslDatum call_literal(MvslMachine *machine, MvslDatum function, MvslDatum arguments) {
  const MvslLiteral *literal = function.parts->code->literal;
  const MvslActiveVariable *mark = machine->newest;
  enter(machine, function, arguments);
  const MvslExpr *tail = run_to_tail(machine, literal->body);
  while (starts_over(literal, tail)) {
    arguments = evaluate_arguments(machine, tail);
    mvsl_machine_unbind_to(machine, mark);
    enter(machine, function, arguments);
    tail = run_to_tail(machine, literal->body);
  }
  MvslDatum result = mvsl_machine_evaluate(machine, tail);
  mvsl_machine_unbind_to(machine, mark);
  return result;
}

// `code` is an OPERATOR or a BUILTIN. Takes over `arguments`.
static MvslDatum call_primitive(MvslMachine *machine, const MvslExpr *code, MvslDatum arguments) {
  MvslDatum *items = arguments.parts->items;
  MvslDatum result =
      code->kind == MVSL_EXPR_OPERATOR
          ? mvsl_machine_operate(machine, code->op, &code->position, items[0], items[1])
          : mvsl_machine_builtin(machine, code, items);
  mvsl_datum_destroy(machine, arguments);
  return result;
}

OWN_FRAME static MvslDatum evaluate_call(MvslMachine *machine, const MvslExpr *call) {
  MvslDatum function = mvsl_machine_evaluate(machine, call->call.callee);
  MvslDatum arguments = evaluate_arguments(machine, call);
  const MvslExpr *code = function.parts->code;
  MvslDatum result = code->kind == MVSL_EXPR_FUNCTION ? call_literal(machine, function, arguments)
                                                      : call_primitive(machine, code, arguments);
  mvsl_datum_destroy(machine, function);
  return result;
}

static MvslDatum evaluate_builtin_call(MvslMachine *machine, const MvslExpr *call) {
  // With a copy, `while i < count(a)` would take quadratic time.
  if (call->call.callee->builtin == MVSL_BUILTIN_COUNT) {
    const MvslExpr *array = call->call.arguments.items[0].value;
    if (is_place(array))
      return mvsl_int_datum(look_at(machine, array)->parts->count);
  }
  return call_primitive(machine, call->call.callee, evaluate_arguments(machine, call));
}

// Other expressions

static MvslDatum make_function(MvslMachine *machine, const MvslExpr *code) {
  int count = code->kind == MVSL_EXPR_FUNCTION ? code->literal->captures.count : 0;
  MvslDatum function = mvsl_datum_new(machine, MVSL_DATUM_FUNCTION, count);
  function.parts->code = code;
  for (int i = 0; i < count; i++) {
    const MvslVariable *variable = code->literal->captures.items[i].variable;
    function.parts->items[i] = mvsl_datum_copy(machine, *mvsl_machine_variable(machine, variable));
  }
  return function;
}

static MvslDatum make_array(MvslMachine *machine, const MvslExpr *expr) {
  MvslDatum array = mvsl_datum_new(machine, MVSL_DATUM_ARRAY, expr->elements.count);
  MVSL_EACH (element, expr->elements)
    array.parts->items[element_at] = mvsl_machine_evaluate(machine, element);
  return array;
}

static MvslDatum make_struct(MvslMachine *machine, const MvslExpr *call) {
  MvslParts *fields = evaluate_arguments(machine, call).parts;
  fields->type = call->type;
  return (MvslDatum){MVSL_DATUM_STRUCT, .parts = fields};
}

OWN_FRAME static MvslDatum evaluate_binary(MvslMachine *machine, const MvslExpr *expr) {
  MvslDatum left = mvsl_machine_evaluate(machine, expr->binary.first);
  for (int i = 0; i < expr->binary.rest.count; i++) {
    const MvslOperation *next = &expr->binary.rest.items[i];
    MvslDatum right = mvsl_machine_evaluate(machine, next->right);
    MvslDatum result = mvsl_machine_operate(machine, next->op, &next->position, left, right);
    mvsl_datum_destroy(machine, left);
    mvsl_datum_destroy(machine, right);
    left = result;
  }
  return left;
}

static MvslDatum box(MvslMachine *machine, MvslDatum value, const MvslType *type) {
  MvslDatum any = mvsl_datum_new(machine, MVSL_DATUM_ANY, 1);
  any.parts->type = type;
  any.parts->items[0] = value;
  return any;
}

static MvslDatum unbox(MvslMachine *machine, MvslDatum any, const MvslCast *cast) {
  if (any.parts->type != cast->type)
    mvsl_machine_fail(machine, &cast->position, "cannot cast an Any that holds %s to %s",
                      mvsl_machine_type_text(machine, any.parts->type),
                      mvsl_machine_type_text(machine, cast->type));
  MvslDatum value = mvsl_datum_take(&any.parts->items[0]);
  mvsl_datum_destroy(machine, any);
  return value;
}

OWN_FRAME static MvslDatum evaluate_cast(MvslMachine *machine, const MvslExpr *expr) {
  MvslDatum value = mvsl_machine_evaluate(machine, expr->cast.value);
  const MvslType *type = expr->cast.value->type;
  for (int i = 0; i < expr->cast.casts.count; i++) {
    const MvslCast *cast = &expr->cast.casts.items[i];
    if (cast->type != type)
      value = type->kind == MVSL_TYPE_ANY ? unbox(machine, value, cast) : box(machine, value, type);
    type = cast->type;
  }
  return value;
}

MvslDatum mvsl_machine_evaluate(MvslMachine *machine, const MvslExpr *expr) {
  mvsl_machine_check_stack(machine);
  switch (expr->kind) {
  case MVSL_EXPR_INT:
    return mvsl_int_datum(expr->integer);
  case MVSL_EXPR_FLOAT:
    return mvsl_float_datum(expr->real);
  case MVSL_EXPR_NAME:
  case MVSL_EXPR_PATH:
    return is_place(expr) ? mvsl_datum_copy(machine, *look_at(machine, expr))
                          : part_of_temporary(machine, expr);
  case MVSL_EXPR_OPERATOR:
  case MVSL_EXPR_BUILTIN:
  case MVSL_EXPR_FUNCTION:
    return make_function(machine, expr);
  case MVSL_EXPR_ARRAY:
    return make_array(machine, expr);
  case MVSL_EXPR_CALL:
    return evaluate_call(machine, expr);
  case MVSL_EXPR_BUILTIN_CALL:
    return evaluate_builtin_call(machine, expr);
  case MVSL_EXPR_STRUCT:
    return make_struct(machine, expr);
  case MVSL_EXPR_NEGATE:
    return mvsl_machine_negate(mvsl_machine_evaluate(machine, expr->operand));
  case MVSL_EXPR_BINARY:
    return evaluate_binary(machine, expr);
  case MVSL_EXPR_CAST:
    return evaluate_cast(machine, expr);
  case MVSL_EXPR_IF:
  case MVSL_EXPR_BLOCK:
    return evaluate_scope(machine, expr);
  }
  __builtin_unreachable();
}
