// Misuse that shows only in what a pass leaves behind.
#ifndef MVSL_PASSES_FRAMEWORK_OMISSIONS_H
#define MVSL_PASSES_FRAMEWORK_OMISSIONS_H

#include "dialect/module.h"

// After the last commit: each index that is kept must still fit its function, since the next pass
// will trust it, and nothing may name a function that is gone.
void mvsl_check_omissions(MvslModule *module);

#endif
