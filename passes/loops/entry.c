// Building code before a loop: its invariant indices, tests of range, and counters.
#include "passes/loops/loops.h"

enum { DEEPEST_INDEX = 8, MOST_SEARCHED = 4096 };

static bool is_in_scope(const MvslNode *definition, const MvslNode *loop) {
  return !definition || (definition->end < loop->position && loop->end <= definition->region->end);
}

// An index that the loop itself uses, of the same class as `index`. The one in a numbered path will
// not do: it may have been read, somewhere before the loop, from a variable that has changed since.
static MlirValue index_in_loop(MvslLoop *loop, MlirValue index) {
  MvslBody *body = loop->node->region->body;
  MvslNumbering *numbering = mvsl_numbering_of(loop->whole, body->function);
  int end = loop->node->position + MOST_SEARCHED;
  for (int at = loop->node->position; !loop->has_indices && at < loop->node->end && at < end;
       at++) {
    const MvslNode *node = body->nodes.items[at];
    for (int i = 0; i < node->access_count; i++)
      for (const MvslPath *step = node->accesses[i].path; !mvsl_is_fixed(step); step = step->parent)
        if (step->index.ptr)
          mvsl_map_put(&loop->arena, &loop->indices, mvsl_number(numbering, step->index),
                       step->index.ptr);
  }
  loop->has_indices = true;
  return (MlirValue){mvsl_map_get(&loop->indices, mvsl_number(numbering, index))};
}

// The value does not vary in the loop, but may be computed inside it.
static bool can_compute(const MvslNode *loop, MlirValue value, int depth) {
  const MvslNode *node = mvsl_node_of(loop->region->body, value);
  int64_t divisor = 0;
  if (is_in_scope(node, loop) || node->kind == MVSL_OP_CONSTANT)
    return true;
  if (node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_COUNT)
    return mvsl_is_fixed(node->accesses[0].path) &&
           is_in_scope(node->accesses[0].path->root->definition, loop);
  bool is_safe = node->kind == MVSL_OP_ARITHMETIC || node->kind == MVSL_OP_INPUT ||
                 ((node->kind == MVSL_OP_DIV || node->kind == MVSL_OP_REM) &&
                  mvsl_is_constant(mvsl_operand(node->op, 1), &divisor) && divisor);
  for (int i = 0; is_safe && i < mvsl_operand_count(node->op); i++)
    is_safe = depth < DEEPEST_INDEX && can_compute(loop, mvsl_operand(node->op, i), depth + 1);
  return is_safe;
}

bool mvsl_can_compute(const MvslNode *loop, MlirValue value) { return can_compute(loop, value, 0); }

bool mvsl_can_reach(MvslLoop *loop, const MvslPath *premise) {
  for (; !mvsl_is_fixed(premise); premise = premise->parent) {
    if (premise->step != MVSL_STEP_ELEMENT || premise->has_constant_index)
      continue;
    MlirValue index = premise->index.ptr ? index_in_loop(loop, premise->index) : MVSL_NO_VALUE;
    if (!index.ptr || !mvsl_can_compute(loop->node, index))
      return false;
  }
  return premise->root->kind == MVSL_ROOT_VAR || premise->root->kind == MVSL_ROOT_INOUT;
}

MlirValue mvsl_compute(const MvslNode *loop, MvslBuilder *builder, MlirValue value) {
  const MvslNode *node = mvsl_node_of(loop->region->body, value);
  if (is_in_scope(node, loop))
    return value;
  MlirOperation clone = mlirOperationClone(node->op);
  for (int i = 0; i < mvsl_operand_count(clone); i++)
    mlirOperationSetOperand(clone, i,
                            node->access_count
                                ? mvsl_build_path(builder, node->accesses[0].path)
                                : mvsl_compute(loop, builder, mvsl_operand(node->op, i)));
  mlirBlockInsertOwnedOperationBefore(builder->block, builder->before, clone);
  return mvsl_result(clone);
}

