// Gives an innermost counted loop a version whose appends need no test for room.
//
//   %room = mvsl.reserve n in a      %room = mvsl.reserve n in a
//   while i < n { append x }    =>   if n - i <= %room { while i < n { append fits x } }
//                                    else { the loop }
//
// Legal when every iteration appends as often, and nothing else gives the array another buffer.
// Where no room was reserved there is seldom enough, and the version would not run.
#include "passes/rewrites/loop_versions.h"

enum { APPENDS };

// The mvsl.reserve that is the last write to the array before the op, or null.
static const MvslNode *reserve_before(const MvslNode *node, MvslPath *array) {
  const MvslAccesses *writes = &array->root->writes;
  for (int i = mvsl_first_access_from(writes, node->position) - 1; i >= 0; i--) {
    const MvslAccess *write = writes->items[i];
    if (write->node->kind != MVSL_OP_RESERVE || write->node->region != node->region)
      break;
    if (write->path == array)
      return write->node;
  }
  return NULL;
}

static MvslPath *array_of(const MvslNode *append) { return mvsl_access_at(append, 1)->path; }

static void visit_loop(MvslRewriter *rewriter, const MvslCallGraph *graph,
                       const MvslCounted *counted) {
  const MvslNode *loop = counted->loop, *outer = mvsl_versions_of(loop);
  MVSL_VECTOR(MvslNode *) appends = {0};
  for (int at = loop->position; at < loop->end; at++) {
    MvslNode *node = counted->numbering->body->nodes.items[at];
    if (node->kind == MVSL_OP_APPEND && !mvsl_has_attribute(node->op, "fits") &&
        reserve_before(outer, array_of(node)) &&
        mvsl_appends_per_iteration(counted, array_of(node)))
      MVSL_PUSH(&rewriter->arena, appends, node);
  }
  MvslGuard guard;
  if (!appends.count || mvsl_few_iterations(counted, &(int64_t){0}) ||
      !mvsl_open_guard(rewriter, graph, counted, &guard))
    return;
  MVSL_EACH (append, appends) {
    int each = mvsl_appends_per_iteration(counted, array_of(append));
    MlirValue needed = mvsl_build_total(counted, &guard.builder, guard.range, each);
    MlirValue room = mvsl_result(reserve_before(outer, array_of(append))->op);
    guard.builder = mvsl_build_when(&guard.builder,
                                    mvsl_build_compare(&guard.builder, MVSL_CMPI_LE, needed, room));
  }
  mvsl_close_guard(rewriter, &guard);
  MVSL_EACH (append, appends) {
    mvsl_remark(rewriter, append, "fits",
                (MvslReason){"the room of {} is tested before the loop", array_of(append), loop});
    mvsl_count(rewriter, APPENDS);
    mvsl_mark(rewriter, append, "fits");
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_innermost_loop(rewriter, visit_loop); }

const MvslPass mvsl_hoist_room = {
    .name = "hoist-room",
    .summary = "versions counted loops on one test of the room for their appends",
    .run = run,
    .statistics = {[APPENDS] = {"appends", "appends that no longer test for room"}},
    .timing = MVSL_LATE_FROM_O2,
};
