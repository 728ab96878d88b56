// Closures and Any: the values whose contents only a witness knows.
#include "dialect/build.h"
#include "lowering/to_llvm/lowering.h"

#include <string.h>

// Whether an Any keeps a value of the type in a buffer of its own.
bool mvsl_is_boxed(const MvslTarget *target, const MvslLayout *held) {
  return !held->scalar && (held->size || !mvsl_is_marked(target, MVSL_SKIP_EMPTY_BOXES));
}

static LLVMValueRef entries_of(MvslTarget *target, MvslLayout *held, bool is_boxed, bool is_any) {
  LLVMValueRef entries[MVSL_WITNESS_ENTRIES];
  for (int i = 0; i < MVSL_WITNESS_ENTRIES; i++)
    entries[i] = LLVMConstNull(target->pointer);
  if (held && (is_boxed || held->element)) {
    MvslLayout *element = is_boxed ? held : held->element;
    entries[MVSL_WITNESS_DUPLICATE] = mvsl_duplicator(target, element, !is_boxed);
    entries[MVSL_WITNESS_DISPOSE] = mvsl_disposer(target, element);
  }
  if (held)
    entries[MVSL_WITNESS_EQUAL] = mvsl_payload_comparer(target, held, is_boxed);
  if (is_any) {
    const char *name = mvsl_type_text(&target->arena, held->type);
    entries[MVSL_WITNESS_PRINT] = mvsl_payload_printer(target, held);
    entries[MVSL_WITNESS_NAME] = mvsl_text(target, name, strlen(name));
  }
  return LLVMConstArray2(target->pointer, entries, MVSL_WITNESS_ENTRIES);
}

// The address is an identity, so it is never marked `unnamed_addr` and equal tables stay apart.
static LLVMValueRef witness_for(MvslTarget *target, MlirAttribute identity, MvslLayout *held) {
  const void *key = identity.ptr ? identity.ptr : (const void *)target;
  LLVMValueRef witness = mvsl_map_get_pair(&target->witnesses, key, (uintptr_t)held);
  if (!witness) {
    // The routines in it may name the witness itself.
    witness = mvsl_add_constant(
        target, "witness", LLVMConstNull(LLVMArrayType2(target->pointer, MVSL_WITNESS_ENTRIES)));
    *mvsl_map_slot_pair(&target->arena, &target->witnesses, key, (uintptr_t)held) = witness;
    bool is_boxed = identity.ptr || (held && mvsl_is_boxed(target, held));
    LLVMSetInitializer(witness, entries_of(target, held, is_boxed, !identity.ptr && held));
  }
  return witness;
}

LLVMValueRef mvsl_any_witness(MvslTarget *target, MvslLayout *held) {
  return witness_for(target, MVSL_NO_NAME, held);
}

LLVMValueRef mvsl_witness_entry(MvslFrame *frame, LLVMValueRef witness, MvslWitnessEntry entry) {
  LLVMContextRef context = frame->target->context;
  LLVMValueRef load =
      LLVMBuildLoad2(frame->builder, frame->target->pointer,
                     mvsl_offset(frame, witness, (int64_t)entry * MVSL_WORD_SIZE), "");
  LLVMSetMetadata(load,
                  LLVMGetMDKindIDInContext(context, "invariant.load", strlen("invariant.load")),
                  LLVMMetadataAsValue(context, LLVMMDNodeInContext2(context, NULL, 0)));
  return load;
}

// Every parameter of a witness's routine is a pointer.
LLVMValueRef mvsl_call_witness(MvslFrame *frame, LLVMValueRef routine, LLVMTypeRef result,
                               int count, LLVMValueRef *arguments) {
  LLVMTypeRef parameters[] = {frame->target->pointer, frame->target->pointer};
  return LLVMBuildCall2(frame->builder,
                        LLVMFunctionType(result, parameters, (unsigned)count, false), routine,
                        arguments, (unsigned)count, "");
}

LLVMValueRef mvsl_part_of(MvslFrame *frame, LLVMValueRef value, const MvslLayout *layout,
                          int part) {
  return mvsl_load_word(frame, mvsl_word_address(frame, value, layout, part),
                        frame->target->pointer);
}

static void set_part(MvslFrame *frame, LLVMValueRef holder, const MvslLayout *layout, int part,
                     LLVMValueRef value) {
  mvsl_store_word(frame, mvsl_word_address(frame, holder, layout, part), value);
}

// Where the value lies, given where the payload or the environment's pointer does.
MvslAddress mvsl_held_address(MvslFrame *frame, MvslAddress payload, const MvslLayout *held,
                              bool is_boxed) {
  if (!is_boxed)
    return payload;
  LLVMValueRef box = mvsl_load_word(frame, payload, frame->target->pointer);
  if (frame->target->options->audit)
    mvsl_call_at_site(frame, "mvsl_rt_audit_alive", 1, &box);
  return mvsl_element_address(frame, box, held, mvsl_word(frame->target, 0));
}

static LLVMValueRef new_box(MvslFrame *frame, MlirValue value, bool on_stack) {
  const MvslLayout *held = mvsl_layout_of(frame, value);
  LLVMValueRef box = mvsl_new_buffer(frame, held, 1, on_stack);
  mvsl_store(frame, mvsl_element_address(frame, box, held, mvsl_word(frame->target, 0)),
             mvsl_value_of(frame, value), held);
  return box;
}

