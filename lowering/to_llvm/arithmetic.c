// Ops on numbers. No flag is ever set on them: Ints wrap, and Floats are exact.
#include "lowering/to_llvm/lowering.h"

#include <string.h>

LLVMValueRef mvsl_constant(MvslTarget *target, MlirAttribute value) {
  if (mlirAttributeIsAFloat(value))
    return LLVMConstReal(target->real, mlirFloatAttrGetValueDouble(value));
  if (mlirAttributeIsABool(value))
    return LLVMConstInt(target->bit, mlirBoolAttrGetValue(value), false);
  return mvsl_word(target, mlirIntegerAttrGetValueInt(value));
}

static LLVMValueRef square_root(MvslFrame *frame, LLVMValueRef value) {
  unsigned id = LLVMLookupIntrinsicID("llvm.sqrt", strlen("llvm.sqrt"));
  return mvsl_call(frame,
                   LLVMGetIntrinsicDeclaration(frame->target->module, id, &frame->target->real, 1),
                   1, &value);
}

LLVMValueRef mvsl_emit_arithmetic(MvslFrame *frame, MlirOperation op) {
  static const LLVMIntPredicate int_predicates[] = {LLVMIntEQ,  LLVMIntNE,  LLVMIntSLT, LLVMIntSLE,
                                                    LLVMIntSGT, LLVMIntSGE, LLVMIntULT, LLVMIntULE,
                                                    LLVMIntUGT, LLVMIntUGE};
  static const LLVMRealPredicate real_predicates[] = {LLVMRealPredicateFalse,
                                                      LLVMRealOEQ,
                                                      LLVMRealOGT,
                                                      LLVMRealOGE,
                                                      LLVMRealOLT,
                                                      LLVMRealOLE,
                                                      LLVMRealONE,
                                                      LLVMRealORD,
                                                      LLVMRealUEQ,
                                                      LLVMRealUGT,
                                                      LLVMRealUGE,
                                                      LLVMRealULT,
                                                      LLVMRealULE,
                                                      LLVMRealUNE,
                                                      LLVMRealUNO,
                                                      LLVMRealPredicateTrue};
  static const LLVMOpcode opcodes[] = {
      [MVSL_ADDI] = LLVMAdd,     [MVSL_SUBI] = LLVMSub,      [MVSL_MULI] = LLVMMul,
      [MVSL_ANDI] = LLVMAnd,     [MVSL_ORI] = LLVMOr,        [MVSL_XORI] = LLVMXor,
      [MVSL_SHLI] = LLVMShl,     [MVSL_SHRUI] = LLVMLShr,    [MVSL_SHRSI] = LLVMAShr,
      [MVSL_ADDF] = LLVMFAdd,    [MVSL_SUBF] = LLVMFSub,     [MVSL_MULF] = LLVMFMul,
      [MVSL_DIVF] = LLVMFDiv,    [MVSL_EXTUI] = LLVMZExt,    [MVSL_EXTSI] = LLVMSExt,
      [MVSL_TRUNCI] = LLVMTrunc, [MVSL_SITOFP] = LLVMSIToFP, [MVSL_UITOFP] = LLVMUIToFP};
  LLVMBuilderRef builder = frame->builder;
  LLVMValueRef in[3] = {0};
  for (int i = 0; i < mvsl_operand_count(op); i++)
    in[i] = mvsl_value_of(frame, mvsl_operand(op, i));
  LLVMTypeRef type = mvsl_layout_of(frame, mvsl_result(op))->scalar;
  MvslArithmetic kind = mvsl_arithmetic(op);
  if (kind == MVSL_CMPI)
    return LLVMBuildICmp(builder, int_predicates[mvsl_int_attribute(op, "predicate")], in[0], in[1],
                         "");
  if (kind == MVSL_CMPF)
    return LLVMBuildFCmp(builder, real_predicates[mvsl_int_attribute(op, "predicate")], in[0],
                         in[1], "");
  if (kind == MVSL_SELECT)
    return LLVMBuildSelect(builder, in[0], in[1], in[2], "");
  if (kind == MVSL_NEGF)
    return LLVMBuildFNeg(builder, in[0], "");
  if (kind == MVSL_SQRT)
    return square_root(frame, in[0]);
  if (kind == MVSL_POISON) // LLVM's own would make a branch on it, or a print, undefined
    return LLVMConstNull(type);
  return in[1] ? LLVMBuildBinOp(builder, opcodes[kind], in[0], in[1], "")
               : LLVMBuildCast(builder, opcodes[kind], in[0], type, "");
}

// The processor faults on the smallest Int over -1, so that divisor shares a rare branch with 0.
LLVMValueRef mvsl_emit_division(MvslFrame *frame, MlirOperation op, bool gives_remainder) {
  MvslTarget *target = frame->target;
  LLVMBuilderRef builder = frame->builder;
  LLVMValueRef left = mvsl_value_of(frame, mvsl_operand(op, 0));
  LLVMValueRef right = mvsl_value_of(frame, mvsl_operand(op, 1));
  LLVMValueRef is_odd_one =
      LLVMBuildICmp(builder, LLVMIntULE, LLVMBuildAdd(builder, right, mvsl_word(target, 1), ""),
                    mvsl_word(target, 1), "");
  LLVMBasicBlockRef after = mvsl_new_block(frame);
  LLVMBasicBlockRef usual = mvsl_begin_if(frame, mvsl_hint(frame, is_odd_one, false));
  mvsl_fail_if(frame, mvsl_is_zero(frame, right), "mvsl_rt_fail_division", 1, &left);
  LLVMValueRef results[2] = {gives_remainder ? mvsl_word(target, 0)
                                             : LLVMBuildNeg(builder, left, "")};
  LLVMBasicBlockRef sources[2] = {LLVMGetInsertBlock(builder), usual};
  LLVMBuildBr(builder, after);
  mvsl_continue_in(frame, usual);
  results[1] = LLVMBuildBinOp(builder, gives_remainder ? LLVMSRem : LLVMSDiv, left, right, "");
  mvsl_continue_in(frame, after);
  LLVMValueRef result = LLVMBuildPhi(builder, target->word, "");
  LLVMAddIncoming(result, results, sources, 2);
  return result;
}

LLVMValueRef mvsl_emit_to_int(MvslFrame *frame, MlirOperation op) {
  LLVMBuilderRef builder = frame->builder;
  LLVMTypeRef real = frame->target->real;
  LLVMValueRef value = mvsl_value_of(frame, mvsl_operand(op, 0));
  LLVMValueRef is_low =
      LLVMBuildFCmp(builder, LLVMRealULT, value, LLVMConstReal(real, -0x1p63), "");
  LLVMValueRef is_high =
      LLVMBuildFCmp(builder, LLVMRealUGE, value, LLVMConstReal(real, 0x1p63), "");
  mvsl_fail_if(frame, LLVMBuildOr(builder, is_low, is_high, ""), "mvsl_rt_fail_to_int", 1, &value);
  return LLVMBuildFPToSI(builder, value, frame->target->word, "");
}
