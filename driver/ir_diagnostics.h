// MLIR's diagnostics, in the form that the frontend's have.
#ifndef MVSL_DRIVER_IR_DIAGNOSTICS_H
#define MVSL_DRIVER_IR_DIAGNOSTICS_H

#include "driver/input.h"

#include <mlir-c/IR.h>

// From now on the context's diagnostics go to standard error. `input` must outlive the context.
void mvsl_print_ir_diagnostics(MlirContext context, const MvslInput *input);

#endif
