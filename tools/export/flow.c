// Flattens each function to its events (see flow.h), and notes what is plain from the syntax:
// tail calls, named functions, and how long each variable is needed.
#include "tools/export/flow.h"

static const FlowUse look = {FLOW_LOOK, NULL}, keep = {FLOW_KEEP, NULL};

static void record(Flow *flow, const MvslExpr *expr, FlowUse use);

FlowPlace mvsl_flow_place(const MvslExpr *expr) {
  if (expr->kind == MVSL_EXPR_NAME)
    return (FlowPlace){expr->name.variable, NULL, 0};
  if (expr->kind != MVSL_EXPR_PATH || expr->path.base->kind != MVSL_EXPR_NAME)
    return (FlowPlace){0};
  return (FlowPlace){expr->path.base->name.variable, expr->path.steps.items,
                     expr->path.steps.count};
}

const MvslLiteral *mvsl_flow_callee(const Flow *flow, const MvslExpr *call) {
  if (call->kind != MVSL_EXPR_CALL || call->call.callee->kind != MVSL_EXPR_NAME)
    return NULL;
  return mvsl_flow_variable(flow, call->call.callee->name.variable)->function;
}

static int now(const Flow *flow) { return flow->current->events.count; }

static void need_until(Flow *flow, const MvslVariable *variable, int end) {
  FlowVariable *facts = mvsl_flow_variable(flow, variable);
  if (variable->owner == flow->current->literal && facts->needed_until < end)
    facts->needed_until = end;
}

static int add(Flow *flow, FlowEvent event) {
  const MvslVariable *root = event.place.root;
  MVSL_PUSH(flow->arena, flow->current->events, event);
  if (root) {
    need_until(flow, root, now(flow));
    if ((event.kind == FLOW_ASSIGN || event.kind == FLOW_MODIFY) &&
        root->owner == flow->current->literal)
      mvsl_flow_variable(flow, root)->is_mutated = true;
  }
  return now(flow) - 1;
}

static void land(Flow *flow, int jump) { flow->current->events.items[jump].link = now(flow); }

static void end_span(Flow *flow, const MvslExpr *expr, int from) {
  FlowSpan *span = MVSL_NEW(flow->arena, FlowSpan);
  *span = (FlowSpan){from, now(flow)};
  mvsl_map_put(flow->arena, &flow->spans, expr, span);
}

static void record_indices(Flow *flow, const MvslExpr *expr) {
  if (expr->kind == MVSL_EXPR_PATH)
    MVSL_EACH (step, expr->path.steps)
      if (step.index)
        record(flow, step.index, look);
}

static void record_read(Flow *flow, FlowPlace place, FlowUse use, int from) {
  const MvslLiteral *named = mvsl_flow_variable(flow, place.root)->function;
  if (named && named == flow->current->literal) {
    flow->current->is_recursive = true;
    flow->current->is_tangled |= use.kind != FLOW_CALL;
  }
  add(flow, (FlowEvent){.kind = FLOW_READ, .place = place, .use = use, .link = from});
}

// An operand that is passed by reference must outlast the operands after it.
static void hold(Flow *flow, const MvslExpr *operand) {
  FlowPlace place = mvsl_flow_place(operand);
  if (place.root && !mvsl_flow_is_scalar(operand->type))
    add(flow, (FlowEvent){
                  .kind = FLOW_HOLD, .place = place, .link = mvsl_flow_span(flow, operand).to - 1});
}

static void find_tail_calls(Flow *flow, const MvslLiteral *literal, const MvslExpr *expr) {
  if (expr->kind == MVSL_EXPR_BLOCK)
    find_tail_calls(flow, literal, expr->block.result);
  if (expr->kind == MVSL_EXPR_IF) {
    find_tail_calls(flow, literal, expr->branch.then);
    find_tail_calls(flow, literal, expr->branch.otherwise);
  }
  if (!mvsl_flow_callee(flow, expr) || mvsl_flow_callee(flow, expr)->index != literal->index)
    return;
  MVSL_EACH (argument, expr->call.arguments)
    if (argument.is_inout &&
        !mvsl_flow_is_name(argument.value, literal->parameters.items[argument_at]))
      return;
  mvsl_map_put(flow->arena, &flow->tail_calls, expr, expr);
  flow->current->loops = true;
  MVSL_EACH (parameter, literal->parameters)
    if (!mvsl_flow_is_name(expr->call.arguments.items[parameter_at].value, parameter))
      mvsl_flow_variable(flow, parameter)->is_reassigned = true;
}

static void record_literal(Flow *flow, const MvslLiteral *literal, FlowUse use) {
  FlowFunction *outer = flow->current;
  flow->current = &flow->functions[literal->index];
  flow->current->literal = literal;
  record(flow, literal->body, keep);
  find_tail_calls(flow, literal, literal->body);
  MVSL_PUSH(flow->arena, flow->order, flow->current);
  bool is_named = flow->current->is_named;
  flow->current = outer;

  // Only a named function borrows its captures for longer than one call.
  if (use.kind == FLOW_BINDING && !is_named)
    use = keep;
  MVSL_EACH (capture, literal->captures) {
    mvsl_flow_variable(flow, capture.variable)->is_captured = true;
    record_read(flow, (FlowPlace){capture.variable, NULL, 0}, use, now(flow));
  }
}