bool mvsl_can_repeat_test(const MvslNode *loop) {
  const MvslRegion *test = &loop->regions[0];
  for (int at = test->start; at < test->end; at++) {
    const MvslNode *node = test->body->nodes.items[at];
    bool may_only_fail = node->kind == MVSL_OP_CHECK_INDEX || node->kind == MVSL_OP_DIV ||
                         node->kind == MVSL_OP_REM || node->kind == MVSL_OP_TO_INT ||
                         node->kind == MVSL_OP_INPUT;
    if (!may_only_fail && !mvsl_is_removable(node->op))
      return false;
  }
  return !mvsl_operand_count(loop->op);
}

// If the copy fails, so would the first test have, at the same position.
MlirValue mvsl_repeat_test(MvslArena *arena, const MvslNode *loop, MvslBuilder *builder) {
  MvslMap clones = {0};
  MVSL_EACH_OP (op, loop->regions[0].block) {
    if (mvsl_kind(op) == MVSL_OP_CONDITION) {
      MlirValue condition = {mvsl_map_get(&clones, mvsl_operand(op, 0).ptr)};
      return condition.ptr ? condition : mvsl_operand(op, 0);
    }
    MlirOperation clone = mlirOperationClone(op);
    for (int i = 0; i < mvsl_operand_count(op); i++) {
      MlirValue operand = {mvsl_map_get(&clones, mvsl_operand(op, i).ptr)};
      if (operand.ptr)
        mlirOperationSetOperand(clone, i, operand);
    }
    mlirBlockInsertOwnedOperationBefore(builder->block, builder->before, clone);
    if (mlirOperationGetNumResults(op))
      mvsl_map_put(arena, &clones, mvsl_result(op).ptr, mvsl_result(clone).ptr);
  }
  return MVSL_NO_VALUE;
}

MlirValue mvsl_build_premise_step(MvslLoop *loop, MvslBuilder *builder, MlirValue base,
                                  const MvslPath *path) {
  if (path->step != MVSL_STEP_ELEMENT || path->has_constant_index)
    return mvsl_build_step(builder, base, path);
  return mvsl_build_element(builder, base,
                            mvsl_compute(loop->node, builder, index_in_loop(loop, path->index)));
}

MlirOperation mvsl_build_range_test(MvslBuilder *builder, MlirValue element, MlirType result) {
  MlirOperation step = mvsl_definition(element);
  MlirValue count = MVSL_BUILD_VALUE(builder, MVSL_OP_COUNT, mvsl_int_type(builder->context),
                                     mvsl_operand(step, 0));
  return mvsl_build_if(
      builder, mvsl_build_compare(builder, MVSL_CMPI_UNSIGNED_LT, mvsl_operand(step, 1), count),
      result);
}

void mvsl_build_set(MvslBuilder *builder, MlirValue counter, int64_t value) {
  MlirValue number = mvsl_build_int(builder, value);
  MVSL_BUILD(builder, MVSL_OP_STORE, number, counter);
}

void mvsl_build_increment(MvslBuilder *builder, MlirValue counter, MlirValue loaded) {
  MlirValue one = mvsl_build_int(builder, 1);
  MlirValue sum =
      mvsl_build_arithmetic(builder, MVSL_ADDI, mlirValueGetType(one), MVSL_VALUES(loaded, one));
  MVSL_BUILD(builder, MVSL_OP_STORE, sum, counter);
}

MlirValue mvsl_build_counter(MvslBuilder *builder, int64_t initial) {
  MlirValue counter = mvsl_build_var(builder, mvsl_int_type(builder->context), MVSL_NO_NAME);
  mvsl_build_set(builder, counter, initial);
  return counter;
}

MlirValue mvsl_build_is_set(MvslBuilder *builder, MlirValue counter) {
  MlirValue number = mvsl_build_transfer(builder, MVSL_OP_LOAD, counter, MVSL_NO_NAME);
  return mvsl_build_compare(builder, MVSL_CMPI_NE, number, mvsl_build_int(builder, 0));
}
