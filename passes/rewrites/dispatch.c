#include "passes/rewrites/dispatch.h"

static MlirValue build_direct_call(MvslRewriter *rewriter, MvslBuilder *builder,
                                   MlirOperation apply, const MvslFunction *code) {
  int count = mvsl_operand_count(apply) - 1;
  MlirValue *arguments = MVSL_NEW_ARRAY(&rewriter->arena, MlirValue, code->parameter_count);
  for (int i = 0; i < count; i++)
    arguments[i] = mvsl_operand(apply, i + 1);
  if (code->parameter_count > count) {
    MlirType type = mlirValueGetType(mvsl_parameter(code, count));
    MlirValue place = mvsl_build_inside(builder, mvsl_operand(apply, 0), type);
    arguments[count] = mvsl_build_transfer(
        builder, mvsl_is_trivial(type) ? MVSL_OP_LOAD : MVSL_OP_BORROW, place, MVSL_NO_NAME);
  }
  return mvsl_result(mvsl_build_call(builder, code->name, mlirValueGetType(mvsl_result(apply)),
                                     code->parameter_count, arguments));
}

static MlirValue build_test(MvslBuilder *builder, MlirOperation apply, const MvslFunction *code) {
  MlirValue test = MVSL_BUILD_VALUE(builder, MVSL_OP_HAS_CODE, mvsl_bit_type(builder->context),
                                    mvsl_operand(apply, 0));
  mvsl_set_attribute(
      mvsl_definition(test), "code",
      mlirFlatSymbolRefAttrGet(builder->context, mlirStringAttrGetValue(code->name)));
  return test;
}

void mvsl_dispatch(MvslRewriter *rewriter, MvslNode *apply, MvslFunction *const *codes, int count,
                   bool is_complete) {
  MvslBuilder builder = mvsl_before(apply->op), after = builder;
  if (is_complete && count == 1) {
    mvsl_replace(rewriter, apply, build_direct_call(rewriter, &builder, apply->op, codes[0]));
    return;
  }
  MlirType type = mlirValueGetType(mvsl_result(apply->op));
  MlirValue result = mvsl_build_var(&builder, type, MVSL_NO_NAME), value;
  for (int i = 0; i < count - is_complete; i++) {
    MlirOperation branch =
        mvsl_build_if(&builder, build_test(&builder, apply->op, codes[i]), MVSL_NO_TYPE);
    MvslBuilder arm = mvsl_end_arms(branch);
    value = build_direct_call(rewriter, &arm, apply->op, codes[i]);
    MVSL_BUILD(&arm, MVSL_OP_STORE, value, result);
    builder = mvsl_inside(branch, 1);
  }
  if (is_complete) {
    value = build_direct_call(rewriter, &builder, apply->op, codes[count - 1]);
  } else {
    MlirOperation other = mlirOperationClone(apply->op);
    mlirBlockInsertOwnedOperationBefore(builder.block, builder.before, other);
    value = mvsl_result(other);
  }
  MVSL_BUILD(&builder, MVSL_OP_STORE, value, result);
  mvsl_replace(rewriter, apply,
               mvsl_build_transfer(&after, mvsl_is_trivial(type) ? MVSL_OP_LOAD : MVSL_OP_MOVE,
                                   result, MVSL_NO_NAME));
}
