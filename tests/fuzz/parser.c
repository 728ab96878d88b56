// Fuzzes the parser.
#include "frontend/parser.h"
#include "frontend/nesting.h"
#include "tests/fuzz/target.h"

void mvsl_fuzz_stage(MvslUnit *unit) {
  const MvslProgram *program = mvsl_parse_program(unit);
  mvsl_fuzz_require(program->body->height <= MVSL_MAX_EXPRESSION_DEPTH,
                    "the tree is within the limit on depth");
}
