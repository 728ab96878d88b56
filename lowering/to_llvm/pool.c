// Inlines the fast paths of the pool, once LLVM has optimised the module.
//
// Until then taking and giving are calls that LLVM knows as an allocator's. It can so drop a buffer
// that nobody reads, knows that a new one aliases nothing, and spends no time on their code.
//
// The fast paths are those for small blocks. They are inlined from -O1, in each function that has
// up to 32 calls of the kind.
#include "lowering/to_llvm/lowering.h"

typedef struct FastPath {
  const char *whole, *fast;
} FastPath;

static const FastPath fast_paths[] = {{"mvsl_rt_pool_take", "mvsl_take_fast"},
                                      {"mvsl_rt_pool_give", "mvsl_give_fast"}};

// Each call that is inlined adds three blocks, so a function gets only so many of each kind.
enum { MOST_CALLS = 32 };

void mvsl_keep_fast_paths(LLVMModuleRef module) {
  for (int i = 0; i < MVSL_COUNT(fast_paths); i++)
    LLVMSetLinkage(LLVMGetNamedFunction(module, fast_paths[i].fast), LLVMExternalLinkage);
}

static LLVMValueRef function_of(LLVMValueRef instruction) {
  return LLVMGetBasicBlockParent(LLVMGetInstructionParent(instruction));
}

static void redirect_calls(LLVMValueRef whole, LLVMValueRef fast) {
  MvslArena arena = {0};
  MvslMap counts = {0};
  MVSL_VECTOR(LLVMValueRef) calls = {0};
  for (LLVMUseRef use = LLVMGetFirstUse(whole); use; use = LLVMGetNextUse(use)) {
    LLVMValueRef call = LLVMGetUser(use);
    if (!LLVMIsACallInst(call) || function_of(call) == fast)
      continue;
    MVSL_PUSH(&arena, calls, call);
    ++*MVSL_MAP_ENSURE(&arena, &counts, int, function_of(call), 0);
  }
  MVSL_EACH (call, calls) {
    if (*MVSL_MAP_ENSURE(&arena, &counts, int, function_of(call), 0) <= MOST_CALLS)
      LLVMSetOperand(call, (unsigned)LLVMGetNumOperands(call) - 1, fast);
  }
  mvsl_arena_release(&arena);
}

void mvsl_inline_pool(LLVMModuleRef module, LLVMTargetMachineRef machine) {
  if (!LLVMGetNamedFunction(module, fast_paths[0].fast))
    return;
  for (int i = 0; i < MVSL_COUNT(fast_paths); i++) {
    LLVMValueRef fast = LLVMGetNamedFunction(module, fast_paths[i].fast);
    LLVMSetLinkage(fast, LLVMInternalLinkage);
    redirect_calls(LLVMGetNamedFunction(module, fast_paths[i].whole), fast);
  }
  mvsl_run_llvm_passes(module, "always-inline", machine);
}
