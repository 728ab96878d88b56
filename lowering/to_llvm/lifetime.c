// Copying and destroying values, with the routines that the paper synthesises per type. This is
// where the memory models differ: under `cow` a copy retains each buffer that the value points to,
// and under `eager` it duplicates them.
#include "lowering/to_llvm/lowering.h"

enum { DEEPEST_OPTIMISED = 32, MOST_FIELDS_AT_ONCE = 32 };

// If the routine is yet to be made, declares it, opens `frame` on it and gives true.
bool mvsl_begin_routine(MvslTarget *target, MvslLayout *layout, MvslRoutine routine,
                        MvslFrame *frame) {
  if (layout->routines[routine])
    return false;
  LLVMTypeRef pointer = target->pointer;
  struct {
    const char *name;
    LLVMTypeRef result, parameters[2];
  } signatures[] = {
      [MVSL_ROUTINE_COPY] = {"copy", target->nothing, {pointer}},
      [MVSL_ROUTINE_DESTROY] = {"destroy", target->nothing, {pointer}},
      [MVSL_ROUTINE_EMPTY] = {"empty", target->nothing, {pointer}},
      [MVSL_ROUTINE_EQUAL] = {"equal", target->bit, {pointer, pointer}},
      [MVSL_ROUTINE_PRINT] = {"print", target->nothing, {pointer}},
      [MVSL_ROUTINE_DUPLICATE] = {"duplicate", pointer, {pointer}},
      [MVSL_ROUTINE_DUPLICATE_BOX] = {"duplicate_box", pointer, {pointer}},
      [MVSL_ROUTINE_DISPOSE] = {"dispose", target->nothing, {pointer}},
      [MVSL_ROUTINE_UNSHARE] = {"unshare", pointer, {pointer}},
      [MVSL_ROUTINE_UNSHARE_WITH_ROOM] = {"unshare_with_room", pointer, {pointer}},
      [MVSL_ROUTINE_UNSHARE_BOX] = {"unshare_box", pointer, {pointer}},
      [MVSL_ROUTINE_EQUAL_PAYLOAD] = {"equal_payload", target->bit, {pointer, pointer}},
      [MVSL_ROUTINE_EQUAL_BOX] = {"equal_box", target->bit, {pointer, pointer}},
      [MVSL_ROUTINE_PRINT_PAYLOAD] = {"print_payload", target->nothing, {pointer}},
  };
  const char *name = mvsl_format(&target->arena, "%s.%.64s", signatures[routine].name,
                                 mvsl_type_text(&target->arena, layout->type));
  layout->routines[routine] =
      mvsl_add_function(target, name, signatures[routine].result,
                        signatures[routine].parameters[1] ? 2 : 1, signatures[routine].parameters);
  // Inlined into each other, the routines of a very deep type would make as deep a nest of loops.
  if (layout->depth > DEEPEST_OPTIMISED) {
    mvsl_add_attribute(layout->routines[routine], LLVMAttributeFunctionIndex, "noinline", 0);
    mvsl_add_attribute(layout->routines[routine], LLVMAttributeFunctionIndex, "optnone", 0);
  }
  *frame = mvsl_open_frame(target, layout->routines[routine]);
  frame->is_wide = layout->field_count > MOST_FIELDS_AT_ONCE &&
                   (routine == MVSL_ROUTINE_EQUAL || routine == MVSL_ROUTINE_PRINT);
  return true;
}

static void destroy_in_place(MvslFrame *frame, MvslAddress address, MvslLayout *layout) {
  if (!layout->is_trivial)
    mvsl_destroy_value(frame, mvsl_view(frame, address, layout), layout);
}

typedef void Visit(MvslFrame *frame, MvslAddress address, MvslLayout *layout);

static void visit_elements(MvslFrame *frame, LLVMValueRef buffer, MvslLayout *element,
                           Visit *visit) {
  if (element->is_trivial)
    return;
  MvslIndexLoop loop = mvsl_begin_loop(frame, mvsl_count_of(frame, buffer, element));
  visit(frame, mvsl_element_address(frame, buffer, element, loop.index), element);
  mvsl_end_loop(frame, loop);
}

