// Gives an innermost counted loop a second version without the bounds checks, and the tests for
// room to append, that one test before it can settle.
//
//   while i < n { check a[i + 1]; ...; i = i + 1 }
//     =>  if i + 1 and n are in range of a { the loop without that check } else { the loop }
//
// An index must be linear in the counter, so that it is in range throughout if it is at both ends.
// A loop that would fail runs as it was, and so fails at the same point.
#include "passes/rewrites/loop_ranges.h"

enum { MOST_CHECKS = 64, DEEPEST_INDEX = 8 };

// Within these, neither the counter nor an index can wrap between its ends.
#define LARGEST_START ((int64_t)1 << 62)
#define LARGEST_SPAN ((int64_t)1 << 31)

// What the second version does without.
typedef struct Version {
  MvslArena arena;
  MvslCounted counted;
  MVSL_VECTOR(MvslNode *) checks, appends;
  MvslMap covered; // the numbered paths of the elements that `checks` are about
} Version;

static bool is_linear(const MvslCounted *counted, MlirValue value, int depth) {
  if (mvsl_is_counter(counted, value) || mvsl_is_invariant(counted, value))
    return true;
  const MvslNode *node = mvsl_node_of(counted->numbering->body, value);
  bool is_product = mvsl_is_arithmetic(node, MVSL_MULI);
  if (depth == DEEPEST_INDEX ||
      (!is_product && !mvsl_is_arithmetic(node, MVSL_ADDI) && !mvsl_is_arithmetic(node, MVSL_SUBI)))
    return false;
  MlirValue left = mvsl_operand(node->op, 0);
  MlirValue right = mvsl_operand(node->op, 1);
  return (!is_product || mvsl_is_invariant(counted, left) || mvsl_is_invariant(counted, right)) &&
         is_linear(counted, left, depth + 1) && is_linear(counted, right, depth + 1);
}

// Whether the path names one array throughout the loop, which keeps its count.
static bool is_invariant_array(const MvslCounted *counted, MvslPath *array) {
  for (MvslPath *step = array; !mvsl_is_fixed(step); step = step->parent) {
    // What is inside may depend on a test of the holder's type or code in the loop.
    if (step->step == MVSL_STEP_INSIDE ||
        (step->step == MVSL_STEP_ELEMENT && !step->has_constant_index &&
         !mvsl_is_invariant(counted, step->index)))
      return false;
  }
  return mvsl_keeps_count(array, counted->loop);
}

static MvslPath *checked_element(const MvslCounted *counted, const MvslNode *check) {
  return mvsl_numbered_path(counted->numbering,
                            mvsl_element_path(check->accesses[0].path, mvsl_operand(check->op, 1)));
}

// Whether the op is in a part of the test that runs only if the counter is within its bounds.
static bool is_under_comparison(const MvslCounted *counted, const MvslNode *node) {
  const MvslNode *branch = node->region->owner;
  return branch->kind == MVSL_OP_IF && node->region == &branch->regions[0] &&
         mlirValueEqual(mvsl_operand(branch->op, 0), mvsl_result(counted->comparison->op));
}

// A check under a condition, as in `if i > 0 ? a[i - 1]`, is often out of range at one end.
static void find_checks(Version *version) {
  const MvslCounted *counted = &version->counted;
  for (int at = counted->loop->position;
       at < counted->loop->end && version->checks.count < MOST_CHECKS; at++) {
    MvslNode *node = counted->numbering->body->nodes.items[at];
    if (node->kind != MVSL_OP_CHECK_INDEX)
      continue;
    MlirValue index = mvsl_operand(node->op, 1);
    bool is_guarded = is_under_comparison(counted, node);
    bool is_likely = node->region->owner == counted->loop || is_guarded ||
                     mvsl_is_counter(counted, index) || mvsl_is_invariant(counted, index);
    // The test runs once more than the body, with the counter past its end.
    bool is_in_iteration =
        at > counted->loop->regions[0].end || is_guarded || mvsl_is_invariant(counted, index);
    if (!is_likely || !is_in_iteration || !is_linear(counted, index, 0) ||
        !is_invariant_array(counted, node->accesses[0].path))
      continue;
    MVSL_PUSH(&version->arena, version->checks, node);
    mvsl_map_put(&version->arena, &version->covered, checked_element(counted, node), node);
  }
}

