#include "passes/analysis/counted_loops.h"

#include "dialect/arguments.h"

// Looking no further keeps deep nests linear.
enum { LARGEST_LOOP = 2000, MOST_CONJUNCTS = 32, DEEPEST_INDEX = 8 };

void mvsl_check_counted(const char *function, const MvslCounted *counted) {
  MVSL_CHECK_FOR(function, counted);
  MVSL_CHECK_FOR(function, counted->loop);
  if (counted->is_refuted)
    mvsl_misuse(function, counted->loop->op, "mvsl_find_counter found no counter in it");
}

static const MvslNode *node_of(const MvslCounted *counted, MlirValue value) {
  return mvsl_node_of(counted->numbering->body, value);
}

static bool is_fixed_in_loop(const MvslCounted *counted, MlirValue value) {
  return mvsl_number(counted->numbering, value)->since < counted->loop->position;
}

bool mvsl_is_invariant(const MvslCounted *counted, MlirValue value) {
  MVSL_CHECK(value);
  mvsl_check_counted(__func__, counted);
  return is_fixed_in_loop(counted, value) && mvsl_can_compute(counted->loop, value);
}

static bool reads_number(const MvslNode *node) {
  return node && (node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_COUNT);
}

bool mvsl_is_counter(const MvslCounted *counted, MlirValue value) {
  MVSL_CHECK(value);
  mvsl_check_counted(__func__, counted);
  const MvslNode *node = node_of(counted, value);
  return reads_number(node) && node->accesses[0].path == counted->counter &&
         node->position > counted->loop->position && node->position < counted->increment->position;
}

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

bool mvsl_is_linear(const MvslCounted *counted, MlirValue value) {
  MVSL_CHECK(value);
  mvsl_check_counted(__func__, counted);
  return is_linear(counted, value, 0);
}

// Finds the one write that changes the counter, which every iteration must make.
static bool find_increment(MvslCounted *counted) {
  MvslAccesses writes = mvsl_writes_in(counted->counter->root, counted->loop);
  counted->increment = NULL;
  MVSL_EACH (write, writes) {
    if (write->kind == MVSL_ACCESS_UNIQUE || !mvsl_may_contain(write->path, counted->counter))
      continue;
    bool is_append = write->node->kind == MVSL_OP_APPEND && write->kind == MVSL_ACCESS_UPDATE;
    if (counted->increment || write->path != counted->counter ||
        write->node->region != &counted->loop->regions[1] ||
        !(counted->counter->is_trivial ? write->kind == MVSL_ACCESS_STORE : is_append))
      return false;
    counted->increment = write->node;
  }
  return counted->increment != NULL;
}

static bool find_step(MvslCounted *counted) {
  if (counted->increment->kind == MVSL_OP_APPEND)
    return counted->ascends;
  const MvslNode *sum = node_of(counted, mvsl_operand(counted->increment->op, 0));
  if (!mvsl_is_arithmetic(sum, counted->ascends ? MVSL_ADDI : MVSL_SUBI))
    return false;
  counted->step = mvsl_operand(sum->op, 1);
  return mvsl_is_counter(counted, mvsl_operand(sum->op, 0)) &&
         mvsl_is_invariant(counted, counted->step);
}

static bool is_stepped(MvslCounted *counted, const MvslNode *read) {
  if (!reads_number(read) || read->position < counted->loop->position ||
      !mvsl_is_fixed(read->accesses[0].path))
    return false;
  counted->counter = read->accesses[0].path;
  counted->step = MVSL_NO_VALUE;
  return find_increment(counted) && find_step(counted);
}

// Whether one side of the comparison is the counter, plus or minus an invariant.
static bool is_stepped_with_offset(MvslCounted *counted, const MvslNode *sum) {
  int places = mvsl_is_arithmetic(sum, MVSL_ADDI) ? 2 : mvsl_is_arithmetic(sum, MVSL_SUBI);
  for (int i = 0; counted->allows_offset && i < places; i++)
    if (is_fixed_in_loop(counted, mvsl_operand(sum->op, 1 - i)) &&
        mvsl_can_compute(counted->loop, mvsl_result(sum->op)) &&
        is_stepped(counted, node_of(counted, mvsl_operand(sum->op, i))))
      return true;
  return false;
}

