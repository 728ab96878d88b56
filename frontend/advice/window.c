#include "frontend/advice/window.h"

#include "support/diagnostics.h"

#include <string.h>

enum { RING_SIZE = MVSL_WINDOW_BEHIND + MVSL_WINDOW_AHEAD };

const MvslToken *mvsl_token(const MvslWindow *window, int number) {
  static const MvslToken outside = {.kind = MVSL_TOKEN_END};
  int index = window->offender + number;
  if (index < 0 || number < -MVSL_WINDOW_BEHIND || number >= MVSL_WINDOW_AHEAD)
    return &outside;
  return &window->ring[index % RING_SIZE];
}

// `let x`, `var x`, `fun x`, `struct x`, or a parameter's `(x:` or `, x:`.
static bool is_declaration(const MvslWindow *window, int number) {
  MvslTokenKind before = mvsl_token(window, number - 1)->kind;
  if (before == MVSL_TOKEN_LEFT_PAREN || before == MVSL_TOKEN_COMMA)
    return mvsl_token_is(window, number + 1, MVSL_TOKEN_COLON);
  return before == MVSL_TOKEN_LET || before == MVSL_TOKEN_VAR || before == MVSL_TOKEN_FUN ||
         before == MVSL_TOKEN_STRUCT;
}

static bool is_before(const MvslToken *token, MvslPosition position) {
  MvslPosition own = token->position;
  return token->kind != MVSL_TOKEN_END &&
         (own.line < position.line || (own.line == position.line && own.column < position.column));
}

const MvslWindow *mvsl_window_at(MvslUnit *unit, MvslPosition position) {
  MvslWindow *window = MVSL_NEW(&unit->scratch, MvslWindow);
  window->unit = unit;
  MvslLexer lexer = mvsl_lexer(unit);
  for (;; window->offender++) {
    window->ring[window->offender % RING_SIZE] = mvsl_next_token(&lexer);
    const MvslToken *last = mvsl_token(window, -1);
    if (last->kind == MVSL_TOKEN_NAME && is_declaration(window, -1))
      *mvsl_map_slot_text(&unit->scratch, &window->declared, last->text, last->size) = window;
    if (!is_before(mvsl_token(window, 0), position))
      break;
  }
  for (int i = 1; i < MVSL_WINDOW_AHEAD; i++)
    window->ring[(window->offender + i) % RING_SIZE] = mvsl_next_token(&lexer);
  return window;
}

const char *mvsl_token_text(const MvslWindow *window, int number) {
  const MvslToken *token = mvsl_token(window, number);
  return token->text ? mvsl_abbreviate(&window->unit->scratch, token->text, token->size) : "";
}

bool mvsl_token_starts(const MvslWindow *window, int number, const char *text) {
  const MvslToken *token = mvsl_token(window, number);
  return token->text && !strncmp(token->text, text, strlen(text));
}

bool mvsl_token_is_word(const MvslWindow *window, int number, const char *word) {
  return mvsl_token(window, number)->size == strlen(word) &&
         mvsl_token_starts(window, number, word);
}

bool mvsl_token_is_declared(const MvslWindow *window, int number) {
  const MvslToken *token = mvsl_token(window, number);
  return token->kind == MVSL_TOKEN_NAME &&
         mvsl_map_get_text(&window->declared, token->text, token->size);
}

bool mvsl_token_continues_line(const MvslWindow *window, int number) {
  const MvslToken *before = mvsl_token(window, number - 1);
  return before->kind != MVSL_TOKEN_END &&
         before->position.line == mvsl_token(window, number)->position.line;
}

bool mvsl_token_ends_operand(const MvslWindow *window, int number) {
  MvslTokenKind kind = mvsl_token(window, number)->kind;
  return kind == MVSL_TOKEN_NAME || kind == MVSL_TOKEN_INT || kind == MVSL_TOKEN_FLOAT ||
         kind == MVSL_TOKEN_RIGHT_PAREN || kind == MVSL_TOKEN_RIGHT_BRACKET;
}
