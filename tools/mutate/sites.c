#include "tools/mutate/sites.h"

typedef struct Walk {
  MvslArena *arena;
  MvslEditSites sites;
} Walk;

static const MvslVisible *declare(Walk *walk, const MvslVisible *scope, MvslVariable *variable) {
  MvslVisible *inner = MVSL_NEW(walk->arena, MvslVisible);
  *inner = (MvslVisible){variable, scope};
  return inner;
}

static void visit(Walk *walk, MvslExpr *expr, const MvslVisible *scope);

static void visit_body(Walk *walk, MvslExpr *body, const MvslVisible *scope) {
  if (body->kind != MVSL_EXPR_BLOCK)
    MVSL_PUSH(walk->arena, walk->sites.gaps, (MvslEditSite){body, 0, scope});
  visit(walk, body, scope);
}

static void visit_value(Walk *walk, MvslExpr *value, const MvslVisible *scope) {
  if (value->kind != MVSL_EXPR_FUNCTION)
    MVSL_PUSH(walk->arena, walk->sites.values, (MvslEditSite){value, 0, scope});
  visit(walk, value, scope);
}

static void visit_block(Walk *walk, MvslExpr *block, const MvslVisible *scope) {
  MVSL_EACH (statement, block->block.statements) {
    MvslEditSite gap = {block, statement_at, scope};
    MVSL_PUSH(walk->arena, walk->sites.gaps, gap);
    MVSL_PUSH(walk->arena, walk->sites.statements, gap);
    if (statement.target)
      visit(walk, statement.target, scope);
    bool stores = statement.kind == MVSL_STATEMENT_BIND || statement.kind == MVSL_STATEMENT_ASSIGN;
    (stores ? visit_value : visit)(walk, statement.value, scope);
    if (statement.kind == MVSL_STATEMENT_WHILE)
      visit_body(walk, statement.body, scope);
    if (statement.kind == MVSL_STATEMENT_BIND)
      scope = declare(walk, scope, statement.variable);
  }
  MVSL_PUSH(walk->arena, walk->sites.gaps,
            (MvslEditSite){block, block->block.statements.count, scope});
  visit(walk, block->block.result, scope);
}

static void visit_literal(Walk *walk, const MvslLiteral *literal, const MvslVisible *scope) {
  if (literal->self)
    scope = declare(walk, scope, literal->self);
  MVSL_EACH (parameter, literal->parameters)
    scope = declare(walk, scope, parameter);
  visit_body(walk, literal->body, scope);
}

static void visit_call(Walk *walk, const MvslExpr *call, const MvslVisible *scope) {
  if (call->kind == MVSL_EXPR_CALL)
    visit(walk, call->call.callee, scope);
  MVSL_EACH (argument, call->call.arguments)
    (argument.is_inout ? visit : visit_value)(walk, argument.value, scope);
}

static void visit(Walk *walk, MvslExpr *expr, const MvslVisible *scope) {
  switch (expr->kind) {
  case MVSL_EXPR_INT:
  case MVSL_EXPR_FLOAT:
  case MVSL_EXPR_OPERATOR:
  case MVSL_EXPR_BUILTIN:
    break;
  case MVSL_EXPR_NAME:
    MVSL_PUSH(walk->arena, walk->sites.names, (MvslEditSite){expr, 0, scope});
    break;
  case MVSL_EXPR_ARRAY:
    MVSL_EACH (element, expr->elements)
      visit(walk, element, scope);
    break;
  case MVSL_EXPR_FUNCTION:
    visit_literal(walk, expr->literal, scope);
    break;
  case MVSL_EXPR_PATH:
    visit(walk, expr->path.base, scope);
    MVSL_EACH (step, expr->path.steps)
      if (step.index)
        visit(walk, step.index, scope);
    break;
  case MVSL_EXPR_CALL:
  case MVSL_EXPR_BUILTIN_CALL:
  case MVSL_EXPR_STRUCT:
    visit_call(walk, expr, scope);
    break;
  case MVSL_EXPR_NEGATE:
    visit(walk, expr->operand, scope);
    break;
  case MVSL_EXPR_BINARY:
    visit(walk, expr->binary.first, scope);
    MVSL_EACH (operation, expr->binary.rest)
      visit(walk, operation.right, scope);
    break;
  case MVSL_EXPR_CAST:
    visit(walk, expr->cast.value, scope);
    break;
  case MVSL_EXPR_IF:
    MVSL_PUSH(walk->arena, walk->sites.branches, (MvslEditSite){expr, 0, scope});
    visit(walk, expr->branch.condition, scope);
    visit_body(walk, expr->branch.then, scope);
    visit_body(walk, expr->branch.otherwise, scope);
    break;
  case MVSL_EXPR_BLOCK:
    visit_block(walk, expr, scope);
    break;
  }
}

MvslEditSites mvsl_edit_sites(MvslArena *arena, const MvslProgram *program) {
  Walk walk = {.arena = arena};
  visit_body(&walk, program->body, NULL);
  return walk.sites;
}
