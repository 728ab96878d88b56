// Changing what a new version of a function takes and gives. Its body and its callers are left to
// the pass.
#ifndef MVSL_PASSES_REWRITES_SIGNATURES_H
#define MVSL_PASSES_REWRITES_SIGNATURES_H

#include "dialect/build.h"

// Adds a last parameter, which is borrowed unless it is a place. The function must have no index.
MlirValue mvsl_add_parameter(MvslFunction *function, MlirType type, const char *name);

void mvsl_drop_result(MvslFunction *function);

#endif
