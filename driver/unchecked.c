// Erases the bounds checks that --unchecked will not emit, so that no loop is copied for them.
// It is part of that option, and no optimisation, so it is not in the table.
#include "passes/framework/rewriter.h"

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->kind == MVSL_OP_CHECK_INDEX || node->kind == MVSL_OP_CHECK_RANGE)
      mvsl_erase(rewriter, node);
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_drop_bounds = {
    .name = "drop-bounds", .summary = "erases bounds checks", .run = run, .timing = MVSL_LATE};
