// Boxes that are kept when they die, for new Anys: see passes/analysis/boxes.h. Each waits in a
// slot of the frame, which is null at all other times.
#include "dialect/path.h"
#include "lowering/to_llvm/lowering.h"

static const MvslBoxPlan *plan_of(const MvslTarget *target, const MvslFunction *function) {
  const MvslBoxPlan *plan = target->boxes && function ? &target->boxes[function->index] : NULL;
  return plan && plan->steps ? plan : NULL;
}

static const MvslBoxStep *step_of(const MvslFrame *frame, const MvslNode *node) {
  const MvslBoxPlan *plan = plan_of(frame->target, frame->source);
  return plan ? &plan->steps[node->position] : NULL;
}

static MvslLayout *layout_of(MvslFrame *frame, MlirType type) {
  return mvsl_layout(&frame->target->layouts, type);
}

static MvslAddress slot_of(const MvslFrame *frame, MvslBox *box) {
  return (MvslAddress){.pointer = frame->box_slots[mvsl_waiting_box(box)->index],
                       .tag = frame->target->layouts.data_tag};
}

static LLVMValueRef take_from_slot(MvslFrame *frame, MvslBox *box) {
  LLVMValueRef buffer = mvsl_load_word(frame, slot_of(frame, box), frame->target->pointer);
  mvsl_store_word(frame, slot_of(frame, box), LLVMConstNull(frame->target->pointer));
  return buffer;
}

bool mvsl_receives_box(const MvslTarget *target, const MvslFunction *function) {
  return plan_of(target, function) && plan_of(target, function)->received;
}

void mvsl_begin_boxes(MvslFrame *frame) {
  const MvslBoxPlan *plan = plan_of(frame->target, frame->source);
  if (!plan)
    return;
  frame->box_slots = MVSL_NEW_ARRAY(&frame->arena, LLVMValueRef, plan->boxes.count);
  MVSL_EACH (box, plan->boxes) {
    if (!box->is_reused || box->twin)
      continue;
    frame->box_slots[box->index] = mvsl_stack_slot(frame, MVSL_WORD_SIZE);
    mvsl_store_word(frame, slot_of(frame, box),
                    box == plan->received ? LLVMGetLastParam(frame->function)
                                          : LLVMConstNull(frame->target->pointer));
  }
}

void mvsl_free_boxes_before(MvslFrame *frame, const MvslNode *node) {
  const MvslBoxStep *step = step_of(frame, node);
  for (int i = 0; step && i < step->freed.count; i++) {
    if (!step->freed.items[i]->is_reused)
      continue;
    LLVMValueRef buffer = take_from_slot(frame, step->freed.items[i]);
    LLVMBasicBlockRef after = mvsl_begin_if(frame, LLVMBuildIsNotNull(frame->builder, buffer, ""));
    mvsl_call_runtime(frame, "mvsl_free", 1, &buffer);
    mvsl_continue_in(frame, after);
  }
}

LLVMValueRef mvsl_hand_over_box(MvslFrame *frame, const MvslNode *call) {
  if (!mvsl_receives_box(frame->target, call->callee))
    return NULL;
  const MvslBoxStep *step = step_of(frame, call);
  return step && step->reused ? take_from_slot(frame, step->reused)
                              : LLVMConstNull(frame->target->pointer);
}

bool mvsl_is_dismantling(const MvslFrame *frame, const MvslNode *node) {
  const MvslBoxStep *step = step_of(frame, node);
  return step && step->dismantling && step->dismantling->is_useful;
}

static MvslAddress payload_word(MvslFrame *frame, LLVMValueRef any, const MvslBox *box) {
  return mvsl_word_address(frame, any, layout_of(frame, box->payload->parent->type),
                           MVSL_ANY_PAYLOAD);
}

static LLVMValueRef unsharer(MvslTarget *target, MvslLayout *held) {
  MvslFrame frame;
  if (mvsl_begin_routine(target, held, MVSL_ROUTINE_UNSHARE_BOX, &frame)) {
    mvsl_add_attribute(frame.function, LLVMAttributeFunctionIndex, "noinline", 0);
    LLVMValueRef buffer = LLVMGetParam(frame.function, 0);
    LLVMValueRef copy = mvsl_call(&frame, mvsl_duplicator(target, held, false), 1, &buffer);
    mvsl_release(&frame, buffer, mvsl_disposer(target, held));
    LLVMBuildRet(frame.builder, copy);
    mvsl_close_frame(&frame);
  }
  return held->routines[MVSL_ROUTINE_UNSHARE_BOX];
}

// Makes unique those boxes on the way to `place` that no earlier take has, the outermost first.
static void open_boxes(MvslFrame *frame, const MvslNode *take, MlirValue place,
                       const MvslPath *path) {
  if (mvsl_is_fixed(path))
    return;
  MlirValue base = mvsl_operand(mvsl_definition(place), 0);
  open_boxes(frame, take, base, path->parent);
  const MvslBox *box = mvsl_map_get(&step_of(frame, take)->dismantling->boxes, path->parent);
  if (!box || box->opener != take)
    return;
  MvslAddress word = payload_word(frame, mvsl_value_of(frame, base), box);
  LLVMValueRef buffer = mvsl_load_word(frame, word, frame->target->pointer);
  LLVMValueRef is_shared =
      LLVMBuildNot(frame->builder, mvsl_call_runtime(frame, "mvsl_is_unique", 1, &buffer), "");
  LLVMBasicBlockRef after = mvsl_begin_if(frame, mvsl_hint(frame, is_shared, false));
  LLVMValueRef routine = unsharer(frame->target, layout_of(frame, box->type));
  mvsl_store_word(frame, word, mvsl_call(frame, routine, 1, &buffer));
  mvsl_continue_in(frame, after);
  mvsl_forget_addresses(frame);
}

