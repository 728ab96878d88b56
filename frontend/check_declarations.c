// Checks what brings names into scope: the program, functions, and the statements of a block.
#include "frontend/checker.h"

static void declare(MvslChecker *checker, MvslVariable *variable) {
  variable->owner = mvsl_current_literal(&checker->scopes);
  variable->index = checker->program->variable_count++;
  mvsl_bind_variable(&checker->scopes, variable);
}

static void declare_parameter(MvslChecker *checker, MvslLiteral *literal, MvslVariable *parameter) {
  const MvslVariable *first = mvsl_find_variable(&checker->scopes, parameter->name);
  if (first && first->owner == literal) {
    mvsl_begin_rejection(checker->unit, parameter->position, "the parameter '%s' is declared twice",
                         mvsl_shown_name(checker->unit, parameter->name));
    mvsl_reject_with_note(checker->unit, first->position, "the first declaration is here");
  }
  parameter->type = mvsl_resolve_type(&checker->types, parameter->annotation);
  declare(checker, parameter);
}

// Declares the parameters, and gives the function's type.
static const MvslType *check_signature(MvslChecker *checker, MvslLiteral *literal) {
  MVSL_VECTOR(MvslMember) members = {0};
  MVSL_EACH (parameter, literal->parameters) {
    declare_parameter(checker, literal, parameter);
    MvslMember member = {.type = parameter->type,
                         .is_mutable = parameter->kind == MVSL_VARIABLE_INOUT};
    MVSL_PUSH(&checker->unit->scratch, members, member);
  }
  const MvslType *result = mvsl_resolve_type(&checker->types, literal->written_result);
  return mvsl_function_of(&checker->types, members.items, members.count, result, literal->position);
}

const MvslType *mvsl_check_function(MvslChecker *checker, MvslLiteral *literal) {
  literal->index = checker->program->literal_count++;
  mvsl_enter_function_scope(&checker->scopes, literal);
  literal->type = check_signature(checker, literal);
  if (literal->self)
    literal->self->type = literal->type;
  mvsl_check_expr(checker, literal->body,
                  (MvslHint){literal->type->result, "for the function's result"});
  mvsl_leave_function_scope(&checker->scopes);
  return literal->type;
}

static void check_binding(MvslChecker *checker, MvslVariable *variable, MvslExpr *value) {
  MvslHint hint = MVSL_NO_HINT;
  if (variable->annotation)
    hint = (MvslHint){mvsl_resolve_type(&checker->types, variable->annotation), "as annotated"};
  variable->type = mvsl_check_expr(checker, value, hint);
  declare(checker, variable);
}

// An assignment to a name that means nothing is likely to be meant as its declaration.
static void require_declared(MvslChecker *checker, const MvslExpr *target) {
  MvslBuiltin builtin;
  if (target->kind == MVSL_EXPR_NAME && !mvsl_find_variable(&checker->scopes, target->name.text) &&
      !mvsl_find_struct(&checker->types, target->name.text) &&
      !mvsl_find_builtin(target->name.text, &builtin))
    mvsl_reject_name(checker, target, true);
}

static void check_statement(MvslChecker *checker, const MvslStatement *statement) {
  switch (statement->kind) {
  case MVSL_STATEMENT_BIND:
    check_binding(checker, statement->variable, statement->value);
    break;
  case MVSL_STATEMENT_ASSIGN: {
    require_declared(checker, statement->target);
    const MvslType *type = mvsl_check_mutable_place(checker, statement->target, "assign to");
    mvsl_check_expr(checker, statement->value, (MvslHint){type, "like the assignment's target"});
    break;
  }
  case MVSL_STATEMENT_DISCARD:
    mvsl_check_expr(checker, statement->value, MVSL_NO_HINT);
    break;
  case MVSL_STATEMENT_WHILE:
    mvsl_check_expr(checker, statement->value,
                    (MvslHint){checker->types.integer, "for a condition"});
    mvsl_check_expr(checker, statement->body, MVSL_NO_HINT);
    break;
  }
}

const MvslType *mvsl_check_block(MvslChecker *checker, MvslExpr *block, MvslHint hint) {
  int scope = mvsl_open_scope(&checker->scopes);
  MVSL_EACH (statement, block->block.statements)
    check_statement(checker, &statement);
  const MvslType *type = mvsl_check_expr(checker, block->block.result, hint);
  mvsl_close_scope(&checker->scopes, scope);
  return type;
}

void mvsl_check_program(MvslUnit *unit, MvslProgram *program) {
  MvslChecker checker = {unit, program, mvsl_type_table(unit), {.unit = unit}};
  MVSL_EACH (declaration, program->written_structs)
    MVSL_PUSH(unit->arena, program->structs, mvsl_declare_struct(&checker.types, &declaration));
  mvsl_check_expr(&checker, program->body, MVSL_NO_HINT);
}
