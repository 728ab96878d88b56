#include "passes/analysis/numbering.h"

#include "dialect/arguments.h"
#include "dialect/path.h"

// Past these, values count as distinct and writes as overlapping, which is always safe.
enum { DEEPEST_EXPRESSION = 8, MOST_SKIPPED_WRITES = 64 };

// What makes two values equal.
typedef struct Shape {
  intptr_t kind, detail;
  const void *operands[3];
} Shape;

static int max(int a, int b) { return a > b ? a : b; }

// A write to an element leaves a count as it is, but one to a field changes a struct.
static const MvslNode *nearest_write(MvslPath *path, int index, int step) {
  const MvslAccesses *writes = &path->root->writes;
  for (int skipped = 0; index >= 0 && index < writes->count; index += step, skipped++) {
    const MvslAccess *write = writes->items[index];
    bool changes_value = write->kind != MVSL_ACCESS_UNIQUE &&
                         (path->is_trivial || write->path->depth <= path->depth) &&
                         mvsl_may_overlap(write->path, path);
    if (changes_value || skipped == MOST_SKIPPED_WRITES)
      return write->node;
  }
  return NULL;
}

// The position since which what `read` looks at has been unchanged.
static int unchanged_since(const MvslAccess *read) {
  const MvslRoot *root = read->path->root;
  int position = read->node->position;
  int next_index = mvsl_first_access_from(&root->writes, position);
  int since = root->definition ? root->definition->position : -1;
  const MvslNode *last = nearest_write(read->path, next_index - 1, -1);
  for (; last && !mvsl_encloses(last, position); last = last->region->owner)
    since = last->end;
  const MvslNode *next = nearest_write(read->path, next_index, 1);
  for (const MvslNode *loop = read->node->region->loop; next && loop && loop->position > since;
       loop = loop->region->loop)
    if (mvsl_encloses(loop, next->position))
      return loop->position;
  return since;
}

static const MvslNumber *number_at_depth(MvslNumbering *numbering, MlirValue value, int depth);

static MvslPath *path_at_depth(MvslNumbering *numbering, MvslPath *path, int depth) {
  if (mvsl_is_fixed(path))
    return path;
  MvslPath *numbered = mvsl_map_get(&numbering->paths, path);
  if (numbered)
    return numbered;
  MvslPath *base = path_at_depth(numbering, path->parent, depth);
  numbered = path->index.ptr && !path->has_constant_index
                 ? mvsl_element_path(base, number_at_depth(numbering, path->index, depth)->value)
                 : mvsl_graft(base, path, path->depth - 1);
  mvsl_map_put(&numbering->body->arena, &numbering->paths, path, numbered);
  return numbered;
}

// Gives false if the value is of a kind that equals only itself.
static bool describe(MvslNumbering *numbering, const MvslNode *node, int depth, Shape *shape,
                     int *since) {
  shape->kind = node->kind;
  if (node->kind == MVSL_OP_CONSTANT) {
    shape->operands[0] = mvsl_attribute(node->op, "value").ptr;
    return true;
  }
  if (node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_COUNT) {
    MvslPath *path = path_at_depth(numbering, node->accesses[0].path, depth + 1);
    shape->operands[0] = path;
    shape->detail = *since = unchanged_since(&node->accesses[0]);
    for (; !mvsl_is_fixed(path); path = path->parent)
      if (path->index.ptr && !path->has_constant_index)
        *since = max(*since, number_at_depth(numbering, path->index, depth + 1)->since);
    return true;
  }
  if (node->kind != MVSL_OP_ARITHMETIC && node->kind != MVSL_OP_DIV && node->kind != MVSL_OP_REM &&
      node->kind != MVSL_OP_INPUT)
    return false;
  if (mvsl_has_attribute(node->op, "predicate"))
    return false;
  shape->detail = node->kind == MVSL_OP_ARITHMETIC ? mvsl_arithmetic(node->op) : 0;
  for (int i = 0; i < mvsl_operand_count(node->op); i++) {
    const MvslNumber *operand = number_at_depth(numbering, mvsl_operand(node->op, i), depth + 1);
    shape->operands[i] = operand;
    *since = max(*since, operand->since);
  }
  return mvsl_operand_count(node->op) > 0;
}

// A value that scf.while hands to its regions varies in every loop, for all we know.
static int defined_at(MlirValue value, const MvslNode *node, const MvslBody *body) {
  if (node)
    return node->end;
  return mlirBlockEqual(mlirBlockArgumentGetOwner(value), body->region.block) ? -1
                                                                              : body->nodes.count;
}

static const MvslNumber *number_at_depth(MvslNumbering *numbering, MlirValue value, int depth) {
  MvslArena *arena = &numbering->body->arena;
  MvslNumber *number = mvsl_map_get(&numbering->by_value, value.ptr);
  if (number)
    return number;
  const MvslNode *node = mvsl_node_of(numbering->body, value);
  Shape shape = {0};
  int since = -1;
  void *own = NULL;
  void **slot = &own;
  if (node && depth < DEEPEST_EXPRESSION && describe(numbering, node, depth, &shape, &since))
    slot = mvsl_map_slot_text(arena, &numbering->by_shape, &shape, sizeof shape);
  else
    since = defined_at(value, node, numbering->body);
  if (!*slot) {
    number = *slot = MVSL_NEW(arena, MvslNumber);
    *number = (MvslNumber){value, since};
  }
  number = *slot;
  mvsl_map_put(arena, &numbering->by_value, value.ptr, number);
  return number;
}

const MvslNumber *mvsl_number(MvslNumbering *numbering, MlirValue value) {
  MVSL_CHECK(numbering, numbering->body, value);
  return number_at_depth(numbering, value, 0);
}

MvslPath *mvsl_numbered_path(MvslNumbering *numbering, MvslPath *path) {
  MVSL_CHECK(numbering, numbering->body, path);
  MVSL_REQUIRE(path->root->body == numbering->body, "`path` is of another function");
  return path_at_depth(numbering, path, 0);
}

MvslPath *mvsl_widen(MvslNumbering *numbering, MvslPath *path, const MvslNode *loop) {
  MVSL_CHECK(numbering, numbering->body, path);
  MVSL_REQUIRE(path->root->body == numbering->body, "`path` is of another function");
  if (loop)
    MVSL_CHECK(loop);
  if (mvsl_is_fixed(path))
    return path;
  MvslPath *base = mvsl_widen(numbering, path->parent, loop);
  if (path->index.ptr && (!loop || (!path->has_constant_index &&
                                    mvsl_number(numbering, path->index)->since >= loop->position)))
    return mvsl_element_path(base, MVSL_NO_VALUE);
  return base == path->parent ? path : mvsl_graft(base, path, path->depth - 1);
}
