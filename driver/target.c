// Sets LLVM up the way clang does for `-O3 -march=native`, so that a comparison with C measures
// the language and not the flags. The differences are the uses of set_llvm_option, and
// without_gathers.
//
// Floating point is never fused: with the machine's default options LLVM fuses only operations
// that carry the `contract` flag or are calls of llvm.fmuladd, and the lowering emits neither.
#include "driver/target.h"

#include "driver/glue.h"
#include "lowering/to_llvm/to_llvm.h"

#include <llvm-c/Core.h>
#include <llvm-c/Support.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <stdio.h>
#include <string.h>

static void set_llvm_option(const char *option) {
  LLVMParseCommandLineOptions(2, (const char *[]){"mvsl", option}, NULL);
}

// On x86, LLVM turns a select on the critical path of a loop into a branch, in the hope that it is
// predictable. Where it is not, as the minimum in an edit distance, that doubles the time.
void mvsl_target_keep_selects(bool keeps) {
#ifdef __x86_64__
  set_llvm_option(keeps ? "-x86-cmov-converter=false" : "-x86-cmov-converter=true");
#else
  (void)keeps;
#endif
}

static void initialise_host_target(void) {
  static bool is_done;
  if (is_done)
    return;
  is_done = true;
  // `noalias` holds for one call. The inliner would restate it in scopes, which LLVM then takes to
  // hold from one iteration of a loop around that call to the next.
  set_llvm_option("-enable-noalias-to-md-conversion=false");
  LLVMInitializeNativeTarget();
  LLVMInitializeNativeAsmPrinter();

  LLVMInitializeNativeAsmParser(); // for inline assembly
}

typedef struct NameList {
  MvslArena *arena;
  MvslWords names;
} NameList;

static void add_name(MlirStringRef name, void *state) {
  NameList *list = state;
  MVSL_PUSH(list->arena, list->names, mvsl_arena_text(list->arena, name.data, name.length));
}

MvslWords mvsl_cpu_names(MvslArena *arena) {
  initialise_host_target();
  NameList list = {.arena = arena};
  MVSL_PUSH(arena, list.names, "native");
  char *triple = LLVMGetDefaultTargetTriple();
  mvsl_glue_each_cpu(triple, add_name, &list);
  LLVMDisposeMessage(triple);
  return list.names;
}

static LLVMTargetMachineRef create_machine(const char *cpu, const char *features, int level) {
  static const LLVMCodeGenOptLevel levels[] = {LLVMCodeGenLevelNone, LLVMCodeGenLevelLess,
                                               LLVMCodeGenLevelDefault, LLVMCodeGenLevelAggressive};
  char *triple = LLVMGetDefaultTargetTriple(), *error = NULL;
  LLVMTargetRef target;
  LLVMTargetMachineRef machine = NULL;
  if (LLVMGetTargetFromTriple(triple, &target, &error))
    mvsl_fail("cannot generate code for %s: %s", triple, error);
  else
    machine = LLVMCreateTargetMachine(target, triple, cpu, features, levels[level], LLVMRelocPIC,
                                      LLVMCodeModelDefault);
  LLVMDisposeMessage(error);
  LLVMDisposeMessage(triple);
  return machine;
}

LLVMTargetMachineRef mvsl_target_create(const char *cpu, int level) {
  initialise_host_target();
  if (strcmp(cpu, "native") != 0)
    return create_machine(cpu, "", level);
  char *name = LLVMGetHostCPUName(), *features = LLVMGetHostCPUFeatures();
  LLVMTargetMachineRef machine = create_machine(name, features, level);
  LLVMDisposeMessage(name);
  LLVMDisposeMessage(features);
  return machine;
}

// LLVM takes a gather to be cheap on Intel's processors. On those where it is not, a loop that
// looks elements up takes several times as long as without.
static const char *without_gathers(MvslArena *arena, const char *features) {
#ifdef __x86_64__
  return mvsl_format(arena, "%s%s+prefer-no-gather,+prefer-no-scatter", features,
                     *features ? "," : "");
#else
  (void)arena;
  return features;
#endif
}

void mvsl_target_adopt(LLVMTargetMachineRef machine, LLVMModuleRef module, bool avoids_gathers) {
  MvslArena arena = {0};
  char *cpu = LLVMGetTargetMachineCPU(machine);
  char *own = LLVMGetTargetMachineFeatureString(machine);
  const char *features = avoids_gathers ? without_gathers(&arena, own) : own;
  for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
       function = LLVMGetNextFunction(function)) {
    if (LLVMIsDeclaration(function))
      continue;
    // These replace what the runtime's bitcode was compiled with.
    LLVMAddTargetDependentFunctionAttr(function, "target-cpu", cpu);
    LLVMAddTargetDependentFunctionAttr(function, "tune-cpu", cpu);
    LLVMAddTargetDependentFunctionAttr(function, "target-features", features);
    // Without this, x86 code may use wider vectors than its processor prefers.
    LLVMAddTargetDependentFunctionAttr(function, "min-legal-vector-width", "0");
  }
  LLVMDisposeMessage(cpu);
  LLVMDisposeMessage(own);
  mvsl_arena_release(&arena);
}

bool mvsl_llvm_succeeded(LLVMErrorRef error, const char *action) {
  if (!error)
    return true;
  char *message = LLVMGetErrorMessage(error);
  mvsl_fail("cannot %s: %s", action, message);
  LLVMDisposeErrorMessage(message);
  return false;
}

static bool has_long_choice(LLVMModuleRef module) {
  for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
       function = LLVMGetNextFunction(function))
    if (LLVMGetStringAttributeAtIndex(function, LLVMAttributeFunctionIndex, MVSL_LONG_CHOICE,
                                      strlen(MVSL_LONG_CHOICE)))
      return true;
  return false;
}

bool mvsl_target_optimise(LLVMTargetMachineRef machine, LLVMModuleRef module, int level) {
  LLVMPassBuilderOptionsRef tuning = LLVMCreatePassBuilderOptions();
  LLVMPassBuilderOptionsSetLoopVectorization(tuning, level >= 2);
  LLVMPassBuilderOptionsSetSLPVectorization(tuning, level >= 2);
  // The pipeline's name overrides that setting, but not this option.
  set_llvm_option(has_long_choice(module) ? "-vectorize-slp=false" : "-vectorize-slp=true");
  LLVMPassBuilderOptionsSetLoopInterleaving(tuning, level >= 2);
  LLVMPassBuilderOptionsSetLoopUnrolling(tuning, level >= 2);
  char pipeline[32];
  snprintf(pipeline, sizeof pipeline, "default<O%d>", level);
  LLVMErrorRef error = LLVMRunPasses(module, pipeline, machine, tuning);
  LLVMDisposePassBuilderOptions(tuning);
  return mvsl_llvm_succeeded(error, "optimise the program");
}

bool mvsl_target_generate(MvslArena *arena, LLVMTargetMachineRef machine, LLVMModuleRef module,
                          LLVMCodeGenFileType type, MvslBytes *code) {
  char *error = NULL;
  LLVMMemoryBufferRef buffer;
  LLVMSetTargetMachineAsmVerbosity(machine, type == LLVMAssemblyFile);
  if (LLVMTargetMachineEmitToMemoryBuffer(machine, module, type, &error, &buffer)) {
    mvsl_fail("cannot generate code: %s", error);
    LLVMDisposeMessage(error);
    return false;
  }
  size_t size = LLVMGetBufferSize(buffer);
  *code = (MvslBytes){mvsl_arena_text(arena, LLVMGetBufferStart(buffer), size), size};
  LLVMDisposeMemoryBuffer(buffer);
  return true;
}
