#include "passes/analysis/inductions.h"

#include "passes/analysis/counted_loops.h"

enum { LARGEST_STEP = 1 << 16, DEEPEST_SUM = 8, MOST_WRITES = 256, DEEPEST_TEST = 12 };

static bool is_small(int64_t number) { return -LARGEST_STEP <= number && number <= LARGEST_STEP; }

static const MvslNode *only_change(const MvslNode *loop, MvslPath *path) {
  const MvslNode *change = NULL;
  MvslAccesses writes = mvsl_writes_in(path->root, loop);
  MVSL_EACH (write, writes) {
    if (write_at == MOST_WRITES)
      return NULL;
    if (write->kind == MVSL_ACCESS_UNIQUE || write->node->kind == MVSL_OP_RESERVE ||
        !mvsl_may_contain(write->path, path))
      continue;
    bool is_append = write->node->kind == MVSL_OP_APPEND && write->kind == MVSL_ACCESS_UPDATE;
    if (change || write->path != path || write->node->region != &loop->regions[1] ||
        !(path->is_trivial ? write->kind == MVSL_ACCESS_STORE : is_append))
      return NULL;
    change = write->node;
  }
  return change;
}

static bool is_loaded_in(const MvslNode *loop, MlirValue value, const MvslPath *path) {
  const MvslNode *load = mvsl_node_of(loop->region->body, value);
  return load && load->kind == MVSL_OP_LOAD && load->accesses[0].path == path &&
         mvsl_encloses(loop, load->position);
}

bool mvsl_find_induction(MvslNumbering *numbering, const MvslNode *loop, MvslPath *path,
                         MvslInduction *induction) {
  bool is_candidate = mvsl_is_fixed(path) && mvsl_begins_before(path->root, loop);
  *induction = (MvslInduction){path, is_candidate ? only_change(loop, path) : NULL, 1};
  if (!induction->change || !path->is_trivial)
    return induction->change != NULL;
  const MvslNode *sum = mvsl_node_of(numbering->body, mvsl_operand(induction->change->op, 0));
  bool adds = mvsl_is_arithmetic(sum, MVSL_ADDI);
  if (!adds && !mvsl_is_arithmetic(sum, MVSL_SUBI))
    return false;
  int side = adds && !is_loaded_in(loop, mvsl_operand(sum->op, 0), path);
  if (!is_loaded_in(loop, mvsl_operand(sum->op, side), path) ||
      !mvsl_is_constant(mvsl_operand(sum->op, 1 - side), &induction->step) ||
      !is_small(induction->step))
    return false;
  induction->step *= adds ? 1 : -1;
  return true;
}

static bool slope_at_depth(MvslNumbering *numbering, const MvslNode *loop, MlirValue value,
                           int64_t *slope, int depth) {
  *slope = 0;
  if (mvsl_is_steady(numbering, loop, value))
    return true;
  const MvslNode *node = mvsl_node_of(numbering->body, value);
  if (!node)
    return false;
  if (node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_COUNT) {
    MvslInduction induction;
    bool is_found = mvsl_find_induction(numbering, loop, node->accesses[0].path, &induction);
    *slope = induction.step;
    return is_found;
  }
  bool is_product = mvsl_is_arithmetic(node, MVSL_MULI);
  bool is_sum = mvsl_is_arithmetic(node, MVSL_ADDI);
  if (depth == DEEPEST_SUM || (!is_product && !is_sum && !mvsl_is_arithmetic(node, MVSL_SUBI)))
    return false;
  int64_t slopes[2];
  for (int side = 0; side < 2; side++)
    if (!slope_at_depth(numbering, loop, mvsl_operand(node->op, side), &slopes[side], depth + 1))
      return false;
  int64_t factor = 0;
  if (!is_product)
    *slope = is_sum ? slopes[0] + slopes[1] : slopes[0] - slopes[1];
  else if (mvsl_is_constant(mvsl_operand(node->op, slopes[0] != 0), &factor) && is_small(factor))
    *slope = factor * (slopes[0] + slopes[1]);
  else
    return false;
  return is_small(*slope);
}

bool mvsl_find_slope(MvslNumbering *numbering, const MvslNode *loop, MlirValue value,
                     int64_t *slope) {
  return slope_at_depth(numbering, loop, value, slope, 0);
}

typedef struct Search {
  MvslNumbering *numbering;
  const MvslNode *loop;
  MvslTrips *trips;
} Search;

