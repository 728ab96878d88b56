// Moves a check that every iteration makes to before the loop, and both under a copy of the loop's
// test. Every way into the loop then passes the check, which any analysis can see.
//
// The first iteration would have made the same duplicate, provided that nothing before the check in
// that iteration lets go of another reference to the buffer.
#include "passes/rewrites/budget.h"
#include "passes/uniqueness/unique_loops/sites.h"

// The position of the first op in the body that may release, replace or resize an array from
// outside the loop, or that calls. A duplicate made before a call could be in every frame of a
// recursion at once.
static int first_disturbance(const MvslNode *loop) {
  const MvslRegion *iteration = &loop->regions[1];
  for (int at = iteration->start; at < iteration->end; at++) {
    const MvslNode *node = iteration->body->nodes.items[at];
    if (mvsl_has_trait(node->kind, MVSL_CALLS))
      return at;
    for (const MvslAccess *access = node->accesses; access < node->accesses + node->access_count;
         access++) {
      if (mvsl_is_write(access) && access->kind != MVSL_ACCESS_UNIQUE &&
          !access->path->is_trivial && mvsl_begins_before(access->path->root, loop))
        return at;
    }
  }
  return iteration->end;
}

// An index that is out of range is left for the loop to report.
static MlirValue build_guarded(MvslLoopChecks *loop, MvslBuilder *builder, const MvslPath *path) {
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
static bool is_way_open(const MvslLoopChecks *loop, const MvslPath *premise,
                        const MvslMap *hoisted) {
  MvslNumbering *numbering = mvsl_numbering_of(loop->whole, mvsl_function_of(loop->node));
  MvslAccesses writes = mvsl_writes_in(premise->root, loop->node);
  MvslPath *outer = mvsl_enclosing_array(premise);
  if (!outer || mvsl_map_get(hoisted, outer))
    return true;
  MVSL_EACH (write, writes) {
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
static void note_checks_left(MvslLoopChecks *loop, const MvslMap *hoisted, MvslMap *checked_types,
                             int *at, int end) {
  MvslNumbering *numbering = mvsl_numbering_of(loop->whole, mvsl_function_of(loop->node));
  for (; *at < end; ++*at) {
    const MvslNode *node = numbering->body->nodes.items[*at];
    if (node->kind != MVSL_OP_MAKE_UNIQUE || loop->is_done[*at])
      continue;
    MvslPath *path = node->accesses[0].path;
    if (mvsl_begins_before(path->root, loop->node) &&
        !mvsl_map_get(hoisted, mvsl_numbered_path(numbering, path)))
      mvsl_map_put(&loop->arena, checked_types, path->type.ptr, path);
  }
}

// Whether every iteration makes the check, and does so before the position `limit`.
static bool is_made_early(const MvslLoopChecks *loop, const MvslNode *check, int limit) {
  return check->kind == MVSL_OP_MAKE_UNIQUE && check->region == &loop->node->regions[1] &&
         check->position <= limit;
}

static void hoist(MvslLoopChecks *loop) {
  if (!mvsl_can_repeat_test(loop->node) || mlirOperationGetNumResults(loop->node->op))
    return;
  int limit = first_disturbance(loop->node);
  MvslBuilder entered = {0};
  MvslMap hoisted = {0};
  MvslMap checked_types = {0};
  int noted = loop->node->position;
  MvslNeeds holds = 0;
  MVSL_EACH (site, loop->sites) {
    MvslPath *premise = mvsl_own_premise(loop, &site);
    bool is_covered = (holds & site.needs) != 0; // by a check that has been hoisted
    if (!premise || is_covered || !is_made_early(loop, site.node, limit))
      continue;
    if (!mvsl_can_reach(loop, premise) || !is_way_open(loop, premise, &hoisted))
      continue;
    note_checks_left(loop, &hoisted, &checked_types, &noted, site.node->position);
    if (mvsl_map_get(&checked_types, premise->type.ptr))
      continue;
    if (!holds && !mvsl_draw_growth(loop->node, loop->node->regions[0].end - loop->node->position))
      return;
    if (!holds) {
      MvslBuilder before = mvsl_before(loop->node->op);
      entered = mvsl_build_when(&before, mvsl_repeat_test(&loop->arena, loop->node, &before));
      mlirOperationMoveBefore(loop->node->op, entered.before);
      entered.before = loop->node->op;
    }
    MvslBuilder builder = entered;
    builder.location = mlirOperationGetLocation(site.node->op);
    MlirValue place = build_guarded(loop, &builder, premise);
    MVSL_BUILD(&builder, MVSL_OP_MAKE_UNIQUE, place);
    mvsl_map_put(&loop->arena, &hoisted, premise, premise);
    mvsl_count(loop->rewriter, MVSL_LOOPS_HOISTED);
    holds |= site.needs;
  }
  MVSL_EACH (site, loop->sites) {
    if (!(site.needs & ~holds))
      mvsl_settle_site(loop, &site, "{} is checked once, before the loop");
  }
}

const MvslLoopRewrite mvsl_hoist_checks = {
    .rewrite = hoist, .is_outermost_first = true, .sees_inner_loops = true};
