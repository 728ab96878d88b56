// The ops that make arrays, and those on their uniqueness.
#include "lowering/to_llvm/lowering.h"
#include "runtime/abi.h"

LLVMValueRef mvsl_allocate_buffer(MvslFrame *frame, const MvslLayout *element, LLVMValueRef count) {
  LLVMValueRef buffer = mvsl_call_runtime(
      frame, "mvsl_allocate", MVSL_ARGUMENTS(count, mvsl_word(frame->target, element->size)));
  mvsl_set_count(frame, buffer, element, count);
  return buffer;
}

void mvsl_count_filled(MvslFrame *frame, const MvslLayout *element, LLVMValueRef count) {
  if (frame->target->options->counters)
    mvsl_call_runtime(frame, "mvsl_note_filled",
                      MVSL_ARGUMENTS(count, mvsl_word(frame->target, element->size)));
}

static LLVMValueRef allocate_if_any(MvslFrame *frame, const MvslLayout *element,
                                    LLVMValueRef count) {
  LLVMValueRef buffers[2] = {frame->target->empty_buffer};
  LLVMBasicBlockRef sources[2] = {LLVMGetInsertBlock(frame->builder)};
  LLVMBasicBlockRef after = mvsl_begin_if(frame, LLVMBuildIsNotNull(frame->builder, count, ""));
  buffers[1] = mvsl_allocate_buffer(frame, element, count);
  sources[1] = LLVMGetInsertBlock(frame->builder);
  mvsl_continue_in(frame, after);
  LLVMValueRef buffer = LLVMBuildPhi(frame->builder, frame->target->pointer, "");
  LLVMAddIncoming(buffer, buffers, sources, 2);
  return buffer;
}

static LLVMValueRef slot_for_buffer(MvslFrame *frame, int64_t bytes) {
  LLVMValueRef buffer = mvsl_stack_slot(frame, (int64_t)sizeof(MvslBuffer) + bytes);
  mvsl_set_add(&frame->arena, &frame->buffer_slots, buffer);
  MVSL_PUSH(&frame->arena, frame->stack_buffers, (MvslStackBuffer){frame->op, buffer});
  return buffer;
}

static LLVMValueRef new_frame_buffer(MvslFrame *frame, const MvslLayout *element, int64_t room) {
  LLVMValueRef buffer = slot_for_buffer(frame, room * element->size);
  mvsl_call_runtime(frame, "mvsl_in_frame",
                    MVSL_ARGUMENTS(buffer, mvsl_word(frame->target, room * element->size)));
  mvsl_set_count(frame, buffer, element, mvsl_word(frame->target, 0));
  return buffer;
}

// The elements are left to the caller.
LLVMValueRef mvsl_new_buffer(MvslFrame *frame, const MvslLayout *element, int64_t count,
                             bool on_stack) {
  if (!count)
    return frame->target->empty_buffer;
  if (!on_stack)
    return mvsl_allocate_buffer(frame, element, mvsl_word(frame->target, count));
  LLVMValueRef buffer = slot_for_buffer(frame, count * element->size);
  mvsl_call_runtime(frame, "mvsl_on_stack", 1, &buffer);
  mvsl_set_count(frame, buffer, element, mvsl_word(frame->target, count));
  return buffer;
}

