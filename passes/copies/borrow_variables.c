// Lets a variable or a struct hold values without counting references, where a borrow cannot.
//
//   var at = nodes[0] in                     the same ops, but no copy retains or duplicates,
//   while ... { at = nodes[at.next] }   =>   and no destroy of `at` releases
//
// Legal as passes/analysis/views.h says. A variable of the dialect owns what it holds, which keeps
// roots from aliasing, so this is a mark on the module: the lowering finds the views in the IR as
// it is by then, and no later pass has to know of them.
#include "passes/analysis/views.h"
#include "passes/framework/rewriter.h"

enum { BORROWED };

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MvslArena arena = {0};
  const bool *is_free = mvsl_find_views(&arena, body);
  MVSL_EACH (node, body->nodes) {
    if (node->kind != MVSL_OP_COPY || !is_free[node_at])
      continue;
    mvsl_remark(
        rewriter, node, "borrowed",
        (MvslReason){"{} is not changed while the copy is in use", node->accesses[0].path, NULL});
    mvsl_count(rewriter, BORROWED);
  }
  mvsl_arena_release(&arena);
}

static void run(MvslRewriter *rewriter) {
  mvsl_each_body(rewriter, visit);
  if (rewriter->statistics[BORROWED])
    mvsl_mark_module(rewriter, MVSL_BORROW_VARIABLES);
}

const MvslPass mvsl_borrow_variables = {
    .name = "borrow-variables",
    .summary = "lets a variable that only ever holds unchanged copies do without references",
    .run = run,
    .statistics = {[BORROWED] = {"borrowed", "copies that count no reference"}},
};
