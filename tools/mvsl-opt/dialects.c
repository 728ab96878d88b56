#include "tools/mvsl-opt/dialects.h"

#include "dialect/context.h"

#include <mlir-c/Dialect/ControlFlow.h>
#include <mlir-c/Dialect/DLTI.h>
#include <mlir-c/Dialect/LLVM.h>

MlirDialectRegistry mvsl_tool_dialects(void) {
  MlirDialectRegistry registry = mlirDialectRegistryCreate();
  mvsl_register_dialects(registry);
  mvsl_load_with_scf(registry);
  // Upstream passes may create `cf` ops. `mvsl emit --to=llvm-dialect` writes the others.
  mlirDialectHandleInsertDialect(mlirGetDialectHandle__cf__(), registry);
  mlirDialectHandleInsertDialect(mlirGetDialectHandle__llvm__(), registry);
  mlirDialectHandleInsertDialect(mlirGetDialectHandle__dlti__(), registry);
  return registry;
}
