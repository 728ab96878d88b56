// The verifiers. Each gives false after an error diagnostic at the op at fault.
#ifndef MVSL_DIALECT_VERIFY_H
#define MVSL_DIALECT_VERIFY_H

#include "dialect/module.h"

// Checks the types of one op of the dialect.
bool mvsl_verify_op(MlirOperation op);

// Checks an `mvsl.*` attribute on an op of any dialect.
bool mvsl_verify_attribute(MlirOperation op, MlirNamedAttribute attribute);

// Checks the name of one on a parameter of `op`.
bool mvsl_verify_parameter_attribute(MlirOperation op, MlirNamedAttribute attribute);

// Checks the rules of ownership in a function that passes mvsl_verify_structure.
bool mvsl_verify_ownership(MvslFunction *function);

// Does both for each function of a module. With `skip_foreign`, a module in which nothing belongs
// to the dialect passes, so that it may be in any other.
bool mvsl_verify_module(MvslModule *module, bool skip_foreign);

// What MLIR calls for each func.func once all ops are well typed. It verifies the whole module
// when it is given the first, since ownership depends on the callees.
bool mvsl_verify_from_function(MlirOperation function);

// Checks that the function's ops and types are allowed, and that it agrees with its callees.
bool mvsl_verify_structure(MvslFunction *function);

#endif
