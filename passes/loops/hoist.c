// Moves a check that every turn makes to before the loop, under a copy of the loop's test.
//
// The first turn would have made the same duplicate, provided that nothing before the check in that
// turn lets go of another reference to the buffer.
#include "passes/loops/loops.h"
#include "passes/rewrites/budget.h"

// The position of the first op in the body that may release, replace or resize an array from
// outside the loop, or that calls. A duplicate made before a call could be in every frame of a
// recursion at once.
static int first_disturbance(const MvslNode *loop) {
  const MvslRegion *turn = &loop->regions[1];
  for (int at = turn->start; at < turn->end; at++) {
    const MvslNode *node = turn->body->nodes.items[at];
    if (mvsl_has_trait(node->kind, MVSL_CALLS))
      return at;
    for (const MvslAccess *access = node->accesses; access < node->accesses + node->access_count;
         access++) {
      const MvslNode *definition = access->path->root->definition;
      if (mvsl_is_write(access) && access->kind != MVSL_ACCESS_UNIQUE &&
          !access->path->is_trivial && (!definition || definition->position < loop->position))
        return at;
    }
  }
  return turn->end;
}

// An index that is out of range is left for the loop to report.
static MlirValue build_guarded(MvslLoop *loop, MvslBuilder *builder, const MvslPath *path) {
  if (!path->parent)
    return path->root->value;
  MlirValue place =
      mvsl_build_premise_step(loop, builder, build_guarded(loop, builder, path->parent), path);
  if (path->step == MVSL_STEP_ELEMENT) {
    MlirLocation location = builder->location;
    *builder = mvsl_end_arms(mvsl_build_range_test(builder, place, MVSL_NO_TYPE));
    builder->location = location;
  }
  return place;
}

// The array around a row must be unique first. If the loop checks it, that must have been hoisted.
static bool is_way_open(const MvslLoop *loop, const MvslPath *premise, const MvslMap *hoisted) {
  MvslNumbering *numbering = mvsl_numbering_of(loop->whole, mvsl_function_of(loop->node));
  const MvslAccesses *writes = &premise->root->writes;
  MvslPath *outer = mvsl_enclosing_array(premise);
  if (!outer || mvsl_map_get(hoisted, outer))
    return true;
  for (int i = mvsl_first_access_from(writes, loop->node->position);
       i < writes->count && writes->items[i]->node->position <= loop->node->end; i++) {
    const MvslAccess *write = writes->items[i];
    if (write->node->kind == MVSL_OP_MAKE_UNIQUE && !loop->is_done[write->node->position] &&
        write->path->depth < premise->depth && mvsl_may_contain(write->path, outer) &&
        !mvsl_map_get(hoisted, mvsl_numbered_path(numbering, write->path))) {
      const MvslFact *fact = mvsl_ask_at_loop_head(loop->whole, loop->node, outer);
      mvsl_solve(loop->whole);
      return !mvsl_needs(fact);
    }
  }
  return true;
}

// A check that stays in the loop lets go of its buffer when it duplicates, which may spare a later
// check its own duplicate. Notes the types of those from `*at` up to `end`.
static void note_rivals(MvslLoop *loop, const MvslMap *hoisted, MvslMap *rivals, int *at, int end) {
  MvslNumbering *numbering = mvsl_numbering_of(loop->whole, mvsl_function_of(loop->node));
  for (; *at < end; ++*at) {
    const MvslNode *node = numbering->body->nodes.items[*at];
    if (node->kind != MVSL_OP_MAKE_UNIQUE || loop->is_done[*at])
      continue;
    MvslPath *path = node->accesses[0].path;
    const MvslNode *definition = path->root->definition;
    bool is_outer = !definition || definition->position < loop->node->position;
    if (is_outer && !mvsl_map_get(hoisted, mvsl_numbered_path(numbering, path)))
      mvsl_map_put(&loop->arena, rivals, path->type.ptr, path);
  }
}

static void hoist(MvslLoop *loop) {
  if (!mvsl_can_repeat_test(loop->node))
    return;
  int limit = first_disturbance(loop->node);
  MvslBuilder entered = {0};
  MvslMap hoisted = {0};
  MvslMap rivals = {0};
  int noted = loop->node->position;
  MvslNeeds holds = 0;
  MVSL_EACH (site, loop->sites) {
    MvslPath *premise = mvsl_own_premise(loop, &site);
    if (!premise || site.node->kind != MVSL_OP_MAKE_UNIQUE ||
        site.node->region != &loop->node->regions[1] || site.node->position > limit ||
        holds & site.needs || !mvsl_can_reach(loop, premise) ||
        !is_way_open(loop, premise, &hoisted))
      continue;
    note_rivals(loop, &hoisted, &rivals, &noted, site.node->position);
    if (mvsl_map_get(&rivals, premise->type.ptr))
      continue;
    if (!holds && !mvsl_draw_growth(loop->node, loop->node->regions[0].end - loop->node->position))
      return;
    if (!holds) {
      MvslBuilder before = mvsl_before(loop->node->op);
      entered = mvsl_build_when(&before, mvsl_repeat_test(&loop->arena, loop->node, &before));
    }
    MvslBuilder builder = entered;
    builder.location = mlirOperationGetLocation(site.node->op);
    MlirValue place = build_guarded(loop, &builder, premise);
    MVSL_BUILD(&builder, MVSL_OP_MAKE_UNIQUE, place);
    mvsl_map_put(&loop->arena, &hoisted, premise, premise);
    mvsl_count(loop->rewriter, MVSL_LOOPS_HOISTED);
    holds |= site.needs;
    // This lets other passes see, for calls early in the turn, what is now known.
    if (mvsl_is_fixed(premise)) {
      builder = mvsl_inside(loop->node->op, 1);
      place = mvsl_build_path(&builder, premise);
      MVSL_BUILD(&builder, MVSL_OP_ASSUME_UNIQUE, place);
    }
  }
  MVSL_EACH (site, loop->sites) {
    if (!(site.needs & ~holds))
      mvsl_settle_site(loop, &site, "{} is checked once, before the loop");
  }
}

const MvslLoopRewrite mvsl_hoist_checks = {
    .rewrite = hoist, .is_outermost_first = true, .sees_inner_loops = true};
