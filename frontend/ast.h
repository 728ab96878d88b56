// The syntax tree. The parser builds it, and the checker fills in what is marked "checked".
// Chains (of `… in`, of operators, of casts, of steps) are lists, so the tree is only as deep as
// the source nests. Parentheses leave no node.
#ifndef MVSL_FRONTEND_AST_H
#define MVSL_FRONTEND_AST_H

#include "support/position.h"
#include "support/vector.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct MvslType MvslType;
typedef struct MvslExpr MvslExpr;
typedef struct MvslLiteral MvslLiteral;

typedef enum MvslTypeKind {
  MVSL_TYPE_INT,
  MVSL_TYPE_FLOAT,
  MVSL_TYPE_ANY,
  MVSL_TYPE_ARRAY,
  MVSL_TYPE_STRUCT,
  MVSL_TYPE_FUNCTION,
} MvslTypeKind;

// A type as it is written. Parentheses leave no node.
typedef struct MvslTypeSyntax MvslTypeSyntax;

typedef struct MvslMemberSyntax {
  const char *name;
  const MvslTypeSyntax *type;
  bool is_mutable;
  MvslPosition position;
} MvslMemberSyntax;

// A name, an array (with an element) or a function (with a result).
struct MvslTypeSyntax {
  MvslPosition position;
  const char *name;
  const MvslTypeSyntax *element, *result;
  MVSL_VECTOR(MvslMemberSyntax) parameters;
};

typedef struct MvslStructSyntax {
  const char *name;
  MvslPosition position;
  MVSL_VECTOR(MvslMemberSyntax) fields;
} MvslStructSyntax;

// A field of a struct, or a parameter of a function type (which has no name).
typedef struct MvslMember {
  const char *name;
  const MvslType *type;
  bool is_mutable; // a `var` field, an `inout` parameter
  MvslPosition position;
} MvslMember;

// Checked types are interned: two are the same type exactly when they are the same pointer.
struct MvslType {
  MvslTypeKind kind;
  const char *name;                // of a struct
  const MvslType *element;         // of an array
  const MvslType *result;          // of a function
  MVSL_VECTOR(MvslMember) members; // of a struct or a function
};

typedef enum MvslVariableKind {
  MVSL_VARIABLE_LET,
  MVSL_VARIABLE_VAR,
  MVSL_VARIABLE_FUN,
  MVSL_VARIABLE_PARAMETER,
  MVSL_VARIABLE_INOUT,
} MvslVariableKind;

// One per declaration. A name in a nested function refers to the same variable as outside it.
typedef struct MvslVariable {
  MvslVariableKind kind;
  const char *name;
  MvslPosition position;
  const MvslTypeSyntax *annotation; // may be null, except for a parameter
  const MvslType *type;             // checked
  MvslLiteral *owner;   // checked: the function that declares it, or null for the program
  MvslLiteral *literal; // of a `fun`
  int index;            // checked: from 0, distinct within the program
} MvslVariable;

typedef struct MvslCapture {
  MvslVariable *variable;
  bool is_mutated; // this body (not a nested one) assigns it or a part, or passes one with `&`
} MvslCapture;

// A function literal, or the function of a `fun`.
struct MvslLiteral {
  MvslPosition position;
  MvslVariable *self; // of a `fun`; its owner is the function around this one
  const char *name;   // of the `fun`, or of the `let` or `var` that it directly initialises
  MVSL_VECTOR(MvslVariable *) parameters;
  const MvslTypeSyntax *written_result;
  MvslExpr *body;
  const MvslType *type; // checked
  // Checked: each outer variable that the body names, nested literals included, `self` excepted,
  // in the order of first mention.
  MVSL_VECTOR(MvslCapture) captures;
  int index; // checked: from 0, distinct within the program
};

typedef enum MvslOperator {
  MVSL_ADD,
  MVSL_SUBTRACT,
  MVSL_MULTIPLY,
  MVSL_DIVIDE,
  MVSL_EQUAL,
  MVSL_NOT_EQUAL,
  MVSL_LESS,
  MVSL_LESS_EQUAL,
  MVSL_GREATER,
  MVSL_GREATER_EQUAL,
} MvslOperator;

typedef enum MvslBuiltin {
  MVSL_BUILTIN_SQRT,
  MVSL_BUILTIN_IMOD,
  MVSL_BUILTIN_UPTIME,
  MVSL_BUILTIN_FLOAT,
  MVSL_BUILTIN_INT,
  MVSL_BUILTIN_IAND,
  MVSL_BUILTIN_IOR,
  MVSL_BUILTIN_IXOR,
  MVSL_BUILTIN_ISHL,
  MVSL_BUILTIN_ISHR,
  MVSL_BUILTIN_INPUT,
  MVSL_BUILTIN_COUNT,
  MVSL_BUILTIN_REPEAT,
  MVSL_BUILTIN_APPEND,
  MVSL_BUILTIN_POP,
  MVSL_BUILTIN_PRINT,
  MVSL_BUILTIN_OPAQUE,
} MvslBuiltin;

