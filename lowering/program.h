// What every back end asks of a module before it is a program.
#ifndef MVSL_LOWERING_PROGRAM_H
#define MVSL_LOWERING_PROGRAM_H

#include "dialect/module.h"

// Gives null after a diagnostic if there is no @main without parameters.
const MvslFunction *mvsl_find_main(const MvslModule *module);

// Says that the function uses a type of over MVSL_LARGEST_VALUE bytes, and gives false.
bool mvsl_refuse_large_type(const MvslFunction *function, MlirType type);

#endif