// Gives the buffer of the spare at `place` if it fits, and otherwise a new one. Any fits `[]`.
static LLVMValueRef take_spare(MvslFrame *frame, MlirValue place, LLVMValueRef count) {
  bool takes_any = mvsl_kind(frame->op) == MVSL_OP_REFILL && mvsl_operand_count(frame->op) == 1;
  MvslTarget *target = frame->target;
  MvslLayout *layout = mvsl_layout_of(frame, place);
  MvslAddress address = mvsl_address_of(frame, place);
  LLVMValueRef spare = mvsl_view(frame, address, layout);
  mvsl_store_word(frame, address, target->empty_buffer);
  MvslAddress result = {.pointer = mvsl_stack_slot(frame, layout->size), .tag = layout->tag};
  LLVMValueRef fits =
      mvsl_call_runtime(frame, "mvsl_fits",
                        MVSL_ARGUMENTS(spare, count, mvsl_word(target, layout->element->size),
                                       LLVMConstInt(target->bit, takes_any, false)));
  fits = LLVMBuildAnd(frame->builder, fits,
                      mvsl_is_zero(frame, mvsl_count_of(frame, spare, layout->element)), "");

  LLVMBasicBlockRef after = mvsl_new_block(frame);
  LLVMBasicBlockRef otherwise = mvsl_begin_if(frame, fits);
  if (target->options->counters)
    mvsl_call_runtime(frame, "mvsl_note_made", 0, NULL);
  mvsl_set_count(frame, spare, layout->element, count);
  mvsl_store_word(frame, result, spare);
  LLVMBuildBr(frame->builder, after);
  mvsl_continue_in(frame, otherwise);
  mvsl_destroy_value(frame, spare, layout);
  mvsl_store_word(frame, result, allocate_if_any(frame, layout->element, count));
  mvsl_continue_in(frame, after);
  return mvsl_view(frame, result, layout);
}

void mvsl_emit_retire(MvslFrame *frame, MlirOperation op) {
  MvslLayout *layout = mvsl_layout_of(frame, mvsl_operand(op, 0));
  LLVMValueRef buffer = mvsl_value_of(frame, mvsl_operand(op, 0));
  MvslAddress spare = mvsl_address_of(frame, mvsl_operand(op, 1));
  LLVMBasicBlockRef after =
      mvsl_begin_if(frame, mvsl_call_runtime(frame, "mvsl_release", 1, &buffer));
  mvsl_destroy_elements(frame, buffer, layout->element);
  LLVMBasicBlockRef on_stack =
      mvsl_begin_if(frame, mvsl_call_runtime(frame, "mvsl_is_on_heap", 1, &buffer));
  mvsl_destroy_value(frame, mvsl_view(frame, spare, layout), layout);
  mvsl_set_count(frame, buffer, layout->element, mvsl_word(frame->target, 0));
  mvsl_call_runtime(frame, "mvsl_revive", 1, &buffer);
  mvsl_store_word(frame, spare, buffer);
  LLVMBuildBr(frame->builder, after);
  mvsl_continue_in(frame, on_stack);
  mvsl_call_runtime(frame, "mvsl_free", 1, &buffer);
  mvsl_continue_in(frame, after);
}

LLVMValueRef mvsl_emit_array(MvslFrame *frame, MlirOperation op) {
  const MvslLayout *element = mvsl_layout_of(frame, mvsl_result(op))->element;
  const MvslFrameBuffer *in_frame = mvsl_map_get(&frame->target->frame_buffers, op.ptr);
  if (in_frame && in_frame->room)
    return new_frame_buffer(frame, element, in_frame->room);
  bool has_spare = mvsl_kind(op) == MVSL_OP_REFILL;
  int count = mvsl_operand_count(op) - has_spare;
  LLVMValueRef buffer =
      has_spare ? take_spare(frame, mvsl_operand(op, count), mvsl_word(frame->target, count))
                : mvsl_new_buffer(frame, element, count, mvsl_has_attribute(op, "stack"));
  mvsl_count_filled(frame, element, mvsl_word(frame->target, count));
  for (int i = 0; i < count; i++) {
    MvslAddress address = mvsl_element_address(frame, buffer, element, mvsl_word(frame->target, i));
    mvsl_store(frame, address, mvsl_value_of(frame, mvsl_operand(op, i)), element);
  }
  return buffer;
}

// The first element is the consumed value itself.
static void fill(MvslFrame *frame, LLVMValueRef buffer, LLVMValueRef count, LLVMValueRef value,
                 MvslLayout *element) {
  MvslIndexLoop loop = mvsl_begin_loop(frame, count);
  MvslAddress address = mvsl_element_address(frame, buffer, element, loop.index);
  mvsl_store(frame, address, value, element);
  if (!element->is_trivial) {
    LLVMBasicBlockRef after =
        mvsl_begin_if(frame, LLVMBuildIsNotNull(frame->builder, loop.index, ""));
    mvsl_copy_in_place(frame, address, element);
    mvsl_continue_in(frame, after);
  }
  mvsl_end_loop(frame, loop);
}

