// The tokens around an error. They are lexed again for it, so that the parser keeps no history and
// a valid program pays nothing for advice.
#ifndef MVSL_FRONTEND_ADVICE_WINDOW_H
#define MVSL_FRONTEND_ADVICE_WINDOW_H

#include "frontend/lexer.h"
#include "support/map.h"

enum { MVSL_WINDOW_BEHIND = 128, MVSL_WINDOW_AHEAD = 32 };

// Tokens are numbered from the offending one, which is 0. Those outside the window are an END.
typedef struct MvslWindow {
  MvslUnit *unit;
  MvslToken ring[MVSL_WINDOW_BEHIND + MVSL_WINDOW_AHEAD];
  int offender;     // the number of tokens before it in the source
  MvslMap declared; // the names that were declared before it, in any scope
} MvslWindow;

const MvslWindow *mvsl_window_at(MvslUnit *unit, MvslPosition position);

const MvslToken *mvsl_token(const MvslWindow *window, int number);
const char *mvsl_token_text(const MvslWindow *window, int number);

static inline bool mvsl_token_is(const MvslWindow *window, int number, MvslTokenKind kind) {
  return mvsl_token(window, number)->kind == kind;
}

// Whether the source has `text` from the start of this token on. That may span several tokens.
bool mvsl_token_starts(const MvslWindow *window, int number, const char *text);

bool mvsl_token_is_word(const MvslWindow *window, int number, const char *word);
bool mvsl_token_is_declared(const MvslWindow *window, int number);

// Whether a token is on the line of the one before it.
bool mvsl_token_continues_line(const MvslWindow *window, int number);

// Whether it is a name, a number or a closing `)` or `]`.
bool mvsl_token_ends_operand(const MvslWindow *window, int number);

#endif
