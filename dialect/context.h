#ifndef MVSL_DIALECT_CONTEXT_H
#define MVSL_DIALECT_CONTEXT_H

#include <mlir-c/IR.h>

MLIR_DECLARE_CAPI_DIALECT_REGISTRATION(Mvsl, mvsl);

// Adds mvsl, func, scf, arith, math and ub. Wherever the mvsl dialect is loaded, verifying a module
// (as parsing does) also runs the ownership verifier, and upstream's passes keep every loop.
void mvsl_register_dialects(MlirDialectRegistry registry);

// Has a context load the mvsl dialect with scf, for a program whose text has no op of ours.
void mvsl_load_with_scf(MlirDialectRegistry registry);

// Loads the upstream dialects that passes build ops of, which an input may not mention. Loading the
// mvsl dialect does this.
void mvsl_load_upstream_dialects(MlirContext context);

// A single-threaded context with those dialects loaded.
MlirContext mvsl_context_create(void);

#endif
