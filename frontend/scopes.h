// Which variable a name means at the point that the checker has reached, and what each function
// captures as a result.
#ifndef MVSL_FRONTEND_SCOPES_H
#define MVSL_FRONTEND_SCOPES_H

#include "frontend/advice/spelling.h"
#include "frontend/ast.h"
#include "frontend/unit.h"
#include "support/map.h"

typedef struct MvslBinding MvslBinding;
typedef struct MvslFunctionScope MvslFunctionScope;

// Empty when all but `unit` is zero.
typedef struct MvslScopes {
  MvslUnit *unit;
  MvslMap innermost;                          // the binding of each name
  MVSL_VECTOR(MvslBinding *) bindings;        // all in scope, hidden ones too, oldest first
  MVSL_VECTOR(MvslFunctionScope *) functions; // those around this point, outermost first
  int forwarded_captures;
} MvslScopes;

// Closing a scope ends the bindings made since it was opened.
int mvsl_open_scope(const MvslScopes *scopes);
void mvsl_close_scope(MvslScopes *scopes, int scope);

// Go around a function's parameters and body. Entering binds the name of a `fun`.
void mvsl_enter_function_scope(MvslScopes *scopes, MvslLiteral *literal);
void mvsl_leave_function_scope(MvslScopes *scopes);

// The function around this point, or null.
MvslLiteral *mvsl_current_literal(const MvslScopes *scopes);

void mvsl_bind_variable(MvslScopes *scopes, MvslVariable *variable);

// The variable that a name means, or null.
MvslVariable *mvsl_find_variable(const MvslScopes *scopes, const char *name);

// The same for a use of the name, which makes every function between here and the declaration
// capture the variable.
MvslVariable *mvsl_use_variable(MvslScopes *scopes, const char *name, MvslPosition position);

// Has `guess` consider each variable in scope, the innermost first.
void mvsl_consider_variables(const MvslScopes *scopes, MvslGuess *guess);

// Records that a variable that was just used is also written.
void mvsl_note_mutation(MvslScopes *scopes, const MvslVariable *variable);

#endif
