// What the language server needs and MLIR's C API lacks.
#ifndef MVSL_TOOLS_MVSL_LSP_SERVER_GLUE_H
#define MVSL_TOOLS_MVSL_LSP_SERVER_GLUE_H

#include <mlir-c/IR.h>

#ifdef __cplusplus
extern "C" {
#endif

// Serves standard input until the editor says to exit. Gives whether it had asked for a shutdown.
bool mvsl_glue_lsp_main(int argc, char **argv, MlirDialectRegistry registry);

#ifdef __cplusplus
}
#endif

#endif