static bool counts_by(MvslCounted *counted, const MvslNode *test) {
  int64_t predicate = mvsl_int_attribute(test->op, "predicate");
  for (int side = 0; side < 2 && predicate >= MVSL_CMPI_LT && predicate <= MVSL_CMPI_GE; side++) {
    const MvslNode *read = node_of(counted, mvsl_operand(test->op, side));
    counted->limit = mvsl_operand(test->op, 1 - side);
    if (!is_fixed_in_loop(counted, counted->limit))
      continue;
    counted->comparison = test;
    counted->counter_side = side;
    counted->ascends = (predicate <= MVSL_CMPI_LE) == (side == 0);
    counted->is_inclusive = predicate == MVSL_CMPI_LE || predicate == MVSL_CMPI_GE;
    if (is_stepped(counted, read) || is_stepped_with_offset(counted, read))
      return true;
  }
  return false;
}

static bool is_zero(MlirValue value) {
  int64_t constant = 0;
  return mvsl_is_constant(value, &constant) && constant == 0;
}

static MlirValue yielded(const MvslNode *branch, int arm) {
  return mvsl_operand(mlirBlockGetTerminator(branch->regions[arm].block), 0);
}

// The value of a variable of the test that is stored once, or null.
static MlirValue only_value(const MvslCounted *counted, const MvslNode *load) {
  const MvslPath *path = load->accesses[0].path;
  const MvslRoot *root = path->root;
  bool is_known = !path->parent && root->kind == MVSL_ROOT_VAR && root->writes.count == 1 &&
                  root->writes.items[0]->kind == MVSL_ACCESS_STORE &&
                  mvsl_encloses(counted->loop, root->definition->position);
  return is_known ? mvsl_operand(root->writes.items[0]->node->op, 0) : MVSL_NO_VALUE;
}

// Looks for the counter among the comparisons that must hold for `value` not to be 0.
static bool find_comparison(MvslCounted *counted, MlirValue value, int *fuel) {
  const MvslNode *node = value.ptr ? node_of(counted, value) : NULL;
  if (!node || node->position < counted->loop->position || --*fuel < 0)
    return false;
  if (node->kind == MVSL_OP_LOAD)
    return find_comparison(counted, only_value(counted, node), fuel);
  if (node->kind == MVSL_OP_IF)
    return mlirOperationGetNumResults(node->op) == 1 && is_zero(yielded(node, 1)) &&
           (find_comparison(counted, mvsl_operand(node->op, 0), fuel) ||
            find_comparison(counted, yielded(node, 0), fuel));
  if (mvsl_is_arithmetic(node, MVSL_ANDI) || mvsl_is_arithmetic(node, MVSL_MULI))
    return find_comparison(counted, mvsl_operand(node->op, 0), fuel) ||
           find_comparison(counted, mvsl_operand(node->op, 1), fuel);
  bool is_comparison = mvsl_is_arithmetic(node, MVSL_CMPI);
  if (mvsl_is_arithmetic(node, MVSL_EXTUI) ||
      (is_comparison && mvsl_int_attribute(node->op, "predicate") == MVSL_CMPI_NE &&
       is_zero(mvsl_operand(node->op, 1))))
    return find_comparison(counted, mvsl_operand(node->op, 0), fuel);
  return is_comparison && counts_by(counted, node);
}

static bool is_counted(MvslCounted *counted, MvslNode *node) {
  if (node->kind != MVSL_OP_WHILE || node->end - node->position > LARGEST_LOOP ||
      mlirOperationGetNumResults(node->op) || mvsl_operand_count(node->op))
    return false;
  MlirValue test = mvsl_operand(mlirBlockGetTerminator(node->regions[0].block), 0);
  if (!find_comparison(counted, test, &(int){MOST_CONJUNCTS}))
    return false;
  counted->is_exact = counted->comparison == node_of(counted, test) && mvsl_can_repeat_test(node);
  return counted->is_exact || mvsl_can_compute(node, counted->limit);
}

bool mvsl_find_counter(MvslCounted *counted, MvslNumbering *numbering, MvslNode *node) {
  MVSL_CHECK(counted, numbering, numbering->body, node);
  MVSL_CHECK_IN(node, numbering->body);
  *counted = (MvslCounted){.numbering = numbering, .loop = node};
  counted->is_refuted = !is_counted(counted, node);
  return !counted->is_refuted;
}

bool mvsl_find_bound(MvslCounted *counted, MvslNumbering *numbering, MvslNode *node) {
  MVSL_CHECK(counted, numbering, numbering->body, node);
  MVSL_CHECK_IN(node, numbering->body);
  *counted = (MvslCounted){.numbering = numbering, .loop = node, .allows_offset = true};
  counted->is_refuted = !is_counted(counted, node);
  return !counted->is_refuted;
}

