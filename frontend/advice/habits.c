// Each rule takes the number of a token, and returns if no habit of its kind starts there.
#include "frontend/advice/habits.h"

#include "frontend/advice/words.h"

#include <string.h>

// No well-typed program has any of these. A mark comes before those that it starts with.
static const struct {
  const char *mark, *advice;
} MARKS[] = {
    {"%=", "write 'x = imod(x, y) in'"},
    {"%", "write 'imod(a, b)'"},
    {"&&", "write '(if a ? b ! 0)'"},
    {"||", "write '(if a ? 1 ! b)'"},
    {"|", "write 'ior(a, b)'"},
    {"^", "write 'ixor(a, b)'"},
    {"~", "write 'ixor(x, -1)'"},
    {"<<", "write 'ishl(a, n)'"},
    {">>", "write 'ishr(a, n)'"},
    {"**", "multiply, as in 'x * x', or write 'sqrt(x)'"},
    {"++", "write 'x = x + 1 in'"},
    {"+=", "write 'x = x + y in'"},
    {"-=", "write 'x = x - y in'"},
    {"*=", "write 'x = x * y in'"},
    {"/=", "write 'x = x / y in'"},
    {"===", "write '=='"},
    {"!==", "write '!='"},
    {"<>", "write '!='"},
    {":=", "write 'var x = 1 in'"},
    {"::", "a function goes by its bare name, and an empty array is '[] as [Int]'"},
    {"..", "count with 'var i = 0 in while i < n { ... in i = i + 1 in 0 } in'"},
    {"#include", "a program is one file, and the built-ins need no import"},
    {"#", "a comment starts with '//'"},
};

static _Noreturn void reject(const MvslWindow *window, int at, const char *what,
                             const char *advice) {
  mvsl_reject(window->unit, mvsl_token(window, at)->position, "MVSL has no %s; %s", what, advice);
}

static const char *quoted(const MvslWindow *window, const char *text) {
  return mvsl_format(&window->unit->scratch, "'%s'", text);
}

static bool ends_statement(const MvslWindow *window, int at) {
  MvslTokenKind kind = mvsl_token(window, at)->kind;
  return kind == MVSL_TOKEN_IN || kind == MVSL_TOKEN_SEMICOLON || kind == MVSL_TOKEN_RIGHT_BRACE ||
         kind == MVSL_TOKEN_RIGHT_PAREN || kind == MVSL_TOKEN_RIGHT_BRACKET ||
         kind == MVSL_TOKEN_END;
}

// `a--b` and `--x` are valid, as two negations.
static bool is_decrement(const MvslWindow *window, int at) {
  if (!mvsl_token_starts(window, at, "--"))
    return false;
  if (mvsl_token_ends_operand(window, at - 1))
    return ends_statement(window, at + 2) || (at == -2 && !mvsl_token_continues_line(window, 0));
  bool stands_alone = !mvsl_token_is(window, at - 1, MVSL_TOKEN_ASSIGN) &&
                      !mvsl_token_is(window, at - 1, MVSL_TOKEN_OPERATOR);
  return stands_alone && at == -3 &&
         (mvsl_token_is(window, 0, MVSL_TOKEN_IN) ||
          mvsl_token_is(window, 0, MVSL_TOKEN_SEMICOLON));
}

static void reject_mark(const MvslWindow *window, int at) {
  if (is_decrement(window, at))
    reject(window, at, "'--'", "write 'x = x - 1 in'");
  bool follows_operand = mvsl_token_ends_operand(window, at - 1) ||
                         mvsl_token_is(window, at - 1, MVSL_TOKEN_RIGHT_BRACE);
  if (!follows_operand && mvsl_token_starts(window, at, "|"))
    reject(window, at, "closures between bars", "write '(x: Int) -> Int { ... }'");
  for (int i = 0; i < MVSL_COUNT(MARKS); i++)
    if (mvsl_token_starts(window, at, MARKS[i].mark))
      reject(window, at, quoted(window, MARKS[i].mark), MARKS[i].advice);
}

// A name that is neither declared nor in a place where any name may stand.
static bool is_stray_name(const MvslWindow *window, int at) {
  MvslTokenKind before = mvsl_token(window, at - 1)->kind;
  bool is_label = (before == MVSL_TOKEN_LEFT_PAREN || before == MVSL_TOKEN_COMMA) &&
                  mvsl_token_is(window, at + 1, MVSL_TOKEN_COLON);
  return mvsl_token_is(window, at, MVSL_TOKEN_NAME) && !mvsl_token_is_declared(window, at) &&
         before != MVSL_TOKEN_DOT && before != MVSL_TOKEN_ARROW && !is_label;
}

