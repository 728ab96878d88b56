// Makes a check once per run of a loop, when its turn first comes.
//
//   if (!known) { mvsl.make_unique %a; known = true }
//   mvsl.assume_unique %a
//
// It needs the loop to leave that very array in its place, and never to share it.
#include "passes/loops/loops.h"

enum { MOST_WRITES = 4096 };

bool mvsl_suits_flag(const MvslLoop *loop, const MvslCheckSite *site) {
  MvslPath *premise = mvsl_own_premise(loop, site);
  if (!premise)
    return false;
  const MvslAccesses *writes = &premise->root->writes;
  int first = mvsl_first_access_from(writes, loop->node->position);
  int end = mvsl_first_access_from(writes, loop->node->end);
  for (int i = first; i < end && end - first <= MOST_WRITES; i++) {
    const MvslAccess *write = writes->items[i];
    bool is_same = write->path->depth == premise->depth;
    bool keeps_array = write->kind == MVSL_ACCESS_UNIQUE || write->node->kind == MVSL_OP_POP ||
                       (write->node->kind == MVSL_OP_APPEND && is_same);
    if (!keeps_array && mvsl_may_contain(write->path, premise))
      return false;
  }
  return end - first <= MOST_WRITES;
}

static void flag_check(MvslLoop *loop, const MvslCheckSite *site, MlirValue is_unknown) {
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

static void flag(MvslLoop *loop) {
  MvslMap flags = {0};
  MVSL_EACH (site, loop->sites) {
    if (!mvsl_suits_flag(loop, &site))
      continue;
    void **slot = mvsl_map_slot_pair(&loop->arena, &flags, mvsl_own_premise(loop, &site), 0);
    if (!*slot) {
      MvslBuilder builder = mvsl_before(loop->node->op);
      *slot = (void *)mvsl_build_counter(&builder, 1).ptr;
      mvsl_count(loop->rewriter, MVSL_LOOPS_FLAGGED);
    }
    flag_check(loop, &site, (MlirValue){*slot});
  }
}

const MvslLoopRewrite mvsl_flag_checks = {
    .rewrite = flag, .is_outermost_first = true, .sees_inner_loops = true};
