// Bounds on LLVM's inliner, which judges each call alone. Left to itself it would join the parts of
// a long program into one function again, and move large frames into a recursion.
#include "lowering/to_llvm/lowering.h"
#include "passes/analysis/growth.h"

// In ops. LLVM inlines a larger function only at its one call.
enum { LARGEST_INLINED = 300 };

void mvsl_limit_frame(const MvslTarget *target, MvslFunction *source, LLVMValueRef function) {
  if (mvsl_may_recurse(&target->graph, source))
    LLVMAddTargetDependentFunctionAttr(function, "inline-max-stacksize", "256");
}

// Gives the most ops that inlining may add to the function.
static int64_t limit_calls(MvslTarget *target, const MvslBody *body, const int64_t *sizes) {
  int64_t added = 0;
  for (int heat = MVSL_HOTTEST; heat >= 0; heat--) {
    MVSL_EACH (call, body->calls) {
      if (call->kind != MVSL_OP_CALL || mvsl_heat(call) != heat ||
          mvsl_has_attribute(call->callee->op, MVSL_NOINLINE))
        continue;
      int64_t size = sizes[call->callee->index];
      if (size > LARGEST_INLINED && target->graph.callers[call->callee->index].calls.count > 1)
        continue;
      if (added + size <= mvsl_growth_limit(body, heat))
        added += size;
      else
        mvsl_map_put(&target->arena, &target->kept_calls, call->op.ptr, target);
    }
  }
  return added;
}

void mvsl_limit_inlining(MvslTarget *target) {
  int64_t *sizes = MVSL_NEW_ARRAY(&target->arena, int64_t, target->source->functions.count);
  MVSL_EACH (function, target->graph.bottom_up) {
    const MvslBody *body = mvsl_body(function);
    sizes[function->index] = body->nodes.count + limit_calls(target, body, sizes);
  }
}
