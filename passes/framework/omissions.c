#include "passes/framework/omissions.h"

#include "dialect/body.h"

typedef struct Walk {
  const MvslFunction *function;
  int position;
} Walk;

// The node's own op may have been destroyed, so it is only compared.
static bool fits(const MvslBody *body, int position, MlirOperation op) {
  const MvslNode *node = position < body->nodes.count ? body->nodes.items[position] : NULL;
  if (!node || node->op.ptr != op.ptr)
    return false;
  for (int i = 0; i < node->access_count; i++) {
    const MvslAccess *access = &node->accesses[i];
    if (access->operand >= mvsl_operand_count(op) ||
        mvsl_path_of(body, mvsl_operand(op, access->operand)) != access->path)
      return false;
  }
  return true;
}

static MlirWalkResult check_op(MlirOperation op, void *state) {
  Walk *walk = state;
  const MvslFunction *function = walk->function;
  if (op.ptr == function->op.ptr)
    return MlirWalkResultAdvance;
  if (!fits(function->body, walk->position++, op))
    mvsl_misuse("mvsl_changed", op, "the IR was changed here, and the pass did not call it");
  if (mvsl_names_function(mvsl_kind(op)) && !mvsl_callee(function->module, op))
    mvsl_misuse("mvsl_module_erase", op, "the op still names the erased function");
  return MlirWalkResultAdvance;
}

void mvsl_check_omissions(MvslModule *module) {
  MVSL_EACH (function, module->functions) {
    if (function->op.ptr && function->body)
      mlirOperationWalk(function->op, check_op, &(Walk){function, 0}, MlirWalkPreOrder);
  }
}
