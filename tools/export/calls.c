// Writes lists of operands, and the calls that take them. C++ evaluates operands in any order, and
// in both languages the lines that one needs run before its neighbours. So an operand is saved in
// a temporary when it and a later one would notice their order, and only then.
#include "tools/export/writer.h"

void mvsl_peer_add_indices(PeerWriter *w, PeerOperands *operands, const MvslExpr *path) {
  if (path->kind == MVSL_EXPR_PATH)
    MVSL_EACH (step, path->path.steps)
      if (step.index)
        MVSL_PUSH(w->arena, *operands, (PeerOperand){.expr = step.index});
}

static bool disturbs(const PeerWriter *w, FlowSpan writer, FlowSpan other) {
  return mvsl_flow_disturbs(&w->flow, w->function, writer, other);
}

// A reference must also not see what the operation itself writes.
static bool must_save(PeerWriter *w, const PeerOperand *operand, FlowSpan operation) {
  FlowSpan own = mvsl_flow_span(&w->flow, operand->expr), later = {own.to, operation.from};
  if (operand->is_saved || disturbs(w, own, later) || disturbs(w, later, own))
    return true;
  if (operand->is_late)
    return false;
  return disturbs(w, own, operation) ||
         (mvsl_peer_by_reference(w, operand->expr->type) && disturbs(w, operation, own));
}

void mvsl_peer_evaluate(PeerWriter *w, PeerOperands operands, int end) {
  for (int i = 0; i < operands.count; i++) {
    PeerOperand *operand = &operands.items[i];
    const MvslExpr *expr = operand->expr;
    FlowSpan operation = {mvsl_flow_span(&w->flow, MVSL_LAST(operands).expr).to, end};
    FlowSpan own = mvsl_flow_span(&w->flow, expr);
    bool is_closure =
        expr->kind == MVSL_EXPR_FUNCTION ||
        (expr->kind == MVSL_EXPR_NAME && w->names[expr->name.variable->index]->function);
    bool borrows = operand->is_local && is_closure && !disturbs(w, (FlowSpan){own.to, end}, own);
    operand->code = borrows ? mvsl_peer_closure(w, expr, true) : mvsl_peer_value(w, expr);
    if (must_save(w, operand, operation) ||
        (w->is_swift && operand->code.weight > 3 && operands.count > 1 && !operand->is_late))
      operand->code = mvsl_peer_save(w, operand->code, expr->type);
  }
}

const char *mvsl_peer_steps(PeerWriter *w, const char *base, const MvslExpr *path,
                            const PeerOperand **next) {
  const MvslType *whole = path->path.base->type;
  MVSL_EACH (step, path->path.steps) {
    base = step.index ? PEER_TEXT(w, "%s[%s]", base, (*next)++->code.text)
                      : PEER_TEXT(w, "%s.%s", base, mvsl_peer_field(w, whole, step.field));
    whole = step.type;
  }
  return base;
}

const char *mvsl_peer_place(PeerWriter *w, const MvslExpr *place, const PeerOperand **next) {
  const char *root = w->names[mvsl_flow_place(place).root->index]->text;
  return place->kind == MVSL_EXPR_PATH ? mvsl_peer_steps(w, root, place, next) : root;
}

static PeerCode bitwise(PeerWriter *w, const char *op, const PeerCode *arguments) {
  return (PeerCode){.text = PEER_TEXT(w, "%s %s %s", mvsl_peer_within(w, arguments[0], PEER_PREFIX),
                                      op, mvsl_peer_within(w, arguments[1], PEER_PREFIX)),
                    .level = PEER_LOOSE};
}

static PeerCode atom(const char *text) { return (PeerCode){.text = text}; }

static PeerCode write_repeat(PeerWriter *w, const MvslType *type, const PeerCode *arguments) {
  const char *element = mvsl_peer_type(w, type), *value = arguments[0].text;
  const char *count = arguments[1].text;
  return atom(w->is_swift
                  ? PEER_TEXT(w, "[%s](repeating: %s, count: %s)", element, value, count)
                  : PEER_TEXT(w, "std::vector<%s>(std::size_t(%s), %s)", element, count, value));
}

