// Writes expressions, other than calls and functions, as expressions wherever the language allows.
#include "tools/export/writer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static PeerCode write_code(PeerWriter *w, const MvslExpr *expr);

const char *mvsl_peer_within(PeerWriter *w, PeerCode code, PeerLevel level) {
  return code.level > level ? PEER_TEXT(w, "(%s)", code.text) : code.text;
}

PeerCode mvsl_peer_infix(PeerWriter *w, PeerCode a, const char *op, PeerCode b, PeerLevel level) {
  const char *left = mvsl_peer_within(w, a, level == PEER_LOOSE ? PEER_SUM : level);
  return (PeerCode){.text = PEER_TEXT(w, "%s %s %s", left, op, mvsl_peer_within(w, b, level - 1)),
                    .level = level,
                    .weight = a.weight + b.weight + 1};
}

PeerCode mvsl_peer_integer(PeerWriter *w, PeerCode code) {
  if (!code.is_bool)
    return code;
  return (PeerCode){.text = PEER_TEXT(w, PEER_SPELL(w, "(%s ? 1 : 0)", "Int(%s)"), code.text),
                    .weight = code.weight + 1};
}

static const char *moved(PeerWriter *w, const char *text) {
  return PEER_TEXT(w, "std::move(%s)", text);
}

static PeerCode temporary(PeerWriter *w, const char *name, const MvslType *type) {
  bool moves = !w->is_swift && mvsl_flow_words(&w->flow, type) < 0;
  return (PeerCode){.text = moves ? moved(w, name) : name, .is_fixed = true};
}

PeerCode mvsl_peer_save(PeerWriter *w, PeerCode code, const MvslType *type) {
  if (code.is_fixed)
    return code;
  bool moves = mvsl_flow_words(&w->flow, type) < 0;
  const char *value = mvsl_peer_integer(w, code).text;
  return temporary(w, mvsl_peer_declare(w, "t", type, false, moves, value)->text, type);
}

// Swift's type checker takes time exponential in the operators of one expression.
static PeerCode lighten(PeerWriter *w, PeerCode code, const MvslType *type) {
  return code.weight > PEER_SPELL(w, 3, 32) ? mvsl_peer_save(w, code, type) : code;
}

PeerCode mvsl_peer_value(PeerWriter *w, const MvslExpr *expr) {
  return mvsl_peer_integer(w, write_code(w, expr));
}

const char *mvsl_peer_condition(PeerWriter *w, const MvslExpr *expr) {
  PeerCode code = write_code(w, expr);
  return code.is_bool ? code.text : PEER_TEXT(w, "%s != 0", mvsl_peer_within(w, code, PEER_SUM));
}

static PeerCode write_integer(PeerWriter *w, int64_t value) {
  const char *text =
      value == INT64_MIN ? PEER_SPELL(w, "Int.min", "INT64_MIN") : PEER_TEXT(w, "%" PRId64, value);
  return (PeerCode){.text = text, .level = value < 0 ? PEER_PREFIX : PEER_ATOM, .is_fixed = true};
}

// Swift rounds a decimal literal twice, by way of a long double. Hexadecimal is always exact.
static PeerCode write_real(PeerWriter *w, double value) {
  const char *text = PEER_TEXT(w, "%a", value);
  for (int digits = 17; digits >= 15; digits--) {
    const char *decimal = PEER_TEXT(w, "%.*g", digits, value);
    if (strtod(decimal, NULL) == value && (double)strtold(decimal, NULL) == value)
      text = strpbrk(decimal, ".e") ? decimal : PEER_TEXT(w, "%s.0", decimal);
  }
  return (PeerCode){
      .text = text, .level = *text == '-' ? PEER_PREFIX : PEER_ATOM, .is_fixed = true};
}

static PeerCode apply(PeerWriter *w, const char *function, PeerCode a, PeerCode b) {
  return (PeerCode){.text = PEER_TEXT(w, "%s(%s, %s)", function, a.text, b.text),
                    .weight = a.weight + b.weight + 1};
}

