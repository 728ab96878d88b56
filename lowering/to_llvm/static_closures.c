// The environments of closures whose captures are constants, as immortal buffers.
#include "lowering/to_llvm/lowering.h"
#include "passes/analysis/spellings.h"

static LLVMValueRef constant_of(MvslFrame *frame, const MvslNode *user, int operand) {
  const MvslNode *node = mvsl_node_of(user->region->body, mvsl_operand(user->op, operand));
  return mvsl_map_get(&frame->spelled_out, frame->constants[node->position]);
}

static LLVMValueRef tuple(const MvslFrame *frame, int count, LLVMValueRef *parts) {
  return LLVMConstStructInContext(frame->target->context, parts, (unsigned)count, false);
}

static LLVMValueRef spell_closure(MvslFrame *frame, const MvslNode *node) {
  MvslTarget *target = frame->target;
  LLVMValueRef environment = target->empty_buffer, zero = mvsl_word(target, 0);
  if (mvsl_operand_count(node->op))
    environment = mvsl_add_constant(target, "environment",
                                    tuple(frame, MVSL_ARGUMENTS(zero, mvsl_word(target, 1), zero,
                                                                constant_of(frame, node, 0))));
  MlirType signature = mvsl_inner_type(mlirValueGetType(mvsl_result(node->op)));
  return tuple(frame, MVSL_ARGUMENTS(mvsl_thunk(target, node->callee, signature), environment,
                                     mvsl_closure_witness(target, node)));
}

static LLVMValueRef spell(MvslFrame *frame, const MvslNode *node) {
  if (node->kind == MVSL_OP_CONSTANT)
    return mvsl_constant(frame->target, mvsl_attribute(node->op, "value"));
  if (node->kind == MVSL_OP_STATIC)
    return mvsl_emit_static(frame, node->op);
  if (node->kind == MVSL_OP_CLOSURE)
    return spell_closure(frame, node);
  int count = mvsl_operand_count(node->op);
  LLVMValueRef *fields = MVSL_NEW_ARRAY(&frame->arena, LLVMValueRef, count);
  for (int i = 0; i < count; i++)
    fields[i] = constant_of(frame, node, i);
  return tuple(frame, count, fields);
}

// Operands come first, so one sweep spells out all the constants of the function.
LLVMValueRef mvsl_static_environment(MvslFrame *frame, const MvslNode *closure) {
  if (!mvsl_is_marked(frame->target, MVSL_STATIC_CLOSURES))
    return NULL;
  if (!frame->constants) {
    frame->constants = mvsl_find_spellings(&frame->arena, closure->region->body);
    MVSL_EACH (node, closure->region->body->nodes) {
      if (frame->constants[node_at] == node)
        mvsl_map_put(&frame->arena, &frame->spelled_out, node, spell(frame, node));
    }
  }
  LLVMValueRef constant = mvsl_map_get(&frame->spelled_out, closure);
  return constant ? LLVMGetAggregateElement(constant, MVSL_CLOSURE_ENVIRONMENT) : NULL;
}
