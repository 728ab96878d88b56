// What the files of the lowering to the dialect share.
//
// The result is the paper's naive form. Every binding, assignment, argument, capture and stored
// part is a copy, even of a temporary. Looking at a value (`a[i].x`, `count(a)`, `print(a)`) is
// not.
#ifndef MVSL_LOWERING_TO_DIALECT_LOWERING_H
#define MVSL_LOWERING_TO_DIALECT_LOWERING_H

#include "dialect/build.h"
#include "frontend/ast.h"

typedef MVSL_VECTOR(MlirValue) MvslValues;

// What holds for the whole program.
typedef struct MvslTranslation {
  MvslArena arena;
  MlirContext context;
  MlirAttribute file;
  MlirBlock functions;
  MvslMap types, names, codes;
} MvslTranslation;

// The function that a literal or a `fun` becomes.
typedef struct MvslCode {
  MlirAttribute name;
  MlirType environment;                 // a struct of the captures; null if there are none
  MVSL_VECTOR(MvslVariable *) captures; // all but the `fun`s that capture nothing
} MvslCode;

// The function being built.
typedef struct MvslScope {
  MvslTranslation *translation;
  MvslBuilder builder;
  const MvslLiteral *literal; // null for the program itself
  MlirValue environment;
  MlirBlock entry;
  MlirOperation last_constant;
  MvslMap bindings, constants;
  MvslValues owned; // what must be destroyed when its block ends
} MvslScope;

// What an expression gives: a trivial value, a temporary, or a look at a variable or at a part
// of a temporary. A look must be used before anything else is evaluated.
typedef struct MvslOperand {
  MlirValue value;
  MlirValue temporary; // to destroy after the use, if any; it may be `value` itself
} MvslOperand;

// Where the value of a block or branch goes.
typedef enum MvslSinkKind {
  MVSL_SINK_DROP,
  MVSL_SINK_VALUE, // to the caller, as a trivial or owned value
  MVSL_SINK_PLACE, // into the empty `place`
  MVSL_SINK_TAIL,  // out of a function that loops; gives a bit that is set to go round again
} MvslSinkKind;

typedef struct MvslSink {
  MvslSinkKind kind;
  MlirValue place;             // for TAIL, of the function's result
  const MlirValue *parameters; // for TAIL: the places of those that change, or null
} MvslSink;

// A variable and the steps after it, with the indices evaluated and nothing checked yet.
typedef struct MvslPendingPath {
  const MvslExpr *expr;
  MlirValue *indices;
} MvslPendingPath;

// to_dialect.c
MlirType mvsl_dialect_type(MvslTranslation *translation, const MvslType *type);
MlirAttribute mvsl_fresh_name(MvslTranslation *translation, const char *base);
MvslBuilder *mvsl_at(MvslScope *scope, MvslPosition position);
MlirValue mvsl_int_constant(MvslScope *scope, int64_t value);

// operands.c
MvslOperand mvsl_fresh(MlirValue value);
MvslOperand mvsl_look(MvslScope *scope, MlirValue source, MlirValue temporary);
MlirValue mvsl_copy_operand(MvslScope *scope, MvslOperand operand, const char *name);
MlirValue mvsl_own_operand(MvslScope *scope, MvslOperand operand);
MlirValue mvsl_borrow_operand(MvslScope *scope, MvslOperand operand);
void mvsl_drop(MvslScope *scope, MlirValue owned);
void mvsl_overwrite(MvslScope *scope, MlirValue place, MlirValue value);
MlirValue mvsl_lower_copy(MvslScope *scope, const MvslExpr *expr);
bool mvsl_is_inert(const MvslExpr *expr);
MvslPendingPath mvsl_lower_indices(MvslScope *scope, const MvslExpr *expr);
MlirValue mvsl_read_path(MvslScope *scope, MvslPendingPath path, MlirValue base);
MlirValue mvsl_open_path(MvslScope *scope, MvslPendingPath path);
MvslVariable *mvsl_root_variable(const MvslExpr *expr);

// expressions.c
MvslOperand mvsl_lower_expr(MvslScope *scope, const MvslExpr *expr);
MlirValue mvsl_lower_condition(MvslScope *scope, const MvslExpr *expr);

// control.c
MlirValue mvsl_lower_into(MvslScope *scope, const MvslExpr *expr, MvslSink sink);
void mvsl_bind(MvslScope *scope, const MvslVariable *variable, MlirValue value);
MlirValue mvsl_declare_var(MvslScope *scope, const MvslVariable *variable, MlirValue value);
void mvsl_end_test(MvslScope *scope, MlirValue condition);
void mvsl_end_block(MvslScope *scope, int outer_count);

// functions.c
MvslScope mvsl_begin_function(MvslTranslation *translation, MvslPosition position,
                              MlirAttribute name, MlirType type, const MlirAttribute *attributes,
                              bool is_public);
const MvslCode *mvsl_lower_code(MvslTranslation *translation, const MvslLiteral *literal);
MlirValue mvsl_build_closure(MvslScope *scope, const MvslType *type, MlirAttribute code,
                             MlirAttribute identity, MlirValue environment);
MlirValue mvsl_lower_closure(MvslScope *scope, const MvslLiteral *literal, const char *name);
MvslOperand mvsl_lower_variable(MvslScope *scope, const MvslVariable *variable);
MlirValue mvsl_binding(MvslScope *scope, const MvslVariable *variable);
bool mvsl_is_self_tail_call(const MvslLiteral *literal, const MvslExpr *expr);

// calls.c
void mvsl_lower_arguments(MvslScope *scope, const MvslExpr *call, MlirValue *values);
MvslOperand mvsl_lower_call(MvslScope *scope, const MvslExpr *call);
void mvsl_lower_tail_call(MvslScope *scope, const MvslExpr *call, const MlirValue *parameters);

// builtins.c
MlirValue mvsl_lower_comparison(MvslScope *scope, MvslOperator op, MlirValue left, MlirValue right);
MlirValue mvsl_lower_operator(MvslScope *scope, MvslOperator op, MlirValue left, MlirValue right);
MvslOperand mvsl_lower_builtin_call(MvslScope *scope, const MvslExpr *call);
MlirValue mvsl_lower_primitive_value(MvslScope *scope, const MvslExpr *expr);

#endif
