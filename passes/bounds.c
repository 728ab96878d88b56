// Gives an innermost counted loop a second version without the bounds checks that one test before
// it can settle.
//
//   while i < n { check a[i + 1]; ...; i = i + 1 }
//     =>  if i + 1 and n are in range of a { the loop without that check } else { the loop }
//
// An index must be linear in the counter, so that it is in range throughout if it is at both ends.
// A loop that would fail runs as it was, and so fails at the same point.
#include "passes/bounds.h"

#include "passes/loops/loops.h"

enum { VERSIONED, REMOVED };
enum { LARGEST_LOOP = 500, MOST_CHECKS = 32, DEEPEST_INDEX = 8, TINY_LOOP = 5 };

// Within these, neither the counter nor an index can wrap between its ends.
#define LARGEST_START ((int64_t)1 << 62)
#define LARGEST_SPAN ((int64_t)1 << 31)

typedef struct Counted {
  MvslArena arena;
  MvslNumbering *numbering;
  MvslNode *loop;
  MvslPath *counter;
  const MvslNode *increment; // the store
  MlirValue step;
  int counter_side; // of the comparison
  bool ascends, is_inclusive;
  MVSL_VECTOR(MvslNode *) checks;
  MvslMap covered; // the numbered paths of the elements that `checks` are about
} Counted;

static const MvslNode *node_of(const Counted *counted, MlirValue value) {
  return mvsl_node_of(counted->numbering->body, value);
}

static bool is_fixed_in_loop(const Counted *counted, MlirValue value) {
  return mvsl_number(counted->numbering, value)->since < counted->loop->position;
}

static bool is_invariant(const Counted *counted, MlirValue value) {
  return is_fixed_in_loop(counted, value) && mvsl_can_compute(counted->loop, value);
}

static bool is_counter(const Counted *counted, MlirValue value) {
  const MvslNode *node = node_of(counted, value);
  return node && node->kind == MVSL_OP_LOAD && node->accesses[0].path == counted->counter &&
         node->position > counted->loop->position && node->position < counted->increment->position;
}

static bool is_arithmetic(const MvslNode *node, MvslArithmetic kind) {
  return node && node->kind == MVSL_OP_ARITHMETIC && mvsl_arithmetic(node->op) == kind;
}

static bool is_linear(const Counted *counted, MlirValue value, int depth) {
  if (is_counter(counted, value) || is_invariant(counted, value))
    return true;
  const MvslNode *node = node_of(counted, value);
  bool is_product = is_arithmetic(node, MVSL_MULI);
  if (depth == DEEPEST_INDEX ||
      (!is_product && !is_arithmetic(node, MVSL_ADDI) && !is_arithmetic(node, MVSL_SUBI)))
    return false;
  MlirValue left = mvsl_operand(node->op, 0);
  MlirValue right = mvsl_operand(node->op, 1);
  return (!is_product || is_invariant(counted, left) || is_invariant(counted, right)) &&
         is_linear(counted, left, depth + 1) && is_linear(counted, right, depth + 1);
}

// Finds the one store to the counter, which every turn makes.
static bool find_increment(Counted *counted) {
  const MvslAccesses *writes = &counted->counter->root->writes;
  counted->increment = NULL;
  for (int i = mvsl_first_access_from(writes, counted->loop->position);
       i < writes->count && writes->items[i]->node->position <= counted->loop->end; i++) {
    const MvslAccess *write = writes->items[i];
    if (!mvsl_may_overlap(write->path, counted->counter))
      continue;
    if (counted->increment || write->kind != MVSL_ACCESS_STORE || write->path != counted->counter ||
        write->node->region != &counted->loop->regions[1])
      return false;
    counted->increment = write->node;
  }
  const MvslNode *sum =
      counted->increment ? node_of(counted, mvsl_operand(counted->increment->op, 0)) : NULL;
  if (!is_arithmetic(sum, counted->ascends ? MVSL_ADDI : MVSL_SUBI))
    return false;
  counted->step = mvsl_operand(sum->op, 1);
  return is_counter(counted, mvsl_operand(sum->op, 0)) && is_invariant(counted, counted->step);
}

