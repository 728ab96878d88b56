#include "passes/rewrites/replay.h"

#include "passes/rewrites/cloning.h"
#include "passes/rewrites/stand_ins.h"

static MlirValue build_select(MvslBuilder *builder, MlirValue condition, MlirValue a, MlirValue b) {
  return mvsl_build_arithmetic(builder, MVSL_SELECT, mlirValueGetType(a),
                               MVSL_VALUES(condition, a, b));
}

// A count of 2^63 or more is as good as the greatest Int.
static MlirValue build_trips(MvslBuilder *builder, MvslBound bound) {
  MlirValue gap = mvsl_combine(builder, MVSL_SUBI, bound.high, bound.low);
  MlirValue zero = mvsl_build_int(builder, 0), most = mvsl_build_int(builder, INT64_MAX - 1);
  bool is_plain = bound.step == 1 && bound.relation != MVSL_UP_TO;
  gap = bound.relation == MVSL_BELOW && !is_plain ? mvsl_add_to(builder, gap, -1) : gap;
  gap = build_select(builder, mvsl_build_compare(builder, MVSL_CMPI_UNSIGNED_LT, gap, most), gap,
                     most);
  if (bound.relation == MVSL_UNEQUAL)
    return gap;
  if (bound.step > 1)
    gap = MVSL_BUILD_VALUE(builder, MVSL_OP_DIV, mlirValueGetType(gap), gap,
                           mvsl_build_int(builder, bound.step));
  int predicate = bound.relation == MVSL_BELOW ? MVSL_CMPI_LT : MVSL_CMPI_LE;
  return build_select(builder, mvsl_build_compare(builder, predicate, bound.low, bound.high),
                      is_plain ? gap : mvsl_add_to(builder, gap, 1), zero);
}

// Where a loop counts from 0 to the count of an array, that count stays plain to see.
static MlirValue build_bound(MvslBuilder *builder, const MvslNode *loop, MvslBound bound,
                             const MvslMap *copies) {
  int64_t first = 0;
  bool is_from_zero = mvsl_counts_up(loop, &bound, &first) && !first;
  bound.low = mvsl_substitute_for(copies, bound.low);
  bound.high = mvsl_substitute_for(copies, bound.high);
  if (!is_from_zero)
    return build_trips(builder, bound);
  if (mvsl_kind(mvsl_definition(bound.high)) == MVSL_OP_COUNT)
    return bound.high;
  MlirValue zero = mvsl_build_int(builder, 0);
  return build_select(builder, mvsl_build_compare(builder, MVSL_CMPI_GT, bound.high, zero),
                      bound.high, zero);
}

static bool is_own(const MvslRecipe *recipe, const MvslNode *node) {
  return node->access_count && node->accesses[0].path->root == recipe->production->variable;
}

static MlirValue count_at_start(const MvslProduction *production, MvslBuilder *builder) {
  return production->maker->kind == MVSL_OP_REPEAT ? mvsl_operand(production->maker->op, 1)
                                                   : mvsl_build_int(builder, 0);
}

// The first test runs in any case, and no other fails if that does not.
static MvslMap build_first_test(MvslRewriter *rewriter, const MvslRecipe *recipe,
                                MvslBuilder *builder) {
  const MvslRegion *test = &recipe->loop->regions[0];
  MvslFunction *function = test->body->function;
  MvslMap copies = {0};
  for (int at = test->start; at < test->end; at++) {
    const MvslNode *node = test->body->nodes.items[at];
    if (is_own(recipe, node))
      mvsl_map_put(&rewriter->arena, &copies, mvsl_result(node->op).ptr,
                   count_at_start(recipe->production, builder).ptr);
    else
      mvsl_copy_op(&rewriter->arena, builder, node->op, &copies);
    if (mlirOperationGetNumResults(node->op))
      mvsl_erase_if_unused(rewriter, function, mvsl_substitute_for(&copies, mvsl_result(node->op)));
  }
  return copies;
}

static MlirValue build_count(const MvslRecipe *recipe, MvslBuilder *builder, const MvslMap *test) {
  if (recipe->production->maker->kind == MVSL_OP_REPEAT)
    return count_at_start(recipe->production, builder);
  MlirValue count = build_bound(builder, recipe->loop, recipe->trips.bounds[0], test);
  for (int i = 1; i < recipe->trips.count; i++) {
    MlirValue other = build_bound(builder, recipe->loop, recipe->trips.bounds[i], test);
    count = build_select(builder, mvsl_build_compare(builder, MVSL_CMPI_LT, other, count), other,
                         count);
  }
  return count;
}