LLVMValueRef mvsl_closure_witness(MvslTarget *target, const MvslNode *closure) {
  MvslLayout *held = NULL;
  if (mvsl_operand_count(closure->op))
    held = mvsl_layout(&target->layouts, mlirValueGetType(mvsl_operand(closure->op, 0)));
  return witness_for(target, mvsl_attribute(closure->op, "identity"), held);
}

static LLVMValueRef new_environment(MvslFrame *frame, const MvslNode *closure) {
  if (!mvsl_operand_count(closure->op))
    return frame->target->empty_buffer;
  MlirValue captures = mvsl_operand(closure->op, 0);
  LLVMValueRef immortal = mvsl_static_environment(frame, closure);
  if (!immortal)
    return new_box(frame, captures, mvsl_has_attribute(closure->op, "stack"));
  // Under `eager`, a capture may be the duplicate of a constant.
  mvsl_destroy_value(frame, mvsl_value_of(frame, captures), mvsl_layout_of(frame, captures));
  return immortal;
}

LLVMValueRef mvsl_emit_closure(MvslFrame *frame, const MvslNode *node) {
  MvslTarget *target = frame->target;
  const MvslLayout *layout = mvsl_layout_of(frame, mvsl_result(node->op));
  LLVMValueRef environment = new_environment(frame, node);
  LLVMValueRef closure = mvsl_stack_slot(frame, layout->size);
  set_part(frame, closure, layout, MVSL_CLOSURE_CODE,
           mvsl_thunk(target, node->callee, mvsl_inner_type(layout->type)));
  set_part(frame, closure, layout, MVSL_CLOSURE_ENVIRONMENT, environment);
  set_part(frame, closure, layout, MVSL_CLOSURE_WITNESS, mvsl_closure_witness(target, node));
  return closure;
}

LLVMValueRef mvsl_emit_has_code(MvslFrame *frame, const MvslNode *node) {
  MlirValue closure = mvsl_operand(node->op, 0);
  const MvslLayout *layout = mvsl_layout_of(frame, closure);
  LLVMValueRef code = mvsl_part_of(frame, mvsl_value_of(frame, closure), layout, MVSL_CLOSURE_CODE);
  return LLVMBuildICmp(frame->builder, LLVMIntEQ, code,
                       mvsl_thunk(frame->target, node->callee, mvsl_inner_type(layout->type)), "");
}

static LLVMValueRef new_payload(MvslFrame *frame, const MvslNode *node, const MvslLayout *held) {
  MlirValue value = mvsl_operand(node->op, 0);
  if (!mvsl_is_boxed(frame->target, held))
    return held->scalar ? mvsl_value_of(frame, value) : mvsl_word(frame->target, 0);
  LLVMValueRef reused = mvsl_refill_box(frame, node);
  return reused ? reused : new_box(frame, value, false);
}

LLVMValueRef mvsl_emit_box(MvslFrame *frame, const MvslNode *node) {
  MlirOperation op = node->op;
  MlirValue value = mvsl_operand(op, 0);
  MvslLayout *held = mvsl_layout_of(frame, value);
  const MvslLayout *layout = mvsl_layout_of(frame, mvsl_result(op));
  LLVMValueRef any = mvsl_stack_slot(frame, layout->size);
  set_part(frame, any, layout, MVSL_ANY_WITNESS, mvsl_any_witness(frame->target, held));
  set_part(frame, any, layout, MVSL_ANY_PAYLOAD, new_payload(frame, node, held));
  return any;
}

void mvsl_emit_check_cast(MvslFrame *frame, MlirOperation op) {
  MvslTarget *target = frame->target;
  MlirValue any = mvsl_operand(op, 0);
  MvslLayout *held =
      mvsl_layout(&target->layouts, mlirTypeAttrGetValue(mvsl_attribute(op, "held")));
  LLVMValueRef wanted = mvsl_any_witness(target, held);
  LLVMValueRef found =
      mvsl_part_of(frame, mvsl_value_of(frame, any), mvsl_layout_of(frame, any), MVSL_ANY_WITNESS);
  LLVMValueRef names[] = {mvsl_witness_entry(frame, found, MVSL_WITNESS_NAME),
                          mvsl_witness_entry(frame, wanted, MVSL_WITNESS_NAME)};
  mvsl_fail_if(frame, LLVMBuildICmp(frame->builder, LLVMIntNE, found, wanted, ""),
               "mvsl_rt_fail_cast", 2, names);
}

void mvsl_store_empty_holder(MvslFrame *frame, LLVMValueRef memory, MvslLayout *layout) {
  MvslTarget *target = frame->target;
  MlirContext context = target->source->context;
  if (layout->shape == MVSL_SHAPE_ANY) {
    set_part(frame, memory, layout, MVSL_ANY_WITNESS,
             mvsl_any_witness(target, mvsl_layout(&target->layouts, mvsl_int_type(context))));
    set_part(frame, memory, layout, MVSL_ANY_PAYLOAD, mvsl_word(target, 0));
    return;
  }
  set_part(frame, memory, layout, MVSL_CLOSURE_CODE,
           mvsl_thunk(target, NULL, mvsl_inner_type(layout->type)));
  set_part(frame, memory, layout, MVSL_CLOSURE_ENVIRONMENT, target->empty_buffer);
  set_part(frame, memory, layout, MVSL_CLOSURE_WITNESS,
           witness_for(target, mvsl_name(context, ""), NULL));
}
