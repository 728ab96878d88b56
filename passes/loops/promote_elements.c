// Keeps an element that every iteration updates in a variable. LLVM will not while the loop may
// fail, since it does not know that memory is dead after an error.
//
//   while k < n {                    t = c[i][j]
//     c[i][j] = c[i][j] + x     =>   while k < n { t = t + x; ... }
//     ...                            c[i][j] = t
//   }
//
// Legal when the loop reaches the element only by loads and stores of just that element. It is
// stored back only if the loop has run: without an iteration, the array need not be unique.
//
// The loop must be innermost and counted, and the element a number at a loop-invariant index.
#include "passes/rewrites/loop_versions.h"

enum { PROMOTED };

enum { OPS_AROUND_LOOP = 32 };

static MvslAccesses accesses_in_loop(const MvslCounted *counted, const MvslPath *path) {
  return mvsl_accesses_between(&path->root->accesses, counted->loop->position, counted->loop->end);
}

static bool is_reached_alone(const MvslCounted *counted, MvslPath *element) {
  MvslAccesses accesses = accesses_in_loop(counted, element);
  MVSL_EACH (access, accesses) {
    MvslOpKind kind = access->node->kind;
    if (!mvsl_may_overlap(access->path, element) || kind == MVSL_OP_CHECK_INDEX ||
        kind == MVSL_OP_COUNT || kind == MVSL_OP_ASSUME_UNIQUE)
      continue;
    if ((kind != MVSL_OP_LOAD && kind != MVSL_OP_STORE) || access->borrow ||
        mvsl_numbered_path(counted->numbering, access->path) != element)
      return false;
  }
  return true;
}

static void promote(MvslRewriter *rewriter, const MvslCounted *counted, MvslPath *stored) {
  const MvslNode *loop = counted->loop;
  MvslBuilder before = mvsl_before(loop->op), after = mvsl_after(loop->op);
  MlirValue runs = mvsl_repeat_test(&rewriter->arena, loop, &before);
  MlirValue var = mvsl_build_var(&before, stored->type, MVSL_NO_NAME);
  MlirValue zero = mvsl_build_empty(&before, stored->type);
  MVSL_BUILD(&before, MVSL_OP_STORE, zero, var);
  MlirValue place = mvsl_build_invariant_path(loop, &before, stored, true);
  MlirValue value = mvsl_build_transfer(&before, MVSL_OP_LOAD, place, MVSL_NO_NAME);
  MVSL_BUILD(&before, MVSL_OP_STORE, value, var);

  after = mvsl_build_when(&after, runs);
  value = mvsl_build_transfer(&after, MVSL_OP_LOAD, var, MVSL_NO_NAME);
  place = mvsl_build_invariant_path(loop, &after, stored, false);
  MVSL_BUILD(&after, MVSL_OP_STORE, value, place);

  MvslPath *element = mvsl_numbered_path(counted->numbering, stored);
  MvslAccesses accesses = accesses_in_loop(counted, element);
  MVSL_EACH (access, accesses) {
    if (mvsl_numbered_path(counted->numbering, access->path) == element)
      mvsl_set_operand(rewriter, access->node, access->operand, var);
  }
  mvsl_remark(rewriter, loop, "promoted", (MvslReason){"{} is kept in a variable", stored, NULL});
  mvsl_count(rewriter, PROMOTED);
}

static void visit_loop(MvslRewriter *rewriter, const MvslCallGraph *graph,
                       const MvslCounted *counted) {
  (void)graph;
  const MvslRegion *iteration = &counted->loop->regions[1];
  MvslMap seen = {0};
  for (int at = iteration->start; counted->is_exact && at < iteration->end;
       at = iteration->body->nodes.items[at]->end + 1) {
    const MvslNode *node = iteration->body->nodes.items[at];
    MvslPath *stored = node->kind == MVSL_OP_STORE ? mvsl_access_at(node, 1)->path : NULL;
    if (!stored || stored->step != MVSL_STEP_ELEMENT || !mvsl_is_number_type(stored->type) ||
        !mvsl_has_invariant_indices(counted, stored) ||
        !mvsl_keeps_count(stored->parent, counted->loop))
      continue;
    MvslPath *element = mvsl_numbered_path(counted->numbering, stored);
    if (mvsl_set_add(&rewriter->arena, &seen, element) && is_reached_alone(counted, element) &&
        mvsl_draw_growth(counted->loop, OPS_AROUND_LOOP))
      promote(rewriter, counted, stored);
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_innermost_loop(rewriter, visit_loop); }

const MvslPass mvsl_promote_elements = {
    .name = "promote-elements",
    .summary = "keeps an element that every iteration of a loop updates in a variable",
    .run = run,
    .statistics = {[PROMOTED] = {"promoted", "elements kept in a variable"}},
    .timing = MVSL_LATE_FROM_O2,
};
