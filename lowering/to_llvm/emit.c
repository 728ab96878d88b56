// Short forms of the LLVM API: functions, blocks, constants, and calls into the runtime.
#include "dialect/report.h"
#include "lowering/to_llvm/lowering.h"

#include <string.h>

enum { MOST_HOST_ARGUMENTS = 4 };

void mvsl_add_attribute(LLVMValueRef function, LLVMAttributeIndex index, const char *name,
                        uint64_t value) {
  LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(function));
  unsigned kind = LLVMGetEnumAttributeKindForName(name, strlen(name));
  LLVMAttributeRef attribute = LLVMCreateEnumAttribute(context, kind, value);
  if (LLVMIsACallInst(function))
    LLVMAddCallSiteAttribute(function, index, attribute);
  else
    LLVMAddAttributeAtIndex(function, index, attribute);
}

LLVMValueRef mvsl_add_function(MvslTarget *target, const char *name, LLVMTypeRef result,
                               int parameter_count, LLVMTypeRef *parameters) {
  LLVMValueRef function = LLVMAddFunction(
      target->module, name, LLVMFunctionType(result, parameters, (unsigned)parameter_count, false));
  LLVMSetLinkage(function, LLVMInternalLinkage);
  mvsl_add_attribute(function, LLVMAttributeFunctionIndex, "nounwind", 0);
  // A large frame must not step over the guard of the stack.
  LLVMAddTargetDependentFunctionAttr(function, "probe-stack", "inline-asm");
  return function;
}

LLVMBasicBlockRef mvsl_new_block(MvslFrame *frame) {
  return LLVMAppendBasicBlockInContext(frame->target->context, frame->function, "");
}

MvslFrame mvsl_open_frame(MvslTarget *target, LLVMValueRef function) {
  return mvsl_open_frame_of(target, function, NULL);
}

MvslFrame mvsl_open_frame_of(MvslTarget *target, LLVMValueRef function, MvslFunction *source) {
  MvslFrame frame = {.target = target, .source = source};
  mvsl_begin_body(&frame, function);
  return frame;
}

void mvsl_begin_body(MvslFrame *frame, LLVMValueRef function) {
  frame->function = function;
  frame->builder = LLVMCreateBuilderInContext(frame->target->context);
  frame->slots = mvsl_new_block(frame);
  LLVMPositionBuilderAtEnd(frame->builder, mvsl_new_block(frame));
  mvsl_describe_function(frame);
  if (frame->source)
    mvsl_limit_frame(frame->target, frame->source, function);
}

void mvsl_end_body(MvslFrame *frame) {
  LLVMPositionBuilderAtEnd(frame->builder, frame->slots);
  LLVMBuildBr(frame->builder, LLVMGetNextBasicBlock(frame->slots));
  LLVMDisposeBuilder(frame->builder);
}

void mvsl_close_frame(MvslFrame *frame) {
  mvsl_end_body(frame);
  if (frame->parts.count)
    mvsl_join_parts(frame);
  mvsl_arena_release(&frame->arena);
}

// Ends the current block with a jump, unless it has ended, and goes on in `block`.
void mvsl_continue_in(MvslFrame *frame, LLVMBasicBlockRef block) {
  LLVMBasicBlockRef current = LLVMGetInsertBlock(frame->builder);
  if (!LLVMGetBasicBlockTerminator(current))
    LLVMBuildBr(frame->builder, block);
  LLVMMoveBasicBlockAfter(block, current);
  LLVMPositionBuilderAtEnd(frame->builder, block);
}

// Goes on in a block that runs if `condition` holds, and gives the block to continue in after it.
LLVMBasicBlockRef mvsl_begin_if(MvslFrame *frame, LLVMValueRef condition) {
  LLVMBasicBlockRef then = mvsl_new_block(frame);
  LLVMBasicBlockRef after = mvsl_new_block(frame);
  LLVMBuildCondBr(frame->builder, condition, then, after);
  mvsl_continue_in(frame, then);
  return after;
}