static PeerCode calculate(PeerWriter *w, MvslOperation operation, const MvslType *type, PeerCode a,
                          PeerCode b) {
  static const char *const wrapping[] = {
      [MVSL_ADD] = "wrap_add", [MVSL_SUBTRACT] = "wrap_sub", [MVSL_MULTIPLY] = "wrap_mul"};
  MvslOperator op = operation.op;
  const char *sign = mvsl_operator_spelling(op);
  PeerLevel level = op == MVSL_ADD || op == MVSL_SUBTRACT ? PEER_SUM : PEER_PRODUCT;
  const MvslExpr *right = operation.right;
  if (type->kind == MVSL_TYPE_FLOAT ||
      (op == MVSL_DIVIDE && right && right->kind == MVSL_EXPR_INT && right->integer > 0))
    return mvsl_peer_infix(w, a, sign, b, level);
  if (op == MVSL_DIVIDE)
    return apply(w, "wrap_div", a, b);
  return w->is_swift ? mvsl_peer_infix(w, a, PEER_TEXT(w, "&%s", sign), b, level)
                     : apply(w, wrapping[op], a, b);
}

PeerCode mvsl_peer_operate(PeerWriter *w, MvslOperation operation, const MvslType *type, PeerCode a,
                           PeerCode b) {
  MvslOperator op = operation.op;
  if (op <= MVSL_DIVIDE)
    return calculate(w, operation, type, a, b);
  PeerCode code = mvsl_flow_is_scalar(type)
                      ? mvsl_peer_infix(w, a, mvsl_operator_spelling(op), b, PEER_LOOSE)
                      : mvsl_peer_equal(w, type, a, b, operation.position);
  if (op == MVSL_NOT_EQUAL && !mvsl_flow_is_scalar(type))
    code.text = PEER_TEXT(w, "!%s", mvsl_peer_within(w, code, PEER_ATOM));
  code.is_bool = true;
  return code;
}

static PeerCode write_binary(PeerWriter *w, const MvslExpr *expr) {
  const MvslType *type = expr->binary.first->type;
  PeerCode left = write_code(w, expr->binary.first);
  FlowSpan waiting = mvsl_flow_span(&w->flow, expr->binary.first);
  MVSL_EACH (operation, expr->binary.rest) {
    FlowSpan next = mvsl_flow_span(&w->flow, operation.right);
    left = lighten(w, mvsl_peer_integer(w, left), type);
    if (mvsl_flow_disturbs(&w->flow, w->function, next, waiting) ||
        mvsl_flow_disturbs(&w->flow, w->function, waiting, next))
      left = mvsl_peer_save(w, left, type);
    waiting = (FlowSpan){left.is_fixed ? next.from : waiting.from, next.to};
    PeerCode right = lighten(w, mvsl_peer_value(w, operation.right), type);
    left = mvsl_peer_operate(w, operation, type, left, right);
    type = expr->type;
  }
  return left;
}

static PeerCode write_negation(PeerWriter *w, const MvslExpr *operand) {
  if (operand->kind == MVSL_EXPR_INT && operand->integer != INT64_MIN)
    return write_integer(w, -operand->integer);
  if (operand->kind == MVSL_EXPR_FLOAT)
    return write_real(w, -operand->real);
  PeerCode code = mvsl_peer_value(w, operand);
  if (operand->type->kind == MVSL_TYPE_INT)
    return calculate(w, (MvslOperation){.op = MVSL_SUBTRACT}, operand->type, write_integer(w, 0),
                     code);
  return (PeerCode){.text = PEER_TEXT(w, "-%s", mvsl_peer_within(w, code, PEER_ATOM)),
                    .level = PEER_PREFIX,
                    .weight = code.weight + 1};
}

// Swift 6.3 fails on `consume` of a struct that has had a field assigned.
static bool can_consume(const PeerWriter *w, FlowPlace place) {
  if (place.count || !w->names[place.root->index]->is_mutable)
    return false;
  if (place.root->type->kind != MVSL_TYPE_STRUCT)
    return place.root->type->kind == MVSL_TYPE_ARRAY;
  MVSL_EACH (event, w->function->events)
    if (event.place.root == place.root && event.place.count &&
        (event.kind == FLOW_ASSIGN || event.kind == FLOW_MODIFY || event.moves))
      return false;
  return true;
}

