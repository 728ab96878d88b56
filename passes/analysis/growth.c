#include "passes/analysis/growth.h"

#include "dialect/sizes.h"

enum { FREE_OPS = 4500 };

// A trivial value has uses but no accesses.
static bool crosses_call(const MvslRoot *root) {
  for (MlirOpOperand use = mlirValueGetFirstUse(root->value); !mlirOpOperandIsNull(use);
       use = mlirOpOperandGetNextUse(use))
    if (mvsl_has_trait(mvsl_kind(mlirOpOperandGetOwner(use)), MVSL_CALLS | MVSL_OBSERVABLE))
      return true;
  MVSL_EACH (access, root->accesses) {
    if (mvsl_has_trait(access->node->kind, MVSL_CALLS | MVSL_OBSERVABLE))
      return true;
  }
  return mvsl_has_trait(root->definition->kind, MVSL_CALLS | MVSL_OBSERVABLE);
}

static bool stays_in_memory(const MvslRoot *root) {
  int64_t words = mvsl_words_of(root->path->type);
  return words > MVSL_MOST_WORDS_OUT_OF_FRAME ||
         (words > MVSL_MOST_WORDS_IN_REGISTERS && crosses_call(root));
}

int mvsl_heat(const MvslNode *node) {
  int heat = node->kind == MVSL_OP_WHILE;
  for (const MvslNode *loop = node->region->loop; loop && heat < MVSL_HOTTEST;
       loop = loop->region->loop)
    heat++;
  return heat;
}

// The size includes the growth so far. At most, a function thus doubles and gains 2 × FREE_OPS.
int64_t mvsl_growth_limit(const MvslBody *body, int heat) {
  return (FREE_OPS + ((int64_t)body->nodes.count / 2)) * (heat + 1) / (MVSL_HOTTEST + 1);
}

bool mvsl_needs_frame(const MvslBody *body, int first, int last) {
  for (int at = first; at <= last; at++) {
    const MvslRoot *root = mvsl_result_root(body, body->nodes.items[at]);
    if (root && (mvsl_has_attribute(root->definition->op, "stack") || stays_in_memory(root)))
      return true;
  }
  return false;
}