void mvsl_return_if(MvslFrame *frame, LLVMValueRef condition, LLVMValueRef value) {
  LLVMBasicBlockRef after = mvsl_begin_if(frame, condition);
  LLVMBuildRet(frame->builder, value);
  mvsl_continue_in(frame, after);
}

MvslIndexLoop mvsl_begin_loop(MvslFrame *frame, LLVMValueRef count) {
  LLVMBasicBlockRef before = LLVMGetInsertBlock(frame->builder);
  MvslIndexLoop loop = {.head = mvsl_new_block(frame)};
  mvsl_continue_in(frame, loop.head);
  loop.index = LLVMBuildPhi(frame->builder, frame->target->word, "");
  LLVMAddIncoming(loop.index, (LLVMValueRef[]){mvsl_word(frame->target, 0)}, &before, 1);
  loop.exit =
      mvsl_begin_if(frame, LLVMBuildICmp(frame->builder, LLVMIntSLT, loop.index, count, ""));
  return loop;
}

void mvsl_end_loop(MvslFrame *frame, MvslIndexLoop loop) {
  LLVMValueRef next = LLVMBuildNSWAdd(frame->builder, loop.index, mvsl_word(frame->target, 1), "");
  LLVMAddIncoming(loop.index, &next, (LLVMBasicBlockRef[]){LLVMGetInsertBlock(frame->builder)}, 1);
  LLVMBuildBr(frame->builder, loop.head);
  mvsl_continue_in(frame, loop.exit);
}

LLVMValueRef mvsl_word(const MvslTarget *target, int64_t value) {
  return LLVMConstInt(target->word, (uint64_t)value, true);
}

LLVMValueRef mvsl_is_zero(MvslFrame *frame, LLVMValueRef value) {
  return LLVMBuildIsNull(frame->builder, value, "");
}

LLVMValueRef mvsl_offset(MvslFrame *frame, LLVMValueRef pointer, int64_t bytes) {
  if (!bytes)
    return pointer;
  return LLVMBuildGEPWithNoWrapFlags(frame->builder, LLVMInt8TypeInContext(frame->target->context),
                                     pointer, (LLVMValueRef[]){mvsl_word(frame->target, bytes)}, 1,
                                     "", LLVMGEPFlagInBounds | LLVMGEPFlagNUW);
}

LLVMValueRef mvsl_stack_slot(MvslFrame *frame, int64_t bytes) {
  LLVMBasicBlockRef current = LLVMGetInsertBlock(frame->builder);
  LLVMPositionBuilderAtEnd(frame->builder, frame->slots);
  LLVMValueRef slot = LLVMBuildAlloca(
      frame->builder, LLVMArrayType2(frame->target->word, (uint64_t)bytes / MVSL_WORD_SIZE), "");
  LLVMPositionBuilderAtEnd(frame->builder, current);
  return slot;
}

LLVMValueRef mvsl_add_constant(MvslTarget *target, const char *name, LLVMValueRef value) {
  LLVMValueRef global = LLVMAddGlobal(target->module, LLVMTypeOf(value), name);
  LLVMSetInitializer(global, value);
  LLVMSetGlobalConstant(global, true);
  LLVMSetLinkage(global, LLVMPrivateLinkage);
  return global;
}

LLVMValueRef mvsl_text(MvslTarget *target, const char *text, size_t length) {
  void **slot = mvsl_map_slot_text(&target->arena, &target->texts, text, length);
  if (!*slot) {
    *slot = mvsl_add_constant(target, "text",
                              LLVMConstStringInContext2(target->context, text, length, false));
    LLVMSetUnnamedAddress(*slot, LLVMGlobalUnnamedAddr);
  }
  return *slot;
}

LLVMValueRef mvsl_call(MvslFrame *frame, LLVMValueRef function, int count,
                       LLVMValueRef *arguments) {
  LLVMValueRef call = LLVMBuildCall2(frame->builder, LLVMGlobalGetValueType(function), function,
                                     arguments, (unsigned)count, "");
  LLVMSetInstructionCallConv(call, LLVMGetFunctionCallConv(function));
  if (frame->is_wide)
    mvsl_add_attribute(call, LLVMAttributeFunctionIndex, "noinline", 0);
  return call;
}