static bool find_counter(Counted *counted) {
  const MvslNode *end = counted->numbering->body->nodes.items[counted->loop->regions[0].end];
  const MvslNode *test = node_of(counted, mvsl_operand(end->op, 0));
  if (!is_arithmetic(test, MVSL_CMPI) || test->region != end->region)
    return false;
  int64_t predicate = mvsl_int_attribute(test->op, "predicate");
  for (int side = 0; side < 2 && predicate >= MVSL_CMPI_LT && predicate <= MVSL_CMPI_GE; side++) {
    const MvslNode *load = node_of(counted, mvsl_operand(test->op, side));
    if (!load || load->kind != MVSL_OP_LOAD || load->region != end->region ||
        !mvsl_is_fixed(load->accesses[0].path) ||
        !is_fixed_in_loop(counted, mvsl_operand(test->op, 1 - side)))
      continue;
    counted->counter = load->accesses[0].path;
    counted->counter_side = side;
    counted->ascends = (predicate <= MVSL_CMPI_LE) == (side == 0);
    counted->is_inclusive = predicate == MVSL_CMPI_LE || predicate == MVSL_CMPI_GE;
    return find_increment(counted);
  }
  return false;
}

// Whether the array is there before the loop, and keeps its count.
static bool is_steady(Counted *counted, MvslPath *array) {
  const MvslRoot *root = array->root;
  if (root->definition && root->definition->position > counted->loop->position)
    return false;
  for (MvslPath *step = array; !mvsl_is_fixed(step); step = step->parent) {
    // What is inside may depend on a test of the holder's type or code in the loop.
    if (step->step == MVSL_STEP_INSIDE ||
        (step->step == MVSL_STEP_ELEMENT && !step->has_constant_index &&
         !is_invariant(counted, step->index)))
      return false;
  }
  for (int i = mvsl_first_access_from(&root->writes, counted->loop->position);
       i < root->writes.count && root->writes.items[i]->node->position <= counted->loop->end; i++) {
    const MvslAccess *write = root->writes.items[i];
    if (write->kind != MVSL_ACCESS_UNIQUE && mvsl_may_contain(write->path, array))
      return false;
  }
  return true;
}

static MvslPath *checked_element(const Counted *counted, const MvslNode *check) {
  return mvsl_numbered_path(counted->numbering,
                            mvsl_element_path(check->accesses[0].path, mvsl_operand(check->op, 1)));
}

// A check under a condition, as in `if i > 0 ? a[i - 1]`, is often out of range at one end.
static void find_checks(Counted *counted) {
  for (int at = counted->loop->position;
       at < counted->loop->end && counted->checks.count < MOST_CHECKS; at++) {
    MvslNode *node = counted->numbering->body->nodes.items[at];
    if (node->kind != MVSL_OP_CHECK_INDEX)
      continue;
    MlirValue index = mvsl_operand(node->op, 1);
    bool is_likely = node->region->owner == counted->loop || is_counter(counted, index) ||
                     is_invariant(counted, index);
    // The test runs once more than the body, with the counter past its end.
    bool is_in_turn = at > counted->loop->regions[0].end || is_invariant(counted, index);
    if (!is_likely || !is_in_turn || !is_linear(counted, index, 0) ||
        !is_steady(counted, node->accesses[0].path))
      continue;
    MVSL_PUSH(&counted->arena, counted->checks, node);
    mvsl_map_put(&counted->arena, &counted->covered, checked_element(counted, node), node);
  }
}

// LLVM unrolls a loop of a few known turns, and a test before it would cost more than it saves.
static bool is_tiny(const Counted *counted, MlirValue limit) {
  const MvslAccesses *writes = &counted->counter->root->writes;
  int before = mvsl_first_access_from(writes, counted->loop->position) - 1;
  const MvslAccess *start = before >= 0 ? writes->items[before] : NULL;
  int64_t first = 0;
  int64_t last = 0;
  return start && start->kind == MVSL_ACCESS_STORE &&
         mvsl_is_constant(mvsl_operand(start->node->op, 0), &first) &&
         mvsl_is_constant(limit, &last) &&
         (uint64_t)last - (uint64_t)first + TINY_LOOP <= 2 * (uint64_t)TINY_LOOP;
}

