// Copying ops to another position.
#ifndef MVSL_PASSES_REWRITES_CLONING_H
#define MVSL_PASSES_REWRITES_CLONING_H

#include "passes/framework/rewriter.h"

// `substitutes` maps values to values. One that it lacks stands for itself.
MlirValue mvsl_substitute_for(const MvslMap *substitutes, MlirValue value);

// Replaces the operands of an op, and of all the ops inside it.
void mvsl_substitute(MlirOperation op, const MvslMap *substitutes);

// Builds a copy of an op on substitutes, and makes its results the substitutes of the original's.
MlirOperation mvsl_copy_op(MvslArena *arena, MvslBuilder *builder, MlirOperation op,
                           MvslMap *substitutes);

// Builds a copy of a region that has no arguments, without its terminator. Gives the copy of each
// op, nested ones too, by its position less `region->start`. The region must be as it was indexed.
MlirOperation *mvsl_copy_region(MvslArena *arena, MvslBuilder *builder, const MvslRegion *region);

// Has the next commit erase the op that gives the value, if that is removable and then unused.
void mvsl_erase_if_unused(MvslRewriter *rewriter, MvslFunction *function, MlirValue value);

// The same for all that the ops inside a loop or branch use, which is erased with them.
void mvsl_erase_with_contents(MvslRewriter *rewriter, MvslNode *node);

#endif
