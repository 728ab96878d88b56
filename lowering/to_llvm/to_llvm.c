// The module as a whole. It starts as the runtime's bitcode, and the program is added to that.
#include "dialect/counters.h"
#include "dialect/report.h"
#include "lowering/program.h"
#include "lowering/to_llvm/lowering.h"
#include "lowering/to_llvm/replacements.h"
#include "runtime/embedded.h"
#include "runtime/run.h"

#include <llvm-c/Transforms/PassBuilder.h>
#include <stdlib.h>
#include <string.h>

void mvsl_run_llvm_passes(LLVMModuleRef module, const char *pipeline,
                          LLVMTargetMachineRef machine) {
  LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
  if (LLVMRunPasses(module, pipeline, machine, options))
    abort();
  LLVMDisposePassBuilderOptions(options);
}

void mvsl_fix_setting(LLVMModuleRef module, const char *name, bool value) {
  LLVMValueRef global = LLVMGetNamedGlobal(module, name);
  LLVMSetInitializer(global, LLVMConstInt(LLVMGlobalGetValueType(global), value, false));
  LLVMSetLinkage(global, LLVMInternalLinkage);
}

enum { ALLOCATES = 1, REALLOCATES = 2, FREES = 4, UNINITIALISED = 8 };

// LLVM knows malloc, realloc and free by name. With this it knows as much of their likes.
static void describe_allocator(LLVMModuleRef module, const char *name, int kind,
                               const char *family) {
  LLVMValueRef function = LLVMGetNamedFunction(module, name);
  bool takes_block = !(kind & ALLOCATES);
  mvsl_add_attribute(function, LLVMAttributeFunctionIndex, "allockind", (uint64_t)kind);
  mvsl_add_attribute(function, LLVMAttributeFunctionIndex, "willreturn", 0);
  mvsl_add_attribute(function, LLVMAttributeFunctionIndex, "nounwind", 0);
  mvsl_add_attribute(function, LLVMAttributeFunctionIndex, "memory",
                     MVSL_TOUCHES_OWN_STATE | (takes_block ? MVSL_TOUCHES_ARGUMENTS : 0));
  LLVMAddTargetDependentFunctionAttr(function, "alloc-family", family);
  if (takes_block)
    mvsl_add_attribute(function, 1, "allocptr", 0);
}

static void describe_allocators(const MvslCodeOptions *options, LLVMModuleRef module) {
  describe_allocator(module, "mi_malloc", ALLOCATES | UNINITIALISED, "mi_malloc");
  describe_allocator(module, "mi_realloc", REALLOCATES, "mi_malloc");
  describe_allocator(module, "mi_free", FREES, "mi_malloc");
  // The pool calls back into code that counts and audits, or that has state of its own.
  if (options->counters || options->audit || mvsl_defines_routine(module, "allocate") ||
      mvsl_defines_routine(module, "free"))
    return;
  describe_allocator(module, "mvsl_rt_pool_take", ALLOCATES | UNINITIALISED, "mvsl_rt_pool");
  describe_allocator(module, "mvsl_rt_pool_resize", REALLOCATES, "mvsl_rt_pool");
  describe_allocator(module, "mvsl_rt_pool_give", FREES, "mvsl_rt_pool");
}