LLVMValueRef mvsl_emit_repeat(MvslFrame *frame, MlirOperation op) {
  MvslLayout *element = mvsl_layout_of(frame, mvsl_operand(op, 0));
  LLVMValueRef value = mvsl_value_of(frame, mvsl_operand(op, 0));
  LLVMValueRef count = mvsl_value_of(frame, mvsl_operand(op, 1));
  mvsl_fail_if(frame,
               LLVMBuildICmp(frame->builder, LLVMIntSLT, count, mvsl_word(frame->target, 0), ""),
               "mvsl_rt_fail_repeat", 1, &count);
  LLVMValueRef buffer = NULL;
  if (mvsl_operand_count(op) > 2)
    buffer = take_spare(frame, mvsl_operand(op, 2), count);
  else if (mvsl_has_attribute(op, "stack"))
    buffer = mvsl_new_buffer(frame, element, LLVMConstIntGetSExtValue(count), true);
  else
    buffer = allocate_if_any(frame, element, count);
  // Where the filling is left out, a loop stores as much in its place.
  mvsl_count_filled(frame, element, count);
  if (element->size && !(element->is_trivial && mvsl_has_attribute(op, "unfilled")))
    fill(frame, buffer, count, value, element);
  if (!element->is_trivial) {
    LLVMBasicBlockRef after = mvsl_begin_if(frame, mvsl_is_zero(frame, count));
    mvsl_destroy_value(frame, value, element);
    mvsl_continue_in(frame, after);
  }
  return buffer;
}

static LLVMValueRef static_value(MvslTarget *target, MlirAttribute value,
                                 const MvslLayout *layout) {
  if (!mlirAttributeIsAArray(value))
    return mvsl_constant(target, value);
  int count = (int)mlirArrayAttrGetNumElements(value);
  if (layout->element && !count)
    return target->empty_buffer;
  LLVMValueRef known = mvsl_map_get_pair(&target->statics, value.ptr, (uintptr_t)layout);
  if (known)
    return known;
  LLVMValueRef *parts = MVSL_NEW_ARRAY(&target->arena, LLVMValueRef, count);
  for (int i = 0; i < count; i++)
    parts[i] = static_value(target, mlirArrayAttrGetElement(value, i),
                            layout->element ? layout->element : layout->fields[i].layout);
  if (!layout->element)
    return LLVMConstStructInContext(target->context, parts, (unsigned)count, false);
  LLVMValueRef buffer[] = {mvsl_word(target, 0), mvsl_word(target, count), mvsl_word(target, 0),
                           LLVMConstArray2(LLVMTypeOf(parts[0]), parts, (uint64_t)count)};
  known = mvsl_add_constant(
      target, "static",
      LLVMConstStructInContext(target->context, buffer, MVSL_COUNT(buffer), false));
  *mvsl_map_slot_pair(&target->arena, &target->statics, value.ptr, (uintptr_t)layout) = known;
  return known;
}

LLVMValueRef mvsl_emit_static(MvslFrame *frame, MlirOperation op) {
  return static_value(frame->target, mvsl_attribute(op, "value"),
                      mvsl_layout_of(frame, mvsl_result(op)));
}

static LLVMValueRef has_one_holder(MvslFrame *frame, LLVMValueRef buffer) {
  return mvsl_call_runtime(frame, "mvsl_is_unique", 1, &buffer);
}

LLVMValueRef mvsl_emit_is_unique(MvslFrame *frame, MlirValue place) {
  MvslTarget *target = frame->target;
  if (target->options->memory == MVSL_EAGER)
    return LLVMConstAllOnes(target->bit);
  LLVMValueRef buffer = mvsl_value_of(frame, place);
  LLVMValueRef is_empty =
      LLVMBuildICmp(frame->builder, LLVMIntEQ, buffer, target->empty_buffer, "");
  return LLVMBuildOr(frame->builder, has_one_holder(frame, buffer), is_empty, "");
}

