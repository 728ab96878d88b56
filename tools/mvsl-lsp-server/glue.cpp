#include "tools/mvsl-lsp-server/glue.h"

#include <llvm/Support/LogicalResult.h>
#include <mlir/Tools/mlir-lsp-server/MlirLspServerMain.h>

bool mvsl_glue_lsp_main(int argc, char **argv, MlirDialectRegistry registry) {
  // The cast is all that `unwrap` does, whose header would bring in the whole of MLIR's IR.
  auto *dialects = static_cast<mlir::DialectRegistry *>(registry.ptr);
  return mlir::MlirLspServerMain(argc, argv, *dialects).succeeded();
}