static bool add_bound(const Search *search, const MvslNode *comparison, bool holds) {
  static const int opposites[] = {MVSL_CMPI_NE, MVSL_CMPI_EQ, MVSL_CMPI_GE,
                                  MVSL_CMPI_GT, MVSL_CMPI_LE, MVSL_CMPI_LT};
  int64_t predicate = mvsl_int_attribute(comparison->op, "predicate"), slopes[2];
  if (predicate > MVSL_CMPI_GE || search->trips->count == MVSL_MOST_BOUNDS)
    return false;
  predicate = holds ? predicate : opposites[predicate];
  for (int side = 0; side < 2; side++)
    if (!mvsl_find_slope(search->numbering, search->loop, mvsl_operand(comparison->op, side),
                         &slopes[side]))
      return false;
  bool is_unequal = predicate == MVSL_CMPI_NE;
  int low = is_unequal ? slopes[0] < slopes[1] : predicate >= MVSL_CMPI_GT;
  MvslBound bound = {mvsl_operand(comparison->op, low), mvsl_operand(comparison->op, 1 - low),
                     MVSL_BELOW, slopes[low] - slopes[1 - low], slopes[low] != 0};
  if (is_unequal)
    bound.relation = MVSL_UNEQUAL;
  else if (predicate == MVSL_CMPI_LE || predicate == MVSL_CMPI_GE)
    bound.relation = MVSL_UP_TO;
  search->trips->bounds[search->trips->count++] = bound;
  return predicate != MVSL_CMPI_EQ && (!slopes[0] || !slopes[1]) && bound.step > 0 &&
         (!is_unequal || bound.step == 1);
}

// Whether the op widens a condition to an Int, or joins such Ints.
static bool gives_flag(const MvslNode *node) {
  return mvsl_is_arithmetic(node, MVSL_EXTUI) || mvsl_is_arithmetic(node, MVSL_ANDI) ||
         mvsl_is_arithmetic(node, MVSL_ORI);
}

// Adds the bounds that all hold just when `flag`, which is 0 or 1, is as `holds` says.
static bool add_bounds(const Search *search, MlirValue flag, bool holds, int depth) {
  MvslBody *body = search->numbering->body;
  const MvslNode *node = mvsl_node_of(body, flag);
  if (!node || node->region != &search->loop->regions[0] || depth == DEEPEST_TEST)
    return false;
  MlirOperation op = node->op;
  if (mvsl_is_arithmetic(node, MVSL_EXTUI))
    return add_bounds(search, mvsl_operand(op, 0), holds, depth + 1);
  if (mvsl_is_arithmetic(node, holds ? MVSL_ANDI : MVSL_ORI))
    return add_bounds(search, mvsl_operand(op, 0), holds, depth + 1) &&
           add_bounds(search, mvsl_operand(op, 1), holds, depth + 1);
  if (!mvsl_is_arithmetic(node, MVSL_CMPI) ||
      mvsl_shape(mlirValueGetType(mvsl_operand(op, 0))) != MVSL_SHAPE_INT)
    return false;
  int64_t predicate = mvsl_int_attribute(op, "predicate"), right = 1;
  if (predicate <= MVSL_CMPI_NE && gives_flag(mvsl_node_of(body, mvsl_operand(op, 0))) &&
      mvsl_is_constant(mvsl_operand(op, 1), &right) && !right)
    return add_bounds(search, mvsl_operand(op, 0), holds == (predicate == MVSL_CMPI_NE), depth + 1);
  return add_bound(search, node, holds);
}

bool mvsl_find_trips(MvslNumbering *numbering, const MvslNode *loop, MvslTrips *trips) {
  *trips = (MvslTrips){0};
  if (loop->kind != MVSL_OP_WHILE || mvsl_operand_count(loop->op) ||
      mlirOperationGetNumResults(loop->op))
    return false;
  MlirValue test = mvsl_operand(mlirBlockGetTerminator(loop->regions[0].block), 0);
  if (!add_bounds(&(Search){numbering, loop, trips}, test, true, 0))
    return false;
  for (int i = 0; trips->count > 1 && i < trips->count; i++)
    if (trips->bounds[i].relation != MVSL_BELOW || trips->bounds[i].step != 1)
      return false;
  return true;
}

MlirValue mvsl_value_on_entry(const MvslNode *loop, MvslPath *path) {
  const MvslAccesses *writes = &path->root->writes;
  int before = mvsl_first_access_from(writes, loop->position) - 1;
  const MvslAccess *last = before >= 0 ? writes->items[before] : NULL;
  bool is_plain = last && last->kind == MVSL_ACCESS_STORE && last->path == path &&
                  last->node->region->loop == loop->region->loop &&
                  loop->end <= last->node->region->end;
  return is_plain ? mvsl_operand(last->node->op, 0) : MVSL_NO_VALUE;
}
