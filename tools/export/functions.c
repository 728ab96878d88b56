// Writes functions. One with a name becomes a plain function that takes its captures as its first
// parameters, and is a template in C++ over the functions that it is given. Any other function
// value is a closure or a lambda, written where it stands.
#include "tools/export/writer.h"

#include <string.h>

// `type` is already spelled as that of a parameter.
static const char *parameter(PeerWriter *w, const char *name, const char *type, bool is_named) {
  return w->is_swift ? PEER_TEXT(w, "%s%s: %s", is_named ? "_ " : "", name, type)
                     : PEER_TEXT(w, "%s %s", type, name);
}

static const char *type_of_parameter(PeerWriter *w, const MvslVariable *variable) {
  const FlowVariable *facts = mvsl_flow_variable(&w->flow, variable);
  const MvslType *type = variable->type;
  bool is_inout = variable->kind == MVSL_VARIABLE_INOUT;
  if (w->is_swift ? facts->stays_local : facts->is_owned)
    return mvsl_peer_type(w, type);
  if (type->kind == MVSL_TYPE_FUNCTION) {
    // A template that gave itself a new lambda would be instantiated without end.
    if (!w->is_swift && !is_inout && w->function->is_named && !w->function->is_tangled &&
        !facts->varies)
      return "const auto&";
  } else if (facts->is_owned && mvsl_flow_words(&w->flow, type) < 0) {
    // `consuming` is the same convention, but forbids implicit copies in the body.
    return PEER_TEXT(w, "__owned %s", mvsl_peer_type(w, type));
  }
  return mvsl_peer_parameter_type(w, type, is_inout);
}

static void declare_parameters(PeerWriter *w, PeerTexts *list) {
  MVSL_EACH (variable, w->function->literal->parameters) {
    PeerName *name = MVSL_NEW(w->arena, PeerName);
    *name = (PeerName){.text = mvsl_peer_local(w, variable->name),
                       .type = variable->type,
                       .is_mutable = variable->kind == MVSL_VARIABLE_INOUT ||
                                     mvsl_flow_variable(&w->flow, variable)->is_reassigned};
    w->names[variable->index] = name;
    MVSL_PUSH(w->arena, *list,
              parameter(w, name->text, type_of_parameter(w, variable), w->function->is_named));
  }
}

// Each call, a tail call too, starts again from the captured values.
static void write_body(PeerWriter *w) {
  const MvslLiteral *literal = w->function->literal;
  MVSL_EACH (variable, literal->parameters) {
    const char *name = w->names[variable->index]->text;
    if (w->is_swift && mvsl_flow_variable(&w->flow, variable)->is_reassigned)
      PEER_LINE(w, "var %s = %s", name, name);
  }
  int mark = w->function->loops ? mvsl_peer_open(w, mvsl_peer_head(w, "while", "true")) : 0;
  MVSL_EACH (capture, literal->captures) {
    const PeerName **name = &w->names[capture.variable->index];
    if (capture.is_mutated)
      *name =
          mvsl_peer_declare(w, capture.variable->name, (*name)->type, true, false, (*name)->text);
  }
  mvsl_peer_return(w, literal->body);
  if (w->function->loops)
    mvsl_peer_close(w, mark, "}");
}

static void add_capture(PeerWriter *w, PeerNames *captures, const PeerName *name) {
  if (name->function) {
    MVSL_EACH (inner, name->captures)
      add_capture(w, captures, inner);
    return;
  }
  MVSL_EACH (known, *captures)
    if (known == name)
      return;
  if (!name->is_global)
    MVSL_PUSH(w->arena, *captures, name);
}

// What the writer goes back to after a function.
typedef struct Outside {
  const FlowFunction *function;
  PeerNames names; // of the captured variables
} Outside;

static Outside remember(PeerWriter *w, const MvslLiteral *literal) {
  Outside outside = {.function = w->function};
  MVSL_EACH (capture, literal->captures)
    MVSL_PUSH(w->arena, outside.names, w->names[capture.variable->index]);
  return outside;
}

