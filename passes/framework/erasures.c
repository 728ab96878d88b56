#include "passes/framework/erasures.h"

#include "dialect/report.h"

// What the pass asked for. `rewriter->is_erased` maps to it the op, and those that go with it.
typedef struct Request {
  const char *asker;
  const MvslFunction *function;
  MlirOperation op;
} Request;

static const Request *request_for(const MvslRewriter *rewriter, MlirOperation op) {
  return mvsl_map_get(&rewriter->is_erased, op.ptr);
}

static bool lies_inside(MlirOperation op, MlirOperation outer) {
  do
    op = mlirOperationGetParentOperation(op);
  while (op.ptr && op.ptr != outer.ptr);
  return op.ptr != NULL;
}

void mvsl_check_not_erased(const char *asker, const MvslRewriter *rewriter, MlirOperation op) {
  const Request *earlier = request_for(rewriter, op);
  if (earlier)
    mvsl_misuse(asker, op, "it has been erased already, by %s", earlier->asker);
}

void mvsl_check_committed(const char *asker, const MvslRewriter *rewriter,
                          const MvslFunction *function) {
  if (!mvsl_running()->is_thorough)
    return;
  MVSL_EACH (op, rewriter->erased) {
    if (request_for(rewriter, op)->function == function)
      mvsl_misuse(asker, op, "its erasure has not been committed");
  }
}

static void queue(MvslRewriter *rewriter, MlirOperation op, const Request *request) {
  void **slot = mvsl_map_slot_pair(&rewriter->arena, &rewriter->is_erased, op.ptr, 0);
  if (*slot)
    return;
  *slot = (void *)request;
  MVSL_PUSH(&rewriter->arena, rewriter->erased, op);
}

void mvsl_queue_erasure(const char *asker, MvslRewriter *rewriter, MvslFunction *function,
                        MlirOperation op) {
  if (mvsl_running()->is_thorough && !lies_inside(op, function->op))
    mvsl_misuse(asker, op, "it does not lie inside `function`");
  mvsl_changed(rewriter, function);
  Request *request = MVSL_NEW(&rewriter->arena, Request);
  *request = (Request){asker, function, op};
  queue(rewriter, op, request);
}

// Nothing can go wrong with these, so no request is to blame.
static void erase_if_unused(MvslRewriter *rewriter, MlirValue value) {
  static const Request unasked = {.asker = "mvsl_commit"};
  MlirOperation definition = mvsl_is_unused(value) ? mvsl_definition(value) : MVSL_NO_OP;
  if (definition.ptr && mvsl_is_removable(definition))
    queue(rewriter, definition, &unasked);
}

// Takes the op out of the IR, and queues the erasure of what that leaves without a use.
static void detach(MvslRewriter *rewriter, MlirOperation op) {
  int count = mvsl_operand_count(op);
  MlirValue *operands = MVSL_NEW_ARRAY(&rewriter->arena, MlirValue, count);
  for (int i = 0; i < count; i++)
    operands[i] = mvsl_operand(op, i);
  mlirOperationSetOperands(op, 0, operands);
  mlirOperationRemoveFromParent(op);
  for (int i = 0; i < count; i++)
    erase_if_unused(rewriter, operands[i]);
  // What still uses it is a projection or the like that nothing needs.
  for (intptr_t i = 0; i < mlirOperationGetNumResults(op); i++)
    for (MlirOpOperand use = mlirValueGetFirstUse(mlirOperationGetResult(op, i)); use.ptr;
         use = mlirOpOperandGetNextUse(use))
      if (mvsl_is_removable(mlirOpOperandGetOwner(use)))
        queue(rewriter, mlirOpOperandGetOwner(use), request_for(rewriter, op));
}

// The request by which an op goes, for itself or with one around it. Null if it stays.
static const Request *fate_of(const MvslRewriter *rewriter, MlirOperation op) {
  while (op.ptr && !request_for(rewriter, op))
    op = mlirOperationGetParentOperation(op);
  return op.ptr ? request_for(rewriter, op) : NULL;
}

_Noreturn static void report_use(const Request *request, MlirOperation user) {
  MlirStringRef name = mlirIdentifierStr(mlirOperationGetName(user));
  MvslPosition at = mvsl_position(mlirOperationGetLocation(user), NULL);
  mvsl_misuse(request->asker, request->op, "it is erased, but still used by the '%.*s' at %d:%d",
              (int)name.length, name.data, at.line, at.column);
}

static MlirWalkResult check_unused(MlirOperation op, void *rewriter) {
  for (intptr_t i = 0; i < mlirOperationGetNumResults(op); i++)
    for (MlirOpOperand use = mlirValueGetFirstUse(mlirOperationGetResult(op, i)); use.ptr;
         use = mlirOpOperandGetNextUse(use))
      if (!fate_of(rewriter, mlirOpOperandGetOwner(use)))
        report_use(fate_of(rewriter, op), mlirOpOperandGetOwner(use));
  return MlirWalkResultAdvance;
}

static void detach_all(MvslRewriter *rewriter) {
  MVSL_EACH (op, rewriter->erased) {
    if (!request_for(rewriter, op)->function->op.ptr)
      mvsl_misuse("mvsl_module_erase", MVSL_NO_OP, "the function had erasures pending");
  }
  MVSL_EACH (value, rewriter->replaced) {
    erase_if_unused(rewriter, value);
  }
  MVSL_EACH (op, rewriter->erased) {
    detach(rewriter, op);
  }
  bool looks_inside = mvsl_running()->is_thorough;
  MVSL_EACH (op, rewriter->erased) {
    if (looks_inside)
      mlirOperationWalk(op, check_unused, rewriter, MlirWalkPreOrder);
    else
      check_unused(op, rewriter);
  }
}

void mvsl_carry_out_erasures(MvslRewriter *rewriter) {
  detach_all(rewriter);
  // Ops with regions go first: the ops inside them may still use the results of the others.
  MVSL_EACH (op, rewriter->erased) {
    if (mlirOperationGetNumRegions(op))
      mlirOperationDestroy(op);
    else
      MVSL_PUSH(&rewriter->arena, rewriter->detached, op);
  }
  if (!mvsl_running()->is_thorough)
    mvsl_destroy_erased(rewriter);
  rewriter->erased.count = rewriter->replaced.count = 0;
  rewriter->is_erased = (MvslMap){0};
}

void mvsl_destroy_erased(MvslRewriter *rewriter) {
  MVSL_EACH (op, rewriter->detached) {
    mlirOperationDestroy(op);
  }
  rewriter->detached.count = 0;
}