LLVMValueRef mvsl_take_from_box(MvslFrame *frame, const MvslNode *take) {
  MlirValue place = mvsl_operand(take->op, 0);
  if (frame->target->options->memory == MVSL_COW)
    open_boxes(frame, take, place, take->accesses[0].path);
  return mvsl_load(frame, mvsl_address_of(frame, place), mvsl_layout_of(frame, place));
}

static void destroy_rest(MvslFrame *frame, const MvslDismantling *dismantling, MvslPath *path,
                         LLVMValueRef value);

// For a box that has no other holder.
static void vacate(MvslFrame *frame, MvslBox *box, LLVMValueRef buffer) {
  LLVMValueRef zero = mvsl_word(frame->target, 0);
  destroy_rest(frame, box->dismantling, box->payload,
               mvsl_element_address(frame, buffer, layout_of(frame, box->type), zero).pointer);
  if (box->is_reused)
    mvsl_store_word(frame, slot_of(frame, box), buffer);
  else
    mvsl_call_runtime(frame, "mvsl_free", 1, &buffer);
}

// For an Any that may hold another type, or share its box.
static void vacate_if_last(MvslFrame *frame, MvslBox *box, LLVMValueRef any) {
  MvslLayout *layout = layout_of(frame, box->payload->parent->type);
  LLVMValueRef is_of_type =
      LLVMBuildICmp(frame->builder, LLVMIntEQ, mvsl_part_of(frame, any, layout, MVSL_ANY_WITNESS),
                    mvsl_any_witness(frame->target, layout_of(frame, box->type)), "");
  LLVMBasicBlockRef after = mvsl_new_block(frame);
  LLVMBasicBlockRef otherwise = mvsl_begin_if(frame, is_of_type);
  LLVMValueRef buffer = mvsl_part_of(frame, any, layout, MVSL_ANY_PAYLOAD);
  LLVMBasicBlockRef shared =
      mvsl_begin_if(frame, mvsl_call_runtime(frame, "mvsl_release", 1, &buffer));
  mvsl_call_runtime(frame, "mvsl_revive", 1, &buffer);
  vacate(frame, box, buffer);
  mvsl_continue_in(frame, shared);
  LLVMBuildBr(frame->builder, after);
  mvsl_continue_in(frame, otherwise);
  mvsl_destroy_value(frame, any, layout);
  mvsl_continue_in(frame, after);
}

static void destroy_rest(MvslFrame *frame, const MvslDismantling *dismantling, MvslPath *path,
                         LLVMValueRef value) {
  MvslLayout *layout = layout_of(frame, path->type);
  MvslBox *box = mvsl_map_get(&dismantling->boxes, path);
  if (mvsl_map_get(&dismantling->taken, path))
    return;
  if (box && box->opener) {
    vacate(frame, box, mvsl_part_of(frame, value, layout, MVSL_ANY_PAYLOAD));
  } else if (box) {
    vacate_if_last(frame, box, value);
  } else if (mvsl_map_get(&dismantling->hollow, path)) {
    for (int i = 0; i < layout->field_count; i++) {
      const MvslLayout *field = layout->fields[i].layout;
      if (!field->is_trivial)
        destroy_rest(frame, dismantling, mvsl_field_path(path, i),
                     mvsl_view(frame, mvsl_field_address(frame, value, layout, i), field));
    }
  } else {
    mvsl_destroy_value(frame, value, layout);
  }
}

void mvsl_dismantle(MvslFrame *frame, const MvslNode *destroy) {
  destroy_rest(frame, step_of(frame, destroy)->dismantling, destroy->accesses[0].path,
               mvsl_value_of(frame, mvsl_operand(destroy->op, 0)));
}

static LLVMValueRef or_new_box(MvslFrame *frame, LLVMValueRef kept, const MvslLayout *held) {
  LLVMValueRef buffers[2] = {kept};
  LLVMBasicBlockRef sources[2] = {LLVMGetInsertBlock(frame->builder)};
  LLVMBasicBlockRef after = mvsl_begin_if(frame, mvsl_is_zero(frame, kept));
  buffers[1] = mvsl_new_buffer(frame, held, 1, false);
  sources[1] = LLVMGetInsertBlock(frame->builder);
  mvsl_continue_in(frame, after);
  LLVMValueRef buffer = LLVMBuildPhi(frame->builder, frame->target->pointer, "");
  LLVMAddIncoming(buffer, buffers, sources, 2);
  return buffer;
}

LLVMValueRef mvsl_refill_box(MvslFrame *frame, const MvslNode *node) {
  const MvslBoxStep *step = step_of(frame, node);
  if (!step || !step->reused)
    return NULL;
  const MvslLayout *held = layout_of(frame, step->reused->type);
  LLVMValueRef buffer = take_from_slot(frame, step->reused);
  if (!step->is_sure)
    buffer = or_new_box(frame, buffer, held);
  LLVMValueRef from = mvsl_value_of(frame, mvsl_operand(node->op, 0));
  LLVMValueRef to = mvsl_element_address(frame, buffer, held, mvsl_word(frame->target, 0)).pointer;
  for (int i = 0; i < held->field_count; i++) {
    const MvslLayout *field = held->fields[i].layout;
    if (step->unchanged >> i & 1)
      continue;
    LLVMValueRef value = mvsl_view(frame, mvsl_field_address(frame, from, held, i), field);
    mvsl_store(frame, mvsl_field_address(frame, to, held, i), value, field);
  }
  return buffer;
}