static FlowUse use_of_argument(Flow *flow, const MvslExpr *call, int position) {
  const MvslLiteral *callee = mvsl_flow_callee(flow, call);
  if (callee) {
    const MvslExpr *value = call->call.arguments.items[position].value;
    const MvslVariable *parameter = callee->parameters.items[position];
    FlowVariable *facts = mvsl_flow_variable(flow, parameter);
    MVSL_PUSH(flow->arena, facts->arguments, (FlowArgument){flow->current, value});
    facts->varies |= callee == flow->current->literal && !mvsl_flow_is_name(value, parameter);
    return (FlowUse){FLOW_ARGUMENT, parameter};
  }
  if (call->kind != MVSL_EXPR_BUILTIN_CALL)
    return call->kind == MVSL_EXPR_STRUCT ? keep : look;
  MvslBuiltin builtin = call->call.callee->builtin;
  return builtin == MVSL_BUILTIN_APPEND || builtin == MVSL_BUILTIN_OPAQUE ? keep : look;
}

static void record_effect(Flow *flow, const MvslExpr *call) {
  if (call->kind == MVSL_EXPR_CALL) {
    hold(flow, call->call.callee);
    add(flow, (FlowEvent){.kind = FLOW_INVOKE});
  } else if (call->kind == MVSL_EXPR_BUILTIN_CALL &&
             (call->call.callee->builtin == MVSL_BUILTIN_PRINT ||
              call->call.callee->builtin == MVSL_BUILTIN_UPTIME)) {
    add(flow, (FlowEvent){.kind = FLOW_PRINT});
    flow->functions_print |= flow->current->literal != NULL;
  }
}

static void record_call(Flow *flow, const MvslExpr *call) {
  if (call->kind == MVSL_EXPR_CALL)
    record(flow, call->call.callee, (FlowUse){FLOW_CALL, NULL});
  MVSL_EACH (argument, call->call.arguments) {
    if (argument.is_inout)
      record_indices(flow, argument.value);
    else
      record(flow, argument.value, use_of_argument(flow, call, argument_at));
  }
  MVSL_EACH (argument, call->call.arguments) {
    if (argument.is_inout)
      add(flow, (FlowEvent){.kind = FLOW_MODIFY, .place = mvsl_flow_place(argument.value)});
    else
      hold(flow, argument.value);
  }
  record_effect(flow, call);
}

// The arms of a choice must be writable with no statement before them.
static bool is_lendable(const MvslExpr *expr, bool is_arm) {
  if (expr->kind == MVSL_EXPR_IF)
    return !is_arm && expr->type->kind != MVSL_TYPE_FUNCTION &&
           is_lendable(expr->branch.then, true) && is_lendable(expr->branch.otherwise, true);
  FlowPlace place = mvsl_flow_place(expr);
  for (int i = 0; is_arm && i < place.count; i++) {
    const MvslExpr *index = place.steps[i].index;
    if (index && index->kind != MVSL_EXPR_INT && index->kind != MVSL_EXPR_NAME)
      return false;
  }
  return place.root != NULL;
}

static void record_binding(Flow *flow, const MvslVariable *variable, const MvslExpr *value) {
  FlowVariable *facts = mvsl_flow_variable(flow, variable);
  if (value->kind == MVSL_EXPR_FUNCTION && variable->kind != MVSL_VARIABLE_VAR) {
    facts->function = value->literal;
    flow->functions[value->literal->index].is_named = true;
  }
  facts->is_lendable = is_lendable(value, false);
  record(flow, value,
         facts->function || facts->is_lendable ? (FlowUse){FLOW_BINDING, variable} : keep);
  add(flow, (FlowEvent){.kind = FLOW_DECLARE, .place = {variable, NULL, 0}});
}

static void record_statement(Flow *flow, const MvslStatement *statement) {
  int from = now(flow);
  switch (statement->kind) {
  case MVSL_STATEMENT_BIND:
    record_binding(flow, statement->variable, statement->value);
    break;
  case MVSL_STATEMENT_ASSIGN:
    record_indices(flow, statement->target);
    record(flow, statement->value, keep);
    add(flow, (FlowEvent){
                  .kind = FLOW_ASSIGN, .place = mvsl_flow_place(statement->target), .link = from});
    break;
  case MVSL_STATEMENT_DISCARD:
    record(flow, statement->value, look);
    break;
  case MVSL_STATEMENT_WHILE: {
    record(flow, statement->value, look);
    int leave = add(flow, (FlowEvent){.kind = FLOW_BRANCH});
    record(flow, statement->body, look);
    add(flow, (FlowEvent){.kind = FLOW_JUMP, .link = from});
    land(flow, leave);
    break;
  }
  }
}

