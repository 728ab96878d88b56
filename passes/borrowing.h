// Turning copies into borrows, for the two passes that do.
#ifndef MVSL_PASSES_BORROWING_H
#define MVSL_PASSES_BORROWING_H

#include "passes/rewriter.h"

// With `only_constants`, neither side may be a variable, and no destroy is delayed. Counts each
// borrow under `statistic`.
void mvsl_borrow_copies(MvslRewriter *rewriter, bool only_constants, int statistic);

#endif
