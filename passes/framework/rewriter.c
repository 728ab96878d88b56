#include "passes/framework/rewriter.h"

#include "dialect/arguments.h"
#include "dialect/report.h"
#include "passes/framework/erasures.h"

void mvsl_each_body(MvslRewriter *rewriter, void (*visit)(MvslRewriter *, MvslBody *)) {
  MVSL_CHECK(rewriter);
  MVSL_REQUIRE(visit, "`visit` is null");
  MVSL_EACH (function, rewriter->module->functions) {
    if (function->op.ptr)
      visit(rewriter, mvsl_body(function));
  }
}

void mvsl_changed(MvslRewriter *rewriter, MvslFunction *function) {
  MVSL_CHECK(rewriter, function);
  function->is_changed = true;
  if (mvsl_set_add(&rewriter->arena, &rewriter->is_stale, function))
    MVSL_PUSH(&rewriter->arena, rewriter->stale, function);
}

void mvsl_mark(MvslRewriter *rewriter, const MvslNode *node, const char *attribute) {
  MVSL_CHECK(rewriter, node, attribute);
  mvsl_set_attribute(node->op, attribute, mlirUnitAttrGet(rewriter->module->context));
  node->region->body->function->is_changed = true;
}

bool mvsl_mark_module(MvslRewriter *rewriter, const char *attribute) {
  MVSL_CHECK(rewriter, attribute);
  if (mvsl_has_attribute(rewriter->module->op, attribute))
    return false;
  mvsl_set_attribute(rewriter->module->op, attribute, mlirUnitAttrGet(rewriter->module->context));
  return true;
}

void mvsl_erase_op(MvslRewriter *rewriter, MvslFunction *function, MlirOperation op) {
  MVSL_CHECK(rewriter, function, op);
  mvsl_queue_erasure(__func__, rewriter, function, op);
}

void mvsl_erase(MvslRewriter *rewriter, MvslNode *node) {
  MVSL_CHECK(rewriter, node);
  node->is_erased = true;
  mvsl_queue_erasure(__func__, rewriter, node->region->body->function, node->op);
}

static void hand_over(const char *function, MvslNode *node, MlirValue value) {
  MlirValue result = mvsl_result(node->op);
  MvslArena arena = {0};
  if (!mlirTypeEqual(mvsl_held_type(result), mvsl_held_type(value)))
    mvsl_misuse(function, node->op, "its result is of type %s, and the new value of type %s",
                mvsl_type_text(&arena, mvsl_held_type(result)),
                mvsl_type_text(&arena, mvsl_held_type(value)));
  mlirValueReplaceAllUsesOfWith(result, value);
  mvsl_rename_value(node->region->body, result, value);
}

void mvsl_replace(MvslRewriter *rewriter, MvslNode *node, MlirValue value) {
  MVSL_CHECK(rewriter, node, value);
  MVSL_REQUIRE_OF(node->op, mlirOperationGetNumResults(node->op) == 1, "it has no one result");
  MVSL_REQUIRE_OF(node->op, mvsl_result(node->op).ptr != value.ptr, "`value` is its own result");
  hand_over(__func__, node, value);
  node->is_erased = true;
  mvsl_queue_erasure(__func__, rewriter, node->region->body->function, node->op);
}

void mvsl_become(MvslRewriter *rewriter, MvslNode *node, MvslOpKind kind, MlirValue source) {
  MVSL_CHECK(rewriter, node, source);
  MVSL_REQUIRE_OF(node->op, !mlirOperationGetNumRegions(node->op), "it has regions");
  MVSL_REQUIRE_OF(node->op,
                  !mlirOperationGetNumResults(node->op) || mvsl_has_trait(kind, MVSL_TRANSFERS),
                  "it has a result, and `kind` is no load, copy, move, take or borrow");
  mvsl_check_not_erased(__func__, rewriter, node->op);
  MvslBuilder builder = mvsl_before(node->op);
  MlirOperation op;
  if (mlirOperationGetNumResults(node->op)) {
    MlirValue result =
        mvsl_build_transfer(&builder, kind, source, mvsl_attribute(node->op, "name"));
    hand_over(__func__, node, result);
    op = mvsl_definition(result);
    if (kind != MVSL_OP_BORROW && mvsl_has_attribute(node->op, MVSL_NAME))
      mvsl_set_attribute(op, MVSL_NAME, mvsl_attribute(node->op, MVSL_NAME));
  } else {
    op = MVSL_BUILD(&builder, kind, source);
  }
  mvsl_queue_erasure(__func__, rewriter, node->region->body->function, node->op);
  node->op = op;
  node->kind = kind;
}

void mvsl_set_operand(MvslRewriter *rewriter, MvslNode *node, int operand, MlirValue value) {
  MVSL_CHECK(rewriter, node, value);
  MVSL_REQUIRE_OF(node->op, operand >= 0 && operand < mvsl_operand_count(node->op),
                  "it has no operand %d", operand);
  MVSL_PUSH(&rewriter->arena, rewriter->replaced, mvsl_operand(node->op, operand));
  mlirOperationSetOperand(node->op, operand, value);
  mvsl_changed(rewriter, node->region->body->function);
}

void mvsl_commit(MvslRewriter *rewriter) {
  MVSL_CHECK(rewriter);
  MVSL_EACH (function, rewriter->stale) {
    mvsl_forget_body(function);
  }
  mvsl_carry_out_erasures(rewriter);
  rewriter->stale.count = 0;
  rewriter->is_stale = (MvslMap){0};
}

void mvsl_count(MvslRewriter *rewriter, int statistic) {
  MVSL_CHECK(rewriter);
  MVSL_REQUIRE_OF(MVSL_NO_OP, statistic >= 0 && statistic < MVSL_MAX_STATISTICS,
                  "the pass has no statistic %d", statistic);
  rewriter->statistics[statistic]++;
}

void mvsl_remark(MvslRewriter *rewriter, const MvslNode *node, const char *outcome,
                 MvslReason reason) {
  MVSL_CHECK(rewriter, node);
  MVSL_REQUIRE_OF(node->op, outcome && reason.text, "the outcome or the reason's text is null");
  if (reason.path)
    MVSL_CHECK(reason.path);
  if (reason.cause)
    MVSL_CHECK(reason.cause);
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
