// The advice goes by what the parser wanted, what it found, and the tokens just before. Each
// function gives null if it has none.
#include "frontend/advice/syntax.h"

static const char IF_FORM[] = "write 'if c ? a ! b', which always has both arms";
static const char INOUT_FORM[] =
    "write 'x: inout Int' for a parameter that is changed, and '&x' only for its argument";

static MvslTokenKind kind_at(const MvslWindow *window, int at) {
  return mvsl_token(window, at)->kind;
}

// Whether the offending token is written against the one before it.
static bool is_attached(const MvslWindow *window) {
  const MvslToken *before = mvsl_token(window, -1);
  return before->text && before->text + before->size == mvsl_token(window, 0)->text;
}

static bool has_else_on_line(const MvslWindow *window) {
  for (int at = 1; mvsl_token_continues_line(window, at); at++)
    if (mvsl_token_is_word(window, at, "else"))
      return true;
  return false;
}

// The number of the innermost `(` or `[` that is still open after the token `at`, or 0.
static int opener_before(const MvslWindow *window, int at) {
  for (int depth = 0; kind_at(window, at) != MVSL_TOKEN_END; at--) {
    MvslTokenKind kind = kind_at(window, at);
    depth += kind == MVSL_TOKEN_RIGHT_PAREN || kind == MVSL_TOKEN_RIGHT_BRACKET;
    if ((kind == MVSL_TOKEN_LEFT_PAREN || kind == MVSL_TOKEN_LEFT_BRACKET) && depth-- == 0)
      return at;
  }
  return 0;
}

// The name that is called just before the offending token, if the call is all of its expression.
static const char *lone_callee(const MvslWindow *window) {
  int opener = kind_at(window, -1) == MVSL_TOKEN_RIGHT_PAREN ? opener_before(window, -2) : 0;
  if (!opener || kind_at(window, opener - 1) != MVSL_TOKEN_NAME)
    return NULL;
  MvslTokenKind before = kind_at(window, opener - 2);
  bool is_alone = before == MVSL_TOKEN_END || before == MVSL_TOKEN_IN ||
                  before == MVSL_TOKEN_LEFT_BRACE || before == MVSL_TOKEN_LEFT_PAREN ||
                  before == MVSL_TOKEN_QUESTION;
  return is_alone ? mvsl_token_text(window, opener - 1) : NULL;
}

static bool starts_statement(MvslTokenKind kind) {
  return kind == MVSL_TOKEN_NAME || kind == MVSL_TOKEN_UNDERSCORE || kind == MVSL_TOKEN_LET ||
         kind == MVSL_TOKEN_VAR || kind == MVSL_TOKEN_FUN || kind == MVSL_TOKEN_WHILE ||
         kind == MVSL_TOKEN_IF;
}

// More follows an expression that is no statement.
static const char *advise_on_unused_value(const MvslWindow *window) {
  MvslTokenKind found = kind_at(window, 0), next = kind_at(window, 1);
  if (found == MVSL_TOKEN_SEMICOLON && (next == MVSL_TOKEN_RIGHT_BRACE || next == MVSL_TOKEN_END))
    return "the last expression is the result, and takes no ';'";
  bool starts_more =
      starts_statement(found) || found == MVSL_TOKEN_INT || found == MVSL_TOKEN_FLOAT;
  bool is_separated = found == MVSL_TOKEN_IN || found == MVSL_TOKEN_SEMICOLON ||
                      (starts_more && !mvsl_token_continues_line(window, 0));
  const char *callee = lone_callee(window);
  if (callee && (is_separated || starts_more))
    return mvsl_format(&window->unit->scratch,
                       "a call is not a statement: write '_ = %s(...) in' to drop its result",
                       callee);
  return is_separated ? "an expression is not a statement: drop its value, as in '_ = f(x) in' or "
                        "'_ = if c ? f(x) ! 0 in'"
                      : NULL;
}

