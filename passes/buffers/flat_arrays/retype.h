// Gives the values of a function their new types, and rewrites the ops on those that are now flat.
#ifndef MVSL_PASSES_BUFFERS_FLAT_ARRAYS_RETYPE_H
#define MVSL_PASSES_BUFFERS_FLAT_ARRAYS_RETYPE_H

#include "passes/buffers/flat_arrays/choice.h"
#include "passes/framework/rewriter.h"

// `body` is that of the instance's function, or of a clone. `types` is by the index of a root.
void mvsl_retype(MvslRewriter *rewriter, MvslChoice *choice, const MvslInstance *instance,
                 MvslBody *body, const MlirType *types);

#endif