// The settings are folded here, so that code for the others is absent even at -O0.
static LLVMModuleRef load_runtime(const MvslTarget *target, LLVMTargetMachineRef machine) {
  const MvslCodeOptions *options = target->options;
  bool is_replaced = options->replacements.size != 0;
  LLVMModuleRef module = mvsl_parse_bitcode(
      target->context, is_replaced ? mvsl_runtime_replaceable_bitcode() : mvsl_runtime_bitcode());
  if (is_replaced)
    mvsl_link_replacements(module, options->replacements);

  char *triple = LLVMGetTargetMachineTriple(machine);
  LLVMSetTarget(module, triple);
  LLVMDisposeMessage(triple);
  LLVMTargetDataRef layout = LLVMCreateTargetDataLayout(machine);
  LLVMSetModuleDataLayout(module, layout);
  LLVMDisposeTargetData(layout);

  mvsl_fix_setting(module, "mvsl_is_cow", options->memory == MVSL_COW);
  mvsl_fix_setting(module, "mvsl_is_memoized", target->tables.count > 0);
  mvsl_fix_setting(module, "mvsl_is_atomic", options->atomic);
  mvsl_fix_setting(module, "mvsl_is_counted", options->counters);
  mvsl_fix_setting(module, "mvsl_is_audited", options->audit);
  mvsl_fix_setting(module, "mvsl_uses_mimalloc", options->mimalloc);
  mvsl_fix_setting(module, "mvsl_is_pooled", mvsl_is_marked(target, MVSL_POOLED));
  mvsl_fix_setting(module, "mvsl_aligns_payloads", mvsl_is_marked(target, MVSL_ALIGN_PAYLOADS));
  mvsl_fix_setting(module, "mvsl_has_frame_buffers", mvsl_is_marked(target, MVSL_FRAME_BUFFERS));
  mvsl_fix_setting(module, "mvsl_starts_roomy", mvsl_is_marked(target, MVSL_ROOMY_STARTS));
  mvsl_fix_setting(module, "mvsl_profiles_waste", options->profile != MVSL_PROFILING_NONE);
  mvsl_fix_setting(module, "mvsl_profiles_ops", options->profile == MVSL_PROFILING_OPS);
  describe_allocators(options, module);
  mvsl_describe_host(options, LLVMGetNamedFunction(module, "mvsl_rt_fail_memory"));
  mvsl_describe_host(options, LLVMGetNamedFunction(module, "mvsl_rt_has_memory"));
  mvsl_run_llvm_passes(module, "function(sccp,simplifycfg,instsimplify,adce)", machine);

  static const char *const processor[] = {"target-cpu", "target-features", "tune-cpu"};
  for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
       function = LLVMGetNextFunction(function)) {
    for (int i = 0; i < MVSL_COUNT(processor); i++)
      LLVMRemoveStringAttributeAtIndex(function, LLVMAttributeFunctionIndex, processor[i],
                                       (unsigned)strlen(processor[i]));
    if (!LLVMIsDeclaration(function))
      LLVMSetLinkage(function, LLVMInternalLinkage);
    // Unoptimised, an audited run spends far longer being compiled than running.
    if (options->audit && !options->inlines_pool)
      LLVMRemoveEnumAttributeAtIndex(
          function, LLVMAttributeFunctionIndex,
          LLVMGetEnumAttributeKindForName("alwaysinline", strlen("alwaysinline")));
  }
  if (options->inlines_pool && mvsl_is_marked(target, MVSL_POOLED))
    mvsl_keep_fast_paths(module);
  return module;
}

_Static_assert((size_t)MVSL_MAX_ADDED_COUNTERS <= (size_t)MVSL_RT_ADDED_COUNTERS &&
                   (size_t)MVSL_LONGEST_COUNTER_NAME < (size_t)MVSL_RT_COUNTER_NAME_SIZE,
               "the runtime has room for the counters of any module");

static void name_added_counters(MvslFrame *frame) {
  MvslTarget *target = frame->target;
  int count = target->options->counters ? mvsl_added_counter_count(target->source->op) : 0;
  for (int i = 0; i < count; i++) {
    MlirStringRef name = mvsl_added_counter_name(target->source->op, i);
    mvsl_call_host(frame, "mvsl_rt_add_counter", target->nothing,
                   MVSL_ARGUMENTS(mvsl_text(target, name.data, name.length)));
  }
}

static LLVMValueRef add_entry(MvslTarget *target, const MvslFunction *main) {
  MvslFrame frame =
      mvsl_open_frame(target, mvsl_add_function(target, MVSL_ENTRY_NAME, target->nothing, 0, NULL));
  LLVMSetLinkage(frame.function, LLVMExternalLinkage);
  // The speed of a tight loop depends on where in a cache line it lies. The section takes on this
  // alignment, so that all code lies alike in an executable and under the JIT.
  enum { CACHE_LINE = 64 };
  LLVMSetAlignment(frame.function, CACHE_LINE);
  name_added_counters(&frame);
  mvsl_call_runtime(&frame, "mvsl_begin", 0, NULL);
  LLVMValueRef result = mvsl_call_function(&frame, main, NULL);
  MlirType type = mvsl_function_type(main);
  if (mlirFunctionTypeGetNumResults(type)) {
    MvslLayout *layout = mvsl_layout(&target->layouts, mlirFunctionTypeGetResult(type, 0));
    mvsl_print_line(&frame, result, layout);
    mvsl_destroy_value(&frame, result, layout);
  }
  mvsl_call_runtime(&frame, "mvsl_end", 0, NULL);
  LLVMBuildRetVoid(frame.builder);
  mvsl_close_frame(&frame);
  return frame.function;
}

