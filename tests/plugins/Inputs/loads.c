// A plugin that reuses the result of the last load with the same number, in straight code.
#include <mvsl/pass.h>

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MvslNumbering numbering = {.body = body};
  const MvslNode *last = NULL;
  MVSL_EACH (node, body->nodes) {
    if (node->kind != MVSL_OP_LOAD || node->region != &body->region)
      continue;
    if (last && mvsl_number(&numbering, mvsl_result(last->op)) ==
                    mvsl_number(&numbering, mvsl_result(node->op)))
      mvsl_replace(rewriter, node, mvsl_result(last->op));
    else
      last = node;
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

static const MvslPass loads = {.name = "reuse-loads", .summary = "loads only once", .run = run};

MVSL_PLUGIN({.pass = &loads});
