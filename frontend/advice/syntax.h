// Advice on a token that is MVSL's own, but stands where another language would have it.
#ifndef MVSL_FRONTEND_ADVICE_SYNTAX_H
#define MVSL_FRONTEND_ADVICE_SYNTAX_H

#include "frontend/advice/window.h"

// What the parser wanted: a kind of token, or one of these.
typedef int MvslWanted;
enum { MVSL_WANTED_EXPRESSION = -1, MVSL_WANTED_TYPE = -2 };

// What to write in place of the window's offending token, or null.
const char *mvsl_syntax_advice(const MvslWindow *window, MvslWanted wanted);

#endif
