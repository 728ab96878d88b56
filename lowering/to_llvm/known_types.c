// The types that an Any can hold: Int, and those that the program boxes. Where they are few, its
// witness is compared with theirs, in place of a load from it and a call through it. LLVM then
// carries what one test has shown to the next.
#include "dialect/build.h"
#include "lowering/to_llvm/lowering.h"

enum { MOST_TESTS = 3 };

static void add_type(MvslTarget *target, MvslMap *seen, MlirType type) {
  MvslLayout *held = mvsl_layout(&target->layouts, type);
  if (!mvsl_set_add(&target->arena, seen, held))
    return;
  bool has_buffer = held->element || mvsl_is_boxed(target, held);
  MVSL_PUSH(&target->arena, *(has_buffer ? &target->with_buffer : &target->without_buffer), held);
}

void mvsl_list_held_types(MvslTarget *target) {
  MvslMap seen = {0};
  add_type(target, &seen, mvsl_int_type(target->source->context));
  MVSL_EACH (function, target->source->functions) {
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      if (node->kind == MVSL_OP_BOX)
        add_type(target, &seen, mlirValueGetType(mvsl_operand(node->op, 0)));
    }
  }
}

static LLVMValueRef is_of_type(MvslFrame *frame, LLVMValueRef witness, MvslLayout *held) {
  return LLVMBuildICmp(frame->builder, LLVMIntEQ, witness, mvsl_any_witness(frame->target, held),
                       "");
}

LLVMValueRef mvsl_test_for_buffer(MvslFrame *frame, LLVMValueRef witness) {
  const MvslTarget *target = frame->target;
  bool lists_others = target->with_buffer.count > target->without_buffer.count;
  const MvslLayoutList *types = lists_others ? &target->without_buffer : &target->with_buffer;
  if (!target->without_buffer.count || types->count > MOST_TESTS)
    return NULL;
  LLVMValueRef is_listed = LLVMConstNull(target->bit);
  MVSL_EACH (held, *types)
    is_listed = LLVMBuildOr(frame->builder, is_listed, is_of_type(frame, witness, held), "");
  return lists_others ? LLVMBuildNot(frame->builder, is_listed, "") : is_listed;
}

static LLVMValueRef equal_payloads(MvslFrame *frame, LLVMValueRef left, LLVMValueRef right,
                                   const MvslLayout *any, MvslLayout *held) {
  if (!held->size)
    return LLVMConstAllOnes(frame->target->bit);
  LLVMValueRef first =
      mvsl_view(frame, mvsl_word_address(frame, left, any, MVSL_ANY_PAYLOAD), held);
  LLVMValueRef second =
      mvsl_view(frame, mvsl_word_address(frame, right, any, MVSL_ANY_PAYLOAD), held);
  return mvsl_equal_values(frame, first, second, held);
}

typedef struct Answers {
  LLVMValueRef phi;
  LLVMBasicBlockRef block;
} Answers;

static void answer(MvslFrame *frame, Answers answers, LLVMValueRef value) {
  LLVMAddIncoming(answers.phi, &value, (LLVMBasicBlockRef[]){LLVMGetInsertBlock(frame->builder)},
                  1);
  LLVMBuildBr(frame->builder, answers.block);
}

// The routine gets snapshots, so that the operands themselves can stay in registers.
LLVMValueRef mvsl_equal_anys(MvslFrame *frame, LLVMValueRef left, LLVMValueRef right,
                             MvslLayout *any) {
  const MvslTarget *target = frame->target;
  if (!target->without_buffer.count)
    return mvsl_equal_values(frame, left, right, any);
  LLVMBasicBlockRef here = LLVMGetInsertBlock(frame->builder);
  Answers answers = {.block = mvsl_new_block(frame)};
  LLVMPositionBuilderAtEnd(frame->builder, answers.block);
  answers.phi = LLVMBuildPhi(frame->builder, target->bit, "");
  LLVMPositionBuilderAtEnd(frame->builder, here);

  LLVMValueRef other = mvsl_part_of(frame, left, any, MVSL_ANY_WITNESS);
  LLVMValueRef witness = mvsl_part_of(frame, right, any, MVSL_ANY_WITNESS);
  LLVMBasicBlockRef next =
      mvsl_begin_if(frame, LLVMBuildICmp(frame->builder, LLVMIntNE, other, witness, ""));
  answer(frame, answers, LLVMConstNull(target->bit));
  mvsl_continue_in(frame, next);
  for (int i = 0; i < target->without_buffer.count && i < MOST_TESTS; i++) {
    MvslLayout *held = target->without_buffer.items[i];
    next = mvsl_begin_if(frame, is_of_type(frame, witness, held));
    answer(frame, answers, equal_payloads(frame, left, right, any, held));
    mvsl_continue_in(frame, next);
  }
  left = mvsl_snapshot(frame, left, any);
  answer(frame, answers, mvsl_equal_values(frame, left, mvsl_snapshot(frame, right, any), any));
  mvsl_continue_in(frame, answers.block);
  return answers.phi;
}
