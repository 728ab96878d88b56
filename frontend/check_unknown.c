// Rejects a name or a field that does not exist. It may be a word of another language, or a slip of
// the hand.
#include "frontend/checker.h"

#include "frontend/advice/words.h"

#include <string.h>

static MvslGuess guess_variable(const MvslChecker *checker, const char *name) {
  MvslGuess guess = {.written = name};
  mvsl_consider_variables(&checker->scopes, &guess);
  return guess;
}

static const char *advise_on_target(MvslChecker *checker, const char *name) {
  MvslUnit *unit = checker->unit;
  const char *slip = mvsl_did_you_mean(unit, guess_variable(checker, name));
  return slip ? slip
              : mvsl_format(&unit->scratch, "declare it with 'var %s = ... in'",
                            mvsl_shown_name(unit, name));
}

static const char *advise_on_name(MvslChecker *checker, const char *name) {
  MvslUnit *unit = checker->unit;
  const MvslLiteral *around = mvsl_current_literal(&checker->scopes);
  if (around && around->name && !strcmp(around->name, name))
    return "only a function that is declared with 'fun' can call itself";

  MvslGuess guess = guess_variable(checker, name);
  const char *keyword = mvsl_keyword_advice(name);
  const char *foreign = keyword ? keyword : mvsl_value_advice(name);
  if (foreign && guess.nearest)
    return mvsl_format(&unit->scratch, "%s If not, %s", mvsl_did_you_mean(unit, guess), foreign);
  if (foreign)
    return foreign;
  MVSL_EACH (type, checker->program->structs)
    mvsl_consider(&guess, type->name);
  for (int builtin = MVSL_BUILTIN_SQRT; builtin <= MVSL_BUILTIN_OPAQUE; builtin++)
    mvsl_consider(&guess, mvsl_builtin_name((MvslBuiltin)builtin));
  return mvsl_did_you_mean(unit, guess);
}

void mvsl_reject_name(MvslChecker *checker, const MvslExpr *name, bool is_assigned) {
  MvslUnit *unit = checker->unit;
  const char *text = name->name.text;
  const char *advice =
      is_assigned ? advise_on_target(checker, text) : advise_on_name(checker, text);
  mvsl_reject(unit, name->position, "unknown name '%s'%s", mvsl_shown_name(unit, text),
              mvsl_advised(unit, advice));
}

// What stands before the step, with `...` for each expression in it.
static const char *spell_owner(MvslUnit *unit, const MvslExpr *path, const MvslStep *step) {
  enum { MOST_STEPS = 4 };
  const MvslExpr *base = path->path.base;
  if (base->kind != MVSL_EXPR_NAME || step - path->path.steps.items > MOST_STEPS)
    return "...";
  const char *text = mvsl_shown_name(unit, base->name.text);
  for (const MvslStep *before = path->path.steps.items; before < step; before++)
    text = before->index
               ? mvsl_format(&unit->scratch, "%s[...]", text)
               : mvsl_format(&unit->scratch, "%s.%s", text, mvsl_shown_name(unit, before->name));
  return text;
}

static const char *advise_on_method(MvslChecker *checker, const char *name) {
  const MvslVariable *function = mvsl_find_variable(&checker->scopes, name);
  if (!function || function->type->kind != MVSL_TYPE_FUNCTION)
    return NULL;
  return mvsl_format(&checker->unit->scratch,
                     "MVSL has no methods: pass the value as an argument of '%s'",
                     mvsl_shown_name(checker->unit, name));
}

void mvsl_reject_field(MvslChecker *checker, const MvslExpr *path, const MvslStep *step,
                       const MvslType *whole) {
  MvslUnit *unit = checker->unit;
  const char *advice = advise_on_method(checker, step->name);
  if (whole->kind != MVSL_TYPE_STRUCT) {
    if (!advice)
      advice = mvsl_member_advice(unit, step->name, spell_owner(unit, path, step));
    mvsl_reject(unit, step->position, "expected a struct before '.', found '%s'%s",
                mvsl_shown_type(unit, whole), mvsl_advised(unit, advice));
  }
  MvslGuess guess = {.written = step->name};
  MVSL_EACH (field, whole->members)
    mvsl_consider(&guess, field.name);
  mvsl_reject(unit, step->position, "expected a field of '%s', found '%s'%s",
              mvsl_shown_type(unit, whole), mvsl_shown_name(unit, step->name),
              mvsl_advised(unit, advice ? advice : mvsl_did_you_mean(unit, guess)));
}
