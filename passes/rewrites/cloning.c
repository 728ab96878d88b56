#include "passes/rewrites/cloning.h"

MlirValue mvsl_substitute_for(const MvslMap *substitutes, MlirValue value) {
  MlirValue substitute = {mvsl_map_get(substitutes, value.ptr)};
  return substitute.ptr ? substitute : value;
}

static MlirWalkResult substitute_in(MlirOperation op, void *substitutes) {
  for (int i = 0; i < mvsl_operand_count(op); i++)
    mlirOperationSetOperand(op, i, mvsl_substitute_for(substitutes, mvsl_operand(op, i)));
  return MlirWalkResultAdvance;
}

void mvsl_substitute(MlirOperation op, const MvslMap *substitutes) {
  mlirOperationWalk(op, substitute_in, (void *)substitutes, MlirWalkPreOrder);
}

MlirOperation mvsl_copy_op(MvslArena *arena, MvslBuilder *builder, MlirOperation op,
                           MvslMap *substitutes) {
  MlirOperation copy = mlirOperationClone(op);
  mlirBlockInsertOwnedOperationBefore(builder->block, builder->before, copy);
  mvsl_substitute(copy, substitutes);
  for (intptr_t i = 0; i < mlirOperationGetNumResults(op); i++)
    mvsl_map_put(arena, substitutes, mlirOperationGetResult(op, i).ptr,
                 mlirOperationGetResult(copy, i).ptr);
  return copy;
}

static MlirWalkResult list_op(MlirOperation op, void *next) {
  *(*(MlirOperation **)next)++ = op;
  return MlirWalkResultAdvance;
}

MlirOperation *mvsl_copy_region(MvslArena *arena, MvslBuilder *builder, const MvslRegion *region) {
  MlirOperation *copies = MVSL_NEW_ARRAY(arena, MlirOperation, region->end - region->start + 1);
  MvslMap substitutes = {0};
  for (int at = region->start; at < region->end; at = region->body->nodes.items[at]->end + 1) {
    MlirOperation *next = &copies[at - region->start];
    mlirOperationWalk(mvsl_copy_op(arena, builder, region->body->nodes.items[at]->op, &substitutes),
                      list_op, (void *)&next, MlirWalkPreOrder);
  }
  return copies;
}

void mvsl_erase_with_contents(MvslRewriter *rewriter, MvslNode *node) {
  for (int at = node->end; at >= node->position; at--)
    mvsl_erase(rewriter, node->region->body->nodes.items[at]);
}

void mvsl_erase_if_unused(MvslRewriter *rewriter, MvslFunction *function, MlirValue value) {
  MVSL_PUSH(&rewriter->arena, rewriter->replaced, value);
  mvsl_changed(rewriter, function);
}
