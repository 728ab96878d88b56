#include "passes/rewrites/checks.h"

#include "dialect/arguments.h"
#include "passes/framework/erasures.h"

void mvsl_assume_check(MvslRewriter *rewriter, MvslFunction *function, MlirOperation op) {
  MVSL_CHECK(rewriter, function, op);
  MVSL_REQUIRE_OF(op, mvsl_has_trait(mvsl_kind(op), MVSL_CHECKS_UNIQUE),
                  "it is no make_unique, is_unique or take");
  MvslBuilder builder = mvsl_before(op);
  MlirValue place = mvsl_operand(op, 0);
  MvslOpKind kind = mvsl_kind(op);
  if (kind == MVSL_OP_MAKE_UNIQUE) {
    MVSL_BUILD(&builder, MVSL_OP_ASSUME_UNIQUE, place);
  } else if (kind == MVSL_OP_IS_UNIQUE) {
    mlirValueReplaceAllUsesOfWith(mvsl_result(op), mvsl_build_bit(&builder, true));
  } else {
    mvsl_check_not_erased(__func__, rewriter, op);
    // The move is itself the assumption.
    MlirValue moved =
        mvsl_build_transfer(&builder, MVSL_OP_MOVE, place, mvsl_attribute(op, "name"));
    MlirValue placeholder = mvsl_build_filler(&builder, mvsl_held_type(place));
    MVSL_BUILD(&builder, MVSL_OP_STORE, placeholder, place);
    mlirValueReplaceAllUsesOfWith(mvsl_result(op), moved);
  }
  mvsl_queue_erasure(__func__, rewriter, function, op);
}