static const char *advise_on_expression(const MvslWindow *window) {
  MvslTokenKind found = kind_at(window, 0), before = kind_at(window, -1);
  bool may_end_arm = before == MVSL_TOKEN_IN || before == MVSL_TOKEN_QUESTION;
  if (may_end_arm && mvsl_token_starts(window, 0, "! "))
    return "each arm of an 'if' ends in a value, such as 0";
  if (found == MVSL_TOKEN_BANG)
    return "for '!x' write 'x == 0'";
  if (found == MVSL_TOKEN_AMPERSAND || found == MVSL_TOKEN_INOUT)
    return INOUT_FORM;
  if (found == MVSL_TOKEN_LEFT_BRACE)
    return "write '(...)' for a block, '[1, 2]' for an array, and '(x: Int) -> Int { ... }' for a "
           "closure";
  if (found == MVSL_TOKEN_DOT && kind_at(window, 1) == MVSL_TOKEN_INT)
    return "a Float has digits on both sides of its point, as in '0.5'";
  bool is_end = found == MVSL_TOKEN_RIGHT_BRACE || found == MVSL_TOKEN_END;
  if (is_end && (before == MVSL_TOKEN_IN || before == MVSL_TOKEN_LEFT_BRACE))
    return "a body or a program ends in a value, such as 0";
  return NULL;
}

static const char *advise_on_name(const MvslWindow *window) {
  MvslTokenKind found = kind_at(window, 0), before = kind_at(window, -1);
  if (before == MVSL_TOKEN_DOT)
    return kind_at(window, -2) == MVSL_TOKEN_INT
               ? "a Float has digits on both sides of its point, as in '1.0'"
               : NULL;
  bool is_binding = before == MVSL_TOKEN_LET || before == MVSL_TOKEN_VAR;
  if (found == MVSL_TOKEN_UNDERSCORE)
    return is_binding ? "write '_ = f(x) in' to drop a value"
                      : "a parameter has a name and no label, as in 'x: Int'";
  if (found == MVSL_TOKEN_LEFT_PAREN && is_binding)
    return "MVSL has no tuples: use a struct";
  return found == MVSL_TOKEN_INOUT || found == MVSL_TOKEN_AMPERSAND ? INOUT_FORM : NULL;
}

// Whether an `if` before the offending token still waits for its `?`, or a `while` for its `{`.
static bool is_in_condition(const MvslWindow *window) {
  for (int at = -1;; at--) {
    MvslTokenKind kind = kind_at(window, at);
    if (kind == MVSL_TOKEN_IF || kind == MVSL_TOKEN_WHILE)
      return true;
    if (kind == MVSL_TOKEN_END || kind == MVSL_TOKEN_QUESTION || kind == MVSL_TOKEN_LEFT_BRACE)
      return false;
  }
}

static const char *advise_on_missing_in(const MvslWindow *window) {
  MvslTokenKind found = kind_at(window, 0);
  if (found == MVSL_TOKEN_SEMICOLON)
    return "a statement ends with 'in', not ';'";
  if (is_in_condition(window))
    return "in a condition, compare with '==', not '='";
  if (found == MVSL_TOKEN_RIGHT_BRACE || found == MVSL_TOKEN_RIGHT_PAREN ||
      found == MVSL_TOKEN_BANG || found == MVSL_TOKEN_END)
    return "a statement has no value, so follow it with 'in' and one, as in 'x = 1 in 0'";
  return mvsl_token_continues_line(window, 0) ? NULL : "a statement ends with 'in', not a new line";
}

static const char *advise_on_bracket(const MvslWindow *window, MvslWanted closer) {
  MvslTokenKind found = kind_at(window, 0);
  int opener = opener_before(window, -1);
  bool is_suffix = opener && mvsl_token_ends_operand(window, opener - 1);
  if (closer == MVSL_TOKEN_RIGHT_BRACKET) {
    if (found == MVSL_TOKEN_SEMICOLON)
      return "write 'repeat(x, n)' for n copies, and '[T]' for its type";
    if (found == MVSL_TOKEN_COMMA && is_suffix)
      return "write 'a[i][j]'";
    return found == MVSL_TOKEN_COLON ? "MVSL has no slices or dictionaries" : NULL;
  }
  if (found == MVSL_TOKEN_COLON && mvsl_token_is_word(window, -1, "repeating"))
    return "write 'repeat(x, n)'";
  if (found == MVSL_TOKEN_COLON && is_suffix)
    return "arguments have no labels: write 'f(1, 2)'";
  return found == MVSL_TOKEN_COMMA ? "MVSL has no tuples: use a struct" : NULL;
}

