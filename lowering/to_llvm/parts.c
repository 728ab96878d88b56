// Cutting a large function into parts, because LLVM's time grows faster than a function does.
//
// A part is an LLVM function of its own. It is first built as if it were still inside the whole,
// with the values and stack slots of other parts as operands. Afterwards all that crosses a border
// is moved into one block in the frame of the whole, which is each part's only parameter.
// Nothing else may reach that block, so a buffer on the stack stays out: variables point to it too.
#include "lowering/to_llvm/lowering.h"

#include <llvm-c/DebugInfo.h>

typedef struct Crossing {
  LLVMValueRef value;
  int64_t offset; // in the block
} Crossing;

typedef struct Joiner {
  MvslFrame *frame;
  LLVMValueRef block;
  int64_t size;
  MVSL_VECTOR(Crossing *) slots; // those that have moved into the block
  MvslMap crossings;
} Joiner;

MvslOuterPart mvsl_begin_part(MvslFrame *frame) {
  MvslTarget *target = frame->target;
  MvslOuterPart outer = {frame->function, frame->builder, frame->slots, frame->stack_buffers.count};
  if (!frame->parts.count)
    MVSL_PUSH(&frame->arena, frame->parts, frame->function);
  size_t length = 0;
  const char *name =
      mvsl_format(&frame->arena, "%s.part", LLVMGetValueName2(frame->parts.items[0], &length));
  LLVMValueRef part = mvsl_add_function(target, name, target->nothing, 1, &target->pointer);
  mvsl_add_attribute(part, LLVMAttributeFunctionIndex, "noinline", 0);
  mvsl_add_attribute(part, 1, "noalias", 0);
  mvsl_add_attribute(part, 1, "align", MVSL_WORD_SIZE);
  MVSL_PUSH(&frame->arena, frame->parts, part);
  mvsl_call(frame, part, MVSL_ARGUMENTS(LLVMGetPoison(target->pointer)));
  mvsl_begin_body(frame, part);
  mvsl_forget_addresses(frame);
  return outer;
}

void mvsl_end_part(MvslFrame *frame, MvslOuterPart outer) {
  // A buffer on the stack lasts as long as its op's region, which goes on after the part.
  for (int i = outer.stack_buffer_count; i < frame->stack_buffers.count; i++)
    MVSL_PUSH(&frame->arena, frame->lasting_slots, frame->stack_buffers.items[i].buffer);
  LLVMBuildRetVoid(frame->builder);
  mvsl_end_body(frame);
  frame->function = outer.function;
  frame->builder = outer.builder;
  frame->slots = outer.slots;
  mvsl_forget_addresses(frame);
}

// Null for a constant.
static LLVMValueRef function_of(LLVMValueRef value) {
  if (LLVMIsAArgument(value))
    return LLVMGetParamParent(value);
  return LLVMIsAInstruction(value) ? LLVMGetBasicBlockParent(LLVMGetInstructionParent(value))
                                   : NULL;
}

static LLVMValueRef block_in(const Joiner *joiner, LLVMValueRef function) {
  return function == joiner->frame->function ? joiner->block : LLVMGetParam(function, 0);
}

static void build_before(const Joiner *joiner, LLVMValueRef instruction) {
  LLVMPositionBuilderBefore(joiner->frame->builder, instruction);
  LLVMSetCurrentDebugLocation2(joiner->frame->builder, NULL);
}

static MvslAddress address_in(const Joiner *joiner, LLVMValueRef function, int64_t offset) {
  return (MvslAddress){.pointer = mvsl_offset(joiner->frame, block_in(joiner, function), offset),
                       .tag = joiner->frame->target->layouts.crossing_tag};
}

// The first op before which the value, and the block, can be used.
static LLVMValueRef first_after(LLVMValueRef value) {
  LLVMValueRef next = LLVMIsAArgument(value)
                          ? LLVMGetBasicBlockTerminator(LLVMGetEntryBasicBlock(function_of(value)))
                          : LLVMGetNextInstruction(value);
  while (LLVMIsAPHINode(next))
    next = LLVMGetNextInstruction(next);
  return next;
}

static bool is_movable_slot(const Joiner *joiner, LLVMValueRef value) {
  return LLVMIsAAllocaInst(value) && !mvsl_map_get(&joiner->frame->buffer_slots, value);
}

