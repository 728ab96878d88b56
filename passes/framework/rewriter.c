#include "passes/framework/rewriter.h"

#include "dialect/report.h"

void mvsl_each_body(MvslRewriter *rewriter, void (*visit)(MvslRewriter *, MvslBody *)) {
  MVSL_EACH (function, rewriter->module->functions) {
    if (function->op.ptr)
      visit(rewriter, mvsl_body(function));
  }
}

void mvsl_changed(MvslRewriter *rewriter, MvslFunction *function) {
  function->is_changed = true;
  if (mvsl_set_add(&rewriter->arena, &rewriter->is_stale, function))
    MVSL_PUSH(&rewriter->arena, rewriter->stale, function);
}

void mvsl_mark(MvslRewriter *rewriter, const MvslNode *node, const char *attribute) {
  mvsl_set_attribute(node->op, attribute, mlirUnitAttrGet(rewriter->module->context));
  node->region->body->function->is_changed = true;
}

bool mvsl_mark_module(MvslRewriter *rewriter, const char *attribute) {
  if (mvsl_has_attribute(rewriter->module->op, attribute))
    return false;
  mvsl_set_attribute(rewriter->module->op, attribute, mlirUnitAttrGet(rewriter->module->context));
  return true;
}

static void queue_erasure(MvslRewriter *rewriter, MlirOperation op) {
  if (mvsl_set_add(&rewriter->arena, &rewriter->is_erased, op.ptr))
    MVSL_PUSH(&rewriter->arena, rewriter->erased, op);
}

void mvsl_erase_op(MvslRewriter *rewriter, MvslFunction *function, MlirOperation op) {
  mvsl_changed(rewriter, function);
  queue_erasure(rewriter, op);
}

void mvsl_erase(MvslRewriter *rewriter, MvslNode *node) {
  node->is_erased = true;
  mvsl_erase_op(rewriter, node->region->body->function, node->op);
}

static void hand_over(MvslNode *node, MlirValue value) {
  MlirValue result = mvsl_result(node->op);
  mlirValueReplaceAllUsesOfWith(result, value);
  mvsl_rename_value(node->region->body, result, value);
}

void mvsl_replace(MvslRewriter *rewriter, MvslNode *node, MlirValue value) {
  hand_over(node, value);
  mvsl_erase(rewriter, node);
}

void mvsl_become(MvslRewriter *rewriter, MvslNode *node, MvslOpKind kind, MlirValue source) {
  MvslBuilder builder = mvsl_before(node->op);
  MlirOperation op;
  if (mlirOperationGetNumResults(node->op)) {
    MlirValue result =
        mvsl_build_transfer(&builder, kind, source, mvsl_attribute(node->op, "name"));
    hand_over(node, result);
    op = mvsl_definition(result);
    if (kind != MVSL_OP_BORROW && mvsl_has_attribute(node->op, MVSL_NAME))
      mvsl_set_attribute(op, MVSL_NAME, mvsl_attribute(node->op, MVSL_NAME));
  } else {
    op = MVSL_BUILD(&builder, kind, source);
  }
  mvsl_erase_op(rewriter, node->region->body->function, node->op);
  node->op = op;
  node->kind = kind;
}

static void erase_if_unused(MvslRewriter *rewriter, MlirValue value) {
  MlirOperation definition = mvsl_is_unused(value) ? mvsl_definition(value) : MVSL_NO_OP;
  if (definition.ptr && mvsl_is_removable(definition))
    queue_erasure(rewriter, definition);
}

void mvsl_set_operand(MvslRewriter *rewriter, MvslNode *node, int operand, MlirValue value) {
  MVSL_PUSH(&rewriter->arena, rewriter->replaced, mvsl_operand(node->op, operand));
  mlirOperationSetOperand(node->op, operand, value);
  mvsl_changed(rewriter, node->region->body->function);
}

// Takes the op out of the IR, and queues the erasure of what that leaves without a use.
static void detach(MvslRewriter *rewriter, MlirOperation op) {
  int count = mvsl_operand_count(op);
  MlirValue *operands = MVSL_NEW_ARRAY(&rewriter->arena, MlirValue, count);
  for (int i = 0; i < count; i++)
    operands[i] = mvsl_operand(op, i);
  mlirOperationSetOperands(op, 0, operands);
  mlirOperationRemoveFromParent(op);
  for (int i = 0; i < count; i++)
    erase_if_unused(rewriter, operands[i]);
  // What still uses it is a projection or the like that nothing needs.
  for (intptr_t i = 0; i < mlirOperationGetNumResults(op); i++)
    for (MlirOpOperand use = mlirValueGetFirstUse(mlirOperationGetResult(op, i)); use.ptr;
         use = mlirOpOperandGetNextUse(use))
      if (mvsl_is_removable(mlirOpOperandGetOwner(use)))
        queue_erasure(rewriter, mlirOpOperandGetOwner(use));
}

void mvsl_commit(MvslRewriter *rewriter) {
  MVSL_EACH (function, rewriter->stale) {
    mvsl_forget_body(function);
  }
  MVSL_EACH (value, rewriter->replaced) {
    erase_if_unused(rewriter, value);
  }
  MVSL_EACH (op, rewriter->erased) {
    detach(rewriter, op);
  }
  // Ops with regions go first: the ops inside them may still use the results of the others.
  MVSL_EACH (op, rewriter->erased) {
    if (mlirOperationGetNumRegions(op)) {
      mlirOperationDestroy(op);
      rewriter->erased.items[op_at] = MVSL_NO_OP;
    }
  }
  MVSL_EACH (op, rewriter->erased) {
    if (op.ptr)
      mlirOperationDestroy(op);
  }
  rewriter->erased.count = rewriter->replaced.count = rewriter->stale.count = 0;
  rewriter->is_erased = rewriter->is_stale = (MvslMap){0};
}

void mvsl_count(MvslRewriter *rewriter, int statistic) { rewriter->statistics[statistic]++; }

void mvsl_remark(MvslRewriter *rewriter, const MvslNode *node, const char *outcome,
                 MvslReason reason) {
  if (!mvsl_wants_reasons(rewriter))
    return;
  MvslArena arena = {0};
  MlirLocation where = mlirOperationGetLocation(node->op);
  const MvslObserver *observer = rewriter->observer;
  const char *text = mvsl_reason_text(&arena, reason);
  if (observer->on_remark)
    observer->on_remark(observer->state, rewriter->pass, node->op, outcome, text);
  if (observer->remarks)
    mvsl_emit(false, where, mvsl_format(&arena, "%s: %s: %s", rewriter->pass->name, outcome, text),
              where, NULL);
  mvsl_arena_release(&arena);
}
