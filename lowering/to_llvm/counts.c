// The count of an array's elements, and the ops that read or change it.
#include "lowering/to_llvm/lowering.h"
#include "runtime/abi.h"

#include <string.h>

static MvslAddress count_address(MvslFrame *frame, LLVMValueRef buffer, const MvslLayout *element) {
  return (MvslAddress){.pointer = mvsl_offset(frame, buffer, offsetof(MvslBuffer, count)),
                       .tag = element->count_tag};
}

static LLVMValueRef load_count(MvslFrame *frame, MvslAddress address, const MvslLayout *element) {
  MvslTarget *target = frame->target;
  LLVMValueRef count = mvsl_load_word(frame, address, target->word);
  LLVMMetadataRef range[] = {
      LLVMValueAsMetadata(mvsl_word(target, 0)),
      LLVMValueAsMetadata(mvsl_word(target, element->size ? (int64_t)1 << 56 : INT64_MIN))};
  LLVMSetMetadata(
      count, LLVMGetMDKindIDInContext(target->context, "range", strlen("range")),
      LLVMMetadataAsValue(target->context, LLVMMDNodeInContext2(target->context, range, 2)));
  return count;
}

LLVMValueRef mvsl_count_of(MvslFrame *frame, LLVMValueRef buffer, const MvslLayout *element) {
  return load_count(frame, count_address(frame, buffer, element), element);
}

void mvsl_set_count(MvslFrame *frame, LLVMValueRef buffer, const MvslLayout *element,
                    LLVMValueRef count) {
  mvsl_store_word(frame, count_address(frame, buffer, element), count);
}

// The array that an op works on, with what LLVM is told of its memory.
typedef struct Array {
  const MvslAccess *access;
  const MvslLayout *element;
  LLVMValueRef buffer;
  MvslAddress count;
} Array;

static Array array_of(MvslFrame *frame, const MvslNode *node, int operand) {
  MlirValue source = mvsl_operand(node->op, operand);
  Array array = {.access = mvsl_access_at(node, operand),
                 .element = mvsl_layout_of(frame, source)->element,
                 .buffer = mvsl_value_of(frame, source)};
  array.count = mvsl_in_buffer_of(frame, array.access->path,
                                  count_address(frame, array.buffer, array.element));
  return array;
}

static MvslAddress element_of(MvslFrame *frame, Array array, LLVMValueRef index) {
  MvslAddress address = mvsl_element_address(frame, array.buffer, array.element, index);
  address.family = array.element->is_trivial ? array.count.family : NULL;
  return address;
}

LLVMValueRef mvsl_emit_count(MvslFrame *frame, const MvslNode *node) {
  Array array = array_of(frame, node, 0);
  LLVMValueRef invariant = mvsl_invariant_count(frame, array.access->path);
  return invariant ? invariant : load_count(frame, array.count, array.element);
}

void mvsl_emit_check_index(MvslFrame *frame, const MvslNode *node) {
  if (frame->target->options->unchecked)
    return;
  bool has_array = node->kind == MVSL_OP_CHECK_INDEX;
  LLVMValueRef count =
      has_array ? mvsl_emit_count(frame, node) : mvsl_value_of(frame, mvsl_operand(node->op, 1));
  LLVMValueRef index = mvsl_value_of(frame, mvsl_operand(node->op, has_array));
  mvsl_fail_if(frame, LLVMBuildICmp(frame->builder, LLVMIntUGE, index, count, ""),
               "mvsl_rt_fail_index", MVSL_ARGUMENTS(index, count));
}

static void make_room_for_one(MvslFrame *frame, const MvslNode *append, Array array,
                              LLVMValueRef count) {
  LLVMValueRef size = mvsl_word(frame->target, array.element->size);
  LLVMValueRef has_room =
      mvsl_call_runtime(frame, "mvsl_has_room", MVSL_ARGUMENTS(array.buffer, count, size));
  LLVMValueRef is_full = LLVMBuildNot(frame->builder, has_room, "");
  if (mvsl_has_attribute(append->op, "fits")) {
    mvsl_fail_if(frame, is_full, "mvsl_rt_audit_full", 0, NULL);
    return;
  }
  MvslAddress address = mvsl_address_of(frame, mvsl_operand(append->op, 1));
  LLVMBasicBlockRef after = mvsl_begin_if(frame, mvsl_hint(frame, is_full, false));
  LLVMValueRef arguments[] = {array.buffer, count, mvsl_word(frame->target, 1), size};
  LLVMValueRef larger = mvsl_call_runtime(frame, "mvsl_grow", MVSL_COUNT(arguments), arguments);
  mvsl_store_word(frame, address, larger);
  mvsl_continue_in(frame, after);
}