static void restore(PeerWriter *w, const MvslLiteral *literal, Outside outside) {
  w->function = outside.function;
  MVSL_EACH (name, outside.names)
    w->names[literal->captures.items[name_at].variable->index] = name;
}

static const FlowEvent *capture_event(const PeerWriter *w, const MvslExpr *expr, int capture) {
  return &w->function->events.items[mvsl_flow_span(&w->flow, expr).from + capture];
}

static bool gives_lambda(const PeerWriter *w) {
  const MvslExpr *result = w->function->literal->body;
  while (result->kind == MVSL_EXPR_BLOCK)
    result = result->block.result;
  return result->kind == MVSL_EXPR_FUNCTION && !w->function->is_recursive;
}

static const char *function_head(PeerWriter *w, const MvslVariable *variable, PeerTexts list) {
  const char *name = w->names[variable->index]->text, *parameters = mvsl_peer_join(w, list, ", ");
  const char *result = mvsl_peer_type(w, variable->type->result);
  if (strncmp(variable->name, "noinline", strlen("noinline")) == 0)
    mvsl_peer_line(w, PEER_SPELL(w, "@inline(never)", "[[gnu::noinline]]"));
  if (w->is_swift)
    return PEER_TEXT(w, "static func %s(%s) -> %s {", name, parameters, result);
  return PEER_TEXT(w, "static %s %s(%s) {", gives_lambda(w) ? "auto" : result, name, parameters);
}

// A captured variable is copied only if it changes while the function can still be called.
static PeerNames settle_captures(PeerWriter *w, const MvslExpr *expr) {
  PeerNames captures = {0};
  MVSL_EACH (capture, expr->literal->captures) {
    const PeerName **name = &w->names[capture.variable->index];
    if (!capture_event(w, expr, capture_at)->borrows)
      *name =
          mvsl_peer_declare(w, capture.variable->name, (*name)->type, false, false, (*name)->text);
    add_capture(w, &captures, *name);
  }
  return captures;
}

void mvsl_peer_function(PeerWriter *w, const MvslVariable *variable, const MvslExpr *expr) {
  const MvslLiteral *literal = expr->literal;
  Outside outside = remember(w, literal);
  PeerName *name = MVSL_NEW(w->arena, PeerName);
  *name = (PeerName){.type = variable->type, .function = literal};
  name->captures = settle_captures(w, expr);
  name->text = mvsl_peer_global(w, variable->name);
  w->names[variable->index] = name;

  w->function = &w->flow.functions[literal->index];
  PeerBody outer = mvsl_peer_begin_member(w);
  PeerTexts list = {0};
  MVSL_EACH (capture, name->captures) {
    mvsl_peer_take(w, capture->text);
    const char *type = !w->is_swift && capture->type->kind == MVSL_TYPE_FUNCTION
                           ? "const auto&"
                           : mvsl_peer_parameter_type(w, capture->type, false);
    MVSL_PUSH(w->arena, list, parameter(w, capture->text, type, true));
  }
  declare_parameters(w, &list);
  int mark = mvsl_peer_open(w, function_head(w, variable, list));
  write_body(w);
  mvsl_peer_close(w, mark, "}");
  mvsl_peer_end_member(w, outer);
  restore(w, literal, outside);
}

static bool is_moved_in(const PeerWriter *w, const MvslExpr *expr, const PeerName *name) {
  if (expr->kind == MVSL_EXPR_FUNCTION)
    MVSL_EACH (capture, expr->literal->captures)
      if (w->names[capture.variable->index] == name)
        return capture_event(w, expr, capture_at)->moves;
  return false;
}

