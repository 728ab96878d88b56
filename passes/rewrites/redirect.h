// Making an access go to another place or value.
#ifndef MVSL_PASSES_REWRITES_REDIRECT_H
#define MVSL_PASSES_REWRITES_REDIRECT_H

#include "passes/framework/rewriter.h"

// `base` and the steps of `path` after the first `depth`.
MlirValue mvsl_build_below(MvslBuilder *builder, MlirValue base, const MvslPath *path, int depth);

// Rebuilds the operand just before its op, with `base` in place of the first `depth` steps of its
// path, and with the move or borrow that the op may then need. An access that is itself a borrow is
// erased, so all the uses of that must be redirected too.
void mvsl_redirect(MvslRewriter *rewriter, const MvslAccess *access, MlirValue base, int depth);

// Puts an owned value into a variable, so that it can be changed, and gives the variable.
MlirValue mvsl_spill(MvslRewriter *rewriter, const MvslRoot *value);

#endif