const char *mvsl_operator_spelling(MvslOperator op);
const char *mvsl_builtin_name(MvslBuiltin builtin);

// `.name` or `[index]`.
typedef struct MvslStep {
  MvslPosition position; // of the name, or of the `[`
  MvslExpr *index;       // null for a field
  const char *name;
  int field;            // checked
  const MvslType *type; // checked: of what the step reaches
} MvslStep;

// `op right`, applied to all that stands to its left.
typedef struct MvslOperation {
  MvslOperator op;
  MvslPosition position; // of the operator
  MvslExpr *right;
} MvslOperation;

// `as type`, applied to all that stands to its left.
typedef struct MvslCast {
  MvslPosition position; // of the `as`
  const MvslTypeSyntax *written;
  const MvslType *type; // checked
} MvslCast;

typedef struct MvslArgument {
  MvslExpr *value; // with `&`: a NAME, or a PATH whose base is a NAME
  bool is_inout;
  MvslPosition position; // of the `&`, or of the first token
} MvslArgument;

typedef enum MvslStatementKind {
  MVSL_STATEMENT_BIND,    // let, var or fun `variable` = `value` (for a fun, a FUNCTION)
  MVSL_STATEMENT_ASSIGN,  // `target` = `value`
  MVSL_STATEMENT_DISCARD, // _ = `value`
  MVSL_STATEMENT_WHILE,   // while `value` { `body` }
} MvslStatementKind;

// What stands before an `in`.
typedef struct MvslStatement {
  MvslStatementKind kind;
  MvslPosition position;
  MvslVariable *variable;
  MvslExpr *target; // a NAME, or a PATH whose base is a NAME
  MvslExpr *value;
  MvslExpr *body;
} MvslStatement;

typedef enum MvslExprKind {
  MVSL_EXPR_INT,          // integer; -9223372036854775808 is one of these
  MVSL_EXPR_FLOAT,        // real
  MVSL_EXPR_NAME,         // name
  MVSL_EXPR_OPERATOR,     // op, as a function value
  MVSL_EXPR_BUILTIN,      // checked: builtin, as a function value
  MVSL_EXPR_ARRAY,        // elements
  MVSL_EXPR_FUNCTION,     // literal
  MVSL_EXPR_PATH,         // path; the base is never itself a PATH
  MVSL_EXPR_CALL,         // call
  MVSL_EXPR_BUILTIN_CALL, // checked: call, whose callee is a BUILTIN (untyped if generic)
  MVSL_EXPR_STRUCT,       // checked: call, whose arguments are the fields; ignore the callee
  MVSL_EXPR_NEGATE,       // operand
  MVSL_EXPR_BINARY,       // binary
  MVSL_EXPR_CAST,         // cast
  MVSL_EXPR_IF,           // branch
  MVSL_EXPR_BLOCK,        // block
} MvslExprKind;

struct MvslExpr {
  MvslExprKind kind;
  MvslPosition position; // of the first token
  unsigned height : 31;  // the levels of expressions below this one
  bool is_parenthesised : 1;
  const MvslType *type; // checked
  union {
    int64_t integer;
    double real;
    struct {
      const char *text;
      MvslVariable *variable; // checked
    } name;
    MvslOperator op;
    MvslBuiltin builtin;
    MVSL_VECTOR(MvslExpr *) elements;
    MvslLiteral *literal;
    struct {
      MvslExpr *base;
      MVSL_VECTOR(MvslStep) steps;
    } path;
    struct {
      MvslExpr *callee;
      MVSL_VECTOR(MvslArgument) arguments;
    } call;
    MvslExpr *operand;
    struct {
      MvslExpr *first;
      MVSL_VECTOR(MvslOperation) rest;
    } binary;
    struct {
      MvslExpr *value;
      MVSL_VECTOR(MvslCast) casts;
    } cast;
    struct {
      MvslExpr *condition, *then, *otherwise;
    } branch;
    struct {
      MVSL_VECTOR(MvslStatement) statements;
      MvslExpr *result;
    } block;
  };
};

typedef struct MvslProgram {
  const char *file_name;
  MVSL_VECTOR(MvslStructSyntax) written_structs;
  MVSL_VECTOR(const MvslType *) structs; // checked
  MvslExpr *body;
  int variable_count, literal_count; // checked
} MvslProgram;

#endif
