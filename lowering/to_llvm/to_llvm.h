// From the dialect to LLVM IR.
#ifndef MVSL_LOWERING_TO_LLVM_H
#define MVSL_LOWERING_TO_LLVM_H

#include "dialect/cost_indices.h"

#include <llvm-c/Core.h>
#include <llvm-c/TargetMachine.h>
#include <mlir-c/IR.h>
#include <stdbool.h>

typedef enum MvslMemoryModel { MVSL_EAGER, MVSL_COW } MvslMemoryModel;

// What a build with counters finds out besides.
typedef enum MvslProfiling {
  MVSL_PROFILING_NONE,
  MVSL_PROFILING_WASTE, // the run's wasted bytes
  MVSL_PROFILING_OPS,   // also the cost of each op that has an attribute of cost_indices.h
} MvslProfiling;

typedef struct MvslCodeOptions {
  MvslMemoryModel memory;
  MvslProfiling profile;
  bool unchecked, atomic, audit;
  bool mimalloc;          // call mi_malloc, mi_realloc and mi_free, which the linker must supply
  bool counters;          // count copies, checks and the rest
  bool inlines_pool;      // keep the fast paths that mvsl_inline_pool needs
  bool has_lines;         // give debuggers and profilers the source lines
  bool has_main;          // also define a C `main`, for an executable
  const char *stats_path; // where that `main` writes the counters; may be null
} MvslCodeOptions;

// Lowers a verified module for `machine`, with the runtime's fast paths linked in and not yet
// optimised. Only the entry, `main` and the fast paths of the pool are external. Gives null after
// an MLIR diagnostic if the module is no whole program.
LLVMModuleRef mvsl_lower_to_llvm(MlirModule module, const MvslCodeOptions *options,
                                 LLVMContextRef context, LLVMTargetMachineRef machine);

// The attribute of a lowered function on which LLVM's SLP vectoriser would take too long.
#define MVSL_LONG_CHOICE "mvsl-long-choice"

// For a module that LLVM has optimised: has vector code store whole vectors, not masked ones.
void mvsl_blend_masked_stores(LLVMModuleRef module);

// For a module that LLVM has optimised: inlines the fast paths of the pool, if they were kept.
void mvsl_inline_pool(LLVMModuleRef module, LLVMTargetMachineRef machine);

#endif
