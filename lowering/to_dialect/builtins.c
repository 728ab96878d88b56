// Operators and built-ins, called directly and as function values.
#include "lowering/to_dialect/lowering.h"

static MlirValue arithmetic(MvslScope *scope, MvslArithmetic kind, MlirValue left,
                            MlirValue right) {
  return mvsl_build_arithmetic(&scope->builder, kind, mlirValueGetType(left),
                               MVSL_VALUES(left, right));
}

// Gives an i1.
MlirValue mvsl_lower_comparison(MvslScope *scope, MvslOperator op, MlirValue left,
                                MlirValue right) {
  static const int predicates[][2] = {
      [MVSL_EQUAL] = {MVSL_CMPI_EQ, MVSL_CMPF_EQ},
      [MVSL_NOT_EQUAL] = {MVSL_CMPI_NE, MVSL_CMPF_NE},
      [MVSL_LESS] = {MVSL_CMPI_LT, MVSL_CMPF_LT},
      [MVSL_LESS_EQUAL] = {MVSL_CMPI_LE, MVSL_CMPF_LE},
      [MVSL_GREATER] = {MVSL_CMPI_GT, MVSL_CMPF_GT},
      [MVSL_GREATER_EQUAL] = {MVSL_CMPI_GE, MVSL_CMPF_GE},
  };
  MvslBuilder *builder = &scope->builder;
  MlirType type = mlirValueGetType(left);
  if (mvsl_is_number_type(type))
    return mvsl_build_compare(builder, predicates[op][mvsl_shape(type) == MVSL_SHAPE_FLOAT], left,
                              right);
  MlirValue same =
      MVSL_BUILD_VALUE(builder, MVSL_OP_EQUAL, mvsl_bit_type(builder->context), left, right);
  return op == MVSL_EQUAL ? same
                          : arithmetic(scope, MVSL_XORI, same, mvsl_build_bit(builder, true));
}

MlirValue mvsl_lower_operator(MvslScope *scope, MvslOperator op, MlirValue left, MlirValue right) {
  static const MvslArithmetic kinds[][2] = {[MVSL_ADD] = {MVSL_ADDI, MVSL_ADDF},
                                            [MVSL_SUBTRACT] = {MVSL_SUBI, MVSL_SUBF},
                                            [MVSL_MULTIPLY] = {MVSL_MULI, MVSL_MULF},
                                            [MVSL_DIVIDE] = {[1] = MVSL_DIVF}};
  MlirType int_type = mvsl_int_type(scope->translation->context);
  if (op >= MVSL_EQUAL) {
    MlirValue bit = mvsl_lower_comparison(scope, op, left, right);
    return mvsl_build_arithmetic(&scope->builder, MVSL_EXTUI, int_type, 1, &bit);
  }
  bool is_float = mvsl_shape(mlirValueGetType(left)) == MVSL_SHAPE_FLOAT;
  if (op == MVSL_DIVIDE && !is_float)
    return MVSL_BUILD_VALUE(&scope->builder, MVSL_OP_DIV, int_type, left, right);
  return arithmetic(scope, kinds[op][is_float], left, right);
}

