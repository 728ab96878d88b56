#include "passes/analysis/folding.h"

#include <string.h>

enum { INT_BITS = 64 };

static MvslSpread of_constant(MlirAttribute value) {
  if (mlirAttributeIsAInteger(value))
    return mvsl_exactly(mlirIntegerAttrGetValueInt(value));
  double real = mlirFloatAttrGetValueDouble(value);
  int64_t bits = 0;
  memcpy(&bits, &real, sizeof bits);
  return mvsl_exactly(bits);
}

static MvslSpread of_ints(MvslArithmetic kind, uint64_t left, uint64_t right) {
  switch (kind) {
  case MVSL_ADDI:
    return mvsl_exactly((int64_t)(left + right));
  case MVSL_SUBI:
    return mvsl_exactly((int64_t)(left - right));
  case MVSL_MULI:
    return mvsl_exactly((int64_t)(left * right));
  case MVSL_ANDI:
    return mvsl_exactly((int64_t)(left & right));
  case MVSL_ORI:
    return mvsl_exactly((int64_t)(left | right));
  case MVSL_XORI:
    return mvsl_exactly((int64_t)(left ^ right));
  case MVSL_SHLI:
    return right < INT_BITS ? mvsl_exactly((int64_t)(left << right)) : MVSL_VARIES;
  case MVSL_SHRUI:
    return right < INT_BITS ? mvsl_exactly((int64_t)(left >> right)) : MVSL_VARIES;
  default:
    return MVSL_VARIES;
  }
}

MvslSpread mvsl_fold(const MvslNode *node, const MvslSpread *operands) {
  MvslShape shape = mvsl_shape(mlirValueGetType(mvsl_result(node->op)));
  if (shape == MVSL_SHAPE_BIT)
    return MVSL_VARIES;
  if (node->kind == MVSL_OP_CONSTANT)
    return of_constant(mvsl_attribute(node->op, "value"));
  if (shape != MVSL_SHAPE_INT || mvsl_operand_count(node->op) != 2)
    return MVSL_VARIES;
  MvslSpread left = operands[0], right = operands[1];
  if (left.level == MVSL_NO_NUMBER || right.level == MVSL_NO_NUMBER)
    return MVSL_UNREACHED;
  if (left.level == MVSL_ANY_NUMBER || right.level == MVSL_ANY_NUMBER)
    return MVSL_VARIES;
  if (node->kind == MVSL_OP_ARITHMETIC)
    return of_ints(mvsl_arithmetic(node->op), (uint64_t)left.number, (uint64_t)right.number);
  if (right.number <= 0)
    return MVSL_VARIES;
  return mvsl_exactly(node->kind == MVSL_OP_DIV ? left.number / right.number
                                                : left.number % right.number);
}
