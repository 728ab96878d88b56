// Computing an element where it is read.
#include "passes/buffers/fuse/fuse.h"
#include "passes/rewrites/cloning.h"
#include "passes/rewrites/stand_ins.h"

enum {
  CHEAPER_THAN_LOAD = 2, // in steps, as are the next
  MOST_REPEATED = 16,    // for each element: about what storing and loading it costs
  MOST_OPS = 600,        // in all the copies of the loop's body
};

static bool reads_elements(const MvslAccess *use) { return use->kind != MVSL_ACCESS_PEEK; }

// Whether the use reads each element at most once for each time that the array is built.
static bool reads_once(const MvslProduction *production, const MvslAccess *use) {
  const MvslNode *around = production->variable->region->loop, *loop = use->node->region->loop;
  int64_t slope = 0;
  return loop == around ||
         (loop->region->loop == around && use->path->parent &&
          mvsl_find_slope(production->numbering, loop, mvsl_prefix(use->path, 1)->index, &slope) &&
          slope);
}

// Reads of one element in one iteration count once, since LLVM merges them.
static int count_passes(MvslArena *arena, const MvslProduction *production) {
  MvslMap seen = {0};
  int passes = 0;
  MVSL_EACH (use, production->uses) {
    const MvslNode *loop = use->node->region->loop;
    if (!use->path->parent)
      passes += reads_elements(use);
    else if (loop != production->variable->region->loop)
      passes += mvsl_set_add(arena, &seen,
                             mvsl_number(production->numbering, mvsl_prefix(use->path, 1)->index));
  }
  return passes;
}

static MvslReason check_cost(MvslArena *arena, const MvslRecipe *recipe) {
  const MvslProduction *production = recipe->production;
  int size = 0, passes = count_passes(arena, production);
  MVSL_EACH (use, production->uses) {
    if (use->node->kind == MVSL_OP_CALL)
      return mvsl_why_needed(use);
    if (reads_elements(use) && recipe->steps > CHEAPER_THAN_LOAD && !reads_once(production, use))
      return (MvslReason){"an element may be read many times", NULL, use->node};
    size += reads_elements(use) ? recipe->loop->end - recipe->loop->regions[1].start : 0;
  }
  // A bounds check can be hoisted, but an op with a result must run to show that it does not fail.
  bool runs_twice = false;
  MVSL_EACH (hazard, recipe->hazards)
    runs_twice |= mlirOperationGetNumResults(hazard->op) > 0;
  if (size > MOST_OPS || (passes + runs_twice - 1) * recipe->steps > MOST_REPEATED)
    return (MvslReason){"its elements would be computed too often", NULL, NULL};
  return (MvslReason){0};
}

MvslReason mvsl_check_pull(MvslArena *arena, MvslEffects *effects, const MvslProduction *production,
                           MvslPull *pull) {
  *pull = (MvslPull){0};
  if (!mvsl_is_trivial(mvsl_inner_type(production->variable->path->type)))
    return (MvslReason){"its elements own memory", NULL, NULL};
  MvslReason reason = mvsl_find_recipe(arena, effects, production, &pull->recipe);
  if (!reason.text)
    reason = check_cost(arena, &pull->recipe);
  for (int i = 0; !reason.text && i < production->uses.count; i++) {
    MvslNode *node = production->uses.items[i]->node;
    if (node->kind == MVSL_OP_CHECK_INDEX && mvsl_is_quiet(effects, production->numbering, node))
      MVSL_PUSH(arena, pull->sure_checks, node);
  }
  return reason.text ? reason
                     : mvsl_find_postponed(arena, effects, &pull->recipe, &pull->postponed);
}

static MlirValue compute_element(void *state, MvslBuilder *builder, MlirValue index) {
  MvslReplay *replay = state;
  return mvsl_replay(replay, builder, index, mvsl_operand(replay->recipe->giver->op, 0));
}

// An index may be the result of an earlier use, so the later ones go first.
void mvsl_pull(MvslRewriter *rewriter, const MvslPull *pull) {
  const MvslProduction *production = pull->recipe.production;
  MvslReplay replay = mvsl_open_replay(rewriter, &pull->recipe);
  MvslStandIn stand_in = {replay.count, compute_element, &replay};
  MVSL_EACH (check, pull->sure_checks)
    mvsl_erase(rewriter, check);
  MVSL_EACH_REVERSED (use, production->uses) {
    const MvslAccess *before = use_at ? production->uses.items[use_at - 1] : NULL;
    bool is_twice = before && before->node == use->node && !before->path->parent;
    mvsl_read_stand_in(rewriter, use, &stand_in, is_twice ? &stand_in : NULL);
  }
  mvsl_erase_plumbing(rewriter, production, &pull->postponed);
  mvsl_close_replay(&replay);
  mvsl_erase_early_reads(rewriter, &pull->recipe);
}
