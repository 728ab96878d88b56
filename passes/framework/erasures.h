// Erasures, from when a pass asks for one until the op is destroyed. `asker` is the function of the
// interface to name if the pass has misused it.
#ifndef MVSL_PASSES_FRAMEWORK_ERASURES_H
#define MVSL_PASSES_FRAMEWORK_ERASURES_H

#include "passes/framework/rewriter.h"

// For a rewrite that would bring back the effect of an erased op.
void mvsl_check_not_erased(const char *asker, const MvslRewriter *rewriter, MlirOperation op);

// The function must have no erasures pending.
void mvsl_check_committed(const char *asker, const MvslRewriter *rewriter,
                          const MvslFunction *function);

// The op must lie inside the function. If it is queued already, the first request stands.
void mvsl_queue_erasure(const char *asker, MvslRewriter *rewriter, MvslFunction *function,
                        MlirOperation op);

// Takes the erased ops out of the IR, with the removable ones that they leave without a use.
void mvsl_carry_out_erasures(MvslRewriter *rewriter);

// At the end of the pass.
void mvsl_destroy_erased(MvslRewriter *rewriter);

#endif
