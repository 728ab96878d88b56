// Gives a new Any the box of one that has just died, and stores only the fields that change.
//
//   %l = mvsl.take %t.payload.left             make the box of %t unique; read `left`
//   %n = func.call @insert(%l)                 %n = func.call @insert(%l)
//   %r = mvsl.take %t.payload.right      =>
//   mvsl.destroy %t
//   %u = mvsl.box (mvsl.struct(%n, %r))        store %n to `left`; %u has that box
//
// Always legal: a shared box is duplicated at the first take, or else is not kept. The new Any may
// be made in a callee that does not recurse, which is then handed the box. A box that waits holds
// no value, so this is a mark on the module: the lowering finds the boxes in the IR as it is by
// then, as passes/analysis/boxes.h says, and no later pass has to know of them.
#include "passes/analysis/boxes.h"
#include "passes/framework/rewriter.h"

#include "dialect/sizes.h"

enum { REUSED, HANDED, UNCHANGED };

static bool allocates_box(const MvslNode *node) {
  MlirType type = mlirValueGetType(mvsl_operand(node->op, 0));
  return mvsl_shape(type) == MVSL_SHAPE_STRUCT && mvsl_words_of(type);
}

static void report(MvslRewriter *rewriter, const MvslNode *node, const MvslBoxStep *step) {
  const MvslBox *box = step ? step->reused : NULL;
  if (!box) {
    if (node->kind == MVSL_OP_BOX && allocates_box(node))
      mvsl_remark(rewriter, node, "allocates",
                  (MvslReason){.text = "no box of its type has just died"});
    return;
  }
  MvslReason reason = {.text = "the caller may have a box that has died"};
  if (box->dismantling)
    reason = (MvslReason){"the box of {} dies", box->payload->parent, box->dismantling->destroy};
  mvsl_remark(rewriter, node, node->kind == MVSL_OP_BOX ? "reuses" : "is handed a box", reason);
  mvsl_count(rewriter, node->kind == MVSL_OP_BOX ? REUSED : HANDED);
  rewriter->statistics[UNCHANGED] += (uint64_t)__builtin_popcount(step->unchanged);
}

static void run(MvslRewriter *rewriter) {
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  const MvslBoxPlan *plans = mvsl_plan_boxes(&rewriter->arena, rewriter->module, &graph, NULL);
  MVSL_EACH (function, graph.bottom_up) {
    const MvslBoxStep *steps = plans[function->index].steps;
    MVSL_EACH (node, mvsl_body(function)->nodes)
      report(rewriter, node, steps ? &steps[node_at] : NULL);
  }
  if (rewriter->statistics[REUSED])
    mvsl_mark_module(rewriter, MVSL_REUSE_BOXES);
}

const MvslPass mvsl_reuse_boxes = {
    .name = "reuse-boxes",
    .summary = "gives a new Any the box of one that has just died",
    .run = run,
    .statistics = {[REUSED] = {"reused", "Anys that take a dead box"},
                   [HANDED] = {"handed", "calls that hand a dead box to the callee"},
                   [UNCHANGED] = {"unchanged", "fields that a reused box holds already"}},
};
