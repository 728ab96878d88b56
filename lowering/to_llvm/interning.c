// The uniqueness tables of runtime/interning.c. Under `eager` no buffer is shared, so there are
// none.
#include "dialect/sizes.h"
#include "lowering/to_llvm/lowering.h"
#include "runtime/abi.h"

_Static_assert((size_t)MVSL_MOST_TABLES == (size_t)MVSL_RT_TABLES,
               "the runtime must have every table");

// A bit for each word of a trivial value that is a Float.
static uint64_t floats_in(const MvslLayout *layout) {
  uint64_t floats = layout->shape == MVSL_SHAPE_FLOAT;
  for (int i = 0; i < layout->field_count; i++)
    if (layout->fields[i].layout->size)
      floats |= floats_in(layout->fields[i].layout) << (layout->fields[i].offset / MVSL_WORD_SIZE);
  return floats;
}

LLVMValueRef mvsl_emit_intern(MvslFrame *frame, LLVMValueRef array, MvslLayout *layout,
                              MlirOperation op) {
  MvslTarget *target = frame->target;
  int table = mvsl_table_of(target->tables, layout->type);
  if (table < 0)
    return array;
  MvslLayout *element = layout->element;
  mvsl_profile_read(frame, array);
  LLVMValueRef is_large =
      LLVMBuildICmp(frame->builder, LLVMIntSGE, mvsl_count_of(frame, array, element),
                    mvsl_word(target, mvsl_least_interned(op)), "");
  return mvsl_call_runtime(frame, "mvsl_intern",
                           MVSL_ARGUMENTS(array, is_large, mvsl_word(target, table),
                                          mvsl_word(target, element->size / MVSL_WORD_SIZE),
                                          mvsl_word(target, (int64_t)floats_in(element))));
}

void mvsl_compare_interned(MvslFrame *frame, LLVMValueRef left, LLVMValueRef right,
                           const MvslLayout *layout) {
  if (mvsl_table_of(frame->target->tables, layout->type) < 0)
    return;
  LLVMValueRef is_same = LLVMBuildICmp(frame->builder, LLVMIntEQ, left, right, "");
  mvsl_return_if(frame, mvsl_call_runtime(frame, "mvsl_are_interned", MVSL_ARGUMENTS(left, right)),
                 is_same);
}
