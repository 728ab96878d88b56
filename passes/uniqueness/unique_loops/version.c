// Splits a loop into one that checks and one that does not.
//
//   ready = all premises are unique
//   while (!ready && test) { body; now and then: ready = all premises are unique }
//   if (ready) while (test) { body, with assumptions for checks }
//
// An array that is shared and never written keeps the loop in its first form, so the premises are
// tested ever more rarely.
#include "dialect/flow.h"
#include "passes/rewrites/budget.h"
#include "passes/uniqueness/unique_loops/sites.h"

enum { LARGEST_LOOP = 600, MOST_PREMISES = 8 };

// Adds up, along one path through the test, what it fills and empties of a root.
static bool is_root_balanced(MvslLoopChecks *loop, const MvslRoot *root) {
  const MvslRegion *test = &loop->node->regions[0];
  MvslAtoms atoms = mvsl_atoms(&loop->arena, root);
  int *balances = MVSL_NEW_ARRAY(&loop->arena, int, atoms.paths.count);
  MvslAccesses writes = mvsl_accesses_between(&root->writes, test->start, test->end);
  MVSL_EACH (write, writes) {
    const MvslRegion *region = write->node->region;
    while (region != test && region == region->owner->regions)
      region = region->owner->region;
    bool keeps_state = write->kind == MVSL_ACCESS_UNIQUE || write->kind == MVSL_ACCESS_UPDATE;
    if (region != test || !mvsl_is_fixed(write->path) || keeps_state)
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
static bool can_split(MvslLoopChecks *loop) {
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
      bool initialises = root->kind == MVSL_ROOT_VAR && !inner->accesses[i].index;
      if (initialises && mvsl_begins_before(root, node))
        return false;
      bool writes_outer_value = mvsl_is_write(&inner->accesses[i]) && !root->path->is_trivial &&
                                mvsl_begins_before(root, node);
      if (writes_outer_value && mvsl_set_add(&loop->arena, &seen, root) &&
          !is_root_balanced(loop, root))
        return false;
    }
  }
  return true;
}

