#include "passes/analysis/following.h"

#include "passes/analysis/order.h"

MvslPath *mvsl_graft_every(MvslPath *base, const MvslPath *path, int depth) {
  if (path->depth <= depth)
    return base;
  base = mvsl_graft_every(base, path->parent, depth);
  return path->step == MVSL_STEP_ELEMENT ? mvsl_element_path(base, MVSL_NO_VALUE)
                                         : mvsl_graft(base, path, path->depth - 1);
}

const MvslNode *mvsl_next_user(int *fuel, MvslPath *path, const MvslRegion *region, int from) {
  MvslAccesses later = mvsl_accesses_between(&path->root->accesses, from, region->end);
  MVSL_EACH (access, later) {
    if (--*fuel < 0 || mvsl_may_overlap(access->path, path))
      return mvsl_statement_in(region, access->node);
  }
  return NULL;
}

const MvslAccess *mvsl_obstacle_in(int *fuel, const MvslNode *statement, MvslPath *path,
                                   int depth) {
  MvslAccesses accesses = mvsl_accesses_in(statement, path);
  MVSL_EACH (access, accesses) {
    bool is_harmless = !mvsl_is_write(access) && access->node->kind != MVSL_OP_IS_UNIQUE &&
                       access->path->depth >= depth;
    if (--*fuel < 0 || (!is_harmless && mvsl_may_overlap(access->path, path)))
      return access;
  }
  return NULL;
}

MvslPath *mvsl_destination(const MvslAccess *access, const MvslPath *path) {
  const MvslNode *node = access->node;
  if (access->kind != MVSL_ACCESS_MOVE || !mvsl_is_fixed(access->path) ||
      access->path->depth > path->depth)
    return NULL;
  MvslPath *target = NULL;
  if (node->kind == MVSL_OP_MOVE || node->kind == MVSL_OP_STRUCT)
    target = mvsl_result_root(node->region->body, node)->path;
  if (node->kind == MVSL_OP_STRUCT)
    target = mvsl_field_path(target, access->operand);
  if (node->kind == MVSL_OP_STORE && node->accesses[1].path->root->kind == MVSL_ROOT_VAR)
    target = node->accesses[1].path;
  return target && mvsl_is_fixed(target) ? mvsl_graft(target, path, access->path->depth) : NULL;
}