// Where an expression or a type could have ended, whatever the parser wanted after it.
static const char *advise_on_continuation(const MvslWindow *window) {
  MvslTokenKind found = kind_at(window, 0), before = kind_at(window, -1);
  if (found == MVSL_TOKEN_AMPERSAND)
    return "for 'a & b' write 'iand(a, b)'";
  if (found == MVSL_TOKEN_ARROW && before == MVSL_TOKEN_NAME)
    return "a field is 'p.x'";
  if (found == MVSL_TOKEN_IF && has_else_on_line(window) && mvsl_token_continues_line(window, 0))
    return IF_FORM;
  if (found == MVSL_TOKEN_NAME && is_attached(window) &&
      (before == MVSL_TOKEN_INT || before == MVSL_TOKEN_FLOAT))
    return "a number is decimal digits, with no prefix, suffix or '_'";
  bool is_angle = found == MVSL_TOKEN_OPERATOR && mvsl_token(window, 0)->op == MVSL_LESS;
  if ((is_angle || found == MVSL_TOKEN_LEFT_BRACKET) && is_attached(window))
    return "MVSL has no generics; an array's type is '[T]', and 'repeat(x, n)' makes one";
  if (found == MVSL_TOKEN_LEFT_BRACE && mvsl_token_is_declared(window, -1) &&
      kind_at(window, 1) == MVSL_TOKEN_NAME && kind_at(window, 2) == MVSL_TOKEN_COLON)
    return "a struct is built from its fields in order, as in 'P(1, 2)'";
  return NULL;
}

static const char *advise_after_operand(const MvslWindow *window, MvslWanted wanted) {
  MvslTokenKind found = kind_at(window, 0);
  const char *advice = advise_on_continuation(window);
  if (advice)
    return advice;
  if (wanted == MVSL_TOKEN_QUESTION)
    return IF_FORM;
  if (found == MVSL_TOKEN_QUESTION && !is_in_condition(window))
    return IF_FORM;
  if (wanted == MVSL_TOKEN_BANG)
    return found == MVSL_TOKEN_IN && lone_callee(window)
               ? mvsl_format(&window->unit->scratch, "%s; %s", IF_FORM,
                             advise_on_unused_value(window))
               : IF_FORM;
  if (wanted == MVSL_TOKEN_IN)
    return advise_on_missing_in(window);
  if (wanted == MVSL_TOKEN_RIGHT_PAREN || wanted == MVSL_TOKEN_RIGHT_BRACKET)
    advice = advise_on_bracket(window, wanted);
  bool wants_closer = wanted == MVSL_TOKEN_END || wanted == MVSL_TOKEN_RIGHT_BRACE ||
                      (wanted == MVSL_TOKEN_RIGHT_PAREN && lone_callee(window));
  return advice || !wants_closer ? advice : advise_on_unused_value(window);
}

const char *mvsl_syntax_advice(const MvslWindow *window, MvslWanted wanted) {
  MvslTokenKind found = kind_at(window, 0);
  switch (wanted) {
  case MVSL_WANTED_EXPRESSION:
    return advise_on_expression(window);
  case MVSL_WANTED_TYPE:
    return found == MVSL_TOKEN_AMPERSAND || mvsl_token_starts(window, 0, "*") ? INOUT_FORM : NULL;
  case MVSL_TOKEN_NAME:
    return advise_on_name(window);
  case MVSL_TOKEN_LET:
    return found == MVSL_TOKEN_FUN
               ? "MVSL has no methods: declare the function after the struct"
               : "a field is written 'var x: Int', with ';' or nothing between two";
  case MVSL_TOKEN_ARROW:
    return "every function has a result: write '-> Int' and end in 0 if it needs none";
  case MVSL_TOKEN_COLON:
    return "write a name and then its type, as in 'x: Int'";
  default:
    return advise_after_operand(window, wanted);
  }
}
