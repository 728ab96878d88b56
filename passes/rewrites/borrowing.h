// Turning copies into borrows, for the two passes that do.
#ifndef MVSL_PASSES_REWRITES_BORROWING_H
#define MVSL_PASSES_REWRITES_BORROWING_H

#include "passes/framework/rewriter.h"

// Which copies to look at.
typedef enum MvslBorrowing {
  MVSL_BORROW_ANY,
  MVSL_BORROW_CONSTANTS,  // neither side is a variable, and no destroy has to be delayed
  MVSL_BORROW_UNREAD,     // only their counts are looked at
  MVSL_BORROW_STATICS,    // of static arrays, made for an owner that may not need to be one
  MVSL_BORROW_IDLE_MOVES, // not copies, but moves of values of which only numbers are read
} MvslBorrowing;

// Counts each borrow under `statistic`.
void mvsl_borrow_copies(MvslRewriter *rewriter, MvslBorrowing which, int statistic);

#endif