LLVMValueRef mvsl_emit_append(MvslFrame *frame, const MvslNode *node) {
  Array array = array_of(frame, node, 1);
  LLVMValueRef count = load_count(frame, array.count, array.element);
  if (!array.element->size) // no buffer is ever too small for these, but the count can be
    mvsl_call_runtime(frame, "mvsl_check_count", 1, &count);
  if (!mvsl_has_attribute(node->op, "fits") || frame->target->options->audit) {
    make_room_for_one(frame, node, array, count);
    array = array_of(frame, node, 1);
  }
  mvsl_count_filled(frame, array.element, mvsl_word(frame->target, 1));
  mvsl_store(frame, element_of(frame, array, count),
             mvsl_value_of(frame, mvsl_operand(node->op, 0)), array.element);
  count = LLVMBuildAdd(frame->builder, count, mvsl_word(frame->target, 1), "");
  mvsl_store_word(frame, array.count, count);
  return count;
}

// Where there is room, the element is stored in any case. If it is not counted, no holder of the
// buffer can tell, so that need not be unique.
void mvsl_emit_append_if(MvslFrame *frame, const MvslNode *node, LLVMValueRef condition) {
  Array array = array_of(frame, node, 1);
  LLVMValueRef count = load_count(frame, array.count, array.element);
  LLVMValueRef size = mvsl_word(frame->target, array.element->size);
  LLVMValueRef has_room =
      mvsl_call_runtime(frame, "mvsl_has_room", MVSL_ARGUMENTS(array.buffer, count, size));
  LLVMBasicBlockRef after = mvsl_new_block(frame);
  LLVMBasicBlockRef is_full = mvsl_begin_if(frame, mvsl_hint(frame, has_room, true));
  LLVMValueRef added = LLVMBuildZExt(frame->builder, condition, frame->target->word, "");
  mvsl_count_filled(frame, array.element, added);
  mvsl_store(frame, element_of(frame, array, count),
             mvsl_value_of(frame, mvsl_operand(node->op, 0)), array.element);
  mvsl_store_word(frame, array.count, LLVMBuildAdd(frame->builder, count, added, ""));
  LLVMBuildBr(frame->builder, after);
  mvsl_continue_in(frame, is_full);
  LLVMBasicBlockRef skipped = mvsl_begin_if(frame, condition);
  mvsl_emit_append(frame, node);
  mvsl_continue_in(frame, skipped);
  mvsl_continue_in(frame, after);
  mvsl_forget_addresses(frame);
}

LLVMValueRef mvsl_emit_reserve(MvslFrame *frame, MlirOperation op) {
  const MvslLayout *layout = mvsl_layout_of(frame, mvsl_operand(op, 1));
  MvslAddress address = mvsl_address_of(frame, mvsl_operand(op, 1));
  LLVMValueRef buffer = mvsl_view(frame, address, layout);
  LLVMValueRef count = mvsl_count_of(frame, buffer, layout->element);
  LLVMValueRef size = mvsl_word(frame->target, layout->element->size);
  LLVMValueRef arguments[] = {buffer, count, mvsl_value_of(frame, mvsl_operand(op, 0)), size};
  bool trims = mvsl_has_attribute(op, "trims");
  LLVMBasicBlockRef after = mvsl_begin_if(
      frame, mvsl_call_runtime(frame, trims ? "mvsl_has_excess" : "mvsl_lacks_room", 4, arguments));
  if (trims) {
    LLVMValueRef needed = LLVMBuildOr(frame->builder, count, arguments[2], "");
    LLVMBasicBlockRef otherwise = mvsl_begin_if(frame, mvsl_is_zero(frame, needed));
    mvsl_call_runtime(frame, "mvsl_free", 1, &buffer);
    mvsl_store_word(frame, address, frame->target->empty_buffer);
    LLVMBuildBr(frame->builder, after);
    mvsl_continue_in(frame, otherwise);
  }
  buffer = mvsl_call_runtime(frame, trims ? "mvsl_trim" : "mvsl_enlarge", 4, arguments);
  mvsl_set_count(frame, buffer, layout->element, count);
  mvsl_store_word(frame, address, buffer);
  mvsl_continue_in(frame, after);
  buffer = mvsl_view(frame, address, layout);
  return mvsl_call_runtime(frame, "mvsl_room", MVSL_ARGUMENTS(buffer, count, size));
}

LLVMValueRef mvsl_emit_pop(MvslFrame *frame, const MvslNode *node) {
  Array array = array_of(frame, node, 0);
  LLVMValueRef count = load_count(frame, array.count, array.element);
  mvsl_fail_if(frame, mvsl_is_zero(frame, count), "mvsl_rt_fail_pop", 0, NULL);
  count = LLVMBuildNUWSub(frame->builder, count, mvsl_word(frame->target, 1), "");
  mvsl_store_word(frame, array.count, count);
  return mvsl_load(frame, element_of(frame, array, count), array.element);
}
