// The calling convention. A number or an array is one argument. A small struct, closure or Any is
// exploded into its words, and a large one goes by pointer. An inout is a pointer that nothing
// aliases. A closure's code is a thunk, which takes the environment's buffer last.
//
// A large result is returned through a pointer that is passed first. A `fun` that is called by name
// needs no thunk. A function that may be handed a dead box takes it, or null, last.
#include "lowering/to_llvm/lowering.h"
#include "runtime/abi.h"

static bool is_exploded(const MvslLayout *layout) {
  return !layout->scalar && layout->word_count <= MVSL_MOST_WORDS_IN_REGISTERS;
}

static bool is_by_pointer(const MvslLayout *layout) {
  return layout && !layout->scalar && !is_exploded(layout);
}

// Null if the function gives nothing.
static MvslLayout *result_layout(MvslTarget *target, MlirType signature) {
  if (!mlirFunctionTypeGetNumResults(signature))
    return NULL;
  return mvsl_layout(&target->layouts, mlirFunctionTypeGetResult(signature, 0));
}

static LLVMTypeRef result_type(const MvslTarget *target, const MvslLayout *layout) {
  if (!layout || is_by_pointer(layout))
    return target->nothing;
  if (layout->scalar)
    return layout->scalar;
  LLVMTypeRef words[MVSL_MOST_WORDS_IN_REGISTERS];
  for (int i = 0; i < layout->word_count; i++)
    words[i] = layout->words[i].type;
  return LLVMStructTypeInContext(target->context, words, (unsigned)layout->word_count, false);
}

// One LLVM parameter.
typedef struct Slot {
  LLVMTypeRef type;
  const MvslLayout *pointee; // if it is the only way to reach that memory
  bool is_read_only;
  // LLVM takes `dereferenceable` to last for the whole call, which is true of these alone. It may
  // then load a count ahead of the branch that needs it, and so before a loop.
  bool is_borrowed_buffer;
} Slot;

// `conventions` is null for a thunk, which owns nothing. The buffer that may come last is a thunk's
// environment, or a dead box.
static LLVMValueRef declare(MvslTarget *target, const char *name, MlirType signature,
                            const MvslConvention *conventions, bool takes_buffer) {
  MVSL_VECTOR(Slot) slots = {0};
  const MvslLayout *result = result_layout(target, signature);
  if (is_by_pointer(result))
    MVSL_PUSH(&target->arena, slots, (Slot){.type = target->pointer, .pointee = result});
  for (intptr_t i = 0; i < mlirFunctionTypeGetNumInputs(signature); i++) {
    MlirType type = mlirFunctionTypeGetInput(signature, i);
    const MvslLayout *layout = mvsl_layout(&target->layouts, type);
    if (mvsl_is_place_type(type) || is_by_pointer(layout))
      MVSL_PUSH(&target->arena, slots,
                (Slot){.type = target->pointer,
                       .pointee = layout,
                       .is_read_only = !mvsl_is_place_type(type)});
    else
      for (int at = 0; at < layout->word_count; at++)
        MVSL_PUSH(&target->arena, slots,
                  (Slot){.type = layout->words[at].type,
                         .is_borrowed_buffer = layout->words[at].is_buffer &&
                                               (!conventions || conventions[i] == MVSL_BORROWED)});
  }
  if (takes_buffer)
    MVSL_PUSH(&target->arena, slots, (Slot){.type = target->pointer});

  LLVMTypeRef *types = MVSL_NEW_ARRAY(&target->arena, LLVMTypeRef, slots.count);
  MVSL_EACH (slot, slots) {
    types[slot_at] = slot.type;
  }
  LLVMValueRef function =
      mvsl_add_function(target, name, result_type(target, result), slots.count, types);
  LLVMSetFunctionCallConv(function, LLVMFastCallConv);
  MVSL_EACH (slot, slots) {
    LLVMAttributeIndex index = (unsigned)slot_at + 1;
    if (slot.is_borrowed_buffer) {
      mvsl_add_attribute(function, index, "align", MVSL_WORD_SIZE);
      mvsl_add_attribute(function, index, "dereferenceable", sizeof(MvslBuffer));
    }
    if (!slot.pointee || !slot.pointee->size)
      continue;
    mvsl_add_attribute(function, index, "noalias", 0);
    mvsl_add_attribute(function, index, "align", MVSL_WORD_SIZE);
    mvsl_add_attribute(function, index, "dereferenceable", (uint64_t)slot.pointee->size);
    if (slot.is_read_only)
      mvsl_add_attribute(function, index, "readonly", 0);
  }
  return function;
}

