// Lets a variable, a struct or a call's result hold values without counting references, where a
// borrow cannot.
//
//   var at = nodes[0] in                     the same ops, but no copy retains or duplicates,
//   while ... { at = nodes[at.next] }   =>   and no destroy of `at` releases
//
// Legal as passes/analysis/views.h says. A variable of the dialect owns what it holds, which keeps
// roots from aliasing, so this is a mark on the module: the lowering finds the views in the IR as
// it is by then, and no later pass has to know of them.
//
// Where only some calls of a function can do with a lent result, they get a version of their own.
#include "passes/analysis/views.h"
#include "passes/rewrites/specialise.h"

enum { BORROWED, VERSIONS };

static bool passes_on_loan(MvslViews views, MvslFunction *function) {
  MVSL_EACH (call, mvsl_body(function)->calls) {
    if (mvsl_is_of_view(views, call))
      return true;
  }
  return false;
}

// A function lends its result to all its callers or to none, so those that can do with a loan get
// a version of their own.
static void part_callers(MvslRewriter *rewriter) {
  MvslSpecialiser specialiser = mvsl_specialiser(rewriter, "lending");
  const MvslCallGraph *graph = &specialiser.graph;
  MvslViews views = mvsl_find_possible_views(&rewriter->arena, rewriter->module, graph);
  MVSL_EACH (function, graph->bottom_up) {
    int loans = 0, calls = 0;
    MVSL_EACH (call, graph->callers[function->index].calls) {
      loans += mvsl_is_of_view(views, call);
      calls += graph->callers[mvsl_function_of(call)->index].is_reachable;
    }
    if (!loans || loans == calls || passes_on_loan(views, function) ||
        !mvsl_reserve_version(&specialiser, function))
      continue;
    MvslFunction *version = mvsl_clone_function(&specialiser, function);
    mvsl_count(rewriter, VERSIONS);
    MVSL_EACH (call, graph->callers[function->index].calls) {
      if (mvsl_is_of_view(views, call))
        mvsl_redirect_call(rewriter, call, version);
    }
  }
  mvsl_commit(rewriter);
}

static void run(MvslRewriter *rewriter) {
  part_callers(rewriter);
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  MvslViews views = mvsl_find_views(&rewriter->arena, rewriter->module, &graph);
  MVSL_EACH (function, graph.bottom_up) {
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      if (node->kind != MVSL_OP_COPY || !mvsl_is_of_view(views, node))
        continue;
      mvsl_remark(
          rewriter, node, "borrowed",
          (MvslReason){"{} is not changed while the copy is in use", node->accesses[0].path, NULL});
      mvsl_count(rewriter, BORROWED);
    }
  }
  if (rewriter->statistics[BORROWED])
    mvsl_mark_module(rewriter, MVSL_BORROW_VARIABLES);
}

const MvslPass mvsl_borrow_variables = {
    .name = "borrow-variables",
    .summary = "lets a variable that only ever holds unchanged copies do without references",
    .run = run,
    .statistics = {[BORROWED] = {"borrowed", "copies that count no reference"},
                   [VERSIONS] = {"versions", "functions given a version that lends its result"}},
};
