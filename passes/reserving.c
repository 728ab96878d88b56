#include "passes/reserving.h"

#include "passes/loops/counted.h"

// LLVM's time grows with the square of the loops that it can vectorise in one function.
enum { MOST_LOOPS = 48 };

static bool is_reserved(const MvslNode *loop) {
  const MvslNode *before =
      loop->position ? loop->region->body->nodes.items[loop->position - 1] : NULL;
  return before && before->kind == MVSL_OP_RESERVE;
}

// Gives whether it reserved anything.
static bool reserve_for(MvslRewriter *rewriter, const MvslCounted *counted, int statistic) {
  MvslArena arena = {0};
  MvslMap seen = {0};
  MvslRange range = {0};
  MvslBuilder builder = mvsl_before(counted->loop->op);
  const MvslRegion *turn = &counted->loop->regions[1];
  for (int at = turn->start; at < turn->end; at = turn->body->nodes.items[at]->end + 1) {
    const MvslNode *node = turn->body->nodes.items[at];
    MvslPath *array = node->kind == MVSL_OP_APPEND ? mvsl_access_at(node, 1)->path : NULL;
    int each = array && !mvsl_map_get(&seen, array) ? mvsl_appends_per_turn(counted, array) : 0;
    if (!each)
      continue;
    mvsl_map_put(&arena, &seen, array, array);
    if (!range.runs.ptr)
      range = mvsl_build_range(&arena, counted, &builder);
    MlirValue total = mvsl_build_total(counted, &builder, range, each);
    MlirValue none = mvsl_build_int(&builder, 0);
    MlirType type = mlirValueGetType(none);
    total =
        mvsl_build_arithmetic(&builder, MVSL_SELECT, type, MVSL_VALUES(range.runs, total, none));
    MlirValue place = mvsl_build_path(&builder, array);
    MVSL_BUILD_VALUE(&builder, MVSL_OP_RESERVE, type, total, place);
    mvsl_changed(rewriter, turn->body->function);
    mvsl_count(rewriter, statistic);
  }
  mvsl_arena_release(&arena);
  return range.runs.ptr != NULL;
}

void mvsl_reserve_for_loops(MvslRewriter *rewriter, MvslBody *body, int statistic) {
  MvslNumbering numbering = {.body = body};
  int loops = 0;
  MVSL_EACH (node, body->nodes) {
    MvslCounted counted;
    if (loops < MOST_LOOPS && mvsl_find_counter(&counted, &numbering, node))
      loops += is_reserved(node) || reserve_for(rewriter, &counted, statistic);
  }
}