// Copies the loop, with each site in the copy adding one to `checks`.
static MlirOperation clone_counting(MvslLoopChecks *loop, MvslNeeds premises, MlirValue checks) {
  MVSL_VECTOR(MlirOperation) added = {0};
  MVSL_EACH (site, loop->sites) {
    if (site.needs & ~premises)
      continue;
    MvslBuilder builder = mvsl_before(site.node->op);
    MlirValue count = mvsl_build_transfer(&builder, MVSL_OP_LOAD, checks, MVSL_NO_NAME);
    MVSL_PUSH(&loop->arena, added, mvsl_definition(count));
    mvsl_build_increment(&builder, checks, count);
    for (MlirOperation op = mlirOperationGetNextInBlock(mvsl_definition(count));
         op.ptr != site.node->op.ptr; op = mlirOperationGetNextInBlock(op))
      MVSL_PUSH(&loop->arena, added, op);
  }
  MlirOperation clone = mlirOperationClone(loop->node->op);
  MVSL_EACH_REVERSED (op, added) {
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

static void require_at_least(MvslBuilder *builder, MlirValue value, MlirValue least) {
  *builder = mvsl_build_when(builder, mvsl_build_compare(builder, MVSL_CMPI_GE, value, least));
}

// The premises are tested again each time that the number of checks has doubled. A scan may cost as
// much as those checks did, so none is tried until there have been as many as it has outer rows.
static void build_retest(MvslLoopChecks *loop, MlirOperation slow, MvslNeeds premises,
                         MlirValue waits, MlirValue checks) {
  MvslBuilder builder = mvsl_before(slow);
  MlirType type = mvsl_int_type(builder.context);
  MlirValue due = mvsl_build_counter(&builder, 1);
  builder = mvsl_before(mlirBlockGetTerminator(mvsl_block(slow, 1)));
  MlirValue count = mvsl_build_transfer(&builder, MVSL_OP_LOAD, checks, MVSL_NO_NAME);
  require_at_least(&builder, count, mvsl_build_transfer(&builder, MVSL_OP_LOAD, due, MVSL_NO_NAME));
  for (MvslNeeds left = mvsl_premises_to_test(loop, premises); left; left &= left - 1) {
    MvslPath *premise = mvsl_loop_premise(loop->inside, __builtin_ctzll(left));
    if (!mvsl_is_fixed(premise) &&
        mvsl_is_about_every_row(mvsl_prefix(premise, premise->fixed->depth + 1)))
      require_at_least(&builder, count,
                       mvsl_build_count(&builder, mvsl_build_path(&builder, premise->fixed)));
  }
  MlirValue twice = mvsl_build_arithmetic(&builder, MVSL_ADDI, type, MVSL_VALUES(count, count));
  MVSL_BUILD(&builder, MVSL_OP_STORE, twice, due);
  mvsl_build_premise_test(loop, builder, premises, waits, checks);
}

static bool has_inner_loop(const MvslNode *loop) {
  for (int at = loop->position + 1; at < loop->end; at++)
    if (loop->region->body->nodes.items[at]->kind == MVSL_OP_WHILE)
      return true;
  return false;
}

// Adds the premises of a site, unless they cannot all be tested.
static MvslNeeds with_site(MvslLoopChecks *loop, MvslNeeds premises, const MvslCheckSite *site,
                           bool allows_rows) {
  for (MvslNeeds left = site->needs; left; left &= left - 1) {
    MvslPath *premise = mvsl_loop_premise(loop->inside, __builtin_ctzll(left));
    if (!(allows_rows ? mvsl_can_test(loop, premise) : mvsl_can_reach(loop, premise)))
      return premises;
  }
  MvslNeeds all = premises | site->needs;
  return __builtin_popcountll(mvsl_premises_to_test(loop, all)) <= MOST_PREMISES ? all : premises;
}

static void split(MvslLoopChecks *loop, MvslNeeds premises, bool tests_on_entry) {
  if (!mvsl_draw_for_loop(loop->graph, loop->node, 1))
    return;
  MlirOperation fast = loop->node->op;
  MvslBuilder builder = mvsl_before(fast);
  MlirValue waits = mvsl_build_counter(&builder, 1);
  MlirValue checks = mvsl_build_counter(&builder, 0);
  if (tests_on_entry)
    mvsl_build_premise_test(loop, builder, premises, waits, checks);
  MlirOperation slow = clone_counting(loop, premises, checks);
  guard_test(slow, waits);
  build_retest(loop, slow, premises, waits, checks);

  MlirOperation branch = mvsl_build_if(&builder, mvsl_build_is_set(&builder, waits), MVSL_NO_TYPE);
  mvsl_end_arms(branch);
  builder = mvsl_inside(branch, 1);
  mvsl_build_assumptions(loop, &builder, premises);
  mlirOperationMoveBefore(fast, builder.before);
  MVSL_EACH (site, loop->sites) {
    if (!(site.needs & ~premises))
      mvsl_settle_site(loop, &site, "{} is checked only until it is unique, in the loop");
  }
  loop->is_done[loop->node->position] = true;
  mvsl_changed(loop->rewriter, mvsl_function_of(loop->node));
  mvsl_count(loop->rewriter, MVSL_LOOPS_VERSIONED);
}

static void version_on_arrays(MvslLoopChecks *loop) {
  MvslNeeds premises = 0;
  MVSL_EACH (site, loop->sites) {
    // A test comes from an inner loop's entry, and is cheap enough there. Nor is a loop around
    // others worth copying for a check that a flag can deal with.
    if (site.node->kind != MVSL_OP_IS_UNIQUE &&
        !(has_inner_loop(loop->node) && mvsl_suits_flag(loop, &site)))
      premises = with_site(loop, premises, &site, false);
  }
  if (premises && can_split(loop))
    split(loop, premises, true);
}

// Whether a check is of another row in each iteration of an innermost loop, as in a walk down a
// column.
static bool changes_row(const MvslLoopChecks *loop, const MvslNode *check) {
  MvslNumbering *numbering = mvsl_numbering_of(loop->whole, mvsl_function_of(check));
  if (check->kind != MVSL_OP_MAKE_UNIQUE || has_inner_loop(check->region->loop))
    return false;
  MvslPath *path = mvsl_numbered_path(numbering, check->accesses[0].path);
  return mvsl_widen(numbering, path, check->region->loop) != path;
}

static void version_on_rows(MvslLoopChecks *loop) {
  MvslNeeds premises = 0;
  if (!can_split(loop))
    return;
  for (const MvslNode *outer = loop->node->region->loop;
       outer && outer->end - outer->position <= LARGEST_LOOP; outer = outer->region->loop)
    if (loop->is_done[outer->position])
      return;
  MVSL_EACH (site, loop->sites) {
    if (changes_row(loop, site.node))
      premises = with_site(loop, premises, &site, true);
  }
  if (premises)
    split(loop, premises, false);
}

const MvslLoopRewrite mvsl_version_on_rows = {
    .rewrite = version_on_rows, .is_outermost_first = true, .sees_inner_loops = true};
const MvslLoopRewrite mvsl_version_on_arrays = {.rewrite = version_on_arrays};
