// What every rule of the parser uses: the window of tokens, syntax errors and the limits on
// nesting.
#include "frontend/parser.h"

#include "frontend/advice/habits.h"
#include "frontend/nesting.h"
#include "support/diagnostics.h"

#include <stdlib.h>
#include <utf8proc.h>

// Composing takes time quadratic in a run of accents, so a longer name counts as it is written.
enum { LONGEST_COMPOSED_NAME = 1024 };

MvslParser mvsl_parser(MvslUnit *unit) {
  MvslParser parser = {.unit = unit, .arena = unit->arena, .lexer = mvsl_lexer(unit)};
  for (int i = 0; i < MVSL_LOOKAHEAD; i++)
    parser.tokens[i] = mvsl_next_token(&parser.lexer);
  return parser;
}

void mvsl_skip_token(MvslParser *parser) {
  for (int i = 1; i < MVSL_LOOKAHEAD; i++)
    parser->tokens[i - 1] = parser->tokens[i];
  parser->tokens[MVSL_LOOKAHEAD - 1] = mvsl_next_token(&parser->lexer);
}

bool mvsl_accept(MvslParser *parser, MvslTokenKind kind) {
  if (!mvsl_at(parser, kind))
    return false;
  mvsl_skip_token(parser);
  return true;
}

// The message for the current token. A habit from another language that led up to it is reported
// instead, and so is a lexical error.
static const char *describe_unexpected(MvslParser *parser, MvslWanted wanted,
                                       const char *expected) {
  const MvslToken *token = &parser->tokens[0];
  MvslArena *scratch = &parser->unit->scratch;
  const MvslWindow *window = mvsl_window_at(parser->unit, token->position);
  mvsl_reject_habit(window);
  if (token->kind == MVSL_TOKEN_ERROR)
    mvsl_reject(parser->unit, token->position, "%s", token->message);

  const char *advice = mvsl_advised(parser->unit, mvsl_syntax_advice(window, wanted));
  if (token->kind == MVSL_TOKEN_END)
    return mvsl_format(scratch, "expected %s, found the end of the file%s", expected, advice);
  bool is_keyword = token->kind >= MVSL_TOKEN_STRUCT && token->kind <= MVSL_TOKEN_AS;
  return mvsl_format(scratch, "expected %s, found %s'%s'%s", expected,
                     is_keyword ? "the keyword " : "",
                     mvsl_abbreviate(scratch, token->text, token->size), advice);
}

void mvsl_unexpected(MvslParser *parser, MvslWanted wanted, const char *expected) {
  mvsl_reject(parser->unit, mvsl_here(parser), "%s", describe_unexpected(parser, wanted, expected));
}

void mvsl_expect(MvslParser *parser, MvslTokenKind kind, const char *expected) {
  if (!mvsl_accept(parser, kind))
    mvsl_unexpected(parser, kind, expected);
}

static bool is_ascii(const char *text) {
  for (; *text; text++)
    if ((unsigned char)*text >= 0x80)
      return false;
  return true;
}

// An accented letter may be one character or two, and no reader can tell. Gives the spelling that
// came first in the source, so that both are one name.
static const char *first_spelling(MvslParser *parser, const char *name, size_t size) {
  if (size > LONGEST_COMPOSED_NAME || is_ascii(name))
    return name;
  utf8proc_uint8_t *composed = NULL;
  utf8proc_ssize_t length = utf8proc_map((const utf8proc_uint8_t *)name, (utf8proc_ssize_t)size,
                                         &composed, UTF8PROC_STABLE | UTF8PROC_COMPOSE);
  void **first = mvsl_map_slot_text(&parser->unit->scratch, &parser->spellings,
                                    mvsl_checked(composed), (size_t)length);
  free(composed);
  if (!*first)
    *first = (void *)name;
  return *first;
}

const char *mvsl_expect_name(MvslParser *parser, const char *expected) {
  MvslToken token = parser->tokens[0];
  mvsl_expect(parser, MVSL_TOKEN_NAME, expected);
  return first_spelling(parser, mvsl_arena_text(parser->arena, token.text, token.size), token.size);
}

static _Noreturn void reject_unclosed(MvslParser *parser, const char *alternative,
                                      MvslTokenKind closer, MvslPosition opener) {
  const char *expected = mvsl_format(&parser->unit->scratch, "%s'%c'", alternative, closer);
  mvsl_begin_rejection(parser->unit, mvsl_here(parser), "%s",
                       describe_unexpected(parser, closer, expected));
  mvsl_reject_with_note(parser->unit, opener, "the bracket was opened here");
}

void mvsl_expect_closer(MvslParser *parser, MvslTokenKind closer, MvslPosition opener) {
  if (!mvsl_accept(parser, closer))
    reject_unclosed(parser, "", closer, opener);
}

bool mvsl_list_continues(MvslParser *parser, int count, MvslTokenKind closer, MvslPosition opener) {
  if (count && !mvsl_accept(parser, MVSL_TOKEN_COMMA) && !mvsl_at(parser, closer))
    reject_unclosed(parser, "',' or ", closer, opener);
  return !mvsl_accept(parser, closer);
}

static void check_depth(MvslParser *parser, MvslNesting nesting, int depth, MvslPosition position) {
  static const char *const names[] = {
      [MVSL_NESTING_PARENTHESES] = "parentheses",   [MVSL_NESTING_CALLS] = "calls",
      [MVSL_NESTING_ARRAYS] = "array brackets",     [MVSL_NESTING_INDICES] = "index brackets",
      [MVSL_NESTING_BRANCHES] = "branches",         [MVSL_NESTING_LOOPS] = "loops",
      [MVSL_NESTING_FUNCTIONS] = "functions",       [MVSL_NESTING_ARRAY_TYPES] = "types",
      [MVSL_NESTING_PARENTHESISED_TYPES] = "types", [MVSL_NESTING_EXPRESSIONS] = "expressions",
  };
  int limit = nesting == MVSL_NESTING_EXPRESSIONS ? MVSL_MAX_EXPRESSION_DEPTH : MVSL_MAX_NESTING;
  if (depth > limit)
    mvsl_reject(parser->unit, position, "%s nest deeper than the limit of %d", names[nesting],
                limit);
}

void mvsl_enter_nesting(MvslParser *parser, MvslNesting nesting) {
  check_depth(parser, nesting, ++parser->depths[nesting], mvsl_here(parser));
}

void mvsl_leave_nesting(MvslParser *parser, MvslNesting nesting) { parser->depths[nesting]--; }

MvslExpr *mvsl_new_expr(MvslParser *parser, MvslExprKind kind, MvslPosition position) {
  MvslExpr *expr = MVSL_NEW(parser->arena, MvslExpr);
  expr->kind = kind;
  expr->position = position;
  return expr;
}

MvslExpr *mvsl_adopt(MvslParser *parser, MvslExpr *parent, MvslExpr *child) {
  if (child->height >= parent->height)
    parent->height = child->height + 1;
  check_depth(parser, MVSL_NESTING_EXPRESSIONS, parent->height, parent->position);
  return child;
}
