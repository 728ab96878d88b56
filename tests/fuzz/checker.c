// Fuzzes the checker, on whatever the parser lets through.
#include "frontend/checker.h"
#include "frontend/parser.h"
#include "tests/fuzz/target.h"

void mvsl_fuzz_stage(MvslUnit *unit) {
  MvslProgram *program = mvsl_parse_program(unit);
  mvsl_check_program(unit, program);
  mvsl_fuzz_require(program->body->type, "a checked program has a type");
}
