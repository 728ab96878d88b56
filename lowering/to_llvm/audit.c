// What --audit tests of a place before it is used: the duties that the verifier cannot see.
#include "lowering/to_llvm/lowering.h"
#include "runtime/abi.h"

// Tests that the arrays around a written place are unique, and with `is_included` that the array in
// the place is too.
void mvsl_audit_write(MvslFrame *frame, MlirValue place, bool is_included) {
  if (!frame->target->options->audit)
    return;
  for (MlirValue array = is_included ? place : mvsl_array_around(place); array.ptr;
       array = mvsl_array_around(array))
    mvsl_call_at_site(frame,
                      frame->target->options->replacements.size ? "mvsl_audit_unique"
                                                                : "mvsl_rt_audit_unique",
                      MVSL_ARGUMENTS(mvsl_value_of(frame, array)));
}

// An access that has moved above its check seldom crashes, and the check then ends the run as it
// should have. Only these two show it. A flat array has its count in its layout.
void mvsl_audit_index(MvslFrame *frame, LLVMValueRef array, const MvslLayout *layout,
                      LLVMValueRef index) {
  if (!frame->target->options->audit)
    return;
  LLVMValueRef count = layout->element ? mvsl_count_of(frame, array, layout->element)
                                       : mvsl_word(frame->target, layout->field_count);
  mvsl_call_at_site(frame, "mvsl_rt_audit_index", MVSL_ARGUMENTS(index, count));
}

void mvsl_audit_payload(MvslFrame *frame, LLVMValueRef any, const MvslLayout *layout,
                        MvslLayout *held) {
  if (frame->target->options->audit)
    mvsl_call_at_site(frame, "mvsl_rt_audit_payload",
                      MVSL_ARGUMENTS(mvsl_part_of(frame, any, layout, MVSL_ANY_WITNESS),
                                     mvsl_any_witness(frame->target, held)));
}