bool mvsl_constant_start(const MvslCounted *counted, int64_t *first) {
  MVSL_CHECK(first);
  mvsl_check_counted(__func__, counted);
  const MvslAccesses *writes = &counted->counter->root->writes;
  int before = mvsl_first_access_from(writes, counted->loop->position) - 1;
  const MvslAccess *start = before >= 0 ? writes->items[before] : NULL;
  const MvslRegion *region = start ? start->node->region : NULL;
  return start && start->kind == MVSL_ACCESS_STORE && start->path == counted->counter &&
         region->loop == counted->loop->region->loop && counted->loop->end <= region->end &&
         mvsl_is_constant(mvsl_operand(start->node->op, 0), first);
}

int64_t mvsl_constant_step(const MvslCounted *counted) {
  mvsl_check_counted(__func__, counted);
  int64_t step = 1;
  return (!counted->step.ptr || mvsl_is_constant(counted->step, &step)) && step > 0 ? step : 0;
}

int mvsl_appends_per_iteration(const MvslCounted *counted, MvslPath *array) {
  MVSL_CHECK(array);
  mvsl_check_counted(__func__, counted);
  MVSL_CHECK_IN(counted->loop, array->root->body);
  const MvslRoot *root = array->root;
  if (!counted->is_exact || !mvsl_is_fixed(array) || !mvsl_constant_step(counted) ||
      !mvsl_begins_before(root, counted->loop))
    return 0;
  int appends = 0;
  MvslAccesses accesses =
      mvsl_accesses_between(&root->accesses, counted->loop->position, counted->loop->end);
  MVSL_EACH (write, accesses) {
    // A copy of an empty array is unique only as long as that has no buffer.
    bool bears = mvsl_is_write(write) || write->kind == MVSL_ACCESS_COPY;
    if (!bears || write->node->kind == MVSL_OP_ASSUME_UNIQUE ||
        !mvsl_may_contain(write->path, array))
      continue;
    if (write->node->kind != MVSL_OP_APPEND || write->kind != MVSL_ACCESS_UPDATE ||
        write->node->region != &counted->loop->regions[1])
      return 0;
    appends++;
  }
  return appends;
}

enum { MOST_ITERATIONS = 5, LARGEST_BOUND = 1 << 30 };

static bool is_small(int64_t number) { return -LARGEST_BOUND < number && number < LARGEST_BOUND; }

int mvsl_few_iterations(const MvslCounted *counted, int64_t *first) {
  MVSL_CHECK(first);
  mvsl_check_counted(__func__, counted);
  int64_t limit = 0;
  int64_t step = mvsl_constant_step(counted);
  if (!step || !mvsl_constant_start(counted, first) || !mvsl_is_constant(counted->limit, &limit) ||
      !is_small(step) || !is_small(*first) || !is_small(limit))
    return 0;
  int64_t span = (counted->ascends ? limit - *first : *first - limit) - !counted->is_inclusive;
  return span >= 0 && span / step < MOST_ITERATIONS ? (int)(span / step) + 1 : 0;
}

bool mvsl_has_invariant_indices(const MvslCounted *counted, const MvslPath *path) {
  MVSL_CHECK(path);
  mvsl_check_counted(__func__, counted);
  MVSL_CHECK_IN(counted->loop, path->root->body);
  for (; !mvsl_is_fixed(path); path = path->parent) {
    // What is inside may depend on a test of the holder's type or code in the loop.
    if (path->step == MVSL_STEP_INSIDE ||
        (path->step == MVSL_STEP_ELEMENT && !path->has_constant_index &&
         !mvsl_is_invariant(counted, path->index)))
      return false;
  }
  return true;
}

static const MvslNode *chooser_around(const MvslNode *loop) {
  const MvslNode *branch = loop->region->owner;
  return branch && branch->kind == MVSL_OP_IF && mvsl_has_attribute(branch->op, MVSL_VERSIONED)
             ? branch
             : NULL;
}

const MvslNode *mvsl_versions_of(const MvslNode *loop) {
  MVSL_CHECK_KIND(loop, MVSL_OP_WHILE);
  const MvslNode *branch = chooser_around(loop);
  return branch && loop->position == branch->regions[0].start ? branch : loop;
}

bool mvsl_is_fallback(const MvslNode *loop) {
  MVSL_CHECK_KIND(loop, MVSL_OP_WHILE);
  const MvslNode *branch = chooser_around(loop);
  return branch && loop->region == &branch->regions[1];
}
