#include "passes/analysis/exits.h"

#include "dialect/path.h"
#include "passes/analysis/order.h"
#include "passes/analysis/outcomes.h"

enum { MOST_ACCESSES = 256 };

static const MvslRegion *exiting_arm(MvslNumbering *numbering, const MvslNode *node) {
  const MvslRegion *test = &node->region->loop->regions[0];
  if (node->region == test || node->position > test->end)
    return NULL;
  const MvslNode *first = mvsl_statement_in(test, node->region->owner);
  const MvslNode *condition = test->body->nodes.items[test->end];
  for (const MvslRegion *arm = node->region; arm != test; arm = arm->owner->region)
    if (mvsl_outcome_after(numbering, first, arm, condition) == 1)
      return arm;
  return NULL;
}

const MvslRegion *mvsl_last_arm_for(MvslNumbering *numbering, const MvslNode *node,
                                    MvslPath *path) {
  const MvslRoot *root = path->root;
  const MvslNode *loop = node->region->loop;
  if (!loop || root->kind == MVSL_ROOT_INOUT || root->region->loop != loop->region->loop ||
      !mvsl_is_fixed(path))
    return NULL;
  const MvslRegion *arm = exiting_arm(numbering, node);
  MvslAccesses later =
      mvsl_accesses_between(&root->accesses, arm ? arm->end : 0, root->region->end);
  if (!arm || later.count > MOST_ACCESSES)
    return NULL;
  MVSL_EACH (access, later) {
    if (access->kind != MVSL_ACCESS_DESTROY && mvsl_may_overlap(access->path, path) &&
        !mvsl_are_exclusive(node, access->node))
      return NULL;
  }
  return arm;
}
