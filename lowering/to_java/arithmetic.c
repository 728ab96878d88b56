// Ops on numbers. Java's longs wrap and its shifts use the low six bits, as Ints do, and its
// doubles are exact IEEE.
#include "lowering/to_java/lowering.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

MvslJavaType mvsl_java_number_type(MlirValue value) {
  MvslShape shape = mvsl_shape(mlirValueGetType(value));
  return shape == MVSL_SHAPE_BIT     ? MVSL_JAVA_BOOLEAN
         : shape == MVSL_SHAPE_FLOAT ? MVSL_JAVA_DOUBLE
                                     : MVSL_JAVA_LONG;
}

static const char *magnitude(MvslJavaFrame *frame, double value) {
  if (isinf(value))
    return "Double.POSITIVE_INFINITY";
  const char *digits = MVSL_JAVA_TEXT(frame, "%.17g", value);
  return strpbrk(digits, ".e") ? digits : MVSL_JAVA_TEXT(frame, "%s.0", digits);
}

const char *mvsl_java_literal(MvslJavaFrame *frame, MlirAttribute value) {
  if (mlirAttributeIsABool(value))
    return mlirBoolAttrGetValue(value) ? "true" : "false";
  if (!mlirAttributeIsAFloat(value)) {
    int64_t number = mlirIntegerAttrGetValueInt(value);
    return MVSL_JAVA_TEXT(frame, number < 0 ? "(%" PRId64 "L)" : "%" PRId64 "L", number);
  }
  double real = mlirFloatAttrGetValueDouble(value);
  if (isnan(real))
    return "Double.NaN";
  return signbit(real) ? MVSL_JAVA_TEXT(frame, "(-%s)", magnitude(frame, -real))
                       : magnitude(frame, real);
}

static bool has_bits(const MvslJavaFrame *frame) {
  return mvsl_java_number_type(mvsl_operand(frame->op, 0)) == MVSL_JAVA_BOOLEAN;
}

static const char *as_long(MvslJavaFrame *frame, int operand, bool is_signed) {
  const char *value = mvsl_java_scalar(frame, operand);
  return has_bits(frame) ? MVSL_JAVA_TEXT(frame, "(%s ? %dL : 0L)", value, is_signed ? -1 : 1)
                         : value;
}

static const char *compare_ints(MvslJavaFrame *frame) {
  static const char *const signs[] = {"==", "!=", "<", "<=", ">", ">=", "<", "<=", ">", ">="};
  int64_t predicate = mvsl_int_attribute(frame->op, "predicate"), right = 0;
  const char *bit = mvsl_map_get(&frame->bits, mvsl_operand(frame->op, 0).ptr);
  // HotSpot does not see a counted loop through a condition that has been an Int.
  if (bit && predicate <= MVSL_CMPI_NE && mvsl_is_constant(mvsl_operand(frame->op, 1), &right) &&
      right == 0)
    return predicate == MVSL_CMPI_NE ? bit : MVSL_JAVA_TEXT(frame, "!%s", bit);
  const char *a = as_long(frame, 0, true), *b = as_long(frame, 1, true);
  if (predicate >= MVSL_CMPI_UNSIGNED_LT)
    return MVSL_JAVA_TEXT(frame, "Long.compareUnsigned(%s, %s) %s 0", a, b, signs[predicate]);
  return MVSL_JAVA_TEXT(frame, "%s %s %s", a, signs[predicate], b);
}

static const char *compare_floats(MvslJavaFrame *frame) {
  // By the predicate, from `oeq` to `uno`.
  static const char *const tests[] = {"%1$s == %2$s",
                                      "%1$s > %2$s",
                                      "%1$s >= %2$s",
                                      "%1$s < %2$s",
                                      "%1$s <= %2$s",
                                      "%1$s < %2$s || %1$s > %2$s",
                                      "%1$s == %1$s && %2$s == %2$s",
                                      "!(%1$s < %2$s || %1$s > %2$s)",
                                      "!(%1$s <= %2$s)",
                                      "!(%1$s < %2$s)",
                                      "!(%1$s >= %2$s)",
                                      "!(%1$s > %2$s)",
                                      "%1$s != %2$s",
                                      "%1$s != %1$s || %2$s != %2$s"};
  int64_t predicate = mvsl_int_attribute(frame->op, "predicate");
  if (predicate < MVSL_CMPF_EQ || predicate > MVSL_COUNT(tests))
    return predicate ? "true" : "false";
  return MVSL_JAVA_TEXT(frame, tests[predicate - MVSL_CMPF_EQ], mvsl_java_scalar(frame, 0),
                        mvsl_java_scalar(frame, 1));
}

