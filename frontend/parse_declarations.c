// Parses the program and its structs, functions, and statements: what stands before an `in`.
#include "frontend/parser.h"

#include <string.h>

static MvslVariable *parse_variable(MvslParser *parser, MvslVariableKind kind,
                                    const char *expected) {
  MvslVariable *variable = MVSL_NEW(parser->arena, MvslVariable);
  variable->kind = kind;
  variable->position = mvsl_here(parser);
  variable->name = mvsl_expect_name(parser, expected);
  return variable;
}

// "{" expr "}"
static MvslExpr *parse_body(MvslParser *parser, const char *expected) {
  MvslPosition opener = mvsl_here(parser);
  mvsl_expect(parser, MVSL_TOKEN_LEFT_BRACE, expected);
  MvslExpr *body = mvsl_parse_expr(parser);
  mvsl_expect_closer(parser, MVSL_TOKEN_RIGHT_BRACE, opener);
  return body;
}

static MvslExpr *new_function(MvslParser *parser, MvslPosition position) {
  MvslExpr *function = mvsl_new_expr(parser, MVSL_EXPR_FUNCTION, position);
  function->literal = MVSL_NEW(parser->arena, MvslLiteral);
  function->literal->position = position;
  return function;
}

static void parse_function_body(MvslParser *parser, MvslExpr *function) {
  mvsl_enter_nesting(parser, MVSL_NESTING_FUNCTIONS);
  function->literal->body =
      mvsl_adopt(parser, function, parse_body(parser, "'{' and the function's body"));
  mvsl_leave_nesting(parser, MVSL_NESTING_FUNCTIONS);
}

// NAME ":" ["inout"] type
static MvslVariable *parse_parameter(MvslParser *parser) {
  MvslVariable *parameter = parse_variable(parser, MVSL_VARIABLE_PARAMETER, "a parameter's name");
  mvsl_expect(parser, MVSL_TOKEN_COLON, "':' and the parameter's type");
  if (mvsl_accept(parser, MVSL_TOKEN_INOUT))
    parameter->kind = MVSL_VARIABLE_INOUT;
  parameter->annotation = mvsl_parse_type(parser);
  return parameter;
}

// function = "(" list(parameter) ")" "->" type "{" expr "}"
MvslExpr *mvsl_parse_function(MvslParser *parser, MvslPosition position) {
  MvslExpr *function = new_function(parser, position);
  MvslLiteral *literal = function->literal;
  MvslPosition opener = mvsl_here(parser);
  mvsl_expect(parser, MVSL_TOKEN_LEFT_PAREN, "'(' and the parameters");
  while (mvsl_list_continues(parser, literal->parameters.count, MVSL_TOKEN_RIGHT_PAREN, opener))
    MVSL_PUSH(parser->arena, literal->parameters, parse_parameter(parser));
  mvsl_expect(parser, MVSL_TOKEN_ARROW, "'->' and a result type");
  literal->written_result = mvsl_parse_type(parser);
  parse_function_body(parser, function);
  return function;
}

// [":" type] "=" expr, or the short form ":" "(" ")" "->" type "{" expr "}"
static MvslExpr *parse_initialiser(MvslParser *parser, MvslVariable *variable) {
  if (mvsl_accept(parser, MVSL_TOKEN_COLON)) {
    bool may_be_short =
        mvsl_at(parser, MVSL_TOKEN_LEFT_PAREN) && parser->tokens[1].kind == MVSL_TOKEN_RIGHT_PAREN;
    variable->annotation = mvsl_parse_type(parser);
    if (may_be_short && mvsl_at(parser, MVSL_TOKEN_LEFT_BRACE)) {
      MvslExpr *function = new_function(parser, variable->annotation->position);
      function->literal->written_result = variable->annotation->result;
      parse_function_body(parser, function);
      return function;
    }
  }
  mvsl_expect(parser, MVSL_TOKEN_ASSIGN, "'=' and an initial value");
  return mvsl_parse_expr(parser);
}

// ("let" | "var") NAME initialiser
static void parse_binding(MvslParser *parser, MvslStatement *statement) {
  MvslVariableKind kind = mvsl_at(parser, MVSL_TOKEN_VAR) ? MVSL_VARIABLE_VAR : MVSL_VARIABLE_LET;
  mvsl_skip_token(parser);
  statement->kind = MVSL_STATEMENT_BIND;
  statement->variable = parse_variable(parser, kind, "a name");
  statement->value = parse_initialiser(parser, statement->variable);
  if (statement->value->kind == MVSL_EXPR_FUNCTION)
    statement->value->literal->name = statement->variable->name;
}

// "fun" NAME function
static void parse_fun(MvslParser *parser, MvslStatement *statement) {
  mvsl_skip_token(parser);
  MvslVariable *variable = parse_variable(parser, MVSL_VARIABLE_FUN, "a function's name or '('");
  statement->kind = MVSL_STATEMENT_BIND;
  statement->variable = variable;
  statement->value = mvsl_parse_function(parser, statement->position);
  variable->literal = statement->value->literal;
  variable->literal->self = variable;
  variable->literal->name = variable->name;
}

