// Writes out the iterations of a tiny inner loop, such as that over the neighbours of a cell.
//
//   while x < n { var d = -1 in while d <= 1 { a[x + d]; d = d + 1 } }
//     =>  while x < n { a[x + -1]; a[x + 0]; a[x + 1] }
//
// LLVM would do so too, but only after the outer loop has missed its version without checks
// or tests for borders.
//
// Each iteration that is written out has stack slots of its own, so a function that may recurse
// keeps its loops.
#include "passes/analysis/call_graph.h"
#include "passes/rewrites/loop_ranges.h"

enum { UNROLLED };

enum { MOST_LEVELS = 2, LARGEST_RESULT = 1600 };

// A check in the test would be lost with it.
static bool indexes_in_iteration_only(const MvslNode *loop) {
  bool indexes = false;
  for (int at = loop->position + 1; at < loop->end; at++) {
    const MvslNode *node = loop->region->body->nodes.items[at];
    if (at < loop->regions[0].end && !mvsl_is_removable(node->op))
      return false;
    indexes |= node->kind == MVSL_OP_CHECK_INDEX || node->kind == MVSL_OP_ELEMENT;
  }
  return indexes;
}

// Gives a constant at the start of the iteration that stands for the counter in it.
static MlirOperation stand_in_for_counter(const MvslCounted *counted) {
  MvslBuilder builder = mvsl_inside(counted->loop->op, 1);
  MlirValue constant = mvsl_build_int(&builder, 0);
  for (int at = counted->loop->regions[1].start; at < counted->increment->position; at++) {
    const MvslNode *node = counted->numbering->body->nodes.items[at];
    if (node->kind == MVSL_OP_LOAD && mvsl_is_counter(counted, mvsl_result(node->op)))
      mlirValueReplaceAllUsesOfWith(mvsl_result(node->op), constant);
  }
  return mvsl_definition(constant);
}

static void unroll(MvslRewriter *rewriter, const MvslCounted *counted, int64_t first,
                   int iterations) {
  MlirOperation loop = counted->loop->op;
  int64_t step = counted->ascends ? mvsl_constant_step(counted) : -mvsl_constant_step(counted);
  MlirOperation constant = stand_in_for_counter(counted);
  for (int iteration = 0; iteration < iterations; iteration++) {
    MlirType type = mlirValueGetType(mvsl_result(constant));
    mvsl_set_attribute(constant, "value", mlirIntegerAttrGet(type, first + (iteration * step)));
    MlirOperation clone = mlirOperationClone(loop);
    MlirBlock body = mvsl_block(clone, 1);
    while (mvsl_kind(mlirBlockGetFirstOperation(body)) != MVSL_OP_YIELD)
      mlirOperationMoveBefore(mlirBlockGetFirstOperation(body), loop);
    mvsl_destroy_op(clone);
  }
  mvsl_remark(rewriter, counted->loop, "unrolled", (MvslReason){.text = "it has few iterations"});
  mvsl_count(rewriter, UNROLLED);
  mvsl_erase(rewriter, counted->loop);
}

static void visit_loop(MvslRewriter *rewriter, const MvslCallGraph *graph,
                       const MvslCounted *counted) {
  const MvslNode *loop = counted->loop;
  int64_t first = 0;
  int iterations = mvsl_few_iterations(counted, &first);
  bool is_tiny = iterations && iterations * (loop->end - loop->position) <= LARGEST_RESULT;
  if (is_tiny && loop->region->loop && counted->is_exact && indexes_in_iteration_only(loop) &&
      !mvsl_may_recurse(graph, mvsl_function_of(loop)) &&
      mvsl_draw_for_loop(graph, loop, iterations - 1))
    unroll(rewriter, counted, first, iterations);
}

static void run(MvslRewriter *rewriter) {
  for (int level = 0; level < MOST_LEVELS; level++) {
    mvsl_each_innermost_loop(rewriter, visit_loop);
    mvsl_commit(rewriter);
  }
}

const MvslPass mvsl_unroll = {
    .name = "unroll",
    .summary = "writes out tiny inner loops that index arrays",
    .run = run,
    .statistics = {[UNROLLED] = {"unrolled", "loops written out"}},
    .timing = MVSL_LATE_FROM_O2,
};