// The slow path of a write: trades a reference to a shared buffer for a duplicate.
static LLVMValueRef unsharer(MvslTarget *target, MvslLayout *layout) {
  MvslFrame frame;
  if (mvsl_begin_routine(target, layout->element, MVSL_ROUTINE_UNSHARE, &frame)) {
    mvsl_add_attribute(frame.function, LLVMAttributeFunctionIndex, "noinline", 0);
    LLVMValueRef buffer = LLVMGetParam(frame.function, 0);
    LLVMValueRef copy =
        mvsl_call(&frame, mvsl_duplicator(target, layout->element, true), 1, &buffer);
    mvsl_destroy_value(&frame, buffer, layout);
    LLVMBuildRet(frame.builder, copy);
    mvsl_close_frame(&frame);
  }
  return layout->element->routines[MVSL_ROUTINE_UNSHARE];
}

// The same, with room for one more element.
static LLVMValueRef roomy_unsharer(MvslTarget *target, MvslLayout *layout) {
  MvslFrame frame;
  MvslLayout *element = layout->element;
  if (mvsl_begin_routine(target, element, MVSL_ROUTINE_UNSHARE_WITH_ROOM, &frame)) {
    mvsl_add_attribute(frame.function, LLVMAttributeFunctionIndex, "noinline", 0);
    LLVMValueRef buffer = LLVMGetParam(frame.function, 0);
    LLVMValueRef count = mvsl_count_of(&frame, buffer, element);
    // An empty array is left to the append.
    LLVMBasicBlockRef has_elements = mvsl_begin_if(&frame, mvsl_is_zero(&frame, count));
    LLVMBuildRet(frame.builder, mvsl_call(&frame, unsharer(target, layout), 1, &buffer));
    mvsl_continue_in(&frame, has_elements);
    LLVMValueRef room = LLVMBuildAdd(frame.builder, count, mvsl_word(target, 1), "");
    LLVMValueRef copy = mvsl_allocate_buffer(&frame, element, room);
    mvsl_set_count(&frame, copy, element, count);
    mvsl_fill_duplicate(&frame, copy, buffer, element, true);
    mvsl_destroy_value(&frame, buffer, layout);
    LLVMBuildRet(frame.builder, copy);
    mvsl_close_frame(&frame);
  }
  return element->routines[MVSL_ROUTINE_UNSHARE_WITH_ROOM];
}

static LLVMValueRef unsharer_for(MvslTarget *target, const MvslNode *check, MvslLayout *layout) {
  const MvslAccess *access = &check->accesses[0];
  const MvslAccesses *all = &access->path->root->accesses;
  const MvslAccess *next = access->index + 1 < all->count ? all->items[access->index + 1] : NULL;
  bool is_for_append = next && next->node->kind == MVSL_OP_APPEND && next->path == access->path &&
                       next->node->region == check->region;
  return is_for_append && layout->element->size && mvsl_is_marked(target, MVSL_ROOMY_DUPLICATES)
             ? roomy_unsharer(target, layout)
             : unsharer(target, layout);
}

// With a spare, the duplicate is expected, and so is not a call.
static void unshare_into_spare(MvslFrame *frame, MvslAddress address, MlirValue spare) {
  MvslLayout *layout = mvsl_layout_of(frame, spare);
  LLVMValueRef buffer = mvsl_view(frame, address, layout);
  LLVMValueRef count = mvsl_count_of(frame, buffer, layout->element);
  LLVMValueRef copy = take_spare(frame, spare, count);
  LLVMBasicBlockRef after = mvsl_begin_if(frame, LLVMBuildIsNotNull(frame->builder, count, ""));
  mvsl_fill_duplicate(frame, copy, buffer, layout->element, true);
  mvsl_continue_in(frame, after);
  mvsl_destroy_value(frame, buffer, layout);
  mvsl_store_word(frame, address, copy);
}

