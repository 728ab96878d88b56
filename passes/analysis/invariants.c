#include "passes/analysis/invariants.h"

#include "dialect/arguments.h"
#include "dialect/path.h"

enum { DEEPEST_INDEX = 8 };

bool mvsl_is_in_scope(const MvslNode *definition, const MvslNode *loop) {
  MVSL_CHECK(loop);
  if (definition) {
    MVSL_CHECK(definition);
    MVSL_CHECK_IN(definition, loop->region->body);
  }
  return !definition || (definition->end < loop->position && loop->end <= definition->region->end);
}

// The value does not vary in the loop, but may be computed inside it.
static bool can_compute(const MvslNode *loop, MlirValue value, int depth) {
  const MvslNode *node = mvsl_node_of(loop->region->body, value);
  int64_t divisor = 0;
  if (mvsl_is_in_scope(node, loop) || node->kind == MVSL_OP_CONSTANT)
    return true;
  if (node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_COUNT)
    return mvsl_is_fixed(node->accesses[0].path) &&
           mvsl_is_in_scope(node->accesses[0].path->root->definition, loop);
  bool is_safe = node->kind == MVSL_OP_ARITHMETIC || node->kind == MVSL_OP_INPUT ||
                 ((node->kind == MVSL_OP_DIV || node->kind == MVSL_OP_REM) &&
                  mvsl_is_constant(mvsl_operand(node->op, 1), &divisor) && divisor);
  for (int i = 0; is_safe && i < mvsl_operand_count(node->op); i++)
    is_safe = depth < DEEPEST_INDEX && can_compute(loop, mvsl_operand(node->op, i), depth + 1);
  return is_safe;
}

bool mvsl_can_compute(const MvslNode *loop, MlirValue value) {
  MVSL_CHECK(value);
  MVSL_CHECK_KIND(loop, MVSL_OP_WHILE);
  return can_compute(loop, value, 0);
}

bool mvsl_can_repeat_test(const MvslNode *loop) {
  MVSL_CHECK_KIND(loop, MVSL_OP_WHILE);
  const MvslRegion *test = &loop->regions[0];
  for (int at = test->start; at < test->end; at++) {
    const MvslNode *node = test->body->nodes.items[at];
    bool may_only_fail =
        node->kind == MVSL_OP_INPUT || (mvsl_has_trait(node->kind, MVSL_MAY_FAIL) &&
                                        mvsl_operand_role(node->kind) != MVSL_ROLE_CONSUMES);
    if (!may_only_fail && !mvsl_is_removable(node->op))
      return false;
  }
  return !mvsl_operand_count(loop->op);
}
