#include "passes/analysis/filters.h"

#include "dialect/path.h"
#include "dialect/sizes.h"

enum { LARGEST_ARM = 24, FARTHEST = 64 };

// Whether the element was read shortly before the branch, with no write to its array since.
static bool was_read(MvslNumbering *numbering, const MvslNode *branch, MvslPath *element) {
  element = mvsl_numbered_path(numbering, element);
  const MvslAccesses *all = &element->root->accesses;
  int last = mvsl_first_access_from(all, branch->position) - 1;
  for (int i = last; i >= 0 && i > last - FARTHEST; i--) {
    const MvslAccess *access = all->items[i];
    if (mvsl_is_write(access) || access->node->position < branch->region->start)
      break;
    if (access->node->kind == MVSL_OP_LOAD && access->node->region == branch->region &&
        mvsl_prefix(mvsl_numbered_path(numbering, access->path), element->depth) == element)
      return true;
  }
  return false;
}

static bool may_run_early(MvslNumbering *numbering, const MvslNode *branch, const MvslNode *node) {
  if (node->kind == MVSL_OP_CHECK_INDEX)
    return was_read(numbering, branch,
                    mvsl_element_path(node->accesses[0].path, mvsl_operand(node->op, 1)));
  if (node->kind == MVSL_OP_LOAD) {
    MvslPath *path = node->accesses[0].path;
    while (path->step == MVSL_STEP_FIELD)
      path = path->parent;
    return !path->parent || was_read(numbering, branch, path);
  }
  return node->kind == MVSL_OP_CONSTANT || node->kind == MVSL_OP_ARITHMETIC ||
         node->kind == MVSL_OP_ASSUME_UNIQUE || mvsl_is_projection(node->kind) ||
         (node->kind == MVSL_OP_STRUCT && !node->access_count);
}

static bool is_idle(const MvslRegion *region, int from) {
  for (int at = from; at < region->end; at++)
    if (region->body->nodes.items[at]->kind != MVSL_OP_CONSTANT)
      return false;
  return true;
}

MvslFilter mvsl_find_filter(MvslNumbering *numbering, const MvslNode *branch) {
  int arm = is_idle(&branch->regions[0], branch->regions[0].start);
  const MvslRegion *region = &branch->regions[arm], *other = &branch->regions[!arm];
  if (!branch->region->loop || mlirOperationGetNumResults(branch->op) ||
      branch->end - branch->position > LARGEST_ARM || !is_idle(other, other->start))
    return (MvslFilter){0};
  int at = region->start;
  while (at < region->end && may_run_early(numbering, branch, numbering->body->nodes.items[at]))
    at++;
  const MvslNode *append = at < region->end ? numbering->body->nodes.items[at] : NULL;
  if (!append || append->kind != MVSL_OP_APPEND || !is_idle(region, at + 1))
    return (MvslFilter){0};
  MlirType element = mlirValueGetType(mvsl_operand(append->op, 0));
  bool is_cheap = mvsl_is_trivial(element) && mvsl_words_of(element) > 0 &&
                  mvsl_words_of(element) <= MVSL_MOST_WORDS_IN_REGISTERS &&
                  mvsl_is_fixed(append->accesses[0].path);
  return (MvslFilter){is_cheap ? append : NULL, arm};
}
