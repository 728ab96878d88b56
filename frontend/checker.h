// The checker: one walk over the tree, in the order of the source, that fills in what ast.h marks
// "checked". mvsl_check_program is its entry, and the rest is what its files share:
//
//   check_declarations.c  the program, functions, statements
//   check_expressions.c   literals, operators, casts, branches
//   check_places.c        names, steps, mutability
//   check_calls.c         calls of functions, structs and built-ins
//   check_unknown.c       what to say of a name or a field that does not exist
#ifndef MVSL_FRONTEND_CHECKER_H
#define MVSL_FRONTEND_CHECKER_H

#include "frontend/scopes.h"
#include "frontend/types.h"

void mvsl_check_program(MvslUnit *unit, MvslProgram *program);

typedef struct MvslChecker {
  MvslUnit *unit;
  MvslProgram *program;
  MvslTypeTable types;
  MvslScopes scopes;
} MvslChecker;

// What the context says about an expression's type. Hints pass inward, to the result of a block for
// one, so a wrong type is reported at the innermost expression that has it.
typedef struct MvslHint {
  const MvslType *type; // null if the context says nothing
  // Why no other type will do, as in "expected 'Int' for an index". Null if another may do: the
  // operand of `as Int` may also be an `Any`.
  const char *reason;
} MvslHint;

#define MVSL_NO_HINT ((MvslHint){0})

// The hint for the elements of an array that has this one.
static inline MvslHint mvsl_element_hint(MvslHint hint) {
  if (!hint.type || hint.type->kind != MVSL_TYPE_ARRAY)
    return MVSL_NO_HINT;
  return (MvslHint){hint.type->element, hint.reason ? "for an element" : NULL};
}

// Checks any expression, records its type and gives it.
const MvslType *mvsl_check_expr(MvslChecker *checker, MvslExpr *expr, MvslHint hint);

// Rejects with "expected `expected`, found `found`".
_Noreturn void mvsl_reject_type(MvslChecker *checker, MvslPosition position, const char *expected,
                                const MvslType *found);

// Checks an expression that is written to, by an assignment or through `&`, and gives its type.
// `action` completes "cannot …".
const MvslType *mvsl_check_mutable_place(MvslChecker *checker, MvslExpr *place, const char *action);

// The cases of mvsl_check_expr that have their own files. Each gives the type.
const MvslType *mvsl_check_block(MvslChecker *checker, MvslExpr *block, MvslHint hint);
const MvslType *mvsl_check_function(MvslChecker *checker, MvslLiteral *literal);
const MvslType *mvsl_check_name(MvslChecker *checker, MvslExpr *expr);
const MvslType *mvsl_check_path(MvslChecker *checker, MvslExpr *path);
const MvslType *mvsl_check_call(MvslChecker *checker, MvslExpr *call, MvslHint hint);

// Reject a name that means nothing, and a step of `path` that is no field of the type `whole`. Both
// say what may have been meant.
_Noreturn void mvsl_reject_name(MvslChecker *checker, const MvslExpr *name, bool is_assigned);
_Noreturn void mvsl_reject_field(MvslChecker *checker, const MvslExpr *path, const MvslStep *step,
                                 const MvslType *whole);

// Finds the built-in of a name, whether or not something hides it.
bool mvsl_find_builtin(const char *name, MvslBuiltin *builtin);

// Null for a generic built-in.
const MvslType *mvsl_builtin_type(MvslChecker *checker, MvslBuiltin builtin);

#endif
