// One program on its way from a file to machine code. Every command runs the same phases in the
// same order, and stops where it has what it needs. A function that gives false or null has said
// why.
#ifndef MVSL_DRIVER_PIPELINE_H
#define MVSL_DRIVER_PIPELINE_H

#include "driver/input.h"
#include "driver/options.h"
#include "runtime/embedded.h"

typedef enum MvslPhase {
  MVSL_PHASE_NONE,
  MVSL_PHASE_LOAD,     // sets `module`, not yet verified
  MVSL_PHASE_PASSES,   // verifies it, and runs the strategy's passes
  MVSL_PHASE_LATE,     // runs its late passes
  MVSL_PHASE_LOWER,    // replaces it with `llvm`
  MVSL_PHASE_OPTIMISE, // runs LLVM's passes
} MvslPhase;

typedef struct MvslPipeline {
  // Set by mvsl_pipeline_create. A caller may change them before the phase that reads them.
  const MvslOptions *options;
  MvslInput input;
  MvslPassList passes, late_passes;
  MvslObserver observer;
  MvslCodeOptions code;

  MvslArena arena;
  MvslPhase done;
  bool is_too_deep; // for LLVM to optimise in reasonable time
  bool blends_stores, keeps_selects, avoids_gathers;
  MlirContext context;
  MlirModule module;
  LLVMContextRef llvm_context;
  LLVMTargetMachineRef machine;
  LLVMModuleRef llvm;
} MvslPipeline;

// What --unchecked runs before the late passes.
extern const MvslPass mvsl_drop_bounds;

// Reads the file, and checks it if it is a source. Gives null on an error. `options` must outlive
// the pipeline.
MvslPipeline *mvsl_pipeline_create(const char *path, const MvslOptions *options);

// The same for a file that has been read, and that outlives the pipeline too.
MvslPipeline *mvsl_pipeline_for(const MvslInput *input, const MvslOptions *options);
void mvsl_pipeline_destroy(MvslPipeline *pipeline);

// Runs the phases that are left, up to and including `last`.
bool mvsl_pipeline_advance(MvslPipeline *pipeline, MvslPhase last);

// Runs all that are left, and gives an object file or assembly in the pipeline's arena.
bool mvsl_pipeline_generate(MvslPipeline *pipeline, LLVMCodeGenFileType type, MvslBytes *code);

#endif
