// The parser: recursive descent, with a function for each rule of the grammar in docs/language.md.
// mvsl_parse_program is its entry, and the rest is what its files share:
//
//   parser.c              the window of tokens, syntax errors and the count of nesting
//   parse_types.c         types
//   parse_declarations.c  the program, structs, functions, and what stands before an `in`
//   parse_expressions.c   expressions
#ifndef MVSL_FRONTEND_PARSER_H
#define MVSL_FRONTEND_PARSER_H

#include "frontend/advice/syntax.h"
#include "frontend/lexer.h"
#include "support/map.h"

MvslProgram *mvsl_parse_program(MvslUnit *unit);

// What nests. Each kind is counted by itself.
typedef enum MvslNesting {
  MVSL_NESTING_PARENTHESES,
  MVSL_NESTING_CALLS,
  MVSL_NESTING_ARRAYS,
  MVSL_NESTING_INDICES,
  MVSL_NESTING_BRANCHES,
  MVSL_NESTING_LOOPS,
  MVSL_NESTING_FUNCTIONS,
  MVSL_NESTING_ARRAY_TYPES,
  MVSL_NESTING_PARENTHESISED_TYPES,
  MVSL_NESTING_EXPRESSIONS,
} MvslNesting;

// It takes `( NAME :` to tell a function literal from parentheses.
enum { MVSL_LOOKAHEAD = 3 };

typedef struct MvslParser {
  MvslUnit *unit;
  MvslArena *arena; // the unit's
  MvslLexer lexer;
  MvslToken tokens[MVSL_LOOKAHEAD]; // the first is the current one
  int depths[MVSL_NESTING_EXPRESSIONS + 1];
  MvslMap spellings; // of the names that are not ASCII, by their composed form
} MvslParser;

MvslParser mvsl_parser(MvslUnit *unit);

static inline bool mvsl_at(const MvslParser *parser, MvslTokenKind kind) {
  return parser->tokens[0].kind == kind;
}

static inline MvslPosition mvsl_here(const MvslParser *parser) {
  return parser->tokens[0].position;
}

void mvsl_skip_token(MvslParser *parser);

// Skips the current token if it is of this kind.
bool mvsl_accept(MvslParser *parser, MvslTokenKind kind);

// Rejects the current token with "expected `expected`, found …" and any advice.
_Noreturn void mvsl_unexpected(MvslParser *parser, MvslWanted wanted, const char *expected);

// Each skips the current token, or rejects it as above.
void mvsl_expect(MvslParser *parser, MvslTokenKind kind, const char *expected);
const char *mvsl_expect_name(MvslParser *parser, const char *expected);

// Skips the bracket that closes the one at `opener`, or rejects the token with a note there.
void mvsl_expect_closer(MvslParser *parser, MvslTokenKind closer, MvslPosition opener);

// Drives the loop over a list whose opening bracket, at `opener`, was skipped and of which `count`
// items were parsed. Gives whether another item follows. If not, it has skipped the `closer`.
bool mvsl_list_continues(MvslParser *parser, int count, MvslTokenKind closer, MvslPosition opener);

// Go around a nested part. Entering rejects the current token if that is too deep.
void mvsl_enter_nesting(MvslParser *parser, MvslNesting nesting);
void mvsl_leave_nesting(MvslParser *parser, MvslNesting nesting);

MvslExpr *mvsl_new_expr(MvslParser *parser, MvslExprKind kind, MvslPosition position);

// Gives `child`, after counting it towards the height of `parent`. Every child goes through here:
// `f()()()` makes the tree deep without making the parser recurse.
MvslExpr *mvsl_adopt(MvslParser *parser, MvslExpr *parent, MvslExpr *child);

const MvslTypeSyntax *mvsl_parse_type(MvslParser *parser);
MvslExpr *mvsl_parse_expr(MvslParser *parser);
MvslExpr *mvsl_parse_function(MvslParser *parser, MvslPosition position);

// Whether a statement other than an assignment starts here.
bool mvsl_at_statement(const MvslParser *parser);

// Each parses up to and including the `in`. An assignment is parsed from its `=`.
MvslStatement mvsl_parse_statement(MvslParser *parser);
MvslStatement mvsl_parse_assignment(MvslParser *parser, MvslExpr *target);

#endif
