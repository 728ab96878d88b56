#include "passes/analysis/terms.h"

#include "dialect/build.h"

enum { STEEPEST = 1 << 16 };

const MvslTerm *mvsl_term(MvslTerms *terms, MvslTerm term) {
  int64_t key[] = {term.kind,
                   term.arithmetic,
                   term.number,
                   (intptr_t)term.type.ptr,
                   (intptr_t)term.value.ptr,
                   (intptr_t)term.operands[0],
                   (intptr_t)term.operands[1],
                   (intptr_t)term.operands[2]};
  void **slot = mvsl_map_slot_text(terms->arena, &terms->known, key, sizeof key);
  if (!*slot) {
    MvslTerm *added = *slot = MVSL_NEW(terms->arena, MvslTerm);
    *added = term;
  }
  return *slot;
}

static const MvslTerm *constant(MvslTerms *terms, MlirType type, uint64_t number) {
  return mvsl_term(terms,
                   (MvslTerm){.kind = MVSL_TERM_CONSTANT, .type = type, .number = (int64_t)number});
}

const MvslTerm *mvsl_int_term(MvslTerms *terms, int64_t number) {
  return constant(terms, mvsl_int_type(terms->context), (uint64_t)number);
}

const MvslTerm *mvsl_bit_term(MvslTerms *terms, bool truth) {
  return constant(terms, mvsl_bit_type(terms->context), truth);
}

static const MvslTerm *fold_comparison(MvslTerms *terms, int64_t predicate, int64_t a, int64_t b) {
  bool outcomes[] = {
      [MVSL_CMPI_EQ] = a == b,
      [MVSL_CMPI_NE] = a != b,
      [MVSL_CMPI_LT] = a<b, [MVSL_CMPI_LE] = a <= b, [MVSL_CMPI_GT] = a> b,
      [MVSL_CMPI_GE] = a >= b,
  };
  return predicate < MVSL_COUNT(outcomes) ? mvsl_bit_term(terms, outcomes[predicate]) : NULL;
}

// For an op on two constants.
static const MvslTerm *fold_constants(MvslTerms *terms, const MvslTerm *op) {
  const MvslTerm *left = op->operands[0], *right = op->operands[1];
  MvslArithmetic kind = op->arithmetic;
  uint64_t a = (uint64_t)left->number;
  uint64_t b = (uint64_t)right->number;
  if (kind == MVSL_ANDI || kind == MVSL_ORI || kind == MVSL_XORI)
    return constant(terms, op->type, kind == MVSL_ANDI ? a & b : kind == MVSL_ORI ? a | b : a ^ b);
  if (!mlirTypeEqual(left->type, mvsl_int_type(terms->context)))
    return NULL;
  if (kind == MVSL_ADDI || kind == MVSL_SUBI || kind == MVSL_MULI)
    return constant(terms, op->type, kind == MVSL_ADDI ? a + b : kind == MVSL_SUBI ? a - b : a * b);
  return kind == MVSL_CMPI ? fold_comparison(terms, op->number, left->number, right->number) : NULL;
}

// Null unless the constants among the operands settle the result.
static const MvslTerm *fold(MvslTerms *terms, const MvslTerm *op) {
  const MvslTerm *left = op->operands[0], *right = op->operands[1];
  MvslArithmetic kind = op->arithmetic;
  for (int i = 0; i < 2 && (kind == MVSL_ANDI || kind == MVSL_MULI); i++)
    if (mvsl_is_constant_term(op->operands[i]) && !op->operands[i]->number)
      return op->operands[i];
  if (!mvsl_is_constant_term(left))
    return NULL;
  uint64_t a = (uint64_t)left->number;
  if (kind == MVSL_SELECT)
    return op->operands[a ? 1 : 2];
  if (kind == MVSL_EXTUI)
    return constant(terms, op->type, a);
  return mvsl_is_constant_term(right) ? fold_constants(terms, op) : NULL;
}

static bool is_gentle(int64_t slope) { return -STEEPEST < slope && slope < STEEPEST; }

// For an op of which some operand has a slope.
static bool find_slope(MvslTerm *op) {
  const MvslTerm *left = op->operands[0], *right = op->operands[1];
  if (op->arithmetic == MVSL_ADDI || op->arithmetic == MVSL_SUBI) {
    op->slope =
        op->arithmetic == MVSL_ADDI ? left->slope + right->slope : left->slope - right->slope;
    return is_gentle(op->slope);
  }
  if (op->arithmetic != MVSL_MULI)
    return false;
  const MvslTerm *factor = left->slope ? right : left;
  if (!mvsl_is_constant_term(factor) || !is_gentle(factor->number))
    return false;
  op->slope = (left->slope + right->slope) * factor->number;
  return is_gentle(op->slope);
}

const MvslTerm *mvsl_arithmetic_term(MvslTerms *terms, MvslTerm op, int operand_count) {
  const MvslTerm *folded = fold(terms, &op);
  if (folded || !operand_count)
    return folded;
  bool varies = false;
  for (int i = 0; i < operand_count; i++) {
    if (!op.operands[i])
      return NULL;
    varies |= op.operands[i]->slope != 0;
  }
  op.kind = MVSL_TERM_ARITHMETIC;
  return !varies || find_slope(&op) ? mvsl_term(terms, op) : NULL;
}

const MvslTerm *mvsl_combine_terms(MvslTerms *terms, MvslArithmetic kind, const MvslTerm *left,
                                   const MvslTerm *right) {
  MlirType type = mvsl_int_type(terms->context);
  return mvsl_arithmetic_term(
      terms, (MvslTerm){.arithmetic = kind, .type = type, .operands = {left, right}}, 2);
}
