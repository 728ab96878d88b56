// Parses expressions, from the tightest rule to the loosest.
//
// In the grammar `x = e in rest` is an operand with `rest` nested inside it. So that a million
// statements need no recursion, parse_block loops instead: it reads a postfix expression, and only
// the token after that shows whether it was the target of an assignment or the first operand of the
// block's result. That is why the rules for operators are handed their first operand.
#include "frontend/parser.h"

#include <inttypes.h>

static const uint64_t TWO_TO_THE_63 = (uint64_t)INT64_MAX + 1;

// An expression, and where it starts if the parentheses around it count.
typedef struct Operand {
  MvslExpr *expr;
  MvslPosition start;
} Operand;

typedef enum Precedence { COMPARISON, CAST, SUM, PRODUCT, PREFIX } Precedence;

static MvslExpr *parse_block(MvslParser *parser, MvslExpr *target);
static Operand parse_prefix(MvslParser *parser);

// A leaf for the current token, which is skipped.
static MvslExpr *take_leaf(MvslParser *parser, MvslExprKind kind) {
  MvslExpr *leaf = mvsl_new_expr(parser, kind, mvsl_here(parser));
  mvsl_skip_token(parser);
  return leaf;
}

static MvslExpr *parse_int(MvslParser *parser) {
  uint64_t value = parser->tokens[0].integer;
  if (value > INT64_MAX)
    mvsl_reject(parser->unit, mvsl_here(parser),
                "this number is too large for an Int, whose largest value is %" PRId64, INT64_MAX);
  MvslExpr *literal = take_leaf(parser, MVSL_EXPR_INT);
  literal->integer = (int64_t)value;
  return literal;
}

static MvslExpr *parse_float(MvslParser *parser) {
  double value = parser->tokens[0].real;
  MvslExpr *literal = take_leaf(parser, MVSL_EXPR_FLOAT);
  literal->real = value;
  return literal;
}

static MvslExpr *parse_operator_value(MvslParser *parser) {
  MvslOperator op = parser->tokens[0].op;
  MvslExpr *value = take_leaf(parser, MVSL_EXPR_OPERATOR);
  value->op = op;
  return value;
}

static MvslExpr *parse_name(MvslParser *parser) {
  MvslExpr *name = mvsl_new_expr(parser, MVSL_EXPR_NAME, mvsl_here(parser));
  name->name.text = mvsl_expect_name(parser, "an expression");
  return name;
}

// "[" list(expr) "]"
static MvslExpr *parse_array(MvslParser *parser) {
  mvsl_enter_nesting(parser, MVSL_NESTING_ARRAYS);
  MvslExpr *array = take_leaf(parser, MVSL_EXPR_ARRAY);
  while (
      mvsl_list_continues(parser, array->elements.count, MVSL_TOKEN_RIGHT_BRACKET, array->position))
    MVSL_PUSH(parser->arena, array->elements, mvsl_adopt(parser, array, mvsl_parse_expr(parser)));
  mvsl_leave_nesting(parser, MVSL_NESTING_ARRAYS);
  return array;
}

// An expression between the current token and `closer`.
static MvslExpr *parse_enclosed(MvslParser *parser, MvslNesting nesting, MvslTokenKind closer) {
  MvslPosition opener = mvsl_here(parser);
  mvsl_enter_nesting(parser, nesting);
  mvsl_skip_token(parser);
  MvslExpr *expr = mvsl_parse_expr(parser);
  mvsl_expect_closer(parser, closer, opener);
  mvsl_leave_nesting(parser, nesting);
  return expr;
}

// "(" expr ")", or a function literal. No expression starts with `)` or with `NAME :`.
static MvslExpr *parse_parenthesised(MvslParser *parser) {
  MvslTokenKind second = parser->tokens[1].kind;
  bool is_name_like = second == MVSL_TOKEN_NAME || second == MVSL_TOKEN_UNDERSCORE;
  if (second == MVSL_TOKEN_RIGHT_PAREN ||
      (is_name_like && parser->tokens[2].kind == MVSL_TOKEN_COLON))
    return mvsl_parse_function(parser, mvsl_here(parser));

  MvslExpr *expr = parse_enclosed(parser, MVSL_NESTING_PARENTHESES, MVSL_TOKEN_RIGHT_PAREN);
  expr->is_parenthesised = true;
  return expr;
}