// Calls the routine of a struct that visits each of its fields.
static void visit_fields(MvslFrame *caller, LLVMValueRef memory, MvslLayout *layout,
                         MvslRoutine routine, Visit *visit) {
  MvslFrame frame;
  if (mvsl_begin_routine(caller->target, layout, routine, &frame)) {
    LLVMValueRef base = LLVMGetParam(frame.function, 0);
    bool has_parts = layout->field_count > MOST_FIELDS_AT_ONCE;
    for (int first = 0; first < layout->field_count; first += MOST_FIELDS_AT_ONCE) {
      MvslOuterPart outer = has_parts ? mvsl_begin_part(&frame) : (MvslOuterPart){0};
      for (int i = first; i < layout->field_count && i < first + MOST_FIELDS_AT_ONCE; i++)
        visit(&frame, mvsl_field_address(&frame, base, layout, i), layout->fields[i].layout);
      if (has_parts)
        mvsl_end_part(&frame, outer);
    }
    LLVMBuildRetVoid(frame.builder);
    mvsl_close_frame(&frame);
  }
  mvsl_call(caller, layout->routines[routine], 1, &memory);
}

// `copy` is a new buffer that has the count of `buffer` already.
void mvsl_fill_duplicate(MvslFrame *frame, LLVMValueRef copy, LLVMValueRef buffer,
                         MvslLayout *element, bool is_array) {
  MvslTarget *target = frame->target;
  mvsl_call_runtime(frame, "mvsl_duplicate",
                    MVSL_ARGUMENTS(copy, buffer, mvsl_count_of(frame, copy, element),
                                   mvsl_word(target, element->size),
                                   LLVMConstInt(target->bit, is_array, false)));
  visit_elements(frame, copy, element, mvsl_copy_in_place);
}

// The routine that gives a new buffer with copies of another's elements.
LLVMValueRef mvsl_duplicator(MvslTarget *target, MvslLayout *element, bool is_array) {
  MvslRoutine routine = is_array ? MVSL_ROUTINE_DUPLICATE : MVSL_ROUTINE_DUPLICATE_BOX;
  MvslFrame frame;
  if (mvsl_begin_routine(target, element, routine, &frame)) {
    LLVMValueRef buffer = LLVMGetParam(frame.function, 0);
    LLVMValueRef count = is_array ? mvsl_count_of(&frame, buffer, element) : mvsl_word(target, 1);
    mvsl_return_if(&frame, mvsl_is_zero(&frame, count), target->empty_buffer);
    LLVMValueRef copy = mvsl_allocate_buffer(&frame, element, count);
    mvsl_fill_duplicate(&frame, copy, buffer, element, is_array);
    LLVMBuildRet(frame.builder, copy);
    mvsl_close_frame(&frame);
  }
  return element->routines[routine];
}

void mvsl_destroy_elements(MvslFrame *frame, LLVMValueRef buffer, MvslLayout *element) {
  visit_elements(frame, buffer, element, destroy_in_place);
}

// The routine that destroys the elements of a buffer and frees it.
LLVMValueRef mvsl_disposer(MvslTarget *target, MvslLayout *element) {
  MvslFrame frame;
  if (mvsl_begin_routine(target, element, MVSL_ROUTINE_DISPOSE, &frame)) {
    LLVMValueRef buffer = LLVMGetParam(frame.function, 0);
    mvsl_destroy_elements(&frame, buffer, element);
    mvsl_call_runtime(&frame, "mvsl_free", 1, &buffer);
    LLVMBuildRetVoid(frame.builder);
    mvsl_close_frame(&frame);
  }
  return element->routines[MVSL_ROUTINE_DISPOSE];
}

static bool is_cow(const MvslFrame *frame) { return frame->target->options->memory == MVSL_COW; }

static void retain(MvslFrame *frame, LLVMValueRef buffer) {
  mvsl_call_runtime(frame, "mvsl_retain", MVSL_ARGUMENTS(buffer, mvsl_word(frame->target, 1)));
}

// The buffer of a closure or an Any, and one of its witness's routines.
typedef struct Held {
  MvslAddress address;
  LLVMValueRef routine;
  LLVMBasicBlockRef after;
} Held;

