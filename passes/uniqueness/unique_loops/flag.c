// Makes a check once per run of a loop, in the first iteration that reaches it.
//
//   if (!known) { mvsl.make_unique %a; known = true }
//   mvsl.assume_unique %a
//
// It needs the loop to leave that very array in its place, and never to share it.
#include "passes/uniqueness/unique_loops/sites.h"

enum { MOST_WRITES = 4096 };

bool mvsl_suits_flag(const MvslLoopChecks *loop, const MvslCheckSite *site) {
  MvslPath *premise = mvsl_own_premise(loop, site);
  if (!premise)
    return false;
  MvslAccesses writes = mvsl_writes_in(premise->root, loop->node);
  if (writes.count > MOST_WRITES)
    return false;
  MVSL_EACH (write, writes) {
    bool is_same = write->path->depth == premise->depth;
    bool keeps_array = write->kind == MVSL_ACCESS_UNIQUE || write->node->kind == MVSL_OP_POP ||
                       (write->node->kind == MVSL_OP_APPEND && is_same);
    if (!keeps_array && mvsl_may_contain(write->path, premise))
      return false;
  }
  return true;
}

static void flag_check(MvslLoopChecks *loop, const MvslCheckSite *site, MlirValue is_unknown) {
  MlirOperation op = site->node->op;
  MlirValue place = mvsl_operand(op, 0);
  MvslBuilder builder = mvsl_before(op);
  MvslBuilder first_time = mvsl_build_when(&builder, mvsl_build_is_set(&builder, is_unknown));
  if (site->node->kind == MVSL_OP_MAKE_UNIQUE) {
    MVSL_BUILD(&first_time, MVSL_OP_MAKE_UNIQUE, place);
    mvsl_build_set(&first_time, is_unknown, 0);
    mvsl_settle_site(loop, site, "{} is checked once in each run of the loop");
    return;
  }
  MlirType bit = mvsl_bit_type(builder.context);
  first_time =
      mvsl_build_when(&first_time, MVSL_BUILD_VALUE(&first_time, MVSL_OP_IS_UNIQUE, bit, place));
  mvsl_build_set(&first_time, is_unknown, 0);
  MlirValue is_shared = mvsl_build_is_set(&builder, is_unknown);
  MlirValue always = mvsl_build_bit(&builder, true);
  mvsl_replace(loop->rewriter, site->node,
               mvsl_build_arithmetic(&builder, MVSL_XORI, bit, MVSL_VALUES(is_shared, always)));
  loop->is_done[site->node->position] = true;
}

static void flag(MvslLoopChecks *loop) {
  MvslMap flags = {0};
  MVSL_EACH (site, loop->sites) {
    if (!mvsl_suits_flag(loop, &site))
      continue;
    MlirValue *is_unknown =
        MVSL_MAP_ENSURE(&loop->arena, &flags, MlirValue, mvsl_own_premise(loop, &site), 0);
    if (!is_unknown->ptr) {
      MvslBuilder builder = mvsl_before(loop->node->op);
      *is_unknown = mvsl_build_counter(&builder, 1);
      mvsl_count(loop->rewriter, MVSL_LOOPS_FLAGGED);
    }
    flag_check(loop, &site, *is_unknown);
  }
}

const MvslLoopRewrite mvsl_flag_checks = {
    .rewrite = flag, .is_outermost_first = true, .sees_inner_loops = true};