// The mvsl.reserve that is the last write to the array before the loop, or null.
static const MvslNode *reserve_for(const MvslCounted *counted, MvslPath *array) {
  const MvslAccesses *writes = &array->root->writes;
  for (int i = mvsl_first_access_from(writes, counted->loop->position) - 1; i >= 0; i--) {
    const MvslAccess *write = writes->items[i];
    if (write->node->kind != MVSL_OP_RESERVE || write->node->region != counted->loop->region)
      break;
    if (write->path == array)
      return write->node;
  }
  return NULL;
}

// Where no room was reserved there is seldom enough, and the second version would not run.
static void find_appends(Version *version) {
  const MvslCounted *counted = &version->counted;
  for (int at = counted->loop->position; at < counted->loop->end; at++) {
    MvslNode *node = counted->numbering->body->nodes.items[at];
    MvslPath *array = node->kind == MVSL_OP_APPEND ? mvsl_access_at(node, 1)->path : NULL;
    if (array && reserve_for(counted, array) && mvsl_appends_per_iteration(counted, array))
      MVSL_PUSH(&version->arena, version->appends, node);
  }
}

// LLVM unrolls a loop of a few known iterations, and removes `check a[i]` from `while i <
// count(a)`.
static bool is_worth_copying(const Version *version) {
  const MvslCounted *counted = &version->counted;
  const MvslNode *limit = mvsl_node_of(counted->numbering->body, counted->limit);
  if (mvsl_few_iterations(counted, &(int64_t){0}))
    return false;
  MVSL_EACH (check, version->checks) {
    MlirValue index = mvsl_operand(check->op, 1);
    if (!counted->ascends || !limit || limit->kind != MVSL_OP_COUNT ||
        !mvsl_is_counter(counted, index) || limit->accesses[0].path != check->accesses[0].path)
      return true;
  }
  return version->appends.count > 0;
}

// Moves the builder to where 0 ≤ value < limit.
static void require_below(MvslBuilder *builder, MlirValue value, MlirValue limit) {
  *builder =
      mvsl_build_when(builder, mvsl_build_compare(builder, MVSL_CMPI_UNSIGNED_LT, value, limit));
}

static MlirValue index_at(const MvslCounted *counted, MvslBuilder *builder, MlirValue index,
                          MlirValue counter) {
  if (mvsl_is_counter(counted, index))
    return counter;
  if (mvsl_is_invariant(counted, index))
    return mvsl_compute(counted->loop, builder, index);
  MlirOperation op = mvsl_definition(index);
  MlirValue left = index_at(counted, builder, mvsl_operand(op, 0), counter);
  return mvsl_combine(builder, mvsl_arithmetic(op), left,
                      index_at(counted, builder, mvsl_operand(op, 1), counter));
}

static MlirValue build_count(MvslBuilder *builder, MlirValue array) {
  return MVSL_BUILD_VALUE(builder, MVSL_OP_COUNT, mvsl_int_type(builder->context), array);
}

// With `is_tested`, moves the builder to where the indices are in range.
static MlirValue build_path(const MvslCounted *counted, MvslBuilder *builder, const MvslPath *path,
                            bool is_tested) {
  if (!path->parent)
    return path->root->value;
  MlirValue base = build_path(counted, builder, path->parent, is_tested);
  if (path->step != MVSL_STEP_ELEMENT)
    return mvsl_build_step(builder, base, path);
  MlirValue index = path->has_constant_index ? mvsl_build_int(builder, path->number)
                                             : mvsl_compute(counted->loop, builder, path->index);
  if (is_tested)
    require_below(builder, index, build_count(builder, base));
  return mvsl_build_element(builder, base, index);
}

