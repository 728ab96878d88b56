#include "passes/rewrites/redirect.h"

MlirValue mvsl_build_below(MvslBuilder *builder, MlirValue base, const MvslPath *path, int depth) {
  if (path->depth <= depth)
    return base;
  return mvsl_build_step(builder, mvsl_build_below(builder, base, path->parent, depth), path);
}

void mvsl_redirect(MvslRewriter *rewriter, const MvslAccess *access, MlirValue base, int depth) {
  MvslNode *node = access->node;
  if (node->is_erased)
    return;
  if (access->kind == MVSL_ACCESS_BORROW) {
    mvsl_erase(rewriter, node);
    return;
  }
  MvslBuilder builder = mvsl_before(node->op);
  MlirValue operand = mvsl_build_below(&builder, base, access->path, depth);
  bool is_lent = access->kind == MVSL_ACCESS_READ && mvsl_has_trait(node->kind, MVSL_CALLS);
  bool is_consumed = access->kind == MVSL_ACCESS_MOVE && node->kind != MVSL_OP_MOVE;
  if ((is_lent || is_consumed) && mvsl_is_place_type(mlirValueGetType(operand)))
    operand = mvsl_build_transfer(&builder, is_lent ? MVSL_OP_BORROW : MVSL_OP_MOVE, operand,
                                  MVSL_NO_NAME);
  mvsl_set_operand(rewriter, node, access->operand, operand);
}

MlirValue mvsl_spill(MvslRewriter *rewriter, const MvslRoot *value) {
  MvslBuilder builder = value->definition ? mvsl_after(value->definition->op)
                                          : mvsl_inside(value->body->function->op, 0);
  MlirAttribute name = mvsl_root_name(value);
  if (!name.ptr && value->definition)
    name = mvsl_attribute(value->definition->op, MVSL_NAME);
  MlirValue var = mvsl_build_var(&builder, value->path->type,
                                 name.ptr && mlirAttributeIsAString(name) ? name : MVSL_NO_NAME);
  MVSL_BUILD(&builder, MVSL_OP_STORE, value->value, var);
  MVSL_EACH (access, value->accesses)
    mvsl_redirect(rewriter, access, var, 0);
  return var;
}
