// Gives an Any no box for a struct that has no size, such as the `Leaf()` of a tree.
//
//   %a = mvsl.box (mvsl.struct())    =>   the same ops, but %a is only its type
//
// Always legal. All Anys of a type must agree on it, so this is a mark on the module.
#include "dialect/sizes.h"
#include "passes/framework/rewriter.h"

enum { SKIPPED };

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->kind != MVSL_OP_BOX || mvsl_words_of(mlirValueGetType(mvsl_operand(node->op, 0))))
      continue;
    mvsl_remark(rewriter, node, "no box", (MvslReason){.text = "what it holds has no size"});
    mvsl_count(rewriter, SKIPPED);
    mvsl_mark_module(rewriter, MVSL_SKIP_EMPTY_BOXES);
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_skip_empty_boxes = {
    .name = "skip-empty-boxes",
    .summary = "gives an Any no box for a struct that has no size",
    .run = run,
    .statistics = {[SKIPPED] = {"skipped", "Anys made without a box"}},
};