// `on_bits` is null for a shift, which for an i1 can only be by zero.
static const char *binary(MvslJavaFrame *frame, const char *on_numbers, const char *on_bits) {
  const char *sign = has_bits(frame) ? on_bits : on_numbers, *left = mvsl_java_scalar(frame, 0);
  return sign ? MVSL_JAVA_TEXT(frame, "%s %s %s", left, sign, mvsl_java_scalar(frame, 1)) : left;
}

static const char *expression(MvslJavaFrame *frame) {
  switch (mvsl_arithmetic(frame->op)) {
  case MVSL_ADDI:
  case MVSL_ADDF:
    return binary(frame, "+", "^");
  case MVSL_SUBI:
  case MVSL_SUBF:
    return binary(frame, "-", "^");
  case MVSL_MULI:
  case MVSL_MULF:
    return binary(frame, "*", "&");
  case MVSL_DIVF:
    return binary(frame, "/", NULL);
  case MVSL_ANDI:
    return binary(frame, "&", "&");
  case MVSL_ORI:
    return binary(frame, "|", "|");
  case MVSL_XORI:
    return binary(frame, "^", "^");
  case MVSL_SHLI:
    return binary(frame, "<<", NULL);
  case MVSL_SHRUI:
    return binary(frame, ">>>", NULL);
  case MVSL_SHRSI:
    return binary(frame, ">>", NULL);
  case MVSL_NEGF:
    return MVSL_JAVA_TEXT(frame, "-%s", mvsl_java_scalar(frame, 0));
  case MVSL_CMPI:
    return compare_ints(frame);
  case MVSL_CMPF:
    return compare_floats(frame);
  case MVSL_SELECT:
    return MVSL_JAVA_TEXT(frame, "%s ? %s : %s", mvsl_java_scalar(frame, 0),
                          mvsl_java_scalar(frame, 1), mvsl_java_scalar(frame, 2));
  case MVSL_EXTUI:
    mvsl_map_put(&frame->arena, &frame->bits, mvsl_result(frame->op).ptr,
                 mvsl_java_scalar(frame, 0));
    return as_long(frame, 0, false);
  case MVSL_EXTSI:
    return as_long(frame, 0, true);
  case MVSL_TRUNCI:
    return MVSL_JAVA_TEXT(frame, "(%s & 1L) != 0L", mvsl_java_scalar(frame, 0));
  case MVSL_SITOFP:
    return MVSL_JAVA_TEXT(frame, "(double) %s", as_long(frame, 0, true));
  case MVSL_UITOFP:
    return MVSL_JAVA_TEXT(frame, "Builtins.unsignedToFloat(%s)", as_long(frame, 0, false));
  case MVSL_SQRT:
    return MVSL_JAVA_TEXT(frame, "Math.sqrt(%s)", mvsl_java_scalar(frame, 0));
  case MVSL_POISON:
    break;
  }
  return mvsl_java_zero(mvsl_java_number_type(mvsl_result(frame->op)));
}

const char *mvsl_java_arithmetic(MvslJavaFrame *frame) {
  return mvsl_java_define(&frame->method, mvsl_java_number_type(mvsl_result(frame->op)), "%s",
                          expression(frame));
}

// Java too gives the smallest long for itself over -1.
const char *mvsl_java_divide(MvslJavaFrame *frame, char sign) {
  const char *left = mvsl_java_scalar(frame, 0), *right = mvsl_java_scalar(frame, 1);
  int64_t divisor = 0;
  if (!mvsl_is_constant(mvsl_operand(frame->op, 1), &divisor) || !divisor)
    mvsl_java_do(&frame->method, "if (%s == 0L) throw Stop.division(%d, %s);", right,
                 mvsl_java_site(frame), left);
  return mvsl_java_define(&frame->method, MVSL_JAVA_LONG, "%s %c %s", left, sign, right);
}