// The condition, with a hint of what it nearly always is.
LLVMValueRef mvsl_hint(MvslFrame *frame, LLVMValueRef condition, bool usual) {
  MvslTarget *target = frame->target;
  unsigned id = LLVMLookupIntrinsicID("llvm.expect", strlen("llvm.expect"));
  return mvsl_call(frame, LLVMGetIntrinsicDeclaration(target->module, id, &target->bit, 1),
                   MVSL_ARGUMENTS(condition, LLVMConstInt(target->bit, usual, false)));
}

// Calls a function of runtime/buffer.c.
LLVMValueRef mvsl_call_runtime(MvslFrame *frame, const char *name, int count,
                               LLVMValueRef *arguments) {
  return mvsl_call(frame, LLVMGetNamedFunction(frame->target->module, name), count, arguments);
}

// Of the memory that the program can reach, the runtime reads only constant text. The exceptions
// are the buffers that an audit looks at, and the counters when a run ends.
void mvsl_describe_host(const MvslCodeOptions *options, LLVMValueRef function) {
  if (!options->counters && !options->audit)
    mvsl_add_attribute(function, LLVMAttributeFunctionIndex, "memory", MVSL_TOUCHES_OWN_STATE);
}

// Calls a function of runtime/abi.h.
LLVMValueRef mvsl_call_host(MvslFrame *frame, const char *name, LLVMTypeRef result, int count,
                            LLVMValueRef *arguments) {

  MvslTarget *target = frame->target;
  LLVMValueRef function = LLVMGetNamedFunction(target->module, name);
  if (!function) {
    LLVMTypeRef parameters[MOST_HOST_ARGUMENTS];
    for (int i = 0; i < count; i++)
      parameters[i] = LLVMTypeOf(arguments[i]);
    function = LLVMAddFunction(target->module, name,
                               LLVMFunctionType(result, parameters, (unsigned)count, false));
    mvsl_add_attribute(function, LLVMAttributeFunctionIndex, "nounwind", 0);
    mvsl_describe_host(target->options, function);
  }
  return mvsl_call(frame, function, count, arguments);
}

static LLVMValueRef call_with_site(MvslFrame *frame, const char *name, int count,
                                   LLVMValueRef *arguments) {
  MvslTarget *target = frame->target;
  LLVMValueRef all[MOST_HOST_ARGUMENTS] = {LLVMConstNull(target->pointer), mvsl_word(target, 0)};
  MlirStringRef file;
  MvslPosition position =
      frame->op.ptr ? mvsl_position(mlirOperationGetLocation(frame->op), &file) : (MvslPosition){0};
  if (position.line) {
    all[0] = mvsl_text(target, file.data, file.length);
    all[1] =
        mvsl_word(target, (int64_t)((uint64_t)position.line << 32 | (uint32_t)position.column));
  }
  for (int i = 0; i < count; i++)
    all[i + 2] = arguments[i];
  return mvsl_call_host(frame, name, target->nothing, count + 2, all);
}

// Calls a function that first takes the file and position of the current op.
void mvsl_call_at_site(MvslFrame *frame, const char *name, int count, LLVMValueRef *arguments) {
  call_with_site(frame, name, count, arguments);
}

void mvsl_fail_if(MvslFrame *frame, LLVMValueRef condition, const char *name, int count,
                  LLVMValueRef *arguments) {
  LLVMBasicBlockRef after = mvsl_begin_if(frame, condition);
  LLVMValueRef routine = LLVMGetCalledValue(call_with_site(frame, name, count, arguments));
  mvsl_add_attribute(routine, LLVMAttributeFunctionIndex, "noreturn", 0);
  mvsl_add_attribute(routine, LLVMAttributeFunctionIndex, "cold", 0);
  LLVMBuildUnreachable(frame->builder);
  mvsl_continue_in(frame, after);
}
