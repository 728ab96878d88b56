#include "passes/rewrites/budget.h"

#include "dialect/arguments.h"
#include "dialect/build.h"
#include "passes/analysis/growth.h"

static int64_t drawn_by(const MvslFunction *function) {
  return mvsl_has_attribute(function->op, MVSL_GROWN) ? mvsl_int_attribute(function->op, MVSL_GROWN)
                                                      : 0;
}

static void charge(MvslFunction *function, int64_t ops) {
  if (ops > 0)
    mvsl_set_attribute(
        function->op, MVSL_GROWN,
        mlirIntegerAttrGet(mvsl_int_type(function->module->context), drawn_by(function) + ops));
}

bool mvsl_draw_growth(const MvslNode *site, int64_t ops) {
  MVSL_CHECK(site);
  MVSL_REQUIRE_OF(site->op, ops >= 0, "`ops` is negative");
  const MvslBody *body = site->region->body;
  if (drawn_by(body->function) + ops > mvsl_growth_limit(body, mvsl_heat(site)))
    return false;
  charge(body->function, ops);
  return true;
}

static bool draw_for_code(const MvslCallGraph *graph, const MvslNode *site, const MvslBody *body,
                          int first, int last, int copies) {
  if (mvsl_may_recurse(graph, mvsl_function_of(site)) && mvsl_needs_frame(body, first, last))
    return false;
  return mvsl_draw_growth(site, (int64_t)copies * (last - first + 1));
}

bool mvsl_draw_for_callee(const MvslCallGraph *graph, const MvslNode *call) {
  MVSL_CHECK(graph);
  MVSL_CHECK_KIND(call, MVSL_OP_CALL);
  const MvslBody *callee = mvsl_body(call->callee);
  return draw_for_code(graph, call, callee, 0, callee->region.end - 1, 1);
}

bool mvsl_draw_for_loop(const MvslCallGraph *graph, const MvslNode *loop, int copies) {
  MVSL_CHECK(graph);
  MVSL_CHECK_KIND(loop, MVSL_OP_WHILE);
  MVSL_REQUIRE_OF(loop->op, copies >= 0, "`copies` is negative");
  return draw_for_code(graph, loop, loop->region->body, loop->position, loop->end, copies);
}

bool mvsl_draw_for_ops(const MvslCallGraph *graph, const MvslNode *first, int last) {
  MVSL_CHECK(graph, first);
  MVSL_REQUIRE_OF(first->op, last >= first->position - 1 && last < first->region->body->nodes.count,
                  "`last` is out of range");
  return draw_for_code(graph, first, first->region->body, first->position, last, 1);
}

void mvsl_inherit_growth(MvslFunction *host, const MvslFunction *guest) {
  MVSL_CHECK(host, guest);
  charge(host, drawn_by(guest));
}
