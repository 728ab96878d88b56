// How a few indices stand to the numbers around them, as in "the hole is at `j - 1`" or "below
// `i`". It is the state of a forward walk, and a small value.
#ifndef MVSL_PASSES_ANALYSIS_OFFSETS_H
#define MVSL_PASSES_ANALYSIS_OFFSETS_H

#include "passes/analysis/numbering.h"

// The index minus the base is from `low` to `high`.
typedef struct MvslOffset {
  int index;
  int since; // of a base that is an MvslNumber
  const void
      *base; // an MvslNumber; the MvslRoot of a variable, for what it holds now; or null, for 0
  bool is_variable;
  int64_t low, high;
} MvslOffset;

enum { MVSL_MOST_OFFSETS = 16 };

typedef struct MvslOffsets {
  int count;
  MvslOffset items[MVSL_MOST_OFFSETS];
} MvslOffsets;

typedef enum MvslSameness { MVSL_DIFFERENT, MVSL_MAYBE_SAME, MVSL_SAME } MvslSameness;

// The variable that a value is loaded from, give or take a constant. Null if there is none.
MvslRoot *mvsl_variable_behind(MvslBody *body, MlirValue value);

MvslSameness mvsl_compare_index(const MvslOffsets *offsets, MvslNumbering *numbering, int index,
                                MlirValue value);

// Notes that the index is `value`.
void mvsl_set_index(MvslOffsets *offsets, MvslNumbering *numbering, int index, MlirValue value);

// Notes what a variable is known to hold at `node`, from the ops just before it.
void mvsl_recall_variable(MvslOffsets *offsets, MvslNumbering *numbering, const MvslRoot *variable,
                          MlirValue index_value, const MvslNode *node);

// Follows a load of, or a write to, an Int variable.
void mvsl_follow_variable(MvslOffsets *offsets, MvslNumbering *numbering, const MvslAccess *access);

// Forgets the numbers that vary in a loop, or with null the variables.
void mvsl_forget_offsets(MvslOffsets *offsets, const MvslNode *loop);

// Keeps what holds of `other` too, and says whether that lost anything. With `widens`, a range that
// grows has no end on that side.
bool mvsl_join_offsets(MvslOffsets *offsets, const MvslOffsets *other, bool widens);

// The same indices inside a callee, in terms of its parameters.
MvslOffsets mvsl_offsets_in_callee(const MvslOffsets *offsets, MvslNumbering *numbering,
                                   const MvslNode *call, MvslNumbering *callee);

#endif
