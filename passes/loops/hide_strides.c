// Keeps LLVM from counting the iterations of a loop that stores at a stride it does not know.
//
//   while k < n { a[k] = 0; k = k + step }   =>   while k < n { a[k] = 0; k = opaque(k + step) }
//
// Always legal. A bounds check tells LLVM that the counter does not wrap. It then divides to count
// the iterations, and scatters vectors. For a sieve that takes four times as long as the plain
// loop, with AVX-512.
#include "passes/rewrites/loop_ranges.h"

enum { HIDDEN };

// Null if the loop has another inside it, which LLVM does not vectorise.
static MvslPath *find_strided_store(const MvslCounted *counted) {
  MvslPath *array = NULL;
  for (int at = counted->loop->position + 1; at < counted->loop->end; at++) {
    const MvslNode *node = counted->numbering->body->nodes.items[at];
    if (node->kind == MVSL_OP_WHILE)
      return NULL;
    const MvslPath *path = node->kind == MVSL_OP_STORE ? mvsl_access_at(node, 1)->path : NULL;
    if (path && path->step == MVSL_STEP_ELEMENT && !path->has_constant_index &&
        mvsl_is_linear(counted, path->index) && !mvsl_is_invariant(counted, path->index))
      array = path->parent;
  }
  return array;
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MvslNumbering numbering = {.body = body};
  MVSL_EACH (loop, body->nodes) {
    MvslCounted counted;
    if (!mvsl_find_counter(&counted, &numbering, loop) || mvsl_constant_step(&counted))
      continue;
    MvslPath *array = find_strided_store(&counted);
    if (!array)
      continue;
    MvslNode *increment = body->nodes.items[counted.increment->position];
    MvslBuilder builder = mvsl_before(increment->op);
    MlirValue sum = mvsl_operand(increment->op, 0);
    mvsl_set_operand(rewriter, increment, 0,
                     MVSL_BUILD_VALUE(&builder, MVSL_OP_OPAQUE, mlirValueGetType(sum), sum));
    mvsl_remark(rewriter, loop, "hidden",
                (MvslReason){"{} is stored at a stride that is no constant", array, NULL});
    mvsl_count(rewriter, HIDDEN);
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_hide_strides = {
    .name = "hide-strides",
    .summary = "keeps LLVM from vectorising stores at a stride that is no constant",
    .run = run,
    .statistics = {[HIDDEN] = {"hidden", "counters hidden from LLVM"}},
    .timing = MVSL_LATE_FROM_O2,
};
