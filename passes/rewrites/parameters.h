// Changing what a function takes and gives. Its body, its calls and its index are left to the pass.
#ifndef MVSL_PASSES_REWRITES_PARAMETERS_H
#define MVSL_PASSES_REWRITES_PARAMETERS_H

#include "dialect/module.h"

// Adds a last one, which is borrowed unless it is a place.
void mvsl_add_parameter(MvslFunction *function, MlirType type);

// It must have no uses.
void mvsl_remove_parameter(MvslFunction *function, int index);

void mvsl_remove_result(MvslFunction *function);

#endif