// `start` plus `step` times `number`, without the terms that add nothing.
static MlirValue build_linear(MvslBuilder *builder, MlirValue start, int64_t step,
                              MlirValue number) {
  int64_t first = 1;
  if (step != 1)
    number = mvsl_combine(builder, MVSL_MULI, number, mvsl_build_int(builder, step));
  return mvsl_is_constant(start, &first) && !first
             ? number
             : mvsl_combine(builder, MVSL_ADDI, start, number);
}

// A counter that wraps round leaves the loop going on past `count`, until an iteration fails.
static MlirValue build_iterations(MvslBuilder *builder, MvslBound bound, const MvslMap *test,
                                  MlirValue count) {
  if (bound.step == 1 && bound.relation != MVSL_UP_TO)
    return count;
  MlirValue low = mvsl_substitute_for(test, bound.low);
  MlirValue high = mvsl_substitute_for(test, bound.high);
  if (bound.is_high_steady)
    low = build_linear(builder, low, bound.step, count);
  else
    high = build_linear(builder, high, -bound.step, count);
  int predicate = bound.relation == MVSL_BELOW ? MVSL_CMPI_LT : MVSL_CMPI_LE;
  MlirValue goes_on = mvsl_build_compare(builder, predicate, low, high);
  return build_select(builder, goes_on, mvsl_build_int(builder, INT64_MAX), count);
}

// What stands for the result of an op in an iteration. Null if the op is to be run.
static MlirValue known_result(const MvslReplay *replay, MvslBuilder *builder, const MvslNode *node,
                              MlirValue number) {
  const MvslRecipe *recipe = replay->recipe;
  const MvslInduction *induction = mvsl_induction_of(recipe, node);
  if (induction) {
    MlirValue start = {mvsl_map_get(&replay->known, induction->path)};
    bool is_past = node->position > induction->change->position;
    return build_linear(builder, start, induction->step,
                        is_past ? mvsl_add_to(builder, number, 1) : number);
  }
  if (node != recipe->giver && !is_own(recipe, node))
    return (MlirValue){mvsl_map_get(&replay->known, node)};
  if (recipe->production->maker->kind == MVSL_OP_REPEAT)
    return replay->count;
  return node->position >= recipe->giver->position ? mvsl_add_to(builder, number, 1) : number;
}

static bool is_hazard(const MvslRecipe *recipe, const MvslNode *node) {
  MVSL_EACH (hazard, recipe->hazards) {
    if (hazard == node)
      return true;
  }
  return false;
}

static bool is_left_out(const MvslRecipe *recipe, const MvslNode *node, bool may_fail) {
  bool only_fails =
      mvsl_has_trait(node->kind, MVSL_MAY_FAIL) && !mlirOperationGetNumResults(node->op);
  return node == recipe->giver || node->kind == MVSL_OP_COPY || is_own(recipe, node) ||
         mvsl_induction_of(recipe, node) || (only_fails && !(may_fail && is_hazard(recipe, node)));
}

static MlirValue build_iteration(MvslReplay *replay, MvslBuilder *builder, MlirValue number,
                                 MlirValue wanted) {
  MvslRewriter *rewriter = replay->rewriter;
  const MvslRegion *region = &replay->recipe->loop->regions[1];
  MlirOperation *copies = mvsl_copy_region(&rewriter->arena, builder, region);
  bool may_fail = !wanted.ptr;
  MlirValue result = wanted;
  for (int at = region->start; at < region->end; at++) {
    const MvslNode *node = region->body->nodes.items[at];
    MlirOperation copy = copies[at - region->start];
    MvslBuilder here = mvsl_before(copy);
    MlirValue known = mlirOperationGetNumResults(copy) ? known_result(replay, &here, node, number)
                                                       : MVSL_NO_VALUE;
    if (known.ptr) {
      mlirValueReplaceAllUsesOfWith(mvsl_result(copy), known);
      mvsl_erase_if_unused(rewriter, region->body->function, known);
    }
    for (intptr_t i = 0; i < mlirOperationGetNumResults(copy); i++)
      if (mlirOperationGetResult(node->op, i).ptr == wanted.ptr)
        result = known.ptr ? known : mlirOperationGetResult(copy, i);
    if (known.ptr || is_left_out(replay->recipe, node, may_fail))
      mvsl_erase_op(rewriter, region->body->function, copy);
  }
  return result;
}

MlirValue mvsl_replay(MvslReplay *replay, MvslBuilder *builder, MlirValue number, MlirValue value) {
  return build_iteration(replay, builder, number, value);
}

