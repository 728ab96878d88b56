// Writes what stands before an `in`, and expressions whose value is dropped or returned. There an
// `if` is a statement, and a self tail call is the next round of a loop.
#include "tools/export/writer.h"

#include <string.h>

static void discard(PeerWriter *w, const MvslExpr *expr);

static PeerName *new_name(PeerWriter *w, const char *text, const MvslType *type) {
  PeerName *name = MVSL_NEW(w->arena, PeerName);
  *name = (PeerName){.text = text, .type = type};
  return name;
}

const PeerName *mvsl_peer_declare(PeerWriter *w, const char *wish, const MvslType *type,
                                  bool is_mutable, bool is_moved, const char *value) {
  PeerName *name = new_name(w, mvsl_peer_local(w, wish), type);
  name->is_mutable = is_mutable;
  const char *spelled = mvsl_peer_type(w, type);
  if (w->is_swift) {
    PEER_LINE(w, "%s %s: %s = %s", is_mutable ? "var" : "let", name->text, spelled, value);
    return name;
  }
  // A lambda that keeps its own type is called directly.
  if (type->kind == MVSL_TYPE_FUNCTION && !is_mutable)
    spelled = "auto";
  PEER_LINE(w, "%s%s %s = %s;", is_mutable || is_moved ? "" : "const ", spelled, name->text, value);
  return name;
}

static bool is_constant(const PeerWriter *w, const MvslExpr *expr) {
  if (expr->kind == MVSL_EXPR_NAME)
    return mvsl_flow_is_scalar(expr->type) && w->names[expr->name.variable->index]->is_global;
  if (expr->kind == MVSL_EXPR_NEGATE)
    return is_constant(w, expr->operand);
  if (expr->kind != MVSL_EXPR_BINARY)
    return expr->kind == MVSL_EXPR_INT || expr->kind == MVSL_EXPR_FLOAT;
  MVSL_EACH (operation, expr->binary.rest)
    if (!is_constant(w, operation.right) ||
        (operation.op == MVSL_DIVIDE && operation.right->type->kind == MVSL_TYPE_INT))
      return false;
  return is_constant(w, expr->binary.first);
}

// Swift would initialise a stored global lazily, behind a check, unless it could fold the value.
static const PeerName *declare_global(PeerWriter *w, const MvslVariable *variable,
                                      const char *value) {
  PeerName *name = new_name(w, mvsl_peer_global(w, variable->name), variable->type);
  name->is_global = true;
  const char *type = mvsl_peer_type(w, variable->type);
  PeerBody outer = mvsl_peer_begin_member(w);
  if (w->is_swift)
    PEER_LINE(w, "static var %s: %s { %s }", name->text, type, value);
  else
    PEER_LINE(w, "static inline const %s %s = %s;", type, name->text, value);
  mvsl_peer_end_member(w, outer);
  return name;
}

static void write_binding(PeerWriter *w, const MvslVariable *variable, const MvslExpr *expr) {
  const FlowVariable *facts = mvsl_flow_variable(&w->flow, variable);
  if (facts->function) {
    mvsl_peer_function(w, variable, expr);
    return;
  }
  int start = w->body.lines.count;
  const char *value = mvsl_peer_value(w, expr).text;
  const PeerName *name = NULL;
  if (facts->is_captured && variable->kind == MVSL_VARIABLE_LET && start == w->body.lines.count &&
      is_constant(w, expr)) {
    name = declare_global(w, variable, value);
  } else if (facts->is_borrowed && mvsl_peer_by_reference(w, variable->type)) {
    name = new_name(w, mvsl_peer_local(w, variable->name), variable->type);
    PEER_LINE(w, "const auto& %s = %s;", name->text, value);
  } else {
    name = mvsl_peer_declare(w, variable->name, variable->type, facts->is_mutated, facts->is_moved,
                             value);
  }
  w->names[variable->index] = name;
}

// C++ loses a value that is moved onto itself, and Swift refuses the move.
static void assign(PeerWriter *w, const char *target, const char *value) {
  const char *moved = PEER_TEXT(w, PEER_SPELL(w, "consume %s", "std::move(%s)"), target);
  if (strcmp(value, moved) != 0 && strcmp(value, target) != 0)
    PEER_STATEMENT(w, "%s = %s", target, value);
}

static void write_assignment(PeerWriter *w, const MvslExpr *target, const MvslExpr *value) {
  PeerOperands operands = {0};
  mvsl_peer_add_indices(w, &operands, target);
  MVSL_PUSH(w->arena, operands, (PeerOperand){.expr = value, .is_late = true});
  mvsl_peer_evaluate(w, operands, mvsl_flow_span(&w->flow, value).to + 1);
  const PeerOperand *next = operands.items;
  const char *place = mvsl_peer_place(w, target, &next);
  assign(w, place, MVSL_LAST(operands).code.text);
}

