// Cuts a source into tokens, one at a time.
#ifndef MVSL_FRONTEND_LEXER_H
#define MVSL_FRONTEND_LEXER_H

#include "frontend/ast.h"
#include "frontend/unit.h"

// NOLINTNEXTLINE(readability-enum-initial-value): only the marks need particular values.
typedef enum MvslTokenKind {
  MVSL_TOKEN_END,
  // Text that is no token. It is reported only once the parser gets there, so that looking ahead
  // does not change which error is the first.
  MVSL_TOKEN_ERROR,
  MVSL_TOKEN_NAME,
  MVSL_TOKEN_INT,
  MVSL_TOKEN_FLOAT,
  MVSL_TOKEN_OPERATOR,

  MVSL_TOKEN_UNDERSCORE,
  MVSL_TOKEN_STRUCT,
  MVSL_TOKEN_LET,
  MVSL_TOKEN_VAR,
  MVSL_TOKEN_FUN,
  MVSL_TOKEN_IN,
  MVSL_TOKEN_INOUT,
  MVSL_TOKEN_IF,
  MVSL_TOKEN_WHILE,
  MVSL_TOKEN_AS,

  // Marks that are one character long have it as their value.
  MVSL_TOKEN_LEFT_PAREN = '(',
  MVSL_TOKEN_RIGHT_PAREN = ')',
  MVSL_TOKEN_LEFT_BRACKET = '[',
  MVSL_TOKEN_RIGHT_BRACKET = ']',
  MVSL_TOKEN_LEFT_BRACE = '{',
  MVSL_TOKEN_RIGHT_BRACE = '}',
  MVSL_TOKEN_COMMA = ',',
  MVSL_TOKEN_COLON = ':',
  MVSL_TOKEN_SEMICOLON = ';',
  MVSL_TOKEN_DOT = '.',
  MVSL_TOKEN_ASSIGN = '=',
  MVSL_TOKEN_AMPERSAND = '&',
  MVSL_TOKEN_QUESTION = '?',
  MVSL_TOKEN_BANG = '!',
  MVSL_TOKEN_ARROW = 128,
} MvslTokenKind;

typedef struct MvslToken {
  MvslTokenKind kind;
  MvslPosition position; // for the END, just after the last token, where something is missing
  const char *text;      // points into the source
  size_t size;
  union {
    uint64_t integer; // UINT64_MAX stands for anything larger too
    double real;
    MvslOperator op;
    const char *message; // of an ERROR
  };
} MvslToken;

typedef struct MvslLexer {
  MvslUnit *unit;
  const char *next, *end;
  MvslPosition position; // of `next`
} MvslLexer;

MvslLexer mvsl_lexer(MvslUnit *unit);
MvslToken mvsl_next_token(MvslLexer *lexer);

#endif