// `arguments` are owned, but for those of `count` and `print`, and the places of `append` and
// `pop`.
static MlirValue apply_builtin(MvslScope *scope, MvslBuiltin builtin, MlirType type,
                               const MlirValue *arguments) {
  MvslBuilder *builder = &scope->builder;
  switch (builtin) {
  case MVSL_BUILTIN_SQRT:
    return mvsl_build_arithmetic(builder, MVSL_SQRT, type, 1, arguments);
  case MVSL_BUILTIN_FLOAT:
    return mvsl_build_arithmetic(builder, MVSL_SITOFP, type, 1, arguments);
  case MVSL_BUILTIN_IAND:
    return arithmetic(scope, MVSL_ANDI, arguments[0], arguments[1]);
  case MVSL_BUILTIN_IOR:
    return arithmetic(scope, MVSL_ORI, arguments[0], arguments[1]);
  case MVSL_BUILTIN_IXOR:
    return arithmetic(scope, MVSL_XORI, arguments[0], arguments[1]);
  case MVSL_BUILTIN_ISHL:
  case MVSL_BUILTIN_ISHR:
    return arithmetic(scope, builtin == MVSL_BUILTIN_ISHL ? MVSL_SHLI : MVSL_SHRUI, arguments[0],
                      arithmetic(scope, MVSL_ANDI, arguments[1], mvsl_int_constant(scope, 63)));
  case MVSL_BUILTIN_IMOD:
    return mvsl_result(mvsl_build(builder, MVSL_OP_REM, type, 2, arguments));
  case MVSL_BUILTIN_UPTIME:
    return mvsl_result(mvsl_build(builder, MVSL_OP_UPTIME, type, 0, NULL));
  case MVSL_BUILTIN_INT:
    return mvsl_result(mvsl_build(builder, MVSL_OP_TO_INT, type, 1, arguments));
  case MVSL_BUILTIN_INPUT:
    return mvsl_result(mvsl_build(builder, MVSL_OP_INPUT, type, 2, arguments));
  case MVSL_BUILTIN_COUNT:
    return mvsl_result(mvsl_build(builder, MVSL_OP_COUNT, type, 1, arguments));
  case MVSL_BUILTIN_REPEAT:
    return mvsl_result(mvsl_build(builder, MVSL_OP_REPEAT, type, 2, arguments));
  case MVSL_BUILTIN_OPAQUE:
    return mvsl_result(mvsl_build(builder, MVSL_OP_OPAQUE, type, 1, arguments));
  case MVSL_BUILTIN_APPEND:
    MVSL_BUILD(builder, MVSL_OP_MAKE_UNIQUE, arguments[0]);
    return MVSL_BUILD_VALUE(builder, MVSL_OP_APPEND, type, arguments[1], arguments[0]);
  case MVSL_BUILTIN_POP:
    MVSL_BUILD(builder, MVSL_OP_MAKE_UNIQUE, arguments[0]);
    return mvsl_result(mvsl_build(builder, MVSL_OP_POP, type, 1, arguments));
  case MVSL_BUILTIN_PRINT:
    break;
  }
  MVSL_BUILD(builder, MVSL_OP_PRINT, arguments[0]);
  return mvsl_int_constant(scope, 0);
}

MvslOperand mvsl_lower_builtin_call(MvslScope *scope, const MvslExpr *call) {
  MvslBuiltin builtin = call->call.callee->builtin;
  MlirValue arguments[2] = {0};
  MvslOperand looked_at = {0};
  if (builtin == MVSL_BUILTIN_COUNT || builtin == MVSL_BUILTIN_PRINT) {
    looked_at = mvsl_lower_expr(scope, call->call.arguments.items[0].value);
    arguments[0] = looked_at.value;
  } else {
    mvsl_lower_arguments(scope, call, arguments);
  }
  mvsl_at(scope, call->call.callee->position);
  MlirValue result =
      apply_builtin(scope, builtin, mvsl_dialect_type(scope->translation, call->type), arguments);
  mvsl_drop(scope, looked_at.temporary);
  return mvsl_fresh(result);
}

// Each mention has code of its own, so that a run-time error has its position. They share an
// identity, so that they are equal.
MlirValue mvsl_lower_primitive_value(MvslScope *scope, const MvslExpr *expr) {
  MvslTranslation *translation = scope->translation;
  bool is_operator = expr->kind == MVSL_EXPR_OPERATOR;
  const char *spelling =
      is_operator ? mvsl_operator_spelling(expr->op) : mvsl_builtin_name(expr->builtin);
  MlirType signature = mvsl_inner_type(mvsl_dialect_type(translation, expr->type));
  int count = expr->type->members.count;
  MlirAttribute attributes[2] = {0};
  for (int i = 0; i < count; i++)
    attributes[i] = mvsl_parameter_attributes(mlirFunctionTypeGetInput(signature, i), MVSL_NO_NAME,
                                              MVSL_BORROWED);
  MlirAttribute name = mvsl_fresh_name(translation, is_operator ? "operator" : spelling);
  MvslScope code =
      mvsl_begin_function(translation, expr->position, name, signature, attributes, false);
  MlirValue arguments[2] = {0};
  for (int i = 0; i < count; i++)
    arguments[i] = mlirBlockGetArgument(code.entry, i);
  MlirValue result =
      is_operator
          ? mvsl_lower_operator(&code, expr->op, arguments[0], arguments[1])
          : apply_builtin(&code, expr->builtin, mlirFunctionTypeGetResult(signature, 0), arguments);
  MVSL_BUILD(&code.builder, MVSL_OP_RETURN, result);
  mvsl_at(scope, expr->position);
  MlirAttribute identity =
      mvsl_name(translation->context, mvsl_format(&translation->arena, "built-in %s", spelling));
  return mvsl_build_closure(scope, expr->type, name, identity, MVSL_NO_VALUE);
}