// A variable is needed to the end of the last statement that names it, which takes in any loop
// and any operand that is still waiting. What it may borrow from is needed as long.
static void extend_need(Flow *flow, const MvslStatement *binding, const int *ends) {
  FlowVariable *facts = mvsl_flow_variable(flow, binding->variable);
  if (!facts->function && !facts->is_lendable)
    return;
  while (*ends < facts->needed_until)
    ends++;
  facts->needed_until = *ends;
  FlowSpan span = mvsl_flow_span(flow, binding->value);
  for (int i = span.from; i < span.to; i++) {
    const FlowEvent *event = &flow->current->events.items[i];
    if (event->use.variable == binding->variable)
      need_until(flow, event->place.root, *ends);
  }
}

static void record_block(Flow *flow, const MvslExpr *block, FlowUse use) {
  int count = block->block.statements.count;
  int *ends = MVSL_NEW_ARRAY(flow->arena, int, count + 1);
  MVSL_EACH (statement, block->block.statements) {
    record_statement(flow, &statement);
    ends[statement_at] = now(flow);
  }
  record(flow, block->block.result, use);
  ends[count] = now(flow);
  MVSL_EACH_REVERSED (statement, block->block.statements)
    if (statement.kind == MVSL_STATEMENT_BIND)
      extend_need(flow, &statement, ends + statement_at);
}

static void record_if(Flow *flow, const MvslExpr *expr, FlowUse use) {
  record(flow, expr->branch.condition, look);
  int otherwise = add(flow, (FlowEvent){.kind = FLOW_BRANCH});
  record(flow, expr->branch.then, use);
  int join = add(flow, (FlowEvent){.kind = FLOW_JUMP});
  land(flow, otherwise);
  record(flow, expr->branch.otherwise, use);
  land(flow, join);
}

static void note_boxed(Flow *flow, const MvslType *type) {
  MVSL_EACH (known, flow->boxed)
    if (known == type)
      return;
  MVSL_PUSH(flow->arena, flow->boxed, type);
}

static void record_cast(Flow *flow, const MvslExpr *expr) {
  const MvslType *type = expr->cast.value->type;
  record(flow, expr->cast.value, type->kind == MVSL_TYPE_ANY ? look : keep);
  MVSL_EACH (cast, expr->cast.casts) {
    if (cast.type != type && cast.type->kind == MVSL_TYPE_ANY)
      note_boxed(flow, type);
    type = cast.type;
  }
}

static void record_path(Flow *flow, const MvslExpr *expr, FlowUse use) {
  int from = now(flow);
  FlowPlace place = mvsl_flow_place(expr);
  if (!place.root)
    record(flow, expr->path.base, look);
  record_indices(flow, expr);
  if (place.root)
    record_read(flow, place, use, from);
}

static void record(Flow *flow, const MvslExpr *expr, FlowUse use) {
  int from = now(flow);
  // A function value that goes through a variable of the exporter's own has escaped.
  FlowUse inner = expr->type->kind == MVSL_TYPE_FUNCTION ? keep : use;
  switch (expr->kind) {
  case MVSL_EXPR_INT:
  case MVSL_EXPR_FLOAT:
  case MVSL_EXPR_OPERATOR:
    break;
  case MVSL_EXPR_BUILTIN:
    flow->functions_print |= expr->builtin == MVSL_BUILTIN_UPTIME;
    break;
  case MVSL_EXPR_NAME:
  case MVSL_EXPR_PATH:
    record_path(flow, expr, use);
    break;
  case MVSL_EXPR_ARRAY:
    MVSL_EACH (element, expr->elements)
      record(flow, element, keep);
    break;
  case MVSL_EXPR_FUNCTION:
    record_literal(flow, expr->literal, use.kind == FLOW_BINDING ? use : keep);
    break;
  case MVSL_EXPR_CALL:
  case MVSL_EXPR_BUILTIN_CALL:
  case MVSL_EXPR_STRUCT:
    record_call(flow, expr);
    break;
  case MVSL_EXPR_NEGATE:
    record(flow, expr->operand, look);
    break;
  case MVSL_EXPR_BINARY:
    record(flow, expr->binary.first, look);
    MVSL_EACH (operation, expr->binary.rest)
      record(flow, operation.right, look);
    hold(flow, expr->binary.first);
    break;
  case MVSL_EXPR_CAST:
    record_cast(flow, expr);
    break;
  case MVSL_EXPR_IF:
    record_if(flow, expr, inner);
    break;
  case MVSL_EXPR_BLOCK:
    record_block(flow, expr, inner);
    break;
  }
  end_span(flow, expr, from);
}

void mvsl_flow_record(Flow *flow, const MvslProgram *program) {
  flow->variables = MVSL_NEW_ARRAY(flow->arena, FlowVariable, program->variable_count + 1);
  flow->functions = MVSL_NEW_ARRAY(flow->arena, FlowFunction, program->literal_count + 1);
  flow->current = &flow->functions[program->literal_count];
  record(flow, program->body, look);
  MVSL_PUSH(flow->arena, flow->order, flow->current);
}
