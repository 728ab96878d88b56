// Guessing which way a test for the border of an array goes, away from that border. A wrong guess
// costs time only, as whoever relies on one has to test it.
#ifndef MVSL_PASSES_ANALYSIS_BORDERS_H
#define MVSL_PASSES_ANALYSIS_BORDERS_H

#include "passes/analysis/terms.h"

// How far from the end of an array its border reaches.
enum { MVSL_WIDEST_BORDER = 8 };

// That `lower` is at most `upper`, or less than it.
typedef struct MvslBound {
  const MvslTerm *lower, *upper;
  bool is_strict;
} MvslBound;

// The outcome of a signed comparison between a position, which is the operand `side`, and a border.
// `bound` is set to what that outcome follows from.
bool mvsl_guess_comparison(const MvslTerm *comparison, int side, MvslBound *bound);

// Adds to a set an index and the terms that it is a sum of, a choice among or a remainder of.
void mvsl_add_positions(MvslArena *arena, MvslMap *positions, const MvslTerm *index);

typedef enum MvslGuess { MVSL_GUESS_FALSE, MVSL_GUESS_TRUE, MVSL_NO_GUESS } MvslGuess;

// The outcome of a condition that is made of comparisons of such positions.
MvslGuess mvsl_guess_condition(const MvslMap *positions, const MvslTerm *condition);

#endif