static void require_in_range(const MvslCounted *counted, MvslBuilder *builder,
                             const MvslNode *check, MlirValue low, MlirValue high) {
  MlirValue index = mvsl_operand(check->op, 1);
  MlirValue count =
      build_count(builder, build_path(counted, builder, check->accesses[0].path, true));
  MlirValue first = index_at(counted, builder, index, low);
  require_below(builder, first, count);
  if (mvsl_is_invariant(counted, index))
    return;
  require_below(builder, index_at(counted, builder, index, high), count);
  MlirValue slope = mvsl_combine(
      builder, MVSL_SUBI, index_at(counted, builder, index, mvsl_add_to(builder, low, 1)), first);
  slope = mvsl_add_to(builder, slope, LARGEST_SPAN);
  require_below(builder, slope, mvsl_build_int(builder, 2 * LARGEST_SPAN));
}

// Sets `is_safe` if no check can fail, and no buffer need grow.
static void build_test(Version *version, MvslBuilder builder, MlirValue is_safe) {
  const MvslCounted *counted = &version->counted;
  MvslRange range = mvsl_build_range(&version->arena, counted, &builder);
  MlirValue span = mvsl_build_int(&builder, LARGEST_SPAN);
  require_below(&builder, mvsl_combine(&builder, MVSL_SUBI, range.high, range.low), span);
  if (counted->step.ptr) {
    MlirValue step = mvsl_compute(counted->loop, &builder, counted->step);
    require_below(&builder, mvsl_add_to(&builder, step, -1), span);
  }
  MlirValue shifted = mvsl_add_to(&builder, range.start, LARGEST_START / 2);
  require_below(&builder, shifted, mvsl_build_int(&builder, LARGEST_START));
  mvsl_tighten_range(counted, &builder, &range);
  MVSL_EACH (append, version->appends) {
    MvslPath *array = mvsl_access_at(append, 1)->path;
    MlirValue needed =
        mvsl_build_total(counted, &builder, range, mvsl_appends_per_iteration(counted, array));
    MlirValue room = mvsl_result(reserve_for(counted, array)->op);
    builder = mvsl_build_when(&builder, mvsl_build_compare(&builder, MVSL_CMPI_LE, needed, room));
  }
  MVSL_EACH (check, version->checks) {
    if (mvsl_map_get(&version->covered, checked_element(counted, check)) == check)
      require_in_range(counted, &builder, check, range.low, range.high);
  }
  mvsl_build_set(&builder, is_safe, 1);
}

// Whether the loop reaches the element only by loads and stores of just that element.
static bool is_reached_alone(const MvslCounted *counted, MvslPath *element, int first) {
  const MvslAccesses *all = &element->root->accesses;
  for (int i = first; i < all->count && all->items[i]->node->position <= counted->loop->end; i++) {
    const MvslAccess *access = all->items[i];
    MvslOpKind kind = access->node->kind;
    if (!mvsl_may_overlap(access->path, element) || kind == MVSL_OP_CHECK_INDEX ||
        kind == MVSL_OP_COUNT || kind == MVSL_OP_ASSUME_UNIQUE)
      continue;
    if ((kind != MVSL_OP_LOAD && kind != MVSL_OP_STORE) ||
        mvsl_numbered_path(counted->numbering, access->path) != element)
      return false;
  }
  return true;
}

