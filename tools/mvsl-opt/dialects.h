#ifndef MVSL_TOOLS_MVSL_OPT_DIALECTS_H
#define MVSL_TOOLS_MVSL_OPT_DIALECTS_H

#include <mlir-c/IR.h>

// A new registry with every dialect that `mvsl emit` and `mvsl-opt` can write.
MlirDialectRegistry mvsl_tool_dialects(void);

#endif
