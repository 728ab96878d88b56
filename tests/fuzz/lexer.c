// Fuzzes decoding and the lexer, which unlike the parser reads on past the first error.
#include "frontend/lexer.h"
#include "tests/fuzz/target.h"

static bool comes_after(MvslPosition next, MvslPosition last) {
  return next.line > last.line || (next.line == last.line && next.column > last.column);
}

void mvsl_fuzz_stage(MvslUnit *unit) {
  MvslLexer lexer = mvsl_lexer(unit);
  MvslPosition last = {1, 0};
  for (MvslToken token; (token = mvsl_next_token(&lexer)).kind != MVSL_TOKEN_END;) {
    mvsl_fuzz_require(comes_after(token.position, last), "each token starts after the last");
    mvsl_fuzz_require(lexer.next <= lexer.end, "a token ends within the source");
    mvsl_fuzz_require(token.kind != MVSL_TOKEN_ERROR || *token.message, "an error has a message");
    last = token.position;
  }
  mvsl_fuzz_require(lexer.next == lexer.end, "the last token is at the end of the source");
}
