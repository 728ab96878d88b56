// Reading an array that does not exist, from something that gives its count and its elements.
#ifndef MVSL_PASSES_REWRITES_STAND_INS_H
#define MVSL_PASSES_REWRITES_STAND_INS_H

#include "passes/rewrites/loop_entry.h"

typedef struct MvslStandIn {
  MlirValue count;
  // Builds an element, as a trivial value or a place. The index is in range when that is used.
  MlirValue (*build_element)(void *state, MvslBuilder *builder, MlirValue index);
  void *state;
} MvslStandIn;

// Rewrites an access to an array that is a whole root: a count, a bounds check, a comparison, a
// copy, or a read of a part. The stand-in must be good just before the op. `other` is that for the
// other side of a comparison, if it has one too.
void mvsl_read_stand_in(MvslRewriter *rewriter, const MvslAccess *access,
                        const MvslStandIn *stand_in, const MvslStandIn *other);

// Builds a loop over 0 ≤ index < count, and gives a builder for its body.
MvslBuilder mvsl_build_counting_loop(MvslBuilder *builder, MlirValue count, MlirValue *index);

#endif
