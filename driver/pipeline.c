// The phases from a file to machine code. Each is a call into the folder that does the work; this
// file owns their order and the lifetimes of what passes between them.
#include "driver/pipeline.h"

#include "dialect/context.h"
#include "dialect/ops.h"
#include "driver/ir_diagnostics.h"
#include "driver/ir_parser.h"
#include "driver/runtime_file.h"
#include "driver/target.h"
#include "lowering/to_dialect/to_dialect.h"

#include <llvm-c/Analysis.h>
#include <stdlib.h>

static bool configure(MvslPipeline *pipeline, const MvslOptions *options) {
  MvslStrategy strategy;
  if (!mvsl_options_strategy(&pipeline->arena, options, !pipeline->input.program, &strategy))
    return false;
  pipeline->options = options;
  pipeline->passes = strategy.passes;
  pipeline->late_passes = strategy.late_passes;
  pipeline->observer.trusts_passes = pipeline->input.program && !options->audit;
  pipeline->code = (MvslCodeOptions){
      .memory = strategy.memory,
      .unchecked = options->unchecked,
      .atomic = options->atomic,
      .audit = options->audit,
      .has_lines = options->has_lines,
      .mimalloc = mvsl_options_use_mimalloc(options),
      .counters = options->stats_path != NULL,
  };
  return true;
}

MvslPipeline *mvsl_pipeline_create(const char *path, const MvslOptions *options) {
  MvslPipeline *pipeline = mvsl_checked(calloc(1, sizeof *pipeline));
  if (mvsl_input_read(&pipeline->arena, path, &pipeline->input) && configure(pipeline, options))
    return pipeline;
  mvsl_pipeline_destroy(pipeline);
  return NULL;
}

MvslPipeline *mvsl_pipeline_for(const MvslInput *input, const MvslOptions *options) {
  MvslPipeline *pipeline = mvsl_checked(calloc(1, sizeof *pipeline));
  pipeline->input = *input;
  if (configure(pipeline, options))
    return pipeline;
  mvsl_pipeline_destroy(pipeline);
  return NULL;
}

static void release_mlir(MvslPipeline *pipeline) {
  if (!mlirModuleIsNull(pipeline->module))
    mvsl_destroy_op(mlirModuleGetOperation(pipeline->module));
  if (!mlirContextIsNull(pipeline->context))
    mlirContextDestroy(pipeline->context);
  pipeline->module = (MlirModule){0};
  pipeline->context = (MlirContext){0};
}

void mvsl_pipeline_destroy(MvslPipeline *pipeline) {
  if (!pipeline)
    return;
  release_mlir(pipeline);
  if (pipeline->llvm)
    LLVMDisposeModule(pipeline->llvm);
  if (pipeline->llvm_context)
    LLVMContextDispose(pipeline->llvm_context);
  if (pipeline->machine)
    LLVMDisposeTargetMachine(pipeline->machine);
  mvsl_arena_release(&pipeline->arena);
  free(pipeline);
}

static int level_of(const MvslPipeline *pipeline) {
  return pipeline->is_too_deep ? 0 : pipeline->options->level[0] - '0';
}

static bool load(MvslPipeline *pipeline) {
  const MvslInput *input = &pipeline->input;
  pipeline->context = mvsl_context_create();
  mvsl_print_ir_diagnostics(pipeline->context, input);
  pipeline->module = input->program ? mvsl_lower_to_dialect(pipeline->context, input->program)
                                    : mvsl_parse_ir(pipeline->context, input);
  return !mlirModuleIsNull(pipeline->module);
}

static bool run_passes(MvslPipeline *pipeline) {
  return mvsl_run_passes(mlirModuleGetOperation(pipeline->module), pipeline->passes.items,
                         pipeline->passes.count, &pipeline->observer);
}

// LLVM's passes assume valid IR, and without assertions would miscompile anything else.
static bool verify_llvm(LLVMModuleRef module) {
  char *message = NULL;
  bool valid = !LLVMVerifyModule(module, LLVMReturnStatusAction, &message);
  if (!valid)
    mvsl_fail("internal error: the lowering made invalid LLVM IR:\n%s", message);
  LLVMDisposeMessage(message);
  return valid;
}