static void add_main(MvslTarget *target, LLVMValueRef entry) {
  LLVMTypeRef c_int = LLVMInt32TypeInContext(target->context);
  LLVMTypeRef parameters[] = {c_int, target->pointer, target->pointer, target->pointer};
  MvslFrame frame =
      mvsl_open_frame(target, mvsl_add_function(target, "main", c_int, 2, parameters));
  LLVMSetLinkage(frame.function, LLVMExternalLinkage);
  const char *path = target->options->stats_path;
  LLVMValueRef start = LLVMAddFunction(target->module, "mvsl_rt_main",
                                       LLVMFunctionType(c_int, parameters, 4, false));
  LLVMValueRef arguments[] = {
      LLVMGetParam(frame.function, 0), LLVMGetParam(frame.function, 1), entry,
      path ? mvsl_text(target, path, strlen(path)) : LLVMConstNull(target->pointer)};
  LLVMBuildRet(frame.builder, mvsl_call(&frame, start, MVSL_COUNT(arguments), arguments));
  mvsl_close_frame(&frame);
}

static bool add_program(MvslTarget *target, const MvslFunction *main) {
  target->empty_buffer =
      mvsl_add_constant(target, "empty", LLVMConstNull(LLVMArrayType2(target->word, 3)));
  target->graph = mvsl_call_graph(&target->arena, target->source);
  if (mvsl_is_marked(target, MVSL_ALIAS_FAMILIES))
    target->families = mvsl_families(&target->arena, target->source);
  if (mvsl_is_marked(target, MVSL_BORROW_VARIABLES))
    target->views = mvsl_find_views(&target->arena, target->source, &target->graph);
  // A profile of ops charges each take and destroy with its own references.
  if (mvsl_is_marked(target, MVSL_REUSE_BOXES) && target->options->profile != MVSL_PROFILING_OPS)
    target->boxes = mvsl_plan_boxes(&target->arena, target->source, &target->graph, target->views);
  if (mvsl_is_marked(target, MVSL_KNOWN_TYPES))
    mvsl_list_held_types(target);
  if (mvsl_is_marked(target, MVSL_FRAME_BUFFERS))
    target->frame_buffers = mvsl_find_frame_buffers(&target->arena, &target->graph);
  mvsl_limit_inlining(target);
  MVSL_EACH (function, target->source->functions) {
    mvsl_emit_function(target, function);
    MlirType type = target->layouts.too_large;
    if (type.ptr)
      return mvsl_refuse_large_type(function, type);
  }
  LLVMValueRef entry = add_entry(target, main);
  if (target->options->has_main)
    add_main(target, entry);
  return true;
}

LLVMModuleRef mvsl_lower_to_llvm(MlirModule module, const MvslCodeOptions *options,
                                 LLVMContextRef context, LLVMTargetMachineRef machine) {
  MvslTarget target = {.options = options,
                       .source = mvsl_module_open(mlirModuleGetOperation(module)),
                       .context = context,
                       .bit = LLVMInt1TypeInContext(context),
                       .word = LLVMInt64TypeInContext(context),
                       .real = LLVMDoubleTypeInContext(context),
                       .pointer = LLVMPointerTypeInContext(context, 0),
                       .nothing = LLVMVoidTypeInContext(context)};
  target.layouts = mvsl_new_layouts(&target.arena, context);
  const MvslFunction *main = mvsl_find_main(target.source);
  if (main && options->memory == MVSL_COW)
    target.tables = mvsl_find_tables(&target.arena, target.source);
  if (main && target.tables.count && options->replacements.size) {
    mvsl_op_error(main->op, "cannot be compiled: memoize does not go with --runtime, since its "
                            "tables are kept in the counts of references");
  } else if (main) {
    target.module = load_runtime(&target, machine);
    mvsl_begin_lines(&target);
    bool is_whole = add_program(&target, main);
    mvsl_end_lines(&target);
    if (is_whole) {
      mvsl_run_llvm_passes(target.module, "globaldce", machine);
    } else {
      LLVMDisposeModule(target.module);
      target.module = NULL;
    }
  }
  mvsl_module_close(target.source);
  mvsl_arena_release(&target.arena);
  return target.module;
}
