// Gives an innermost counted loop a version whose appends need no test for room.
//
//   %room = mvsl.reserve n in a      %room = mvsl.reserve n in a
//   while i < n { append x }    =>   if n - i <= %room { while i < n { append fits x } }
//                                    else { the loop }
//
// Legal when every iteration appends as often, and nothing else gives the array another buffer.
// Where no room was reserved there is seldom enough, and the version would not run.
//
// A loop that is not counted, such as a merge, runs without those tests for as long as the room
// lasts. With no call that grows the buffer, LLVM keeps the count in a register.
//
//   while c { append x }        =>   while c and the room lasts { append fits x }; the loop
//
// Such a loop must have just one append.
#include "passes/rewrites/loop_versions.h"

enum { APPENDS };

enum { LARGEST_UNCOUNTED = 600 };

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

// Whether it does no harm that the second loop repeats the last test of the first.
static bool is_idle_in_test(const MvslNode *loop, const MvslNode *node) {
  if (node->kind == MVSL_OP_STORE)
    return node->accesses[0].path->is_trivial &&
           !mvsl_begins_before(mvsl_access_at(node, 1)->path->root, loop);
  return mvsl_is_removable(node->op) || node->kind == MVSL_OP_IF || node->kind == MVSL_OP_YIELD ||
         node->kind == MVSL_OP_CHECK_INDEX;
}

static bool is_plain_loop(const MvslNode *loop) {
  if (loop->kind != MVSL_OP_WHILE || loop->end - loop->position > LARGEST_UNCOUNTED ||
      mvsl_operand_count(loop->op) || mlirOperationGetNumResults(loop->op))
    return false;
  for (int at = loop->position + 1; at < loop->end; at++) {
    const MvslNode *node = loop->region->body->nodes.items[at];
    if (node->kind == MVSL_OP_WHILE || (at < loop->regions[0].end && !is_idle_in_test(loop, node)))
      return false;
  }
  return true;
}

// The loop's one append to the array, if nothing else there gives it another buffer or holder.
static MvslNode *only_append(const MvslNode *loop, MvslPath *array) {
  MvslNode *append = NULL;
  MvslAccesses accesses = mvsl_accesses_between(&array->root->accesses, loop->position, loop->end);
  MVSL_EACH (access, accesses) {
    MvslNode *node = access->node;
    if (access->kind < MVSL_ACCESS_COPY || node->kind == MVSL_OP_ASSUME_UNIQUE ||
        !mvsl_may_contain(access->path, array))
      continue;
    if (append || node->kind != MVSL_OP_APPEND || access->kind != MVSL_ACCESS_UPDATE ||
        mvsl_has_attribute(node->op, "fits"))
      return NULL;
    append = node;
  }
  return append;
}

static void run_while_room_lasts(MvslRewriter *rewriter, const MvslNode *loop,
                                 const MvslNode *reserve, const MvslNode *append) {
  mlirBlockInsertOwnedOperationAfter(loop->region->block, loop->op, mlirOperationClone(loop->op));
  MlirValue place = mvsl_operand(reserve->op, 1);
  MvslBuilder builder = mvsl_before(loop->op);
  MlirValue end = mvsl_combine(&builder, MVSL_ADDI, mvsl_build_count(&builder, place),
                               mvsl_result(reserve->op));
  MvslNode *condition = loop->region->body->nodes.items[loop->regions[0].end];
  builder = mvsl_before(condition->op);
  MlirValue lasts =
      mvsl_build_compare(&builder, MVSL_CMPI_LT, mvsl_build_count(&builder, place), end);
  mvsl_set_operand(rewriter, condition, 0,
                   mvsl_combine(&builder, MVSL_ANDI, mvsl_operand(condition->op, 0), lasts));
  mvsl_remark(rewriter, append, "fits",
              (MvslReason){"the loop ends with the room of {}", array_of(append), loop});
  mvsl_count(rewriter, APPENDS);
  mvsl_mark(rewriter, append, "fits");
}

static void visit_uncounted_loops(MvslRewriter *rewriter, const MvslCallGraph *graph,
                                  MvslBody *body) {
  MvslNumbering numbering = {.body = body};
  MVSL_EACH (reserve, body->nodes) {
    if (reserve->kind != MVSL_OP_RESERVE)
      continue;
    MvslNode *loop = body->nodes.items[reserve->position + 1];
    MvslPath *array = mvsl_access_at(reserve, 1)->path;
    if (!is_plain_loop(loop) || !mvsl_is_fixed(array) ||
        mvsl_find_counter(&(MvslCounted){0}, &numbering, loop))
      continue;
    const MvslNode *append = only_append(loop, array);
    if (append && mvsl_draw_for_loop(graph, loop, 1))
      run_while_room_lasts(rewriter, loop, reserve, append);
  }
}

static void run(MvslRewriter *rewriter) {
  mvsl_each_innermost_loop(rewriter, visit_loop);
  mvsl_commit(rewriter);
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  MVSL_EACH (function, graph.bottom_up) {
    visit_uncounted_loops(rewriter, &graph, mvsl_body(function));
  }
}

const MvslPass mvsl_hoist_room = {
    .name = "hoist-room",
    .summary = "versions counted loops on one test of the room for their appends",
    .run = run,
    .statistics = {[APPENDS] = {"appends", "appends that no longer test for room"}},
    .timing = MVSL_LATE_FROM_O2,
};