static bool run_late_passes(MvslPipeline *pipeline) {
  // A profile would take the counts that the loop passes load for reads of the program's own.
  bool tunes_loops = level_of(pipeline) >= 2 && pipeline->code.profile == MVSL_PROFILING_NONE;
  MvslPassList passes = {0};
  if (tunes_loops && pipeline->code.unchecked)
    MVSL_PUSH(&pipeline->arena, passes, &mvsl_drop_bounds);
  MVSL_EACH (pass, pipeline->late_passes) {
    if (tunes_loops || pass->timing != MVSL_LATE_FROM_O2)
      MVSL_PUSH(&pipeline->arena, passes, pass);
  }
  MvslObserver observer = pipeline->observer;
  if (pipeline->code.profile != MVSL_PROFILING_NONE) // its account of the passes is closed
    observer = (MvslObserver){.trusts_passes = observer.trusts_passes};
  return mvsl_run_passes(mlirModuleGetOperation(pipeline->module), passes.items, passes.count,
                         &observer);
}

// The lowering marks what is too deep to optimise. Above -O0, LLVM would still analyse its loops.
static bool has_unoptimised_function(LLVMModuleRef module) {
  unsigned kind = LLVMGetEnumAttributeKindForName("optnone", sizeof "optnone" - 1);
  for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
       function = LLVMGetNextFunction(function))
    if (LLVMGetEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex, kind))
      return true;
  return false;
}

static bool lower(MvslPipeline *pipeline) {
  if (mvsl_options_use_jvm(pipeline->options))
    return mvsl_fail("this needs native code, and does not go with --target=jvm");
  MlirOperation module = mlirModuleGetOperation(pipeline->module);
  pipeline->blends_stores = mvsl_has_attribute(module, MVSL_BLEND_STORES);
  pipeline->keeps_selects = mvsl_has_attribute(module, MVSL_KEEP_SELECTS);
  pipeline->avoids_gathers = mvsl_has_attribute(module, MVSL_AVOID_GATHERS);
  pipeline->machine = mvsl_target_create(pipeline->options->cpu, level_of(pipeline));
  if (!pipeline->machine)
    return false;
  pipeline->code.inlines_pool = level_of(pipeline) > 0;
  if (pipeline->options->runtime_file)
    pipeline->code.replacements = pipeline->options->runtime_file->bitcode;
  pipeline->llvm_context = LLVMContextCreate();
  pipeline->llvm = mvsl_lower_to_llvm(pipeline->module, &pipeline->code, pipeline->llvm_context,
                                      pipeline->machine);
  release_mlir(pipeline);
  if (!pipeline->llvm)
    return false;
  pipeline->is_too_deep = has_unoptimised_function(pipeline->llvm);
  if (pipeline->is_too_deep) {
    LLVMDisposeTargetMachine(pipeline->machine);
    pipeline->machine = mvsl_target_create(pipeline->options->cpu, level_of(pipeline));
  }
  mvsl_target_adopt(pipeline->machine, pipeline->llvm, pipeline->avoids_gathers);
  return verify_llvm(pipeline->llvm);
}

static bool optimise(MvslPipeline *pipeline) {
  if (!mvsl_target_optimise(pipeline->machine, pipeline->llvm, level_of(pipeline)))
    return false;
  if (level_of(pipeline) >= 2 && pipeline->blends_stores)
    mvsl_blend_masked_stores(pipeline->llvm);
  mvsl_inline_pool(pipeline->llvm, pipeline->machine);
  return true;
}

static bool run_phase(MvslPipeline *pipeline, MvslPhase phase) {
  switch (phase) {
  case MVSL_PHASE_NONE:
    break;
  case MVSL_PHASE_LOAD:
    return load(pipeline);
  case MVSL_PHASE_PASSES:
    return run_passes(pipeline);
  case MVSL_PHASE_LATE:
    return run_late_passes(pipeline);
  case MVSL_PHASE_LOWER:
    return lower(pipeline);
  case MVSL_PHASE_OPTIMISE:
    return optimise(pipeline);
  }
  return true;
}

bool mvsl_pipeline_advance(MvslPipeline *pipeline, MvslPhase last) {
  pipeline->observer.drops_tallies = !pipeline->code.counters;
  for (; pipeline->done < last; pipeline->done++)
    if (!run_phase(pipeline, pipeline->done + 1))
      return false;
  return true;
}

bool mvsl_pipeline_generate(MvslPipeline *pipeline, LLVMCodeGenFileType type, MvslBytes *code) {
  if (!mvsl_pipeline_advance(pipeline, MVSL_PHASE_OPTIMISE))
    return false;
  mvsl_target_keep_selects(pipeline->keeps_selects);
  return mvsl_target_generate(&pipeline->arena, pipeline->machine, pipeline->llvm, type, code);
}
