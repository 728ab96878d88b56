#include "passes/analysis/outcomes.h"

#include "passes/analysis/counted_loops.h"

enum { MOST_STEPS = 64 };

typedef struct Way {
  MvslNumbering *numbering;
  const MvslNode *first;
  const MvslRegion *arm;
  int fuel;
} Way;

// A condition without what only wraps it: `value` is not 0, or with `is_negated` is.
typedef struct Test {
  MlirValue value;
  const MvslNode *node;
  bool is_negated;
} Test;

static int64_t predicate_of(const MvslNode *node) {
  return mvsl_is_arithmetic(node, MVSL_CMPI) ? mvsl_int_attribute(node->op, "predicate") : -1;
}

static Test unwrap(MvslBody *body, MlirValue value) {
  Test test = {value, mvsl_node_of(body, value), false};
  for (int i = 0; i < MOST_STEPS; i++) {
    int64_t predicate = predicate_of(test.node), number = 1;
    bool tests_zero = (predicate == MVSL_CMPI_EQ || predicate == MVSL_CMPI_NE) &&
                      mvsl_is_constant(mvsl_operand(test.node->op, 1), &number) && !number;
    if (!tests_zero && !mvsl_is_arithmetic(test.node, MVSL_EXTUI))
      break;
    value = mvsl_operand(test.node->op, 0);
    test = (Test){value, mvsl_node_of(body, value), test.is_negated != (predicate == MVSL_CMPI_EQ)};
  }
  return test;
}

static bool is_same_operand(MvslNumbering *numbering, Test a, Test b, int operand) {
  return mvsl_number(numbering, mvsl_operand(a.node->op, operand)) ==
         mvsl_number(numbering, mvsl_operand(b.node->op, operand));
}

// 1 if the two conditions are equal, 0 if they are opposite, and otherwise -1.
static int relate(MvslNumbering *numbering, MlirValue one, MlirValue other) {
  static const int opposites[] = {[MVSL_CMPI_EQ] = MVSL_CMPI_NE, [MVSL_CMPI_NE] = MVSL_CMPI_EQ,
                                  [MVSL_CMPI_LT] = MVSL_CMPI_GE, [MVSL_CMPI_LE] = MVSL_CMPI_GT,
                                  [MVSL_CMPI_GT] = MVSL_CMPI_LE, [MVSL_CMPI_GE] = MVSL_CMPI_LT};
  Test a = unwrap(numbering->body, one), b = unwrap(numbering->body, other);
  int64_t first = predicate_of(a.node), second = predicate_of(b.node);
  if (mvsl_number(numbering, a.value) == mvsl_number(numbering, b.value))
    return a.is_negated == b.is_negated;
  if (first < 0 || second < 0 || first > MVSL_CMPI_GE || !is_same_operand(numbering, a, b, 0) ||
      !is_same_operand(numbering, a, b, 1) || (first != second && opposites[first] != second))
    return -1;
  return (a.is_negated == b.is_negated) == (first == second);
}

// The region of the branch that the way goes through, or null if it is not on the way.
static const MvslRegion *arm_taken(const Way *way, const MvslNode *branch) {
  for (const MvslRegion *arm = way->arm; arm != way->first->region; arm = arm->owner->region)
    if (arm->owner == branch)
      return arm;
  return NULL;
}

static bool is_off_the_way(const Way *way, const MvslNode *node) {
  for (const MvslRegion *region = node->region; region->owner; region = region->owner->region) {
    const MvslRegion *taken = arm_taken(way, region->owner);
    if (taken && taken != region)
      return true;
  }
  return false;
}

// The store whose value, or a part of it, is all of the path at `reader`. Null if there is none.
static const MvslAccess *last_store(Way *way, MvslPath *path, const MvslNode *reader) {
  const MvslAccesses *writes = &path->root->writes;
  for (int i = mvsl_first_access_from(writes, reader->position) - 1; i >= 0 && --way->fuel > 0;
       i--) {
    const MvslAccess *write = writes->items[i];
    const MvslRegion *region = write->node->region;
    bool keeps_numbers = write->kind == MVSL_ACCESS_MOVE || write->kind == MVSL_ACCESS_DESTROY;
    if (keeps_numbers || !mvsl_may_overlap(write->path, path) || is_off_the_way(way, write->node))
      continue;
    bool has_run = reader->position <= region->end || arm_taken(way, region->owner) == region;
    bool covers = write->kind == MVSL_ACCESS_STORE && write->path->depth <= path->depth;
    return covers && has_run && region->loop == reader->region->loop ? write : NULL;
  }
  return NULL;
}

static bool evaluate(Way *way, MlirValue value, int64_t *number);

