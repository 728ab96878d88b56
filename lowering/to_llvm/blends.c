// A vectorised `if x < a[i] ? a[i] = x` stores under a mask, which takes many cycles on some
// processors. C must: another thread may own the elements that are left alone. An MVSL program has
// one thread, so it can blend, and store those elements back as they were.
#include "lowering/to_llvm/to_llvm.h"

#include <string.h>

enum { FARTHEST = 64 };

static bool is_masked_store(LLVMValueRef instruction) {
  static const char name[] = "llvm.masked.store";
  return LLVMIsAIntrinsicInst(instruction) && LLVMGetIntrinsicID(LLVMGetCalledValue(instruction)) ==
                                                  LLVMLookupIntrinsicID(name, strlen(name));
}

static bool loads_from(LLVMValueRef value, LLVMValueRef address) {
  return LLVMIsALoadInst(value) && LLVMGetOperand(value, 0) == address;
}

// Whether the block has just loaded all of the vector, which shows that the memory is there.
static bool was_loaded(LLVMValueRef store, LLVMValueRef address, LLVMTypeRef type) {
  LLVMValueRef earlier = LLVMGetPreviousInstruction(store);
  for (int i = 0; earlier && i < FARTHEST; i++, earlier = LLVMGetPreviousInstruction(earlier)) {
    if (loads_from(earlier, address) && LLVMTypeOf(earlier) == type)
      return true;
    if (LLVMIsACallInst(earlier) && !LLVMIsAIntrinsicInst(earlier))
      break;
  }
  return false;
}

// Gives the store that takes the place of a masked one.
static LLVMValueRef unmask(LLVMBuilderRef builder, LLVMValueRef masked) {
  LLVMValueRef value = LLVMGetOperand(masked, 0), address = LLVMGetOperand(masked, 1);
  LLVMPositionBuilderBefore(builder, masked);
  LLVMValueRef old = LLVMBuildLoad2(builder, LLVMTypeOf(value), address, "");
  LLVMValueRef blend = LLVMBuildSelect(builder, LLVMGetOperand(masked, 2), value, old, "");
  LLVMValueRef store = LLVMBuildStore(builder, blend, address);
  LLVMSetAlignment(old, 1);
  LLVMSetAlignment(store, 1);
  LLVMInstructionEraseFromParent(masked);
  return store;
}

// Whether the store is of a select, a minimum or the like of what was there.
static bool stores_blend(LLVMValueRef store) {
  LLVMValueRef value = LLVMGetOperand(store, 0);
  if (LLVMGetTypeKind(LLVMTypeOf(value)) != LLVMVectorTypeKind ||
      (!LLVMIsASelectInst(value) && !LLVMIsAIntrinsicInst(value)))
    return false;
  for (int i = 0; i < LLVMGetNumOperands(value); i++)
    if (loads_from(LLVMGetOperand(value, (unsigned)i), LLVMGetOperand(store, 1)))
      return true;
  return false;
}

// Gives whether it removed a mask.
static bool blend_in(LLVMBuilderRef builder, LLVMBasicBlockRef block) {
  bool has_unmasked = false;
  for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at)) {
    if (is_masked_store(at) &&
        was_loaded(at, LLVMGetOperand(at, 1), LLVMTypeOf(LLVMGetOperand(at, 0)))) {
      at = unmask(builder, at);
      has_unmasked = true;
    }
    // Instruction selection makes a masked store of any such store that is not volatile.
    if (LLVMIsAStoreInst(at) && stores_blend(at))
      LLVMSetVolatile(at, true);
  }
  return has_unmasked;
}

void mvsl_blend_masked_stores(LLVMModuleRef module) {
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(LLVMGetModuleContext(module));
  bool has_unmasked = false;
  for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
       function = LLVMGetNextFunction(function))
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
         block = LLVMGetNextBasicBlock(block))
      has_unmasked |= blend_in(builder, block);
  LLVMDisposeBuilder(builder);

  // A loop whose write never runs may now store a static array back as it was.
  for (LLVMValueRef global = LLVMGetFirstGlobal(module); global && has_unmasked;
       global = LLVMGetNextGlobal(global))
    LLVMSetGlobalConstant(global, false);
}