static void remember(MvslReplay *replay, const void *key, MlirValue value) {
  mvsl_map_put(&replay->rewriter->arena, &replay->known, key, value.ptr);
  mvsl_erase_if_unused(replay->rewriter, replay->recipe->loop->region->body->function, value);
}

static MlirValue build_load(MvslBuilder *builder, const MvslPath *path) {
  return mvsl_build_transfer(builder, MVSL_OP_LOAD, mvsl_build_path(builder, path), MVSL_NO_NAME);
}

MvslReplay mvsl_open_replay(MvslRewriter *rewriter, const MvslRecipe *recipe) {
  MvslBuilder builder = mvsl_before(recipe->loop->op);
  MvslMap test = build_first_test(rewriter, recipe, &builder);
  MvslReplay replay = {rewriter, recipe, build_count(recipe, &builder, &test), {0}};
  MVSL_EACH (induction, recipe->inductions) {
    MlirValue start = mvsl_value_on_entry(recipe->loop, induction.path);
    bool is_constant = start.ptr && mvsl_is_constant(start, &(int64_t){0});
    remember(&replay, induction.path, is_constant ? start : build_load(&builder, induction.path));
  }
  MVSL_EACH (load, recipe->snapshots)
    remember(&replay, load, build_load(&builder, load->accesses[0].path));
  if (recipe->hazards.count) {
    MlirValue number = MVSL_NO_VALUE;
    MlirValue iterations = build_iterations(&builder, recipe->trips.bounds[0], &test, replay.count);
    MvslBuilder inside = mvsl_build_counting_loop(&builder, iterations, &number);
    build_iteration(&replay, &inside, number, MVSL_NO_VALUE);
  }
  return replay;
}

void mvsl_erase_maker(MvslRewriter *rewriter, const MvslProduction *production) {
  MvslNode *maker = production->maker;
  MlirValue count = maker->kind == MVSL_OP_REPEAT ? mvsl_operand(maker->op, 1) : MVSL_NO_VALUE;
  if (count.ptr && mvsl_kind(mvsl_definition(count)) != MVSL_OP_COUNT) {
    MvslBuilder builder = mvsl_before(maker->op);
    MlirValue zero = mvsl_build_int(&builder, 0);
    builder = mvsl_build_when(&builder, mvsl_build_compare(&builder, MVSL_CMPI_LT, count, zero));
    MlirType type = mvsl_outer_type(MVSL_SHAPE_ARRAY, mlirValueGetType(zero));
    MVSL_BUILD(&builder, MVSL_OP_DESTROY,
               MVSL_BUILD_VALUE(&builder, MVSL_OP_REPEAT, type, zero, count));
  }
  for (const MvslNode *node = production->start; node != maker;
       node = node->accesses[0].path->root->definition) {
    MVSL_EACH (access, node->accesses[0].path->root->accesses)
      mvsl_erase(rewriter, access->node);
  }
  mvsl_erase(rewriter, maker);
}

void mvsl_close_replay(MvslReplay *replay) {
  const MvslRecipe *recipe = replay->recipe;
  MvslNode *loop = recipe->loop;
  MvslBuilder builder = mvsl_before(loop->op);
  MVSL_EACH (induction, recipe->inductions) {
    const MvslRoot *root = induction.path->root;
    if (root->region == loop->region && root->kind == MVSL_ROOT_VAR &&
        MVSL_LAST(root->accesses)->node->position < loop->end)
      continue;
    MlirValue start = {mvsl_map_get(&replay->known, induction.path)};
    MlirValue last = build_linear(&builder, start, induction.step, replay->count);
    MVSL_BUILD(&builder, MVSL_OP_STORE, last, mvsl_build_path(&builder, induction.path));
  }
  mvsl_erase_maker(replay->rewriter, recipe->production);
  mvsl_erase_with_contents(replay->rewriter, loop);
}

void mvsl_erase_early_reads(MvslRewriter *rewriter, const MvslRecipe *recipe) {
  MVSL_EACH (access, recipe->production->meanwhile) {
    if (access->node->position > recipe->loop->position)
      break;
    MvslBuilder builder = mvsl_before(access->node->op);
    if (access->node->kind == MVSL_OP_COUNT)
      mvsl_replace(rewriter, access->node, count_at_start(recipe->production, &builder));
    else
      mvsl_erase(rewriter, access->node);
  }
}

void mvsl_erase_plumbing(MvslRewriter *rewriter, const MvslProduction *production,
                         const MvslNodes *postponed) {
  MVSL_EACH (destroy, *postponed)
    mlirOperationMoveAfter(destroy->op, mvsl_last_user(production)->op);
  MVSL_EACH (node, production->plumbing)
    mvsl_erase(rewriter, node);
}
