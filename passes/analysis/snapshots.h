// Which loads of large trivial values need no snapshot of what they read.
#ifndef MVSL_PASSES_ANALYSIS_SNAPSHOTS_H
#define MVSL_PASSES_ANALYSIS_SNAPSHOTS_H

#include "dialect/body.h"

// Whether the op's result is too large for registers, and nothing writes to or ends its source, the
// place that is its first operand, before the last use of the result or of a part of that.
bool mvsl_can_read_in_place(const MvslNode *load);

#endif
