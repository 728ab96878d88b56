// Words and marks of other languages that cannot be right in MVSL. The compiler often stumbles only
// some tokens after one: `return x` starts with a name like any other, and `i++` adds the function
// `+` to `i`. So when it does stumble it looks back, and blames the habit.
#ifndef MVSL_FRONTEND_ADVICE_HABITS_H
#define MVSL_FRONTEND_ADVICE_HABITS_H

#include "frontend/advice/window.h"

// Rejects the first habit in the line that leads up to the offending token, if there is one.
void mvsl_reject_habit(const MvslWindow *window);

// Rejects the mark, such as `++` or `**`, that the operator at `position` is part of, if it is.
void mvsl_reject_foreign_operator(MvslUnit *unit, MvslPosition position);

#endif
