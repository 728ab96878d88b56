// Equality and printing, synthesised per type. Unless they are interned, equality never looks at
// whether buffers are shared, since a value that holds a NaN differs from itself.
#include "lowering/to_llvm/lowering.h"

static void require(MvslFrame *frame, LLVMValueRef condition) {
  mvsl_return_if(frame, LLVMBuildNot(frame->builder, condition, ""),
                 LLVMConstNull(frame->target->bit));
}

static void require_same(MvslFrame *frame, LLVMValueRef left, LLVMValueRef right) {
  require(frame, LLVMBuildICmp(frame->builder, LLVMIntEQ, left, right, ""));
}

static LLVMValueRef equal_at(MvslFrame *frame, MvslAddress left, MvslAddress right,
                             MvslLayout *layout) {
  LLVMValueRef first = mvsl_view(frame, left, layout);
  return mvsl_equal_values(frame, first, mvsl_view(frame, right, layout), layout);
}

static void require_equal_elements(MvslFrame *frame, LLVMValueRef left, LLVMValueRef right,
                                   MvslLayout *element) {
  mvsl_profile_read(frame, left);
  mvsl_profile_read(frame, right);
  LLVMValueRef count = mvsl_count_of(frame, left, element);
  require_same(frame, count, mvsl_count_of(frame, right, element));
  MvslIndexLoop loop = mvsl_begin_loop(frame, count);
  MvslAddress first = mvsl_element_address(frame, left, element, loop.index);
  require(frame,
          equal_at(frame, first, mvsl_element_address(frame, right, element, loop.index), element));
  mvsl_end_loop(frame, loop);
}

static void require_equal_holders(MvslFrame *frame, LLVMValueRef left, LLVMValueRef right,
                                  const MvslLayout *layout) {
  bool is_any = layout->shape == MVSL_SHAPE_ANY;
  int witness_at = is_any ? MVSL_ANY_WITNESS : MVSL_CLOSURE_WITNESS;
  int payload_at = is_any ? MVSL_ANY_PAYLOAD : MVSL_CLOSURE_ENVIRONMENT;
  LLVMValueRef witness = mvsl_part_of(frame, left, layout, witness_at);
  require_same(frame, witness, mvsl_part_of(frame, right, layout, witness_at));
  LLVMValueRef routine = mvsl_witness_entry(frame, witness, MVSL_WITNESS_EQUAL);
  mvsl_return_if(frame, mvsl_is_zero(frame, routine), LLVMConstAllOnes(frame->target->bit));
  LLVMValueRef first = mvsl_word_address(frame, left, layout, payload_at).pointer;
  LLVMValueRef second = mvsl_word_address(frame, right, layout, payload_at).pointer;
  require(frame,
          mvsl_call_witness(frame, routine, frame->target->bit, MVSL_ARGUMENTS(first, second)));
}

LLVMValueRef mvsl_equal_values(MvslFrame *frame, LLVMValueRef left, LLVMValueRef right,
                               MvslLayout *layout) {
  if (layout->shape == MVSL_SHAPE_INT)
    return LLVMBuildICmp(frame->builder, LLVMIntEQ, left, right, "");
  if (layout->shape == MVSL_SHAPE_FLOAT)
    return LLVMBuildFCmp(frame->builder, LLVMRealOEQ, left, right, "");
  MvslFrame inner;
  if (mvsl_begin_routine(frame->target, layout, MVSL_ROUTINE_EQUAL, &inner)) {
    LLVMValueRef a = LLVMGetParam(inner.function, 0);
    LLVMValueRef b = LLVMGetParam(inner.function, 1);
    mvsl_compare_interned(&inner, a, b, layout);
    if (layout->shape == MVSL_SHAPE_ARRAY)
      require_equal_elements(&inner, a, b, layout->element);
    else if (layout->shape != MVSL_SHAPE_STRUCT)
      require_equal_holders(&inner, a, b, layout);
    for (int i = 0; i < layout->field_count; i++) {
      MvslAddress first = mvsl_field_address(&inner, a, layout, i);
      require(&inner, equal_at(&inner, first, mvsl_field_address(&inner, b, layout, i),
                               layout->fields[i].layout));
    }
    LLVMBuildRet(inner.builder, LLVMConstAllOnes(frame->target->bit));
    mvsl_close_frame(&inner);
  }
  return mvsl_call(frame, layout->routines[MVSL_ROUTINE_EQUAL], MVSL_ARGUMENTS(left, right));
}

static void print_string(MvslFrame *frame, MlirStringRef text) {
  mvsl_call_host(frame, "mvsl_rt_print_text", frame->target->nothing,
                 MVSL_ARGUMENTS(mvsl_text(frame->target, text.data, text.length)));
}

static void print_text(MvslFrame *frame, const char *text) {
  print_string(frame, mvsl_string(text));
}

static void print_value(MvslFrame *frame, LLVMValueRef value, MvslLayout *layout);

