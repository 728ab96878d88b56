// Ints and conditions of a loop as expressions in its counter and in what is known before it.
//
// A term has the value that it has in the first iteration, plus `slope` for each iteration since,
// with wrapping. Equal terms are one pointer, and null stands for a value that is no term.
#ifndef MVSL_PASSES_ANALYSIS_TERMS_H
#define MVSL_PASSES_ANALYSIS_TERMS_H

#include "dialect/path.h"

typedef enum MvslTermKind {
  MVSL_TERM_CONSTANT,   // `number`
  MVSL_TERM_OUTSIDE,    // `value`, which is a number or a root from before the loop
  MVSL_TERM_COUNTER,    // as it is at the start of the iteration
  MVSL_TERM_ARITHMETIC, // of the operands; a comparison has its predicate in `number`
  MVSL_TERM_QUOTIENT,   // of the operands, provided that the second is positive
  MVSL_TERM_REMAINDER,  // likewise
  MVSL_TERM_PERIOD,     // the first operand in mid-loop, rounded down to a multiple of the second
  MVSL_TERM_FIELD,      // the place of field `number` of the operand
  MVSL_TERM_ELEMENT,    // the place of an element, provided that the second operand is in range
  MVSL_TERM_INSIDE,     // the place of the operand's environment
  MVSL_TERM_LOAD,       // of a place that the loop does not change
  MVSL_TERM_COUNT,      // likewise
} MvslTermKind;

typedef struct MvslTerm {
  MvslTermKind kind;
  MvslArithmetic arithmetic;
  int64_t number, slope;
  MlirType type;
  MlirValue value;
  const struct MvslTerm *operands[3];
} MvslTerm;

// Where terms live. A zeroed one, with its arena and context set, is ready.
typedef struct MvslTerms {
  MvslArena *arena;
  MlirContext context;
  MvslMap known;
} MvslTerms;

const MvslTerm *mvsl_term(MvslTerms *terms, MvslTerm term);
const MvslTerm *mvsl_int_term(MvslTerms *terms, int64_t number);
const MvslTerm *mvsl_bit_term(MvslTerms *terms, bool truth);

// The result of an op on numbers, given as a term without a slope. Constants are folded. Null if
// an operand is, or if the result has no constant slope.
const MvslTerm *mvsl_arithmetic_term(MvslTerms *terms, MvslTerm op, int operand_count);

// The same for an op on two Ints.
const MvslTerm *mvsl_combine_terms(MvslTerms *terms, MvslArithmetic kind, const MvslTerm *left,
                                   const MvslTerm *right);

static inline bool mvsl_is_constant_term(const MvslTerm *term) {
  return term && term->kind == MVSL_TERM_CONSTANT;
}

static inline bool mvsl_is_invariant_term(const MvslTerm *term) { return term && !term->slope; }

static inline bool mvsl_is_arithmetic_term(const MvslTerm *term, MvslArithmetic kind) {
  return term && term->kind == MVSL_TERM_ARITHMETIC && term->arithmetic == kind;
}

#endif