// Swift ends a constant's life early by itself. Where it cannot move, it can exchange.
static PeerCode write_move(PeerWriter *w, const MvslExpr *expr, const FlowEvent *read,
                           PeerCode code) {
  if (!w->is_swift)
    return (PeerCode){.text = moved(w, code.text), .weight = code.weight};
  if (can_consume(w, read->place))
    return (PeerCode){.text = PEER_TEXT(w, "consume %s", code.text), .level = PEER_LOOSE};
  const char *taken = read->is_refilled ? mvsl_peer_exchange(w, code.text, expr->type) : code.text;
  return (PeerCode){.text = taken, .weight = code.weight};
}

static PeerCode write_path(PeerWriter *w, const MvslExpr *expr) {
  const MvslVariable *root = mvsl_flow_place(expr).root;
  if (root && w->names[root->index]->function)
    return mvsl_peer_closure(w, expr, false);
  PeerOperands operands = {0};
  if (!root)
    MVSL_PUSH(w->arena, operands, (PeerOperand){.expr = expr->path.base});
  mvsl_peer_add_indices(w, &operands, expr);
  int end = mvsl_flow_span(&w->flow, expr).to;
  mvsl_peer_evaluate(w, operands, end);

  PeerCode code = {0};
  MVSL_EACH (operand, operands)
    code.weight += operand.code.weight;
  const PeerOperand *next = operands.items;
  if (!root) {
    const char *base = mvsl_peer_within(w, (next++)->code, PEER_ATOM);
    code.text = mvsl_peer_steps(w, base, expr, &next);
    return code;
  }
  code.text = mvsl_peer_place(w, expr, &next);
  code.is_fixed = expr->kind == MVSL_EXPR_NAME && mvsl_flow_variable(&w->flow, root)->stays_local;
  const FlowEvent *read = &w->function->events.items[end - 1];
  return read->moves ? write_move(w, expr, read, code) : code;
}

static PeerCode write_array(PeerWriter *w, const MvslExpr *expr) {
  const MvslType *element = expr->type->element;
  if (!expr->elements.count)
    return (PeerCode){.text = PEER_TEXT(w, "%s()", mvsl_peer_type(w, expr->type))};
  PeerOperands operands = {0};
  MVSL_EACH (item, expr->elements)
    MVSL_PUSH(w->arena, operands, (PeerOperand){.expr = item});
  mvsl_peer_evaluate(w, operands, mvsl_flow_span(&w->flow, expr).to);
  PeerTexts texts = {0};
  int weight = 1;
  MVSL_EACH (operand, operands) {
    MVSL_PUSH(w->arena, texts, operand.code.text);
    weight += operand.code.weight;
  }
  const char *list = mvsl_peer_join(w, texts, ", "), *type = mvsl_peer_type(w, element);
  if (w->is_swift)
    return (PeerCode){.text = PEER_TEXT(w, "[%s]", list), .weight = weight};
  // The elements of an initializer list can only be copied.
  bool is_trivial = mvsl_flow_words(&w->flow, element) >= 0;
  return (PeerCode){
      .text = PEER_TEXT(w, is_trivial ? "std::vector<%s>{%s}" : "vector_of<%s>(%s)", type, list)};
}

// Gives `code` exactly its MVSL type, which a literal or a lambda does not have by itself.
static const char *typed(PeerWriter *w, PeerCode code, const MvslType *type) {
  const char *name = mvsl_peer_type(w, type);
  return w->is_swift ? PEER_TEXT(w, "(%s as %s)", mvsl_peer_within(w, code, PEER_ATOM), name)
                     : PEER_TEXT(w, "static_cast<%s>(%s)", name, code.text);
}

