// A plugin that does what the first release let pass: it erases ops twice, assumes checks twice,
// and counts a statistic that it has not declared.
#include <mvsl/pass.h>

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->kind == MVSL_OP_PRINT) {
      mvsl_erase(rewriter, node);
      mvsl_erase(rewriter, node);
      mvsl_erase_op(rewriter, body->function, node->op);
      mvsl_count(rewriter, 0);
      mvsl_count(rewriter, MVSL_MAX_STATISTICS - 1);
    } else if (node->kind == MVSL_OP_COUNT) {
      MvslBuilder builder = mvsl_before(node->op);
      mvsl_replace(rewriter, node, mvsl_build_int(&builder, 40));
      mvsl_erase(rewriter, node);
    } else if (node->kind == MVSL_OP_MAKE_UNIQUE) {
      mvsl_assume_check(rewriter, body->function, node->op);
      mvsl_assume_check(rewriter, body->function, node->op);
    }
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

static const MvslPass lax = {.name = "lax",
                             .summary = "repeats itself",
                             .run = run,
                             .statistics = {{"erased", "prints erased"}}};

MVSL_PLUGIN({.pass = &lax});