// Swift's closures share a variable unless they list it.
static const char *capture_list(PeerWriter *w, const MvslExpr *expr, bool borrows) {
  PeerNames captures = {0};
  if (expr->kind == MVSL_EXPR_NAME)
    add_capture(w, &captures, w->names[expr->name.variable->index]);
  if (expr->kind == MVSL_EXPR_FUNCTION)
    MVSL_EACH (capture, expr->literal->captures)
      add_capture(w, &captures, w->names[capture.variable->index]);
  PeerTexts texts = {0};
  MVSL_EACH (name, captures) {
    const char *text = name->text;
    if (borrows && mvsl_peer_by_reference(w, name->type))
      text = PEER_TEXT(w, "&%s", text);
    else if (!w->is_swift && is_moved_in(w, expr, name))
      text = PEER_TEXT(w, "%s = std::move(%s)", text, text);
    if (!w->is_swift || name->is_mutable)
      MVSL_PUSH(w->arena, texts, text);
  }
  if (w->is_swift && !texts.count)
    return "";
  return PEER_TEXT(w, PEER_SPELL(w, "[%s] ", "[%s]"), mvsl_peer_join(w, texts, ", "));
}

static const char *call_named(PeerWriter *w, const PeerName *name, const PeerCode *arguments) {
  PeerTexts texts = {0};
  MVSL_EACH (capture, name->captures)
    MVSL_PUSH(w->arena, texts, capture->text);
  MVSL_EACH (member, name->type->members)
    MVSL_PUSH(w->arena, texts,
              PEER_TEXT(w, "%s%s", w->is_swift && member.is_mutable ? "&" : "",
                        arguments[member_at].text));
  return PEER_TEXT(w, "%s(%s)", name->text, mvsl_peer_join(w, texts, ", "));
}

// The body of a closure that stands for an operator, a built-in or a named function.
static void write_forwarding(PeerWriter *w, const MvslExpr *expr, PeerTexts *list) {
  PeerCode *arguments = MVSL_NEW_ARRAY(w->arena, PeerCode, expr->type->members.count + 2);
  MVSL_EACH (member, expr->type->members) {
    const char *name = arguments[member_at].text = mvsl_peer_local(w, member_at ? "y" : "x");
    MVSL_PUSH(
        w->arena, *list,
        parameter(w, name, mvsl_peer_parameter_type(w, member.type, member.is_mutable), false));
  }
  PeerCode code = {0};
  if (expr->kind == MVSL_EXPR_NAME)
    code.text = call_named(w, w->names[expr->name.variable->index], arguments);
  else if (expr->kind == MVSL_EXPR_BUILTIN)
    code = mvsl_peer_builtin(w, expr->builtin, NULL, arguments);
  else
    code = mvsl_peer_operate(w, (MvslOperation){expr->op, expr->position, NULL},
                             expr->type->members.items[0].type, arguments[0], arguments[1]);
  PEER_STATEMENT(w, "return %s", mvsl_peer_integer(w, code).text);
}

static void write_literal(PeerWriter *w, const MvslLiteral *literal, PeerTexts *list) {
  Outside outside = remember(w, literal);
  w->function = &w->flow.functions[literal->index];
  declare_parameters(w, list);
  write_body(w);
  restore(w, literal, outside);
}

PeerCode mvsl_peer_closure(PeerWriter *w, const MvslExpr *expr, bool borrows) {
  const char *captures = capture_list(w, expr, borrows);
  PeerLines around = w->body.lines;
  int depth = w->body.depth;
  w->body.lines = (PeerLines){0};
  w->body.depth = 0;
  int mark = mvsl_peer_open(w, NULL);
  PeerTexts list = {0};
  if (expr->kind == MVSL_EXPR_FUNCTION)
    write_literal(w, expr->literal, &list);
  else
    write_forwarding(w, expr, &list);
  mvsl_peer_close(w, mark, NULL);

  PeerLines lines = w->body.lines;
  w->body.lines = around;
  w->body.depth = depth;
  const char *body = lines.count == 2
                         ? PEER_TEXT(w, " %s ", lines.items[1].text)
                         : PEER_TEXT(w, "\n%s\n", mvsl_peer_render(w, lines.items, lines.count));
  const char *text =
      PEER_TEXT(w, PEER_SPELL(w, "{ %s(%s) -> %s in%s}", "%s(%s) -> %s {%s}"), captures,
                mvsl_peer_join(w, list, ", "), mvsl_peer_type(w, expr->type->result), body);
  return (PeerCode){.text = text, .level = PEER_PREFIX};
}
