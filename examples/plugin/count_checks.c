// Adds two run-time counters: the bounds checks that the other passes have left, and the elements
// of the arrays that they check.
//
//                                   mvsl.tally "bounds_checks", %one
//                                   %n = mvsl.count %a
//   mvsl.check_index %a[%i]    =>   mvsl.tally "checked_elements", %n
//                                   mvsl.check_index %a[%i]
//
// Always legal. Code without counters, such as that which is timed, is as it was.
#include <mvsl/pass.h>

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->kind != MVSL_OP_CHECK_INDEX && node->kind != MVSL_OP_CHECK_RANGE)
      continue;
    MvslBuilder builder = mvsl_before(node->op);
    mvsl_build_tally(rewriter, &builder, "bounds_checks", mvsl_build_int(&builder, 1));
    MlirValue count = node->kind == MVSL_OP_CHECK_RANGE
                          ? mvsl_operand(node->op, 1)
                          : mvsl_build_count(&builder, mvsl_operand(node->op, 0));
    mvsl_build_tally(rewriter, &builder, "checked_elements", count);
    mvsl_changed(rewriter, body->function);
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

static const MvslPass count_checks = {
    .name = "count-checks",
    .summary = "counts the bounds checks of a run",
    .run = run,
    .counters = {{"bounds_checks", "Bounds checks in one run."},
                 {"checked_elements", "Elements of the arrays checked in one run."}},
    .timing = MVSL_LATE,
};

// Late and last, so that it counts the code that is timed.
MVSL_PLUGIN({.pass = &count_checks});