// "while" expr "{" expr "}"
static void parse_while(MvslParser *parser, MvslStatement *statement) {
  mvsl_enter_nesting(parser, MVSL_NESTING_LOOPS);
  mvsl_skip_token(parser);
  statement->kind = MVSL_STATEMENT_WHILE;
  statement->value = mvsl_parse_expr(parser);
  statement->body = parse_body(parser, "'{' and the loop's body");
  mvsl_leave_nesting(parser, MVSL_NESTING_LOOPS);
}

// "_" "=" expr
static void parse_discard(MvslParser *parser, MvslStatement *statement) {
  mvsl_skip_token(parser);
  if (!mvsl_accept(parser, MVSL_TOKEN_ASSIGN))
    mvsl_reject(parser->unit, statement->position,
                "'_' is not a name: it only drops a value, as in '_ = f() in'");
  statement->kind = MVSL_STATEMENT_DISCARD;
  statement->value = mvsl_parse_expr(parser);
}

bool mvsl_at_statement(const MvslParser *parser) {
  if (mvsl_at(parser, MVSL_TOKEN_FUN))
    return parser->tokens[1].kind != MVSL_TOKEN_LEFT_PAREN;
  return mvsl_at(parser, MVSL_TOKEN_LET) || mvsl_at(parser, MVSL_TOKEN_VAR) ||
         mvsl_at(parser, MVSL_TOKEN_WHILE) || mvsl_at(parser, MVSL_TOKEN_UNDERSCORE);
}

MvslStatement mvsl_parse_statement(MvslParser *parser) {
  MvslStatement statement = {.position = mvsl_here(parser)};
  if (mvsl_at(parser, MVSL_TOKEN_FUN))
    parse_fun(parser, &statement);
  else if (mvsl_at(parser, MVSL_TOKEN_WHILE))
    parse_while(parser, &statement);
  else if (mvsl_at(parser, MVSL_TOKEN_UNDERSCORE))
    parse_discard(parser, &statement);
  else
    parse_binding(parser, &statement);
  mvsl_expect(parser, MVSL_TOKEN_IN, "'in'");
  return statement;
}

// The grammar allows any target. That it is a place is for the checker to say.
MvslStatement mvsl_parse_assignment(MvslParser *parser, MvslExpr *target) {
  mvsl_skip_token(parser);
  MvslExpr *value = mvsl_parse_expr(parser);
  mvsl_expect(parser, MVSL_TOKEN_IN, "'in' after the assignment");
  return (MvslStatement){.kind = MVSL_STATEMENT_ASSIGN,
                         .position = target->position,
                         .target = target,
                         .value = value};
}

// ("let" | "var") NAME ":" type {";"}
static MvslMemberSyntax parse_field(MvslParser *parser) {
  MvslMemberSyntax field = {.is_mutable = mvsl_accept(parser, MVSL_TOKEN_VAR)};
  if (!field.is_mutable)
    mvsl_expect(parser, MVSL_TOKEN_LET, "'let', 'var' or '}'");
  field.position = mvsl_here(parser);
  field.name = mvsl_expect_name(parser, "a field's name");
  mvsl_expect(parser, MVSL_TOKEN_COLON, "':' and the field's type");
  field.type = mvsl_parse_type(parser);
  while (mvsl_at(parser, MVSL_TOKEN_SEMICOLON))
    mvsl_skip_token(parser);
  return field;
}

// NAME "{" { field } "}" "in"
static MvslStructSyntax parse_struct(MvslParser *parser) {
  MvslStructSyntax declaration = {.position = mvsl_here(parser)};
  declaration.name = mvsl_expect_name(parser, "a struct's name");
  mvsl_expect(parser, MVSL_TOKEN_LEFT_BRACE, "'{' and the fields");
  while (!mvsl_accept(parser, MVSL_TOKEN_RIGHT_BRACE))
    MVSL_PUSH(parser->arena, declaration.fields, parse_field(parser));
  mvsl_expect(parser, MVSL_TOKEN_IN, "'in'");
  return declaration;
}

// program = { "struct" struct } expr
MvslProgram *mvsl_parse_program(MvslUnit *unit) {
  MvslParser parser = mvsl_parser(unit);
  MvslProgram *program = MVSL_NEW(unit->arena, MvslProgram);
  program->file_name = mvsl_arena_text(unit->arena, unit->source->name, strlen(unit->source->name));
  while (mvsl_accept(&parser, MVSL_TOKEN_STRUCT))
    MVSL_PUSH(unit->arena, program->written_structs, parse_struct(&parser));
  program->body = mvsl_parse_expr(&parser);
  mvsl_expect(&parser, MVSL_TOKEN_END, "an operator or the end of the file");
  return program;
}