// `type` is that of the first argument.
PeerCode mvsl_peer_builtin(PeerWriter *w, MvslBuiltin builtin, const MvslType *type,
                           const PeerCode *arguments) {
  if (builtin == MVSL_BUILTIN_UPTIME)
    return atom("uptime()");
  const char *a = arguments[0].text, *subject = mvsl_peer_within(w, arguments[0], PEER_ATOM);
  switch (builtin) {
  case MVSL_BUILTIN_SQRT:
    return atom(w->is_swift ? PEER_TEXT(w, "%s.squareRoot()", subject)
                            : PEER_TEXT(w, "square_root(%s)", a));
  case MVSL_BUILTIN_FLOAT:
    return atom(PEER_TEXT(w, PEER_SPELL(w, "Double(%s)", "double(%s)"), a));
  case MVSL_BUILTIN_INT:
    return atom(PEER_TEXT(w, "Int(%s)", a));
  case MVSL_BUILTIN_IAND:
    return bitwise(w, "&", arguments);
  case MVSL_BUILTIN_IOR:
    return bitwise(w, "|", arguments);
  case MVSL_BUILTIN_IXOR:
    return bitwise(w, "^", arguments);
  case MVSL_BUILTIN_COUNT:
    return atom(w->is_swift ? PEER_TEXT(w, "%s.count", subject)
                            : PEER_TEXT(w, "std::ssize(%s)", a));
  case MVSL_BUILTIN_REPEAT:
    return write_repeat(w, type, arguments);
  case MVSL_BUILTIN_APPEND:
    return atom(
        PEER_TEXT(w, PEER_SPELL(w, "append(&%s, %s)", "append(%s, %s)"), a, arguments[1].text));
  case MVSL_BUILTIN_POP:
    return atom(w->is_swift ? PEER_TEXT(w, "%s.removeLast()", a) : PEER_TEXT(w, "pop(%s)", a));
  case MVSL_BUILTIN_OPAQUE:
    return atom(w->is_swift ? PEER_TEXT(w, "opaque(%s)", a)
                            : PEER_TEXT(w, "opaque<%s>(%s)", mvsl_peer_type(w, type), a));
  case MVSL_BUILTIN_PRINT:
    mvsl_peer_statement(w, mvsl_peer_show(w, type, a));
    mvsl_peer_statement(w, "put(\"\\n\")");
    return (PeerCode){.text = "0", .is_fixed = true};
  case MVSL_BUILTIN_UPTIME:
  case MVSL_BUILTIN_IMOD:
  case MVSL_BUILTIN_ISHL:
  case MVSL_BUILTIN_ISHR:
  case MVSL_BUILTIN_INPUT:
    break;
  }
  return atom(PEER_TEXT(w, "%s(%s, %s)", mvsl_builtin_name(builtin), a, arguments[1].text));
}

static PeerCode call_builtin(PeerWriter *w, const MvslExpr *call, const PeerCode *arguments,
                             bool is_discarded) {
  MvslBuiltin builtin = call->call.callee->builtin;
  const MvslArgument *written = call->call.arguments.items;
  if (builtin == MVSL_BUILTIN_APPEND && is_discarded) {
    PEER_STATEMENT(w, PEER_SPELL(w, "%s.append(%s)", "%s.push_back(%s)"), arguments[0].text,
                   arguments[1].text);
    return (PeerCode){.text = "0", .is_fixed = true};
  }
  if (builtin == MVSL_BUILTIN_IMOD && written[1].value->kind == MVSL_EXPR_INT &&
      written[1].value->integer > 0)
    return mvsl_peer_infix(w, arguments[0], "%", arguments[1], PEER_PRODUCT);
  return mvsl_peer_builtin(w, builtin, call->call.arguments.count ? written[0].value->type : NULL,
                           arguments);
}

// Swift lets two `&` arguments share a variable only if they part ways before any index.
static bool shares_array(const PeerWriter *w, const MvslExpr *call, int position) {
  const MvslArgument *arguments = call->call.arguments.items;
  FlowPlace own = mvsl_flow_place(arguments[position].value);
  for (int i = 0; w->is_swift && arguments[position].is_inout && i < position; i++) {
    FlowPlace other = mvsl_flow_place(arguments[i].value);
    for (int s = 0; arguments[i].is_inout && other.root == own.root && s < own.count; s++) {
      if (own.steps[s].index)
        return true;
      if (own.steps[s].field != other.steps[s].field)
        break;
    }
  }
  return false;
}

