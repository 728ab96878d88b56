// How much a function may grow. All that copies code into one, a pass or LLVM's inliner, goes by
// this, which keeps compile time in step with the source.
#ifndef MVSL_PASSES_ANALYSIS_GROWTH_H
#define MVSL_PASSES_ANALYSIS_GROWTH_H

#include "dialect/body.h"

// The loops around an op, itself included, up to MVSL_HOTTEST.
enum { MVSL_HOTTEST = 2 };
int mvsl_heat(const MvslNode *node);

// The ops that may have been added to a function, as large as it now is, for code of that heat.
// Colder code gets less, so that it cannot use up what loops need.
int64_t mvsl_growth_limit(const MvslBody *body, int heat);

// A larger value needs room in the frame even if it crosses no call.
enum { MVSL_MOST_WORDS_OUT_OF_FRAME = 8 };

// Whether the ops at these positions need room in the frame that LLVM cannot do without: for a
// buffer on the stack, or for a value too large for registers.
bool mvsl_needs_frame(const MvslBody *body, int first, int last);

#endif