static void print_array(MvslFrame *frame, LLVMValueRef buffer, MvslLayout *element) {
  mvsl_profile_read(frame, buffer);
  print_text(frame, "[");
  MvslIndexLoop loop = mvsl_begin_loop(frame, mvsl_count_of(frame, buffer, element));
  LLVMBasicBlockRef after =
      mvsl_begin_if(frame, LLVMBuildIsNotNull(frame->builder, loop.index, ""));
  print_text(frame, ", ");
  mvsl_continue_in(frame, after);
  MvslAddress address = mvsl_element_address(frame, buffer, element, loop.index);
  print_value(frame, mvsl_view(frame, address, element), element);
  mvsl_end_loop(frame, loop);
  print_text(frame, "]");
}

static void print_struct(MvslFrame *frame, LLVMValueRef memory, const MvslLayout *layout) {
  bool is_flat = mvsl_is_flat(layout->type);
  if (!is_flat)
    print_string(frame, mvsl_struct_name(layout->type));
  print_text(frame, is_flat ? "[" : "(");
  for (int i = 0; i < layout->field_count; i++) {
    MvslLayout *field = layout->fields[i].layout;
    if (i)
      print_text(frame, ", ");
    print_value(frame, mvsl_view(frame, mvsl_field_address(frame, memory, layout, i), field),
                field);
  }
  print_text(frame, is_flat ? "]" : ")");
}

static void print_value(MvslFrame *frame, LLVMValueRef value, MvslLayout *layout) {
  MvslTarget *target = frame->target;
  MvslFrame inner;
  if (layout->shape == MVSL_SHAPE_INT) {
    mvsl_call_host(frame, "mvsl_rt_print_int", target->nothing, 1, &value);
  } else if (layout->shape == MVSL_SHAPE_FLOAT) {
    mvsl_call_host(frame, "mvsl_rt_print_float", target->nothing, 1, &value);
  } else if (layout->shape == MVSL_SHAPE_CLOSURE) {
    print_text(frame, "<function>");
  } else if (layout->shape == MVSL_SHAPE_ANY) {
    LLVMValueRef witness = mvsl_part_of(frame, value, layout, MVSL_ANY_WITNESS);
    LLVMValueRef payload = mvsl_word_address(frame, value, layout, MVSL_ANY_PAYLOAD).pointer;
    mvsl_call_witness(frame, mvsl_witness_entry(frame, witness, MVSL_WITNESS_PRINT),
                      target->nothing, 1, &payload);
  } else {
    if (mvsl_begin_routine(target, layout, MVSL_ROUTINE_PRINT, &inner)) {
      if (layout->shape == MVSL_SHAPE_ARRAY)
        print_array(&inner, LLVMGetParam(inner.function, 0), layout->element);
      else
        print_struct(&inner, LLVMGetParam(inner.function, 0), layout);
      LLVMBuildRetVoid(inner.builder);
      mvsl_close_frame(&inner);
    }
    mvsl_call(frame, layout->routines[MVSL_ROUTINE_PRINT], 1, &value);
  }
}

void mvsl_print_line(MvslFrame *frame, LLVMValueRef value, MvslLayout *layout) {
  print_value(frame, value, layout);
  print_text(frame, "\n");
}

// The value that a witness routine's parameter, the address of a payload, stands for.
static LLVMValueRef held_parameter(MvslFrame *frame, unsigned index, const MvslLayout *held,
                                   bool is_boxed) {
  MvslAddress payload = {.pointer = LLVMGetParam(frame->function, index),
                         .tag = frame->target->layouts.data_tag};
  return mvsl_view(frame, mvsl_held_address(frame, payload, held, is_boxed), held);
}

LLVMValueRef mvsl_payload_comparer(MvslTarget *target, MvslLayout *held, bool is_boxed) {
  MvslRoutine routine = is_boxed ? MVSL_ROUTINE_EQUAL_BOX : MVSL_ROUTINE_EQUAL_PAYLOAD;
  MvslFrame frame;
  if (mvsl_begin_routine(target, held, routine, &frame)) {
    LLVMValueRef left = held_parameter(&frame, 0, held, is_boxed);
    LLVMValueRef right = held_parameter(&frame, 1, held, is_boxed);
    LLVMBuildRet(frame.builder, mvsl_equal_values(&frame, left, right, held));
    mvsl_close_frame(&frame);
  }
  return held->routines[routine];
}

LLVMValueRef mvsl_payload_printer(MvslTarget *target, MvslLayout *held) {
  MvslFrame frame;
  if (mvsl_begin_routine(target, held, MVSL_ROUTINE_PRINT_PAYLOAD, &frame)) {
    print_value(&frame, held_parameter(&frame, 0, held, mvsl_is_boxed(target, held)), held);
    LLVMBuildRetVoid(frame.builder);
    mvsl_close_frame(&frame);
  }
  return held->routines[MVSL_ROUTINE_PRINT_PAYLOAD];
}
