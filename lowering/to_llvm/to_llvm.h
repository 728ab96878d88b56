// From the dialect to LLVM IR.
#ifndef MVSL_LOWERING_TO_LLVM_H
#define MVSL_LOWERING_TO_LLVM_H

#include <llvm-c/Core.h>
#include <llvm-c/TargetMachine.h>
#include <mlir-c/IR.h>
#include <stdbool.h>

typedef enum MvslMemoryModel { MVSL_EAGER, MVSL_COW } MvslMemoryModel;

typedef struct MvslCodeOptions {
  MvslMemoryModel memory;
  bool unchecked, atomic, audit;
  bool mimalloc;          // call mi_malloc, mi_realloc and mi_free, which the linker must supply
  bool counters;          // count copies, checks and the rest
  bool has_lines;         // give debuggers and profilers the source lines
  bool has_main;          // also define a C `main`, for an executable
  const char *stats_path; // where that `main` writes the counters; may be null
} MvslCodeOptions;

// Lowers a verified module for `machine`, with the runtime's fast paths linked in and not yet
// optimised. Only the entry (and `main`) is external. Gives null after an MLIR diagnostic if the
// module is no whole program.
LLVMModuleRef mvsl_lower_to_llvm(MlirModule module, const MvslCodeOptions *options,
                                 LLVMContextRef context, LLVMTargetMachineRef machine);

#endif