// Opens a branch that runs if there is a buffer.
static Held begin_held(MvslFrame *frame, LLVMValueRef holder, const MvslLayout *layout,
                       MvslWitnessEntry entry) {
  bool is_any = layout->shape == MVSL_SHAPE_ANY;
  LLVMValueRef witness =
      mvsl_part_of(frame, holder, layout, is_any ? MVSL_ANY_WITNESS : MVSL_CLOSURE_WITNESS);
  LLVMValueRef has_buffer = is_any ? mvsl_test_for_buffer(frame, witness) : NULL;
  if (has_buffer && frame->target->with_buffer.count == 1)
    witness = mvsl_any_witness(frame->target, frame->target->with_buffer.items[0]);
  Held held = {.address = mvsl_word_address(frame, holder, layout,
                                            is_any ? MVSL_ANY_PAYLOAD : MVSL_CLOSURE_ENVIRONMENT),
               .routine = mvsl_witness_entry(frame, witness, entry)};
  held.after = mvsl_begin_if(
      frame, has_buffer ? has_buffer : LLVMBuildIsNotNull(frame->builder, held.routine, ""));
  return held;
}

static void copy_held(MvslFrame *frame, LLVMValueRef holder, const MvslLayout *layout) {
  Held held = begin_held(frame, holder, layout, MVSL_WITNESS_DUPLICATE);
  LLVMValueRef buffer = mvsl_load_word(frame, held.address, frame->target->pointer);
  if (is_cow(frame))
    retain(frame, buffer);
  else
    mvsl_store_word(frame, held.address,
                    mvsl_call_witness(frame, held.routine, frame->target->pointer, 1, &buffer));
  mvsl_continue_in(frame, held.after);
}

// Makes the bitwise copy at `address` an independent value.
void mvsl_copy_in_place(MvslFrame *frame, MvslAddress address, MvslLayout *layout) {
  if (layout->is_trivial)
    return;
  if (layout->shape == MVSL_SHAPE_STRUCT) {
    visit_fields(frame, address.pointer, layout, MVSL_ROUTINE_COPY, mvsl_copy_in_place);
  } else if (layout->shape != MVSL_SHAPE_ARRAY) {
    copy_held(frame, address.pointer, layout);
  } else {
    LLVMValueRef copy = mvsl_copy_value(frame, mvsl_view(frame, address, layout), layout);
    if (!is_cow(frame))
      mvsl_store_word(frame, address, copy);
  }
}

LLVMValueRef mvsl_copy_value(MvslFrame *frame, LLVMValueRef value, MvslLayout *layout) {
  if (layout->shape != MVSL_SHAPE_ARRAY) {
    value = mvsl_snapshot(frame, value, layout);
    mvsl_copy_in_place(frame, (MvslAddress){.pointer = value}, layout);
  } else if (is_cow(frame)) {
    retain(frame, value);
  } else {
    value = mvsl_call(frame, mvsl_duplicator(frame->target, layout->element, true), 1, &value);
  }
  return value;
}

void mvsl_release(MvslFrame *frame, LLVMValueRef buffer, LLVMValueRef disposer) {
  LLVMBasicBlockRef after =
      mvsl_begin_if(frame, mvsl_call_runtime(frame, "mvsl_release", 1, &buffer));
  mvsl_call_witness(frame, disposer, frame->target->nothing, 1, &buffer);
  mvsl_continue_in(frame, after);
}

void mvsl_destroy_value(MvslFrame *frame, LLVMValueRef value, MvslLayout *layout) {
  if (layout->is_trivial)
    return;
  if (layout->shape == MVSL_SHAPE_STRUCT) {
    visit_fields(frame, value, layout, MVSL_ROUTINE_DESTROY, destroy_in_place);
  } else if (layout->shape == MVSL_SHAPE_ARRAY) {
    mvsl_release(frame, value, mvsl_disposer(frame->target, layout->element));
  } else {
    Held held = begin_held(frame, value, layout, MVSL_WITNESS_DISPOSE);
    mvsl_release(frame, mvsl_load_word(frame, held.address, frame->target->pointer), held.routine);
    mvsl_continue_in(frame, held.after);
  }
}

void mvsl_store_empty(MvslFrame *frame, MvslAddress address, MvslLayout *layout) {
  if (layout->shape == MVSL_SHAPE_STRUCT)
    visit_fields(frame, address.pointer, layout, MVSL_ROUTINE_EMPTY, mvsl_store_empty);
  else if (layout->shape == MVSL_SHAPE_ARRAY)
    mvsl_store_word(frame, address, frame->target->empty_buffer);
  else if (layout->scalar)
    mvsl_store_word(frame, address, LLVMConstNull(layout->scalar));
  else
    mvsl_store_empty_holder(frame, address.pointer, layout);
}