// Gives a stack slot its place in the block, or has any other value stored there once it is made.
static int64_t export_value(Joiner *joiner, LLVMValueRef value) {
  MvslArena *arena = &joiner->frame->arena;
  Crossing *crossing = MVSL_MAP_ENSURE(arena, &joiner->crossings, Crossing, value, 0);
  if (crossing->value)
    return crossing->offset;
  *crossing = (Crossing){value, joiner->size};
  if (is_movable_slot(joiner, value)) {
    joiner->size += MVSL_WORD_SIZE * (int64_t)LLVMGetArrayLength2(LLVMGetAllocatedType(value));
    MVSL_PUSH(arena, joiner->slots, crossing);
  } else {
    joiner->size += MVSL_WORD_SIZE;
    build_before(joiner, first_after(value));
    mvsl_store_word(joiner->frame, address_in(joiner, function_of(value), crossing->offset), value);
  }
  return crossing->offset;
}

// An address is computed afresh, so that every access to the block is based on the parameter.
static LLVMValueRef import_value(Joiner *joiner, LLVMValueRef value, LLVMValueRef before) {
  LLVMValueRef home = function_of(value), here = function_of(before);
  if (!home || home == here)
    return value;
  if (value == block_in(joiner, home)) // below an address that its own part has imported
    return block_in(joiner, here);
  if (LLVMIsAGetElementPtrInst(value)) {
    LLVMValueRef base = import_value(joiner, LLVMGetOperand(value, 0), before);
    LLVMValueRef index = import_value(joiner, LLVMGetOperand(value, 1), before);
    build_before(joiner, before);
    return LLVMBuildInBoundsGEP2(joiner->frame->builder, LLVMGetGEPSourceElementType(value), base,
                                 &index, 1, "");
  }
  int64_t offset = export_value(joiner, value);
  build_before(joiner, before);
  MvslAddress address = address_in(joiner, here, offset);
  return is_movable_slot(joiner, value) ? address.pointer
                                        : mvsl_load_word(joiner->frame, address, LLVMTypeOf(value));
}

static void import_operands(Joiner *joiner, LLVMValueRef user) {
  for (unsigned i = 0; i < (unsigned)LLVMGetNumOperands(user); i++) {
    LLVMValueRef before =
        LLVMIsAPHINode(user) ? LLVMGetBasicBlockTerminator(LLVMGetIncomingBlock(user, i)) : user;
    LLVMValueRef value = import_value(joiner, LLVMGetOperand(user, i), before);
    if (value != LLVMGetOperand(user, i))
      LLVMSetOperand(user, i, value);
  }
}

static void move_into_block(const Joiner *joiner, const Crossing *slot) {
  LLVMValueRef function = function_of(slot->value);
  build_before(joiner, LLVMGetBasicBlockTerminator(LLVMGetEntryBasicBlock(function)));
  LLVMReplaceAllUsesWith(slot->value, address_in(joiner, function, slot->offset).pointer);
  LLVMInstructionEraseFromParent(slot->value);
}

void mvsl_join_parts(MvslFrame *frame) {
  MvslTarget *target = frame->target;
  Joiner joiner = {.frame = frame};
  frame->builder = LLVMCreateBuilderInContext(target->context);
  build_before(&joiner, LLVMGetFirstInstruction(frame->slots));
  joiner.block = LLVMBuildArrayAlloca(frame->builder, target->word, mvsl_word(target, 1), "");
  MVSL_EACH (slot, frame->lasting_slots) {
    LLVMInstructionRemoveFromParent(slot);
    build_before(&joiner, LLVMGetBasicBlockTerminator(frame->slots));
    LLVMInstructionSetDebugLoc(slot, NULL);
    LLVMInsertIntoBuilder(frame->builder, slot);
  }
  MVSL_EACH (part, frame->parts)
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(part); block;
         block = LLVMGetNextBasicBlock(block))
      for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
        import_operands(&joiner, at);
  MVSL_EACH (slot, joiner.slots)
    move_into_block(&joiner, slot);
  LLVMSetOperand(joiner.block, 0, mvsl_word(target, joiner.size / MVSL_WORD_SIZE));
  for (int i = 1; i < frame->parts.count; i++) {
    LLVMValueRef call = LLVMGetUser(LLVMGetFirstUse(frame->parts.items[i]));
    LLVMSetOperand(call, 0, block_in(&joiner, function_of(call)));
    if (joiner.size)
      mvsl_add_attribute(frame->parts.items[i], 1, "dereferenceable", (uint64_t)joiner.size);
  }
  LLVMDisposeBuilder(frame->builder);
}