// Keeps an element that every iteration updates, as in `c[i][j] = c[i][j] + a[i][k] * b[k][j]`, in
// a variable. LLVM will not while a check is left, not knowing that memory is dead after an error.
//
// The loop must be sure to make an iteration: without one, the array need not be unique. The place
// is built as the check names it, since the store's equal indices may be out of reach before the
// loop.
static void keep_in_variable(MvslRewriter *rewriter, Version *version, const MvslAccess *store) {
  const MvslCounted *counted = &version->counted;
  MvslPath *element = mvsl_numbered_path(counted->numbering, store->path);
  const MvslAccesses *all = &element->root->accesses;
  int first = mvsl_first_access_from(all, counted->loop->position);
  const MvslNode *check = mvsl_map_get(&version->covered, element);
  if (!counted->is_exact || !check || !mvsl_is_invariant(counted, mvsl_operand(check->op, 1)) ||
      !is_reached_alone(counted, element, first))
    return;
  mvsl_map_put(&version->arena, &version->covered, element, NULL);
  MvslBuilder builder = mvsl_before(counted->loop->op);
  MvslPath *checked = mvsl_element_path(check->accesses[0].path, mvsl_operand(check->op, 1));
  MlirValue place = build_path(counted, &builder, checked, false);
  MlirValue var = mvsl_build_var(&builder, element->type, MVSL_NO_NAME);
  MlirValue value = mvsl_build_transfer(&builder, MVSL_OP_LOAD, place, MVSL_NO_NAME);
  MVSL_BUILD(&builder, MVSL_OP_STORE, value, var);
  builder = mvsl_after(counted->loop->op);
  value = mvsl_build_transfer(&builder, MVSL_OP_LOAD, var, MVSL_NO_NAME);
  MVSL_BUILD(&builder, MVSL_OP_STORE, value, place);
  for (int i = first; i < all->count && all->items[i]->node->position <= counted->loop->end; i++)
    if (mvsl_numbered_path(counted->numbering, all->items[i]->path) == element)
      mvsl_set_operand(rewriter, all->items[i]->node, all->items[i]->operand, var);
}

static void add_version(MvslRewriter *rewriter, Version *version) {
  const MvslCounted *counted = &version->counted;
  MlirOperation fast = counted->loop->op;
  MvslBuilder builder = mvsl_before(fast);
  MlirValue is_safe = mvsl_build_counter(&builder, 0);
  build_test(version, builder, is_safe);
  MlirOperation branch =
      mvsl_build_if(&builder, mvsl_build_is_set(&builder, is_safe), MVSL_NO_TYPE);
  builder = mvsl_end_arms(branch);
  mlirBlockInsertOwnedOperation(mvsl_block(branch, 1), 0, mlirOperationClone(fast));
  mlirOperationMoveBefore(fast, builder.before);
  MVSL_EACH (append, version->appends) {
    mvsl_mark(rewriter, append, "fits");
  }
  mvsl_changed(rewriter, counted->numbering->body->function);
  const MvslRegion *iteration = &counted->loop->regions[1];
  for (int at = iteration->start; at < iteration->end;
       at = iteration->body->nodes.items[at]->end + 1) {
    const MvslNode *node = iteration->body->nodes.items[at];
    if (node->kind == MVSL_OP_STORE && node->accesses[0].path->step == MVSL_STEP_ELEMENT &&
        mvsl_is_number_type(node->accesses[0].path->type))
      keep_in_variable(rewriter, version, &node->accesses[0]);
  }
  MVSL_EACH (check, version->checks) {
    mvsl_erase(rewriter, check);
  }
}

static void visit_loop(MvslRewriter *rewriter, const MvslCallGraph *graph,
                       const MvslCounted *counted) {
  Version version = {.counted = *counted};
  find_checks(&version);
  find_appends(&version);
  // The test is about as large as the loop.
  if (is_worth_copying(&version) && mvsl_draw_for_loop(graph, counted->loop, 2))
    add_version(rewriter, &version);
  mvsl_arena_release(&version.arena);
}

static void run(MvslRewriter *rewriter) { mvsl_each_innermost_loop(rewriter, visit_loop); }

const MvslPass mvsl_hoist_bounds = {
    .name = "hoist-bounds",
    .summary = "versions counted loops on one test of their bounds",
    .run = run,
    .timing = MVSL_LATE_FROM_O2,
};