static PeerCode write_cast(PeerWriter *w, const MvslExpr *expr) {
  const MvslType *type = expr->cast.value->type;
  PeerCode code = mvsl_peer_value(w, expr->cast.value);
  MVSL_EACH (cast, expr->cast.casts) {
    if (cast.type == type)
      continue;
    code = lighten(w, code, type);
    const char *text =
        type->kind == MVSL_TYPE_ANY
            ? mvsl_peer_unbox(w, mvsl_peer_within(w, code, PEER_ATOM), cast.type)
            : PEER_TEXT(w, PEER_SPELL(w, "(%s as Any)", "std::any(%s)"), typed(w, code, type));
    code = (PeerCode){.text = text, .weight = code.weight + 1};
    type = cast.type;
  }
  return code;
}

static PeerCode write_choice(PeerWriter *w, const MvslType *type, const char *condition,
                             PeerCode then, PeerCode otherwise) {
  bool is_function = type->kind == MVSL_TYPE_FUNCTION;
  const char *first = is_function ? typed(w, then, type) : mvsl_peer_within(w, then, PEER_SUM);
  const char *second =
      is_function ? typed(w, otherwise, type) : mvsl_peer_within(w, otherwise, PEER_SUM);
  PeerCode code = {.text = PEER_TEXT(w, "%s ? %s : %s", condition, first, second),
                   .level = PEER_LOOSE,
                   .weight = then.weight + otherwise.weight + 2};
  // A choice of two moves would be a reference, perhaps to the place that it is assigned to.
  if (strstr(first, "std::move(") == first && strstr(second, "std::move(") == second)
    return (PeerCode){.text = typed(w, code, type)};
  return code;
}

// Starts as an `if` statement, and becomes `?:` if neither arm needed a line.
static PeerCode write_if(PeerWriter *w, const MvslExpr *expr) {
  const char *condition = mvsl_peer_condition(w, expr->branch.condition);
  const char *name = mvsl_peer_local(w, "chosen"), *type = mvsl_peer_type(w, expr->type);
  int start = w->body.lines.count;
  mvsl_peer_line(w, w->is_swift ? PEER_TEXT(w, "let %s: %s", name, type)
                                : PEER_TEXT(w, "%s %s;", type, name));
  int mark = mvsl_peer_open(w, mvsl_peer_head(w, "if", condition));
  PeerCode then = mvsl_peer_value(w, expr->branch.then);
  PEER_STATEMENT(w, "%s = %s", name, then.text);
  mvsl_peer_close(w, mark, NULL);
  mvsl_peer_open(w, "} else {");
  PeerCode otherwise = mvsl_peer_value(w, expr->branch.otherwise);
  PEER_STATEMENT(w, "%s = %s", name, otherwise.text);
  mvsl_peer_close(w, mark, "}");

  enum { OWN_LINES = 6 };
  if (w->body.lines.count > start + OWN_LINES ||
      then.weight + otherwise.weight > PEER_SPELL(w, 3, 32))
    return temporary(w, name, expr->type);
  w->body.lines.count = start;
  return write_choice(w, expr->type, condition, then, otherwise);
}

static PeerCode write_code(PeerWriter *w, const MvslExpr *expr) {
  switch (expr->kind) {
  case MVSL_EXPR_INT:
    return write_integer(w, expr->integer);
  case MVSL_EXPR_FLOAT:
    return write_real(w, expr->real);
  case MVSL_EXPR_NAME:
  case MVSL_EXPR_PATH:
    return write_path(w, expr);
  case MVSL_EXPR_OPERATOR:
  case MVSL_EXPR_BUILTIN:
  case MVSL_EXPR_FUNCTION:
    return mvsl_peer_closure(w, expr, false);
  case MVSL_EXPR_ARRAY:
    return write_array(w, expr);
  case MVSL_EXPR_CALL:
  case MVSL_EXPR_BUILTIN_CALL:
  case MVSL_EXPR_STRUCT:
    return mvsl_peer_call(w, expr, false);
  case MVSL_EXPR_NEGATE:
    return write_negation(w, expr->operand);
  case MVSL_EXPR_BINARY:
    return write_binary(w, expr);
  case MVSL_EXPR_CAST:
    return write_cast(w, expr);
  case MVSL_EXPR_IF:
    return write_if(w, expr);
  case MVSL_EXPR_BLOCK:
    break;
  }
  mvsl_peer_statements(w, expr);
  return write_code(w, expr->block.result);
}