// The forms of `primary` that have an end of their own, so that steps may follow them.
static MvslExpr *parse_primary(MvslParser *parser) {
  MvslPosition position = mvsl_here(parser);
  if (mvsl_at(parser, MVSL_TOKEN_INT))
    return parse_int(parser);
  if (mvsl_at(parser, MVSL_TOKEN_FLOAT))
    return parse_float(parser);
  if (mvsl_at(parser, MVSL_TOKEN_OPERATOR))
    return parse_operator_value(parser);
  if (mvsl_at(parser, MVSL_TOKEN_LEFT_BRACKET))
    return parse_array(parser);
  if (mvsl_at(parser, MVSL_TOKEN_LEFT_PAREN))
    return parse_parenthesised(parser);
  if (mvsl_accept(parser, MVSL_TOKEN_FUN))
    return mvsl_parse_function(parser, position);
  if (mvsl_at(parser, MVSL_TOKEN_STRUCT))
    mvsl_unexpected(parser, MVSL_WANTED_EXPRESSION,
                    "an expression (structs are declared at the start of the program)");
  if (!mvsl_at(parser, MVSL_TOKEN_NAME))
    mvsl_unexpected(parser, MVSL_WANTED_EXPRESSION, "an expression");
  return parse_name(parser);
}

// "(" list(["&"] expr) ")"
static MvslExpr *parse_call(MvslParser *parser, Operand callee) {
  MvslExpr *call = mvsl_new_expr(parser, MVSL_EXPR_CALL, callee.start);
  call->call.callee = mvsl_adopt(parser, call, callee.expr);
  MvslPosition opener = mvsl_here(parser);
  mvsl_enter_nesting(parser, MVSL_NESTING_CALLS);
  mvsl_skip_token(parser);
  while (mvsl_list_continues(parser, call->call.arguments.count, MVSL_TOKEN_RIGHT_PAREN, opener)) {
    MvslArgument argument = {.position = mvsl_here(parser)};
    argument.is_inout = mvsl_accept(parser, MVSL_TOKEN_AMPERSAND);
    argument.value = mvsl_adopt(parser, call, mvsl_parse_expr(parser));
    MVSL_PUSH(parser->arena, call->call.arguments, argument);
  }
  mvsl_leave_nesting(parser, MVSL_NESTING_CALLS);
  return call;
}

// "[" expr "]" | "." NAME. A step lengthens a path even through parentheses: `(a.b).c` is `a.b.c`.
static MvslExpr *parse_step(MvslParser *parser, Operand base) {
  MvslExpr *path = base.expr;
  if (path->kind != MVSL_EXPR_PATH) {
    path = mvsl_new_expr(parser, MVSL_EXPR_PATH, base.start);
    path->path.base = mvsl_adopt(parser, path, base.expr);
  }
  path->position = base.start;
  path->is_parenthesised = false;

  bool is_field = mvsl_accept(parser, MVSL_TOKEN_DOT);
  MvslStep step = {.position = mvsl_here(parser)};
  if (is_field)
    step.name = mvsl_expect_name(parser, "a field's name");
  else
    step.index = mvsl_adopt(parser, path,
                            parse_enclosed(parser, MVSL_NESTING_INDICES, MVSL_TOKEN_RIGHT_BRACKET));
  MVSL_PUSH(parser->arena, path->path.steps, step);
  return path;
}

static Operand parse_suffixes(MvslParser *parser, Operand operand) {
  for (;;) {
    if (mvsl_at(parser, MVSL_TOKEN_LEFT_PAREN))
      operand.expr = parse_call(parser, operand);
    else if (mvsl_at(parser, MVSL_TOKEN_LEFT_BRACKET) || mvsl_at(parser, MVSL_TOKEN_DOT))
      operand.expr = parse_step(parser, operand);
    else
      return operand;
  }
}

// postfix, without the assignment that may follow
static Operand parse_postfix(MvslParser *parser) {
  MvslPosition start = mvsl_here(parser);
  return parse_suffixes(parser, (Operand){parse_primary(parser), start});
}

