// Splits a loop into one that checks and one that does not.
//
//   ready = all premises are unique
//   while (!ready && test) { body; if a check ran: ready = all premises are unique }
//   if (ready) while (test) { body, with assumptions for checks }
//
// An array that is shared and never written keeps the loop in its first form, so the number of
// times that the premises are tested again is bounded.
#include "dialect/flow.h"
#include "passes/loops/loops.h"

enum { LARGEST_LOOP = 600, MOST_PREMISES = 8 };

// Adds up, along one path through the test, what it fills and empties of a root.
static bool is_root_balanced(MvslLoop *loop, const MvslRoot *root) {
  const MvslRegion *test = &loop->node->regions[0];
  MvslAtoms atoms = mvsl_atoms(&loop->arena, root);
  int *balances = MVSL_NEW_ARRAY(&loop->arena, int, atoms.paths.count);
  for (int i = mvsl_first_access_from(&root->writes, test->start);
       i < root->writes.count && root->writes.items[i]->node->position <= test->end; i++) {
    const MvslAccess *write = root->writes.items[i];
    const MvslRegion *region = write->node->region;
    while (region != test && region == region->owner->regions)
      region = region->owner->region;
    if (region != test || !mvsl_is_fixed(write->path) || write->kind > MVSL_ACCESS_STORE)
      continue;
    MvslAtomRange range = mvsl_atoms_of(&atoms, write->path);
    for (int atom = range.first; atom < range.end; atom++)
      balances[atom] += write->kind == MVSL_ACCESS_STORE ? 1 : -1;
  }
  for (int atom = 0; atom < atoms.paths.count; atom++)
    if (balances[atom])
      return false;
  return true;
}

// The first loop may stop before its test or after it, so the test must leave ownership as it was.
static bool can_split(MvslLoop *loop) {
  const MvslNode *node = loop->node;
  if (node->end - node->position > LARGEST_LOOP || mvsl_operand_count(node->op) ||
      mlirOperationGetNumResults(node->op))
    return false;
  MvslMap seen = {0};
  for (int at = node->position + 1; at < node->end; at++) {
    const MvslNode *inner = node->region->body->nodes.items[at];
    if (inner->kind == MVSL_OP_WHILE && loop->is_done[at])
      return false;
    for (int i = 0; at <= node->regions[0].end && i < inner->access_count; i++) {
      const MvslRoot *root = inner->accesses[i].path->root;
      bool is_outer = !root->definition || root->definition->position < node->position;
      if (!is_outer || root->path->is_trivial || !mvsl_is_write(&inner->accesses[i]) ||
          mvsl_map_get(&seen, root))
        continue;
      mvsl_map_put(&loop->arena, &seen, root, root);
      if (!is_root_balanced(loop, root))
        return false;
    }
  }
  return true;
}

// Moves the builder into a new scf.if, keeping its location.
static void enter(MvslBuilder *builder, MlirOperation branch) {
  MlirLocation location = builder->location;
  *builder = mvsl_end_arms(branch);
  builder->location = location;
}

static void require_unique(MvslLoop *loop, MvslBuilder *builder, MlirValue place, MvslPath *path,
                           MvslMap *tested) {
  if (mvsl_map_get(tested, path))
    return;
  mvsl_map_put(&loop->arena, tested, path, path);
  MlirValue is_unique =
      MVSL_BUILD_VALUE(builder, MVSL_OP_IS_UNIQUE, mvsl_bit_type(builder->context), place);
  enter(builder, mvsl_build_if(builder, is_unique, MVSL_NO_TYPE));
}

// With `tested`, leaves the builder where the path exists and the arrays on the way are unique.
static MlirValue build_place(MvslLoop *loop, MvslBuilder *builder, const MvslPath *path,
                             MvslMap *tested) {
  if (!path->parent)
    return path->root->value;
  MlirValue base = build_place(loop, builder, path->parent, tested);
  MlirValue place = mvsl_build_premise_step(loop, builder, base, path);
  if (tested && path->step == MVSL_STEP_ELEMENT) {
    require_unique(loop, builder, base, path->parent, tested);
    enter(builder, mvsl_build_range_test(builder, place, MVSL_NO_TYPE));
  }
  return place;
}

static MlirLocation location_of(const MvslLoop *loop, MvslNeeds premise) {
  MVSL_EACH (site, loop->sites) {
    if (site.needs & premise)
      return mlirOperationGetLocation(site.node->op);
  }
  return mlirOperationGetLocation(loop->node->op);
}

// Clears `waits` if all the premises hold.
static void build_test(MvslLoop *loop, MvslBuilder builder, MvslNeeds premises, MlirValue waits) {
  MvslMap tested = {0};
  for (; premises; premises &= premises - 1) {
    MvslPath *premise = mvsl_loop_premise(loop->inside, __builtin_ctzll(premises));
    builder.location = location_of(loop, premises & -premises);
    MlirValue place = build_place(loop, &builder, premise, &tested);
    require_unique(loop, &builder, place, premise, &tested);
  }
  mvsl_build_set(&builder, waits, 0);
}