// LLVM removes `check a[i]` from `while i < count(a)` by itself.
static bool is_worth_copying(const Counted *counted) {
  const MvslNode *end = counted->numbering->body->nodes.items[counted->loop->regions[0].end];
  MlirValue bound =
      mvsl_operand(mvsl_definition(mvsl_operand(end->op, 0)), 1 - counted->counter_side);
  const MvslNode *limit = node_of(counted, bound);
  if (is_tiny(counted, bound))
    return false;
  MVSL_EACH (check, counted->checks) {
    MlirValue index = mvsl_operand(check->op, 1);
    if (!counted->ascends || !limit || limit->kind != MVSL_OP_COUNT ||
        !is_counter(counted, index) || limit->accesses[0].path != check->accesses[0].path)
      return true;
  }
  return false;
}

static MlirValue combine(MvslBuilder *builder, MvslArithmetic kind, MlirValue left,
                         MlirValue right) {
  return mvsl_build_arithmetic(builder, kind, mlirValueGetType(left), MVSL_VALUES(left, right));
}

static MlirValue add(MvslBuilder *builder, MlirValue value, int64_t constant) {
  return combine(builder, MVSL_ADDI, value, mvsl_build_int(builder, constant));
}

// Moves the builder to where 0 ≤ value < limit.
static void require_below(MvslBuilder *builder, MlirValue value, MlirValue limit) {
  *builder =
      mvsl_build_when(builder, mvsl_build_compare(builder, MVSL_CMPI_UNSIGNED_LT, value, limit));
}

static MlirValue index_at(const Counted *counted, MvslBuilder *builder, MlirValue index,
                          MlirValue counter) {
  if (is_counter(counted, index))
    return counter;
  if (is_invariant(counted, index))
    return mvsl_compute(counted->loop, builder, index);
  MlirOperation op = mvsl_definition(index);
  MlirValue left = index_at(counted, builder, mvsl_operand(op, 0), counter);
  return combine(builder, mvsl_arithmetic(op), left,
                 index_at(counted, builder, mvsl_operand(op, 1), counter));
}

static MlirValue build_count(MvslBuilder *builder, MlirValue array) {
  return MVSL_BUILD_VALUE(builder, MVSL_OP_COUNT, mvsl_int_type(builder->context), array);
}