// "if" expr "?" expr "!" expr
static MvslExpr *parse_if(MvslParser *parser) {
  mvsl_enter_nesting(parser, MVSL_NESTING_BRANCHES);
  MvslExpr *expr = take_leaf(parser, MVSL_EXPR_IF);
  expr->branch.condition = mvsl_adopt(parser, expr, mvsl_parse_expr(parser));
  mvsl_expect(parser, MVSL_TOKEN_QUESTION, "'?' after the condition");
  expr->branch.then = mvsl_adopt(parser, expr, mvsl_parse_expr(parser));
  mvsl_expect(parser, MVSL_TOKEN_BANG, "'!' and the second arm of the 'if'");
  expr->branch.otherwise = mvsl_adopt(parser, expr, mvsl_parse_expr(parser));
  mvsl_leave_nesting(parser, MVSL_NESTING_BRANCHES);
  return expr;
}

// A `-` is the subtraction function before one of these tokens, and negation before any other.
static bool at_negation(const MvslParser *parser) {
  static const MvslTokenKind closers[] = {
      MVSL_TOKEN_COMMA,       MVSL_TOKEN_RIGHT_PAREN, MVSL_TOKEN_RIGHT_BRACKET,
      MVSL_TOKEN_RIGHT_BRACE, MVSL_TOKEN_IN,          MVSL_TOKEN_BANG,
      MVSL_TOKEN_AS,          MVSL_TOKEN_END,
  };
  if (!mvsl_at(parser, MVSL_TOKEN_OPERATOR) || parser->tokens[0].op != MVSL_SUBTRACT)
    return false;
  for (int i = 0; i < MVSL_COUNT(closers); i++)
    if (parser->tokens[1].kind == closers[i])
      return false;
  return true;
}

// Lets an assignment follow a postfix expression that is an operand, as in `1 + x = 2 in x`.
static MvslExpr *finish_postfix(MvslParser *parser, Operand postfix) {
  return mvsl_at(parser, MVSL_TOKEN_ASSIGN) ? parse_block(parser, postfix.expr) : postfix.expr;
}

// "-" prefix
static MvslExpr *parse_negation(MvslParser *parser) {
  MvslPosition position = mvsl_here(parser);
  mvsl_skip_token(parser);
  if (mvsl_at(parser, MVSL_TOKEN_INT) && parser->tokens[0].integer == TWO_TO_THE_63) {
    // No Int is 2^63, so this literal takes in its sign. Any suffix on an Int is a type error,
    // whichever of the two it applies to.
    MvslExpr *smallest = take_leaf(parser, MVSL_EXPR_INT);
    smallest->position = position;
    smallest->integer = INT64_MIN;
    return finish_postfix(parser, parse_suffixes(parser, (Operand){smallest, position}));
  }
  MvslExpr *negation = mvsl_new_expr(parser, MVSL_EXPR_NEGATE, position);
  negation->operand = mvsl_adopt(parser, negation, parse_prefix(parser).expr);
  return negation;
}

// prefix. The forms that end in an expression are parsed here, so no suffix attaches to them. No
// operator does either, since their last expression has taken every one.
static Operand parse_prefix(MvslParser *parser) {
  Operand operand = {.start = mvsl_here(parser)};
  mvsl_enter_nesting(parser, MVSL_NESTING_EXPRESSIONS);
  if (at_negation(parser))
    operand.expr = parse_negation(parser);
  else if (mvsl_at(parser, MVSL_TOKEN_IF))
    operand.expr = parse_if(parser);
  else if (mvsl_at_statement(parser))
    operand.expr = parse_block(parser, NULL);
  else
    operand.expr = finish_postfix(parser, parse_postfix(parser));
  mvsl_leave_nesting(parser, MVSL_NESTING_EXPRESSIONS);
  return operand;
}

static Precedence precedence_of(MvslOperator op) {
  if (op == MVSL_MULTIPLY || op == MVSL_DIVIDE)
    return PRODUCT;
  return op == MVSL_ADD || op == MVSL_SUBTRACT ? SUM : COMPARISON;
}

static bool at_operator(const MvslParser *parser, Precedence precedence) {
  return mvsl_at(parser, MVSL_TOKEN_OPERATOR) && precedence_of(parser->tokens[0].op) == precedence;
}