// The value that is the part of `whole` at the steps of `path` after the first `depth`, as far back
// as it can be followed. Null if it is no value of its own.
static MlirValue find_part(Way *way, MlirValue whole, const MvslPath *path, int depth,
                           const MvslNode *reader) {
  MvslPath *base = mvsl_path_of(way->numbering->body, whole);
  if (!base)
    return whole;
  MvslPath *part = mvsl_graft(base, path, depth);
  const MvslNode *node = part->root->definition;
  if (!mvsl_is_fixed(part) || !node || --way->fuel < 0)
    return MVSL_NO_VALUE;
  if (node->kind == MVSL_OP_VAR) {
    const MvslAccess *store = last_store(way, part, reader);
    return store ? find_part(way, mvsl_operand(store->node->op, 0), part, store->path->depth,
                             store->node)
                 : MVSL_NO_VALUE;
  }
  if (node->kind == MVSL_OP_STRUCT && part->parent)
    return find_part(way, mvsl_operand(node->op, (int)mvsl_prefix(part, 1)->number), part, 1, node);
  if (node->kind == MVSL_OP_MOVE || node->kind == MVSL_OP_COPY || node->kind == MVSL_OP_LOAD)
    return find_part(way, mvsl_operand(node->op, 0), part, 0, node);
  return part->parent ? MVSL_NO_VALUE : part->root->value;
}

static MlirValue find_operand(Way *way, const MvslNode *node, int operand) {
  const MvslPath *path = mvsl_access_at(node, operand)->path;
  return find_part(way, mvsl_operand(node->op, operand), path, path->depth, node);
}

// An Any stands for an optional, which is told by comparing it with one that holds a marker.
static bool evaluate_equality(Way *way, const MvslNode *node, int64_t *number) {
  MlirValue held[2];
  for (int i = 0; i < 2; i++) {
    MlirValue any = mvsl_access_at(node, i) ? find_operand(way, node, i) : MVSL_NO_VALUE;
    if (!any.ptr || mvsl_kind(mvsl_definition(any)) != MVSL_OP_BOX)
      return false;
    held[i] = mvsl_operand(mvsl_definition(any), 0);
  }
  MlirType type = mlirValueGetType(held[0]);
  int64_t markers[2];
  *number = mlirTypeEqual(type, mlirValueGetType(held[1]));
  if (!*number || (mvsl_shape(type) == MVSL_SHAPE_STRUCT && !mvsl_field_count(type)))
    return true;
  if (!mvsl_is_constant(held[0], &markers[0]) || !mvsl_is_constant(held[1], &markers[1]))
    return false;
  *number = markers[0] == markers[1];
  return true;
}

static bool evaluate_comparison(Way *way, const MvslNode *node, int64_t *number) {
  int64_t predicate = predicate_of(node), a = 0, b = 0;
  if (predicate < 0 || predicate > MVSL_CMPI_GE || !evaluate(way, mvsl_operand(node->op, 0), &a) ||
      !evaluate(way, mvsl_operand(node->op, 1), &b) ||
      mvsl_shape(mlirValueGetType(mvsl_operand(node->op, 0))) != MVSL_SHAPE_INT)
    return false;
  bool results[] = {[MVSL_CMPI_EQ] = a == b,
                    [MVSL_CMPI_NE] = a != b,
                    [MVSL_CMPI_LT] = a<b, [MVSL_CMPI_LE] = a <= b, [MVSL_CMPI_GT] = a> b,
                    [MVSL_CMPI_GE] = a >= b};
  *number = results[predicate];
  return true;
}

// A bit is 0 or 1.
static bool evaluate(Way *way, MlirValue value, int64_t *number) {
  const MvslNode *node = mvsl_node_of(way->numbering->body, value);
  bool is_bit = mvsl_shape(mlirValueGetType(value)) == MVSL_SHAPE_BIT;
  if (mvsl_is_constant(value, number)) {
    *number = is_bit ? *number != 0 : *number;
    return true;
  }
  for (const MvslRegion *arm = way->arm; is_bit && arm != way->first->region;
       arm = arm->owner->region) {
    int relation = relate(way->numbering, mvsl_operand(arm->owner->op, 0), value);
    *number = relation == (arm == arm->owner->regions);
    if (relation >= 0)
      return true;
  }
  if (!node || --way->fuel < 0)
    return false;
  const MvslRegion *arm = arm_taken(way, node);
  if (arm)
    return evaluate(
        way,
        mvsl_operand(mlirBlockGetTerminator(arm->block), (int)mlirOpResultGetResultNumber(value)),
        number);
  if (node->kind == MVSL_OP_LOAD) {
    MlirValue stored = find_operand(way, node, 0);
    return stored.ptr && evaluate(way, stored, number);
  }
  if (node->kind == MVSL_OP_EQUAL)
    return evaluate_equality(way, node, number);
  if (mvsl_is_arithmetic(node, MVSL_XORI) && is_bit) {
    int64_t other = 0;
    bool is_known = evaluate(way, mvsl_operand(node->op, 0), number) &&
                    evaluate(way, mvsl_operand(node->op, 1), &other);
    *number ^= other;
    return is_known;
  }
  if (mvsl_is_arithmetic(node, MVSL_EXTUI))
    return evaluate(way, mvsl_operand(node->op, 0), number);
  return evaluate_comparison(way, node, number);
}

int mvsl_outcome_after(MvslNumbering *numbering, const MvslNode *first, const MvslRegion *arm,
                       const MvslNode *second) {
  Way way = {numbering, first, arm, MOST_STEPS};
  int64_t truth = 0;
  return evaluate(&way, mvsl_operand(second->op, 0), &truth) ? !truth : -1;
}
