// What the driver needs and the C APIs of MLIR and LLVM lack.
#ifndef MVSL_DRIVER_GLUE_H
#define MVSL_DRIVER_GLUE_H

#include <mlir-c/IR.h>

#ifdef __cplusplus
extern "C" {
#endif

#include "passes/framework/table.h"

// Parses text or bytecode, which a NUL must follow. Unlike mlirModuleCreateParse it gives the
// locations a file name. A missing outer `module` is implied.
MlirModule mvsl_glue_parse_module(MlirContext context, MlirStringRef bytes, const char *name);

// Calls `visit` with each processor that can run code for `triple`.
void mvsl_glue_each_cpu(const char *triple, MlirStringCallback visit, void *state);

// Registers a pass with MLIR as `mvsl-NAME`, with its own options and `remarks`.
void mvsl_glue_register_pass(const MvslPass *pass);

// Registers `mvsl-pipeline`, with the options `strategy` and `remarks`.
void mvsl_glue_register_pipeline(void);

// The whole of an opt tool, on MlirOptMain. Gives its exit status.
int mvsl_glue_opt_main(int argc, char **argv, MlirDialectRegistry registry);

#ifdef __cplusplus
}
#endif

#endif