// { "as" type }
static MvslExpr *parse_casts(MvslParser *parser, Operand value) {
  MvslExpr *expr = mvsl_new_expr(parser, MVSL_EXPR_CAST, value.start);
  expr->cast.value = mvsl_adopt(parser, expr, value.expr);
  while (mvsl_at(parser, MVSL_TOKEN_AS)) {
    MvslCast cast = {.position = mvsl_here(parser)};
    mvsl_skip_token(parser);
    cast.written = mvsl_parse_type(parser);
    MVSL_PUSH(parser->arena, expr->cast.casts, cast);
  }
  if (at_operator(parser, SUM) || at_operator(parser, PRODUCT)) {
    const char *op = mvsl_operator_spelling(parser->tokens[0].op);
    mvsl_reject(parser->unit, mvsl_here(parser),
                "'%s' cannot follow a cast; put the cast in parentheses, as in '(x as T) %s y'", op,
                op);
  }
  return expr;
}

static MvslExpr *parse_operators(MvslParser *parser, Operand first, Precedence loosest);

// { OPERATOR operand }, for the operators of one precedence
static MvslExpr *parse_chain(MvslParser *parser, Operand first, Precedence precedence) {
  MvslExpr *chain = mvsl_new_expr(parser, MVSL_EXPR_BINARY, first.start);
  chain->binary.first = mvsl_adopt(parser, chain, first.expr);
  while (at_operator(parser, precedence)) {
    MvslOperation operation = {.op = parser->tokens[0].op, .position = mvsl_here(parser)};
    mvsl_skip_token(parser);
    operation.right =
        mvsl_adopt(parser, chain, parse_operators(parser, parse_prefix(parser), precedence + 1));
    MVSL_PUSH(parser->arena, chain->binary.rest, operation);
  }
  return chain;
}

// Grows `first` into a product, a sum, a cast and a comparison in turn, as far as `loosest`.
static MvslExpr *parse_operators(MvslParser *parser, Operand first, Precedence loosest) {
  for (int precedence = PRODUCT; precedence >= (int)loosest; precedence--) {
    if (precedence == CAST && mvsl_at(parser, MVSL_TOKEN_AS))
      first.expr = parse_casts(parser, first);
    else if (at_operator(parser, (Precedence)precedence))
      first.expr = parse_chain(parser, first, (Precedence)precedence);
  }
  return first.expr;
}

// Adds to `block`, which is made at its first statement.
static MvslExpr *add_statement(MvslParser *parser, MvslExpr *block, MvslStatement statement) {
  if (!block)
    block = mvsl_new_expr(parser, MVSL_EXPR_BLOCK, statement.position);
  if (statement.target)
    mvsl_adopt(parser, block, statement.target);
  if (statement.body)
    mvsl_adopt(parser, block, statement.body);
  mvsl_adopt(parser, block, statement.value);
  MVSL_PUSH(parser->arena, block->block.statements, statement);
  return block;
}

// Any statements and then a result. With a `target`, the first statement assigns to that.
static MvslExpr *parse_block(MvslParser *parser, MvslExpr *target) {
  MvslExpr *block =
      target ? add_statement(parser, NULL, mvsl_parse_assignment(parser, target)) : NULL;
  Operand first = {0};
  while (!first.expr) {
    if (mvsl_at_statement(parser)) {
      block = add_statement(parser, block, mvsl_parse_statement(parser));
    } else if (at_negation(parser) || mvsl_at(parser, MVSL_TOKEN_IF)) {
      first = parse_prefix(parser);
    } else {
      Operand postfix = parse_postfix(parser);
      if (mvsl_at(parser, MVSL_TOKEN_ASSIGN))
        block = add_statement(parser, block, mvsl_parse_assignment(parser, postfix.expr));
      else
        first = postfix;
    }
  }

  MvslExpr *result = parse_operators(parser, first, COMPARISON);
  if (!block)
    return result;
  block->block.result = mvsl_adopt(parser, block, result);
  return block;
}

MvslExpr *mvsl_parse_expr(MvslParser *parser) {
  mvsl_enter_nesting(parser, MVSL_NESTING_EXPRESSIONS);
  MvslExpr *expr = parse_block(parser, NULL);
  mvsl_leave_nesting(parser, MVSL_NESTING_EXPRESSIONS);
  return expr;
}