// The prefix keeps the user's names apart from those of the C library.
static const char *symbol(MvslTarget *target, const char *prefix, const MvslFunction *function) {
  MlirStringRef name = function ? mlirStringAttrGetValue(function->name) : mvsl_string("empty");
  return mvsl_format(&target->arena, "%s.%.*s", prefix, (int)name.length, name.data);
}

LLVMValueRef mvsl_declare_function(MvslTarget *target, const MvslFunction *function) {
  LLVMValueRef lowered = mvsl_map_get(&target->functions, function);
  if (lowered)
    return lowered;
  lowered = declare(target, symbol(target, "mvs", function), mvsl_function_type(function),
                    function->conventions, mvsl_receives_box(target, function));
  if (mvsl_has_attribute(function->op, MVSL_NOINLINE))
    mvsl_add_attribute(lowered, LLVMAttributeFunctionIndex, "noinline", 0);
  mvsl_map_put(&target->arena, &target->functions, function, lowered);
  return lowered;
}

// Gives the value of each parameter, the address for a place, and room for one more.
static LLVMValueRef *receive(MvslFrame *frame, MlirType signature) {
  intptr_t count = mlirFunctionTypeGetNumInputs(signature);
  LLVMValueRef *values = MVSL_NEW_ARRAY(&frame->arena, LLVMValueRef, count + 1);
  unsigned next = 0;
  if (is_by_pointer(result_layout(frame->target, signature)))
    frame->result = LLVMGetParam(frame->function, next++);
  for (intptr_t i = 0; i < count; i++) {
    MlirType type = mlirFunctionTypeGetInput(signature, i);
    const MvslLayout *layout = mvsl_layout(&frame->target->layouts, type);
    if (mvsl_is_place_type(type) || !is_exploded(layout)) {
      values[i] = LLVMGetParam(frame->function, next++);
      continue;
    }
    values[i] = mvsl_stack_slot(frame, layout->size);
    for (int at = 0; at < layout->word_count; at++)
      mvsl_store_word(frame, mvsl_word_address(frame, values[i], layout, at),
                      LLVMGetParam(frame->function, next++));
  }
  return values;
}

void mvsl_receive_parameters(MvslFrame *frame, const MvslFunction *function) {
  LLVMValueRef *values = receive(frame, mvsl_function_type(function));
  for (int i = 0; i < function->parameter_count; i++)
    mvsl_define(frame, mvsl_parameter(function, i), values[i]);
}

static LLVMValueRef word_of(MvslFrame *frame, LLVMValueRef value, const MvslLayout *layout,
                            int at) {
  return mvsl_load_word(frame, mvsl_word_address(frame, value, layout, at), layout->words[at].type);
}

// `layout` is null for no value.
void mvsl_emit_return(MvslFrame *frame, LLVMValueRef value, const MvslLayout *layout) {
  if (is_by_pointer(layout))
    mvsl_store(frame, (MvslAddress){.pointer = frame->result}, value, layout);
  if (!layout || is_by_pointer(layout)) {
    LLVMBuildRetVoid(frame->builder);
    return;
  }
  LLVMValueRef result = layout->scalar ? value : LLVMGetPoison(result_type(frame->target, layout));
  for (int at = 0; !layout->scalar && at < layout->word_count; at++)
    result = LLVMBuildInsertValue(frame->builder, result, word_of(frame, value, layout, at),
                                  (unsigned)at, "");
  LLVMBuildRet(frame->builder, result);
}