void mvsl_emit_make_unique(MvslFrame *frame, const MvslNode *node) {
  MlirOperation op = node->op;
  MlirValue place = mvsl_operand(op, 0);
  if (frame->target->options->memory == MVSL_EAGER)
    return;
  MvslLayout *layout = mvsl_layout_of(frame, place);
  MvslAddress address = mvsl_address_of(frame, place);
  LLVMValueRef buffer = mvsl_view(frame, address, layout);
  LLVMValueRef is_shared = LLVMBuildNot(frame->builder, has_one_holder(frame, buffer), "");
  bool has_spare = mvsl_operand_count(op) > 1;
  LLVMBasicBlockRef after =
      mvsl_begin_if(frame, has_spare ? is_shared : mvsl_hint(frame, is_shared, false));
  if (has_spare)
    unshare_into_spare(frame, address, mvsl_operand(op, 1));
  else
    mvsl_store_word(frame, address,
                    mvsl_call(frame, unsharer_for(frame->target, node, layout), 1, &buffer));
  mvsl_continue_in(frame, after);
  mvsl_forget_addresses(frame);
  mvsl_keep_address(frame, place, address);
}

// The next array on the way from `place` to its root, or null.
MlirValue mvsl_array_around(MlirValue place) {
  for (MlirOperation step = mvsl_definition(place); mvsl_is_projection(mvsl_kind(step));
       step = mvsl_definition(mvsl_operand(step, 0)))
    if (mvsl_kind(step) == MVSL_OP_ELEMENT)
      return mvsl_operand(step, 0);
  return MVSL_NO_VALUE;
}

// Whether the step to a place leads into no buffer that is shared.
static LLVMValueRef is_step_unique(MvslFrame *frame, MlirOperation step) {
  MlirValue base = mvsl_operand(step, 0);
  if (mvsl_kind(step) == MVSL_OP_ELEMENT)
    return mvsl_emit_is_unique(frame, base);
  if (mvsl_kind(step) != MVSL_OP_PAYLOAD ||
      !mvsl_is_boxed(frame->target, mvsl_layout_of(frame, mvsl_result(step))) ||
      frame->target->options->memory == MVSL_EAGER)
    return LLVMConstAllOnes(frame->target->bit);
  MvslAddress payload = mvsl_word_address(frame, mvsl_value_of(frame, base),
                                          mvsl_layout_of(frame, base), MVSL_ANY_PAYLOAD);
  return has_one_holder(frame, mvsl_load_word(frame, payload, frame->target->pointer));
}

LLVMValueRef mvsl_emit_take(MvslFrame *frame, MlirOperation op) {
  MlirValue place = mvsl_operand(op, 0);
  MvslLayout *layout = mvsl_layout_of(frame, place);
  MvslAddress address = mvsl_address_of(frame, place);
  LLVMValueRef is_unique = LLVMConstAllOnes(frame->target->bit);
  for (MlirOperation step = mvsl_definition(place); mvsl_is_projection(mvsl_kind(step));
       step = mvsl_definition(mvsl_operand(step, 0)))
    is_unique = LLVMBuildAnd(frame->builder, is_unique, is_step_unique(frame, step), "");
  MvslAddress result = {.pointer = mvsl_stack_slot(frame, layout->size), .tag = layout->tag};
  mvsl_store(frame, result, mvsl_view(frame, address, layout), layout);

  LLVMBasicBlockRef after = mvsl_new_block(frame);
  LLVMBasicBlockRef shared = mvsl_begin_if(frame, is_unique);
  mvsl_store_empty(frame, address, layout);
  LLVMBuildBr(frame->builder, after);
  mvsl_continue_in(frame, shared);
  mvsl_profile_copy(frame);
  mvsl_copy_in_place(frame, result, layout);
  mvsl_continue_in(frame, after);
  return mvsl_view(frame, result, layout);
}
