// From the checked syntax tree to the naive form of the dialect.
#ifndef MVSL_LOWERING_TO_DIALECT_H
#define MVSL_LOWERING_TO_DIALECT_H

#include "frontend/ast.h"

#include <mlir-c/IR.h>

// The result does not refer to `program`, and is not yet verified.
MlirModule mvsl_lower_to_dialect(MlirContext context, const MvslProgram *program);

#endif
