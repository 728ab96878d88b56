// Runs the parser (parser.h), which pulls tokens from the lexer, and then the checker (checker.h).
// The whole source is parsed first, so a syntax error is reported before any type error.
#include "frontend/frontend.h"

#include "frontend/checker.h"
#include "frontend/parser.h"

// A function of its own, since a long jump spoils the locals of the function that it lands in.
static const MvslProgram *run_stages(MvslUnit *unit) {
  if (setjmp(unit->on_error))
    return NULL;
  MvslProgram *program = mvsl_parse_program(unit);
  mvsl_check_program(unit, program);
  return program;
}

const MvslProgram *mvsl_parse_and_check(MvslArena *arena, const MvslSource *source, FILE *errors) {
  MvslUnit unit = {.source = source, .errors = errors, .arena = arena};
  const MvslProgram *program = run_stages(&unit);
  mvsl_arena_release(&unit.scratch);
  return program;
}