// `buffer` is null unless `callee` takes one last.
static LLVMValueRef invoke(MvslFrame *frame, LLVMValueRef callee, MlirType signature,
                           const LLVMValueRef *arguments, LLVMValueRef buffer) {
  MvslTarget *target = frame->target;
  const MvslLayout *result = result_layout(target, signature);
  LLVMValueRef memory = result && !result->scalar ? mvsl_stack_slot(frame, result->size) : NULL;
  MVSL_VECTOR(LLVMValueRef) passed = {0};
  if (is_by_pointer(result))
    MVSL_PUSH(&frame->arena, passed, memory);
  for (intptr_t i = 0; i < mlirFunctionTypeGetNumInputs(signature); i++) {
    MlirType type = mlirFunctionTypeGetInput(signature, i);
    const MvslLayout *layout = mvsl_layout(&target->layouts, type);
    if (mvsl_is_place_type(type) || !is_exploded(layout))
      MVSL_PUSH(&frame->arena, passed, arguments[i]);
    else
      for (int at = 0; at < layout->word_count; at++)
        MVSL_PUSH(&frame->arena, passed, word_of(frame, arguments[i], layout, at));
  }
  if (buffer)
    MVSL_PUSH(&frame->arena, passed, buffer);

  LLVMTypeRef *types = MVSL_NEW_ARRAY(&frame->arena, LLVMTypeRef, passed.count);
  MVSL_EACH (value, passed) {
    types[value_at] = LLVMTypeOf(value);
  }
  LLVMTypeRef type =
      LLVMFunctionType(result_type(target, result), types, (unsigned)passed.count, false);
  LLVMValueRef call =
      LLVMBuildCall2(frame->builder, type, callee, passed.items, (unsigned)passed.count, "");
  LLVMSetInstructionCallConv(call, LLVMFastCallConv);
  if (frame->op.ptr && mvsl_map_get(&target->kept_calls, frame->op.ptr))
    mvsl_add_attribute(call, LLVMAttributeFunctionIndex, "noinline", 0);
  for (int at = 0; memory && is_exploded(result) && at < result->word_count; at++)
    mvsl_store_word(frame, mvsl_word_address(frame, memory, result, at),
                    LLVMBuildExtractValue(frame->builder, call, (unsigned)at, ""));
  return memory ? memory : call;
}

LLVMValueRef mvsl_call_function(MvslFrame *frame, const MvslFunction *callee,
                                const LLVMValueRef *arguments) {
  return invoke(frame, mvsl_declare_function(frame->target, callee), mvsl_function_type(callee),
                arguments, NULL);
}

static LLVMValueRef *lower_operands(MvslFrame *frame, MlirOperation op) {
  LLVMValueRef *values = MVSL_NEW_ARRAY(&frame->arena, LLVMValueRef, mvsl_operand_count(op));
  for (int i = 0; i < mvsl_operand_count(op); i++) {
    MlirValue operand = mvsl_operand(op, i);
    values[i] = mvsl_is_place_type(mlirValueGetType(operand))
                    ? mvsl_address_of(frame, operand).pointer
                    : mvsl_value_of(frame, operand);
  }
  return values;
}

LLVMValueRef mvsl_emit_call(MvslFrame *frame, const MvslNode *node) {
  LLVMValueRef *arguments = lower_operands(frame, node->op);
  return invoke(frame, mvsl_declare_function(frame->target, node->callee),
                mvsl_function_type(node->callee), arguments, mvsl_hand_over_box(frame, node));
}

LLVMValueRef mvsl_emit_apply(MvslFrame *frame, MlirOperation op) {
  LLVMValueRef *operands = lower_operands(frame, op);
  const MvslLayout *layout = mvsl_layout_of(frame, mvsl_operand(op, 0));
  LLVMValueRef code = mvsl_part_of(frame, operands[0], layout, MVSL_CLOSURE_CODE);
  return invoke(frame, code, mvsl_inner_type(layout->type), operands + 1,
                mvsl_part_of(frame, operands[0], layout, MVSL_CLOSURE_ENVIRONMENT));
}

static void forward(MvslFrame *frame, const MvslFunction *code, MlirType signature) {
  MvslTarget *target = frame->target;
  LLVMValueRef *arguments = receive(frame, signature);
  intptr_t count = mlirFunctionTypeGetNumInputs(signature);
  if (code->parameter_count > count) {
    const MvslLayout *held = mvsl_layout_of(frame, mvsl_parameter(code, (int)count));
    MvslAddress address =
        mvsl_element_address(frame, LLVMGetLastParam(frame->function), held, mvsl_word(target, 0));
    arguments[count] = mvsl_view(frame, address, held);
  }
  mvsl_emit_return(frame, mvsl_call_function(frame, code, arguments),
                   result_layout(target, signature));
}

// With no `code`, the thunk is that of a placeholder, and fails.
LLVMValueRef mvsl_thunk(MvslTarget *target, const MvslFunction *code, MlirType signature) {
  void **slot = mvsl_map_slot_pair(&target->arena, &target->thunks, signature.ptr, (uintptr_t)code);
  if (*slot)
    return *slot;
  LLVMValueRef thunk = *slot =
      declare(target, symbol(target, "thunk", code), signature, NULL, true);
  MvslFrame frame = mvsl_open_frame(target, thunk);
  if (code) {
    forward(&frame, code, signature);
  } else {
    mvsl_call_host(&frame, "mvsl_rt_fail_placeholder", target->nothing, 0, NULL);
    LLVMBuildUnreachable(frame.builder);
  }
  mvsl_close_frame(&frame);
  return thunk;
}