// A condition that needs lines of its own is tested inside the loop.
static void write_while(PeerWriter *w, const MvslStatement *loop) {
  int head = w->body.lines.count;
  int mark = mvsl_peer_open(w, mvsl_peer_head(w, "while", "true"));
  const char *condition = mvsl_peer_condition(w, loop->value);
  if (w->body.lines.count == head + 1)
    w->body.lines.items[head].text = mvsl_peer_head(w, "while", condition);
  else
    PEER_LINE(w, PEER_SPELL(w, "guard %s else { break }", "if (!(%s)) break;"), condition);
  discard(w, loop->body);
  mvsl_peer_close(w, mark, "}");
}

void mvsl_peer_statements(PeerWriter *w, const MvslExpr *block) {
  MVSL_EACH (statement, block->block.statements) {
    switch (statement.kind) {
    case MVSL_STATEMENT_BIND:
      write_binding(w, statement.variable, statement.value);
      break;
    case MVSL_STATEMENT_ASSIGN:
      write_assignment(w, statement.target, statement.value);
      break;
    case MVSL_STATEMENT_DISCARD:
      discard(w, statement.value);
      break;
    case MVSL_STATEMENT_WHILE:
      write_while(w, &statement);
      break;
    }
  }
}

static void discard_if(PeerWriter *w, const MvslExpr *expr) {
  const char *condition = mvsl_peer_condition(w, expr->branch.condition);
  int mark = mvsl_peer_open(w, mvsl_peer_head(w, "if", condition));
  int first = w->body.lines.count;
  discard(w, expr->branch.then);
  mvsl_peer_close(w, mark, NULL);
  int middle = w->body.lines.count;
  mvsl_peer_open(w, "} else {");
  discard(w, expr->branch.otherwise);
  PeerLine *lines = w->body.lines.items;
  if (middle == first)
    lines[first - 1].text = mvsl_peer_head(w, "if", PEER_TEXT(w, "!(%s)", condition));
  if (middle == first || w->body.lines.count == middle + 1)
    lines[middle].text = NULL;
  mvsl_peer_close(w, mark, "}");
}

static void discard(PeerWriter *w, const MvslExpr *expr) {
  if (expr->kind == MVSL_EXPR_BLOCK) {
    mvsl_peer_statements(w, expr);
    discard(w, expr->block.result);
  } else if (expr->kind == MVSL_EXPR_IF) {
    discard_if(w, expr);
  } else if (expr->kind != MVSL_EXPR_NAME) {
    bool is_call = expr->kind == MVSL_EXPR_CALL || expr->kind == MVSL_EXPR_BUILTIN_CALL;
    PeerCode code = is_call ? mvsl_peer_call(w, expr, true) : mvsl_peer_value(w, expr);
    if (code.is_fixed)
      return;
    if (w->is_swift || expr->kind == MVSL_EXPR_CALL)
      PEER_STATEMENT(w, PEER_SPELL(w, "_ = %s", "%s"), code.text);
    else
      PEER_STATEMENT(w, "(void)%s", mvsl_peer_within(w, code, PEER_ATOM));
  }
}

// All the new values but the last wait in temporaries, since each may need the old ones.
static void write_tail_call(PeerWriter *w, const MvslExpr *call) {
  PeerOperands operands = {0};
  PeerTexts targets = {0};
  MVSL_EACH (parameter, w->function->literal->parameters) {
    const MvslExpr *value = call->call.arguments.items[parameter_at].value;
    if (mvsl_flow_is_name(value, parameter))
      continue;
    MVSL_PUSH(w->arena, operands, (PeerOperand){.expr = value});
    MVSL_PUSH(w->arena, targets, w->names[parameter->index]->text);
  }
  MVSL_EACH (operand, operands) {
    PeerCode code = mvsl_peer_value(w, operand.expr);
    operands.items[operand_at].code =
        operand_at + 1 < operands.count ? mvsl_peer_save(w, code, operand.expr->type) : code;
  }
  MVSL_EACH_REVERSED (operand, operands)
    assign(w, targets.items[operand_at], operand.code.text);
  mvsl_peer_statement(w, "continue");
}

void mvsl_peer_return(PeerWriter *w, const MvslExpr *expr) {
  if (expr->kind == MVSL_EXPR_BLOCK) {
    mvsl_peer_statements(w, expr);
    mvsl_peer_return(w, expr->block.result);
  } else if (expr->kind == MVSL_EXPR_IF) {
    const char *condition = mvsl_peer_condition(w, expr->branch.condition);
    int mark = mvsl_peer_open(w, mvsl_peer_head(w, "if", condition));
    mvsl_peer_return(w, expr->branch.then);
    mvsl_peer_close(w, mark, "}");
    mvsl_peer_return(w, expr->branch.otherwise);
  } else if (mvsl_map_get(&w->flow.tail_calls, expr)) {
    write_tail_call(w, expr);
  } else {
    // Returning a variable moves it unasked, or better, builds it in the caller's memory.
    const PeerName *name =
        expr->kind == MVSL_EXPR_NAME ? w->names[expr->name.variable->index] : NULL;
    const char *value = name && !name->function ? name->text : mvsl_peer_value(w, expr).text;
    PEER_STATEMENT(w, "return %s", value);
  }
}
