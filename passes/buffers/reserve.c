// Gives a loop that appends one buffer, in place of a series that it outgrows.
//
//   while i < n {                    mvsl.reserve n - i in a
//     append(&a, x); i = i + 1  =>   while i < n {
//   }                                  append(&a, x); i = i + 1
//                                    }
//
// Always legal, since mvsl.reserve changes no value. It asks only for what the loop is sure to use,
// and only where no other loop that appends runs inside it, so that one loop's room waits at a
// time.
#include "passes/rewrites/loop_ranges.h"

enum { RESERVED };

enum { OPS_FOR_RANGE = 16 };

static bool is_reserved(const MvslNode *loop) {
  const MvslNode *before =
      loop->position ? loop->region->body->nodes.items[loop->position - 1] : NULL;
  return before && before->kind == MVSL_OP_RESERVE;
}

static void reserve_for(MvslRewriter *rewriter, const MvslCounted *counted) {
  MvslArena arena = {0};
  MvslMap seen = {0};
  MvslRange range = {0};
  MvslBuilder builder = mvsl_before(counted->loop->op);
  const MvslRegion *iteration = &counted->loop->regions[1];
  for (int at = iteration->start; at < iteration->end;
       at = iteration->body->nodes.items[at]->end + 1) {
    const MvslNode *node = iteration->body->nodes.items[at];
    MvslPath *array = node->kind == MVSL_OP_APPEND ? mvsl_access_at(node, 1)->path : NULL;
    int each =
        array && !mvsl_map_get(&seen, array) ? mvsl_appends_per_iteration(counted, array) : 0;
    if (!each)
      continue;
    mvsl_map_put(&arena, &seen, array, array);
    if (!mvsl_draw_growth(counted->loop, OPS_FOR_RANGE))
      break;
    if (!range.runs.ptr)
      range = mvsl_build_range(&arena, counted, &builder);
    MlirValue total = mvsl_build_total(counted, &builder, range, each);
    MlirValue none = mvsl_build_int(&builder, 0);
    MlirType type = mlirValueGetType(none);
    total =
        mvsl_build_arithmetic(&builder, MVSL_SELECT, type, MVSL_VALUES(range.runs, total, none));
    MlirValue place = mvsl_build_path(&builder, array);
    MVSL_BUILD_VALUE(&builder, MVSL_OP_RESERVE, type, total, place);
    mvsl_changed(rewriter, iteration->body->function);
    mvsl_count(rewriter, RESERVED);
  }
  mvsl_arena_release(&arena);
}

// Whether the op is, or may run, an append in a loop other than `own`.
static bool appends_in_loop(const MvslGreatest *appenders, const MvslNode *node,
                            const MvslNode *own) {
  if (node->kind == MVSL_OP_APPEND)
    return node->region->loop != own;
  return mvsl_greatest_called(appenders, node) > 0;
}

static bool waits_alone(const MvslGreatest *appenders, const MvslNode *loop) {
  for (int at = loop->position + 1; at < loop->end; at++) {
    const MvslNode *node = loop->region->body->nodes.items[at];
    if (appends_in_loop(appenders, node, loop) || mvsl_may_reenter(appenders->graph, node))
      return false;
  }
  return true;
}

static void run(MvslRewriter *rewriter) {
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  MvslGreatest appenders = mvsl_greatest(&rewriter->arena, &graph);
  MVSL_EACH (function, graph.with_values.bottom_up) {
    MvslNumbering numbering = {.body = mvsl_body(function)};
    MVSL_EACH (node, numbering.body->nodes) {
      MvslCounted counted;
      if (appends_in_loop(&appenders, node, NULL))
        mvsl_note_greatest(&appenders, function, 1);
      if (mvsl_find_counter(&counted, &numbering, node) && !is_reserved(node) &&
          waits_alone(&appenders, node))
        reserve_for(rewriter, &counted);
    }
  }
}

const MvslPass mvsl_reserve = {
    .name = "reserve",
    .summary = "gives a loop that appends all its room at once",
    .run = run,
    .statistics = {[RESERVED] = {"reserved", "arrays given room for a whole loop at once"}},
};