// With `is_tested`, moves the builder to where the indices are in range.
static MlirValue build_path(const Counted *counted, MvslBuilder *builder, const MvslPath *path,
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

static void require_in_range(const Counted *counted, MvslBuilder *builder, const MvslNode *check,
                             MlirValue low, MlirValue high) {
  MlirValue index = mvsl_operand(check->op, 1);
  MlirValue count =
      build_count(builder, build_path(counted, builder, check->accesses[0].path, true));
  MlirValue first = index_at(counted, builder, index, low);
  require_below(builder, first, count);
  if (is_invariant(counted, index))
    return;
  require_below(builder, index_at(counted, builder, index, high), count);
  MlirValue slope =
      combine(builder, MVSL_SUBI, index_at(counted, builder, index, add(builder, low, 1)), first);
  slope = add(builder, slope, LARGEST_SPAN);
  require_below(builder, slope, mvsl_build_int(builder, 2 * LARGEST_SPAN));
}

// Sets `is_safe` if no check can fail.
static void build_test(Counted *counted, MvslBuilder builder, MlirValue is_safe) {
  MlirOperation test = mvsl_definition(mvsl_repeat_test(&counted->arena, counted->loop, &builder));
  MlirValue start = mvsl_operand(test, counted->counter_side);
  MlirValue last = mvsl_operand(test, 1 - counted->counter_side);
  if (!counted->is_inclusive)
    last = add(&builder, last, counted->ascends ? -1 : 1);
  MlirValue low = counted->ascends ? start : last;
  MlirValue high = counted->ascends ? last : start;
  MlirValue span = mvsl_build_int(&builder, LARGEST_SPAN);
  require_below(&builder, combine(&builder, MVSL_SUBI, high, low), span);
  require_below(&builder, add(&builder, mvsl_compute(counted->loop, &builder, counted->step), -1),
                span);
  MlirValue shifted = add(&builder, start, LARGEST_START / 2);
  require_below(&builder, shifted, mvsl_build_int(&builder, LARGEST_START));
  MVSL_EACH (check, counted->checks) {
    if (mvsl_map_get(&counted->covered, checked_element(counted, check)) == check)
      require_in_range(counted, &builder, check, low, high);
  }
  mvsl_build_set(&builder, is_safe, 1);
}

// Whether the loop reaches the element only by loads and stores of just that element.
static bool is_reached_alone(Counted *counted, MvslPath *element, int first) {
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

// Keeps an element that every turn updates, as in `c[i][j] = c[i][j] + a[i][k] * b[k][j]`, in a
// variable. LLVM will not while a check is left, not knowing that memory is dead after an error.
static void keep_in_variable(MvslRewriter *rewriter, Counted *counted, const MvslAccess *store) {
  MvslPath *element = mvsl_numbered_path(counted->numbering, store->path);
  const MvslAccesses *all = &element->root->accesses;
  int first = mvsl_first_access_from(all, counted->loop->position);
  if (!mvsl_map_get(&counted->covered, element) ||
      !(store->path->has_constant_index || is_invariant(counted, store->path->index)) ||
      !is_reached_alone(counted, element, first))
    return;
  mvsl_map_put(&counted->arena, &counted->covered, element, NULL);
  MvslBuilder builder = mvsl_before(counted->loop->op);
  MlirValue place = build_path(counted, &builder, store->path, false);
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

static void version(MvslRewriter *rewriter, Counted *counted) {
  MlirOperation fast = counted->loop->op;
  MvslBuilder builder = mvsl_before(fast);
  MlirValue is_safe = mvsl_build_counter(&builder, 0);
  build_test(counted, builder, is_safe);
  MlirOperation branch =
      mvsl_build_if(&builder, mvsl_build_is_set(&builder, is_safe), MVSL_NO_TYPE);
  builder = mvsl_end_arms(branch);
  mlirBlockInsertOwnedOperation(mvsl_block(branch, 1), 0, mlirOperationClone(fast));
  mlirOperationMoveBefore(fast, builder.before);
  MVSL_EACH (check, counted->checks) {
    mvsl_erase(rewriter, check);
    mvsl_count(rewriter, REMOVED);
  }
  const MvslRegion *turn = &counted->loop->regions[1];
  for (int at = turn->start; at < turn->end; at = turn->body->nodes.items[at]->end + 1) {
    const MvslNode *node = turn->body->nodes.items[at];
    if (node->kind == MVSL_OP_STORE && node->accesses[0].path->step == MVSL_STEP_ELEMENT &&
        mvsl_is_number_type(node->accesses[0].path->type))
      keep_in_variable(rewriter, counted, &node->accesses[0]);
  }
  mvsl_count(rewriter, VERSIONED);
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MvslNumbering numbering = {.body = body};
  int next_loop = body->nodes.count;
  MVSL_EACH_REVERSED (node, body->nodes) {
    if (node->kind != MVSL_OP_WHILE)
      continue;
    Counted counted = {.numbering = &numbering, .loop = node};
    if (next_loop > node->end && node->end - node->position <= LARGEST_LOOP &&
        !mlirOperationGetNumResults(node->op) && mvsl_can_repeat_test(node) &&
        find_counter(&counted))
      find_checks(&counted);
    if (counted.checks.count && is_worth_copying(&counted))
      version(rewriter, &counted);
    mvsl_arena_release(&counted.arena);
    next_loop = node->position;
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_hoist_bounds = {
    .name = "hoist-bounds",
    .summary = "versions counted loops on one test of their bounds; part of -O2 and -O3",
    .run = run,
    .statistics = {[VERSIONED] = {"versioned", "loops given a version with fewer checks"},
                   [REMOVED] = {"removed", "bounds checks left out of those versions"}},
};