static PeerOperands evaluate_call(PeerWriter *w, const MvslExpr *call) {
  const MvslLiteral *callee = mvsl_flow_callee(&w->flow, call);
  PeerOperands operands = {.items = MVSL_NEW(w->arena, PeerOperand), .capacity = 1};
  if (call->kind == MVSL_EXPR_CALL && !callee)
    MVSL_PUSH(w->arena, operands, (PeerOperand){.expr = call->call.callee});
  bool lends = false;
  MVSL_EACH (argument, call->call.arguments) {
    lends |= shares_array(w, call, argument_at);
    PeerOperand operand = {.expr = argument.value};
    if (callee)
      operand.is_local =
          mvsl_flow_variable(&w->flow, callee->parameters.items[argument_at])->stays_local;
    if (argument.is_inout)
      mvsl_peer_add_indices(w, &operands, argument.value);
    else
      MVSL_PUSH(w->arena, operands, operand);
  }
  for (int i = 0; lends && i < operands.count; i++)
    operands.items[i].is_saved = true;
  mvsl_peer_evaluate(w, operands, mvsl_flow_span(&w->flow, call).to);
  return operands;
}

// An element that Swift cannot pass in place is taken out, and put back by one of `returns`.
static PeerCode write_inout(PeerWriter *w, const MvslExpr *call, int position,
                            const PeerOperand **next, PeerTexts *returns) {
  const MvslExpr *value = call->call.arguments.items[position].value;
  const char *place = mvsl_peer_place(w, value, next);
  if (shares_array(w, call, position)) {
    const char *taken = mvsl_peer_exchange(w, place, value->type);
    const char *name = mvsl_peer_declare(w, "lent", value->type, true, false, taken)->text;
    MVSL_PUSH(w->arena, *returns, PEER_TEXT(w, "%s = %s", place, name));
    place = name;
  }
  // A built-in may make the place the receiver of a method.
  return atom(w->is_swift && call->kind == MVSL_EXPR_CALL ? PEER_TEXT(w, "&%s", place) : place);
}

static PeerCode call_function(PeerWriter *w, const MvslExpr *call, const char *callee,
                              const PeerCode *arguments) {
  PeerTexts texts = {0};
  bool is_struct = call->kind == MVSL_EXPR_STRUCT;
  if (is_struct) {
    callee = mvsl_peer_type(w, call->type);
  } else if (!callee) {
    const PeerName *name = w->names[call->call.callee->name.variable->index];
    callee = name->text;
    MVSL_EACH (capture, name->captures)
      MVSL_PUSH(w->arena, texts, capture->text);
  }
  for (int i = 0; i < call->call.arguments.count; i++)
    MVSL_PUSH(w->arena, texts,
              is_struct && w->is_swift
                  ? PEER_TEXT(w, "%s: %s", mvsl_peer_field(w, call->type, i), arguments[i].text)
                  : arguments[i].text);
  return atom(PEER_TEXT(w, is_struct && !w->is_swift ? "%s{%s}" : "%s(%s)", callee,
                        mvsl_peer_join(w, texts, ", ")));
}

PeerCode mvsl_peer_call(PeerWriter *w, const MvslExpr *call, bool is_discarded) {
  const PeerOperand *next = evaluate_call(w, call).items;
  const char *callee = NULL;
  if (call->kind == MVSL_EXPR_CALL && next->expr == call->call.callee)
    callee = mvsl_peer_within(w, (next++)->code, PEER_ATOM);
  PeerCode *arguments = MVSL_NEW_ARRAY(w->arena, PeerCode, call->call.arguments.count + 1);
  PeerTexts returns = {0};
  int weight = 0;
  MVSL_EACH (argument, call->call.arguments) {
    arguments[argument_at] =
        argument.is_inout ? write_inout(w, call, argument_at, &next, &returns) : (next++)->code;
    weight += arguments[argument_at].weight;
  }
  PeerCode code = call->kind == MVSL_EXPR_BUILTIN_CALL
                      ? call_builtin(w, call, arguments, is_discarded)
                      : call_function(w, call, callee, arguments);
  code.weight = weight + (call->kind == MVSL_EXPR_BUILTIN_CALL);
  if (returns.count)
    code = mvsl_peer_save(w, code, call->type);
  MVSL_EACH (statement, returns)
    mvsl_peer_statement(w, statement);
  return code;
}
