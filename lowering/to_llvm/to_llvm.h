// From the dialect to LLVM IR.
//
// The IR is built directly, with LLVM's C API. Going through MLIR's `llvm` dialect would build
// every instruction twice, and MLIR's C API has no dialect conversion to help. Building directly
// keeps compile time down and gives full control of metadata and attributes. LLVM is told this:
//
//   elements, their counts and counts of references never alias   type-based alias tags
//   nor do elements of different types, or different fields       type-based alias tags
//   nothing else reaches an inout or a large argument in a call   noalias, dereferenceable, align
//   an array is not null, and its count is not negative           nonnull, range
//   a borrowed array's header can be read throughout the call     dereferenceable
//   a witness never changes                                       invariant.load
//   printing and failing change no memory of the program          memory(...), unless the code
//                                                                 counts or is audited
//
// Each alias tag is true of the whole run. Alias scopes, which would say more for one run of a loop
// or one call, are never used: LLVM 22 carries them over the back edge of any loop around the code,
// where two arrays may have traded buffers. For the same reason its inliner may not turn `noalias`
// into scopes. Two counts of references are never declared unaliased. An owned array is not
// `dereferenceable`, as LLVM could then read it after it is freed.
#ifndef MVSL_LOWERING_TO_LLVM_H
#define MVSL_LOWERING_TO_LLVM_H

#include "dialect/cost_indices.h"
#include "runtime/embedded.h"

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
  MvslBytes replacements; // the bitcode of a file of --runtime; may be empty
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
