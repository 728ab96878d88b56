#include "passes/analysis/borders.h"

enum { MOST_TERMS = 64 };

// A small constant is the lower border, and anything else the upper one.
bool mvsl_guess_comparison(const MvslTerm *comparison, int side, MvslBound *bound) {
  const MvslTerm *border = comparison->operands[1 - side];
  bool is_above = mvsl_is_constant_term(border) && border->number <= MVSL_WIDEST_BORDER;
  bool is_left_less = is_above == (side == 1);
  int64_t predicate = comparison->number;
  bool asks_less = predicate == MVSL_CMPI_LT || predicate == MVSL_CMPI_LE;
  bool is_equality = predicate == MVSL_CMPI_EQ || predicate == MVSL_CMPI_NE;
  bool outcome = is_equality ? predicate == MVSL_CMPI_NE : asks_less == is_left_less;
  bool holds_if_equal =
      predicate == MVSL_CMPI_EQ || predicate == MVSL_CMPI_LE || predicate == MVSL_CMPI_GE;
  *bound = (MvslBound){comparison->operands[!is_left_less], comparison->operands[is_left_less],
                       .is_strict = outcome != holds_if_equal};
  return outcome;
}

static bool is_sum(const MvslTerm *term) {
  return mvsl_is_arithmetic_term(term, MVSL_ADDI) || mvsl_is_arithmetic_term(term, MVSL_SUBI);
}

void mvsl_add_positions(MvslArena *arena, MvslMap *positions, const MvslTerm *index) {
  if (!index || mvsl_is_constant_term(index) || !mvsl_set_add(arena, positions, index))
    return;
  bool is_open = is_sum(index) || mvsl_is_arithmetic_term(index, MVSL_MULI) ||
                 mvsl_is_arithmetic_term(index, MVSL_SELECT) || index->kind == MVSL_TERM_PERIOD;
  for (int i = 0; is_open && i < MVSL_COUNT(index->operands); i++)
    mvsl_add_positions(arena, positions, index->operands[i]);
}

static bool is_position(const MvslMap *positions, const MvslTerm *term) {
  while (!mvsl_map_get(positions, term) && is_sum(term))
    term = term->operands[mvsl_is_constant_term(term->operands[0])];
  return mvsl_map_get(positions, term) != NULL;
}

static MvslGuess guess(const MvslMap *positions, const MvslTerm *term, int *fuel);

static MvslGuess guess_comparison(const MvslMap *positions, const MvslTerm *term, int *fuel) {
  const MvslTerm *right = term->operands[1];
  bool tests_truth = term->number <= MVSL_CMPI_NE && mvsl_is_constant_term(right) && !right->number;
  MvslGuess truth = tests_truth ? guess(positions, term->operands[0], fuel) : MVSL_NO_GUESS;
  if (truth != MVSL_NO_GUESS)
    return (MvslGuess)((truth == MVSL_GUESS_TRUE) == (term->number == MVSL_CMPI_NE));
  for (int side = 0; side < 2 && term->number <= MVSL_CMPI_GE; side++)
    if (is_position(positions, term->operands[side]))
      return (MvslGuess)mvsl_guess_comparison(term, side, &(MvslBound){0});
  return MVSL_NO_GUESS;
}

static MvslGuess guess(const MvslMap *positions, const MvslTerm *term, int *fuel) {
  if (mvsl_is_constant_term(term))
    return (MvslGuess)(term->number != 0);
  if (--*fuel < 0)
    return MVSL_NO_GUESS;
  if (mvsl_is_arithmetic_term(term, MVSL_CMPI))
    return guess_comparison(positions, term, fuel);
  if (mvsl_is_arithmetic_term(term, MVSL_EXTUI))
    return guess(positions, term->operands[0], fuel);
  if (mvsl_is_arithmetic_term(term, MVSL_SELECT)) {
    MvslGuess choice = guess(positions, term->operands[0], fuel);
    return choice == MVSL_NO_GUESS
               ? choice
               : guess(positions, term->operands[choice == MVSL_GUESS_TRUE ? 1 : 2], fuel);
  }
  bool needs_both =
      mvsl_is_arithmetic_term(term, MVSL_ANDI) || mvsl_is_arithmetic_term(term, MVSL_MULI);
  if (!needs_both && !mvsl_is_arithmetic_term(term, MVSL_ORI) &&
      !mvsl_is_arithmetic_term(term, MVSL_ADDI))
    return MVSL_NO_GUESS;
  MvslGuess left = guess(positions, term->operands[0], fuel);
  MvslGuess right = guess(positions, term->operands[1], fuel);
  if (left == MVSL_NO_GUESS || right == MVSL_NO_GUESS)
    return MVSL_NO_GUESS;
  return (MvslGuess)(needs_both ? left && right : left || right);
}

MvslGuess mvsl_guess_condition(const MvslMap *positions, const MvslTerm *condition) {
  return guess(positions, condition, &(int){MOST_TERMS});
}
