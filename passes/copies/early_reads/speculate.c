#include "passes/copies/early_reads/speculate.h"

#include "dialect/borrows.h"
#include "passes/rewrites/loop_entry.h"

enum { DEEPEST_INDEX = 12 };

// Whether the path has the same value before the anchor as at `reader`. A move or a destroy cannot
// be on the way there, unless a store is too.
static bool is_unchanged(MvslEarlyReads *hoist, MvslPath *path, const MvslNode *reader) {
  MvslAccesses writes = mvsl_accesses_between(&path->root->writes, hoist->anchor->position,
                                              mvsl_reach(hoist->anchor, reader));
  MVSL_EACH (write, writes) {
    bool ends = write->kind == MVSL_ACCESS_MOVE || write->kind == MVSL_ACCESS_DESTROY;
    bool is_harmless = (ends && mvsl_is_fixed(write->path)) || write->kind == MVSL_ACCESS_UNIQUE;
    if (--hoist->fuel < 0 || (!is_harmless && mvsl_may_overlap(write->path, path)))
      return false;
  }
  return mvsl_is_in_scope(path->root->definition, hoist->anchor);
}

static bool can_read_early(MvslEarlyReads *hoist, const MvslNode *read, int depth);

static bool can_compute(MvslEarlyReads *hoist, MlirValue value, int depth) {
  const MvslNode *node = mvsl_node_of(hoist->body, value);
  if (!node) {
    MlirOperation owner = mlirBlockGetParentOperation(mlirBlockArgumentGetOwner(value));
    return mlirOperationEqual(owner, hoist->body->function->op);
  }
  if (mvsl_is_in_scope(node, hoist->anchor) || node->kind == MVSL_OP_CONSTANT)
    return true;
  if (depth == DEEPEST_INDEX || --hoist->fuel < 0)
    return false;
  if (node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_COUNT)
    return can_read_early(hoist, node, depth + 1);
  bool can =
      node->kind == MVSL_OP_ARITHMETIC || node->kind == MVSL_OP_DIV || node->kind == MVSL_OP_REM;
  for (int i = 0; can && i < mvsl_operand_count(node->op); i++)
    can = can_compute(hoist, mvsl_operand(node->op, i), depth + 1);
  return can;
}

static MvslPath *early_path(const MvslEarlyReads *hoist, const MvslNode *read) {
  MvslPath *path = mvsl_map_get(&hoist->early_paths, read);
  return path ? path : read->accesses[0].path;
}

// What is inside a closure or an Any depends on a test, which only the value itself has passed.
static bool can_read_early(MvslEarlyReads *hoist, const MvslNode *read, int depth) {
  MvslPath *path = early_path(hoist, read);
  for (const MvslPath *step = path; !mvsl_is_fixed(step); step = step->parent) {
    bool is_tested = hoist->anchor == hoist->site && mvsl_prefix(hoist->value, step->depth) == step;
    if ((step->step == MVSL_STEP_INSIDE && !is_tested) ||
        (step->step == MVSL_STEP_ELEMENT && !can_compute(hoist, step->index, depth)))
      return false;
  }
  // Where the value has gone to another root, that is not written: `gather` has seen to it.
  return is_unchanged(hoist, path,
                      path->root == read->accesses[0].path->root
                          ? read
                          : hoist->body->nodes.items[hoist->anchor->end]);
}

bool mvsl_can_read_early(MvslEarlyReads *hoist, const MvslNode *read) {
  return can_read_early(hoist, read, 0);
}

static MlirValue build_value(MvslEarlyReads *hoist, MlirValue value) {
  const MvslNode *node = mvsl_node_of(hoist->body, value);
  if (mvsl_is_in_scope(node, hoist->anchor))
    return value;
  if (node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_COUNT)
    return mvsl_read_early(hoist, node);
  MvslBuilder *builder = &hoist->builder;
  MlirOperation clone = mlirOperationClone(node->op);
  for (int i = 0; i < mvsl_operand_count(clone); i++)
    mlirOperationSetOperand(clone, i, build_value(hoist, mvsl_operand(node->op, i)));
  if (node->kind == MVSL_OP_DIV || node->kind == MVSL_OP_REM) {
    MlirValue divisor = mvsl_operand(clone, 1);
    MlirValue is_zero =
        mvsl_build_compare(builder, MVSL_CMPI_EQ, divisor, mvsl_build_int(builder, 0));
    is_zero = mvsl_build_arithmetic(builder, MVSL_EXTUI, mlirValueGetType(divisor), 1, &is_zero);
    mlirOperationSetOperand(clone, 1, mvsl_combine(builder, MVSL_ORI, divisor, is_zero));
  }
  mlirBlockInsertOwnedOperationBefore(builder->block, builder->before, clone);
  return mvsl_result(clone);
}

static MlirValue build_place(MvslEarlyReads *hoist, const MvslPath *path) {
  if (!path->parent)
    return path->root->value;
  MlirValue base = build_place(hoist, path->parent);
  if (path->step != MVSL_STEP_ELEMENT)
    return mvsl_build_step(&hoist->builder, base, path);
  MlirValue index = build_value(hoist, path->index);
  return mvsl_build_element(&hoist->builder, base, index);
}

// Leaves the builder where all the elements on the way to the place exist.
static void guard(MvslBuilder *builder, MlirValue place, int steps) {
  MlirOperation step = mvsl_definition(place);
  if (!steps)
    return;
  guard(builder, mvsl_operand(step, 0), steps - 1);
  if (mvsl_kind(step) == MVSL_OP_ELEMENT)
    *builder = mvsl_end_arms(mvsl_build_range_test(builder, place, MVSL_NO_TYPE));
}

MlirValue mvsl_read_early(MvslEarlyReads *hoist, const MvslNode *read) {
  MlirValue value = {mvsl_map_get(&hoist->early_values, read)};
  if (value.ptr)
    return value;
  const MvslPath *path = early_path(hoist, read);
  MlirValue place = build_place(hoist, path), var = MVSL_NO_VALUE;
  MvslBuilder inside = hoist->builder;
  bool is_count = read->kind != MVSL_OP_LOAD && read->kind != MVSL_OP_COPY;
  if (!mvsl_is_fixed(path)) {
    MlirType type = is_count ? mvsl_int_type(inside.context) : path->type;
    var = mvsl_build_var(&inside, type, MVSL_NO_NAME);
    MlirValue nothing = mvsl_build_filler(&inside, type);
    MVSL_BUILD(&inside, MVSL_OP_STORE, nothing, var);
    guard(&inside, place, path->depth);
  }
  inside.location = mlirOperationGetLocation(read->op);
  if (read->kind == MVSL_OP_COPY)
    MVSL_BUILD(&inside, MVSL_OP_DESTROY, var);
  value = is_count ? mvsl_build_count(&inside, place)
                   : mvsl_build_transfer(&inside, read->kind, place, MVSL_NO_NAME);
  if (var.ptr) {
    MVSL_BUILD(&inside, MVSL_OP_STORE, value, var);
    value = read->kind == MVSL_OP_COPY
                ? var
                : mvsl_build_transfer(&hoist->builder, MVSL_OP_LOAD, var, MVSL_NO_NAME);
  }
  mvsl_map_put(&hoist->arena, &hoist->early_values, read, value.ptr);
  return value;
}
