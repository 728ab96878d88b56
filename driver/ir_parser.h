// Reading IR that may be malformed in any way.
#ifndef MVSL_DRIVER_IR_PARSER_H
#define MVSL_DRIVER_IR_PARSER_H

#include "driver/input.h"

#include <mlir-c/IR.h>

// Gives a verified module, or a null one after saying why. The context must be single-threaded.
MlirModule mvsl_parse_ir(MlirContext context, const MvslInput *input);

#endif