// Copies the loop, with each site in the copy setting `has_checked`.
static MlirOperation clone_marked(MvslLoop *loop, MvslNeeds premises, MlirValue mark,
                                  MlirValue has_checked) {
  MVSL_VECTOR(MlirOperation) marks = {0};
  MVSL_EACH (site, loop->sites) {
    MvslBuilder builder = mvsl_before(site.node->op);
    if (!(site.needs & ~premises))
      MVSL_PUSH(&loop->arena, marks, MVSL_BUILD(&builder, MVSL_OP_STORE, mark, has_checked));
  }
  MlirOperation clone = mlirOperationClone(loop->node->op);
  MVSL_EACH (op, marks) {
    mlirOperationDestroy(op);
  }
  mlirBlockInsertOwnedOperationBefore(mlirOperationGetBlock(loop->node->op), loop->node->op, clone);
  return clone;
}

// Makes the loop's test `waits && test`.
static void guard_test(MlirOperation slow, MlirValue waits) {
  MlirOperation end = mlirBlockGetTerminator(mvsl_block(slow, 0));
  MvslBuilder builder = mvsl_inside(slow, 0);
  MlirOperation first = builder.before;
  MlirValue goes_on = mvsl_build_counter(&builder, 0);
  MvslBuilder inside = mvsl_build_when(&builder, mvsl_build_is_set(&builder, waits));
  for (MlirOperation op = first, next; op.ptr != end.ptr; op = next) {
    next = mlirOperationGetNextInBlock(op);
    mlirOperationMoveBefore(op, inside.before);
  }
  MlirValue word = mvsl_build_arithmetic(&inside, MVSL_EXTUI, mvsl_int_type(inside.context),
                                         MVSL_VALUES(mvsl_operand(end, 0)));
  MVSL_BUILD(&inside, MVSL_OP_STORE, word, goes_on);
  builder = mvsl_before(end);
  mlirOperationSetOperand(end, 0, mvsl_build_is_set(&builder, goes_on));
}

static void build_retest(MvslLoop *loop, MlirOperation slow, MvslNeeds premises, MlirValue waits,
                         MlirValue has_checked) {
  MvslBuilder builder = mvsl_before(slow);
  MlirValue tries = mvsl_build_counter(&builder, __builtin_popcountll(premises) + 2);
  builder = mvsl_before(mlirBlockGetTerminator(mvsl_block(slow, 1)));
  builder = mvsl_build_when(&builder, mvsl_build_is_set(&builder, has_checked));
  builder = mvsl_build_when(&builder, mvsl_build_is_set(&builder, tries));
  mvsl_build_set(&builder, has_checked, 0);
  MlirValue left = mvsl_build_transfer(&builder, MVSL_OP_LOAD, tries, MVSL_NO_NAME);
  MlirValue one = mvsl_build_int(&builder, 1);
  left = mvsl_build_arithmetic(&builder, MVSL_SUBI, mvsl_int_type(builder.context),
                               MVSL_VALUES(left, one));
  MVSL_BUILD(&builder, MVSL_OP_STORE, left, tries);
  build_test(loop, builder, premises, waits);
}

static bool has_inner_loop(const MvslNode *loop) {
  for (int at = loop->position + 1; at < loop->end; at++)
    if (loop->region->body->nodes.items[at]->kind == MVSL_OP_WHILE)
      return true;
  return false;
}

static MvslNeeds testable_premises(MvslLoop *loop) {
  MvslNeeds premises = 0;
  MVSL_EACH (site, loop->sites) {
    // A test that is a site comes from an inner loop's entry, and is cheap enough there.
    bool is_testable = site.node->kind != MVSL_OP_IS_UNIQUE &&
                       __builtin_popcountll(premises | site.needs) <= MOST_PREMISES;
    for (MvslNeeds left = site.needs; is_testable && left; left &= left - 1)
      is_testable = mvsl_can_reach(loop, mvsl_loop_premise(loop->inside, __builtin_ctzll(left)));
    // Nor is a loop around others worth copying for a check that a flag can deal with.
    if (is_testable && !(has_inner_loop(loop->node) && mvsl_suits_flag(loop, &site)))
      premises |= site.needs;
  }
  return premises;
}

static void version(MvslLoop *loop) {
  MvslNeeds premises = can_split(loop) ? testable_premises(loop) : 0;
  if (!premises)
    return;
  MlirOperation fast = loop->node->op;
  MvslBuilder builder = mvsl_before(fast);
  MlirValue waits = mvsl_build_counter(&builder, 1);
  MlirValue has_checked = mvsl_build_counter(&builder, 0);
  build_test(loop, builder, premises, waits);
  MlirOperation slow = clone_marked(loop, premises, mvsl_build_int(&builder, 1), has_checked);
  guard_test(slow, waits);
  build_retest(loop, slow, premises, waits, has_checked);

  MlirOperation branch = mvsl_build_if(&builder, mvsl_build_is_set(&builder, waits), MVSL_NO_TYPE);
  mvsl_end_arms(branch);
  builder = mvsl_inside(branch, 1);
  for (MvslNeeds left = premises; left; left &= left - 1) {
    MlirValue place =
        build_place(loop, &builder, mvsl_loop_premise(loop->inside, __builtin_ctzll(left)), NULL);
    MVSL_BUILD(&builder, MVSL_OP_ASSUME_UNIQUE, place);
  }
  mlirOperationMoveBefore(fast, builder.before);
  MVSL_EACH (site, loop->sites) {
    if (!(site.needs & ~premises))
      mvsl_settle_site(loop, &site, "{} is checked only until it is unique, in the loop");
  }
  loop->is_done[loop->node->position] = true;
  mvsl_changed(loop->rewriter, mvsl_function_of(loop->node));
  mvsl_count(loop->rewriter, MVSL_LOOPS_VERSIONED);
}

const MvslLoopRewrite mvsl_version_loop = {.rewrite = version};