static void reject_keyword(const MvslWindow *window, int at) {
  if (!is_stray_name(window, at))
    return;
  const char *word = mvsl_token_text(window, at), *advice = mvsl_keyword_advice(word);
  if (advice)
    reject(window, at, quoted(window, word), advice);
  if (!strcmp(word, "repeat") && mvsl_token_is(window, at + 1, MVSL_TOKEN_LEFT_BRACE))
    reject(window, at, "'repeat' loop", mvsl_keyword_advice("do"));
  bool is_macro = mvsl_token_starts(window, at, mvsl_format(&window->unit->scratch, "%s!", word)) &&
                  mvsl_token_is(window, at + 1, MVSL_TOKEN_BANG);
  advice = mvsl_value_advice(strcmp(word, "print") == 0 ? "println" : word);
  if (is_macro && at == -1 && advice)
    reject(window, at, "macros", advice);
}

static void reject_mut(const MvslWindow *window, int at) {
  if (at != -1 || !mvsl_token_is_word(window, at, "mut") ||
      !mvsl_token_is(window, 0, MVSL_TOKEN_NAME) || !mvsl_token_continues_line(window, 0))
    return;
  bool is_binding =
      mvsl_token_is(window, -2, MVSL_TOKEN_LET) || mvsl_token_is(window, -2, MVSL_TOKEN_VAR);
  reject(window, at, "'mut'",
         is_binding ? "write 'var x = 1 in'"
                    : "write 'x: inout Int' for the parameter and '&x' for its argument");
}

// The type of MVSL that a token names in any of the languages, or null.
static const char *type_named_by(const MvslWindow *window, int at) {
  if (!is_stray_name(window, at))
    return NULL;
  const char *word = mvsl_token_text(window, at);
  return !strcmp(word, "Int") || !strcmp(word, "Float") ? word : mvsl_type_for(word);
}

// C's `int x = 1`, `int f(void)` and `(int x, int y)`, where the parser stumbles on the name.
static void reject_leading_type(const MvslWindow *window, int at) {
  const char *type = at == -1 ? type_named_by(window, at) : NULL;
  MvslTokenKind before = mvsl_token(window, at - 1)->kind;
  if (!type || before == MVSL_TOKEN_COLON || before == MVSL_TOKEN_AS ||
      before == MVSL_TOKEN_INOUT || before == MVSL_TOKEN_LEFT_BRACKET ||
      !mvsl_token_is(window, 0, MVSL_TOKEN_NAME) || !mvsl_token_continues_line(window, 0))
    return;
  MvslArena *scratch = &window->unit->scratch;
  const char *name = mvsl_token_text(window, 0), *advice;
  if (mvsl_token_is(window, 1, MVSL_TOKEN_LEFT_PAREN))
    advice = mvsl_format(scratch, "write 'fun %s(...) -> %s { ... } in'", name, type);
  else if (before == MVSL_TOKEN_LEFT_PAREN || before == MVSL_TOKEN_COMMA)
    advice = mvsl_format(scratch, "write '%s: %s'", name, type);
  else if (mvsl_token_is(window, 1, MVSL_TOKEN_LEFT_BRACKET))
    advice = mvsl_format(scratch, "write 'var %s: [%s] = repeat(x, n) in'", name, type);
  else
    advice = mvsl_format(scratch, "write 'var %s: %s = ... in'", name, type);
  reject(window, at, "types before names", advice);
}

// C's `(double)n`, where the parser stumbles on the operand.
static void reject_cast(const MvslWindow *window, int at) {
  const char *type = at == -3 ? type_named_by(window, -2) : NULL;
  bool is_cast = type && mvsl_token_is(window, -3, MVSL_TOKEN_LEFT_PAREN) &&
                 mvsl_token_is(window, -1, MVSL_TOKEN_RIGHT_PAREN) &&
                 mvsl_token_ends_operand(window, 0) && !mvsl_token_ends_operand(window, -4) &&
                 !mvsl_token_is(window, -4, MVSL_TOKEN_COLON);
  if (is_cast)
    reject(window, at, "casts in parentheses", "convert with 'float(x)' or 'int(x)'");
}

void mvsl_reject_habit(const MvslWindow *window) {
  int first = -1;
  while (mvsl_token_continues_line(window, first))
    first--;
  for (int at = first; at <= 0; at++) {
    reject_mark(window, at);
    reject_keyword(window, at);
    reject_mut(window, at);
    reject_leading_type(window, at);
    reject_cast(window, at);
  }
}

void mvsl_reject_foreign_operator(MvslUnit *unit, MvslPosition position) {
  const MvslWindow *window = mvsl_window_at(unit, position);
  reject_mark(window, -1);
  reject_mark(window, 0);
}
