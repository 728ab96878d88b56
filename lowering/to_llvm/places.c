// Loading and storing values, and turning places into addresses. A place is followed from its
// root when it is used, because a write may have moved the buffers on the way.
#include "dialect/path.h"
#include "lowering/to_llvm/lowering.h"
#include "runtime/abi.h"

MvslLayout *mvsl_layout_of(MvslFrame *frame, MlirValue value) {
  return mvsl_layout(&frame->target->layouts, mlirValueGetType(value));
}

static unsigned metadata_kind(const MvslFrame *frame, MlirStringRef name) {
  return LLVMGetMDKindIDInContext(frame->target->context, name.data, (unsigned)name.length);
}

static LLVMValueRef describe(const MvslFrame *frame, LLVMValueRef access, MvslAddress address) {
  if (address.family)
    address.tag = mvsl_narrow_tag(&frame->target->layouts, address.tag, address.family);
  LLVMSetMetadata(access, metadata_kind(frame, mvsl_string("tbaa")), address.tag);
  mvsl_join_access_group(frame, access, address);
  return access;
}

LLVMValueRef mvsl_load_word(MvslFrame *frame, MvslAddress address, LLVMTypeRef type) {
  return describe(frame, LLVMBuildLoad2(frame->builder, type, address.pointer, ""), address);
}

void mvsl_store_word(MvslFrame *frame, MvslAddress address, LLVMValueRef value) {
  describe(frame, LLVMBuildStore(frame->builder, value, address.pointer), address);
}

MvslAddress mvsl_word_address(MvslFrame *frame, LLVMValueRef base, const MvslLayout *layout,
                              int at) {
  return (MvslAddress){.pointer = mvsl_offset(frame, base, (int64_t)at * MVSL_WORD_SIZE),
                       .tag = layout->words[at].tag};
}

MvslAddress mvsl_field_address(MvslFrame *frame, LLVMValueRef base, const MvslLayout *layout,
                               int field) {
  return (MvslAddress){.pointer = mvsl_offset(frame, base, layout->fields[field].offset),
                       .tag = layout->fields[field].tag};
}

static LLVMValueRef nth(MvslFrame *frame, LLVMValueRef first, const MvslLayout *element,
                        LLVMValueRef index) {
  LLVMTypeRef stride = element->scalar
                           ? element->scalar
                           : LLVMArrayType2(frame->target->word, (uint64_t)element->word_count);
  return LLVMBuildGEPWithNoWrapFlags(frame->builder, stride, first, &index, 1, "",
                                     LLVMGEPFlagInBounds | LLVMGEPFlagNUW);
}

MvslAddress mvsl_element_address(MvslFrame *frame, LLVMValueRef buffer, const MvslLayout *element,
                                 LLVMValueRef index) {
  LLVMValueRef payload = mvsl_offset(frame, buffer, sizeof(MvslBuffer));
  return (MvslAddress){.pointer = nth(frame, payload, element, index),
                       .tag = element->element_tag,
                       .is_element = true};
}

// The value at an address. Unless it is a scalar, it is good only while that memory is unchanged.
LLVMValueRef mvsl_view(MvslFrame *frame, MvslAddress address, const MvslLayout *layout) {
  if (!layout->scalar)
    return address.pointer;
  LLVMValueRef value = mvsl_load_word(frame, address, layout->scalar);
  if (layout->shape == MVSL_SHAPE_ARRAY) {
    LLVMContextRef context = frame->target->context;
    LLVMSetMetadata(value, metadata_kind(frame, mvsl_string("nonnull")),
                    LLVMMetadataAsValue(context, LLVMMDNodeInContext2(context, NULL, 0)));
  }
  return value;
}

static MvslAddress word_in(MvslFrame *frame, MvslAddress whole, const MvslLayout *layout, int at) {
  MvslAddress word = mvsl_word_address(frame, whole.pointer, layout, at);
  word.family = whole.family;
  return word;
}

static void copy_memory(MvslFrame *frame, MvslAddress to, MvslAddress from,
                        const MvslLayout *layout) {
  if (layout->word_count > MVSL_MOST_WORDS_SPLIT)
    mvsl_call_runtime(
        frame, "mvsl_copy_large",
        MVSL_ARGUMENTS(to.pointer, from.pointer, mvsl_word(frame->target, layout->size)));
  else if (!layout->words)
    describe(frame,
             LLVMBuildMemCpy(frame->builder, to.pointer, MVSL_WORD_SIZE, from.pointer,
                             MVSL_WORD_SIZE, mvsl_word(frame->target, layout->size)),
             (MvslAddress){.tag = frame->target->layouts.data_tag});
  for (int i = 0; layout->words && i < layout->word_count; i++) {
    LLVMValueRef word =
        mvsl_load_word(frame, word_in(frame, from, layout, i), layout->words[i].type);
    mvsl_store_word(frame, word_in(frame, to, layout, i), word);
  }
}

void mvsl_store(MvslFrame *frame, MvslAddress address, LLVMValueRef value,
                const MvslLayout *layout) {
  if (layout->scalar)
    mvsl_store_word(frame, address, value);
  else
    copy_memory(frame, address, (MvslAddress){.pointer = value}, layout);
}

// The value at an address, no longer depending on that memory.
LLVMValueRef mvsl_load(MvslFrame *frame, MvslAddress address, const MvslLayout *layout) {
  if (layout->scalar)
    return mvsl_view(frame, address, layout);
  LLVMValueRef slot = mvsl_stack_slot(frame, layout->size);
  copy_memory(frame, (MvslAddress){.pointer = slot}, address, layout);
  return slot;
}

// The same for a view.
LLVMValueRef mvsl_snapshot(MvslFrame *frame, LLVMValueRef value, const MvslLayout *layout) {
  return layout->scalar ? value : mvsl_load(frame, (MvslAddress){.pointer = value}, layout);
}

// For a place that is a root, `lowered` is its address.
void mvsl_define(MvslFrame *frame, MlirValue value, LLVMValueRef lowered) {
  mvsl_map_put(&frame->arena, &frame->values, value.ptr, lowered);
}

typedef struct Cached {
  MvslAddress address;
  uint64_t epoch;
} Cached;

void mvsl_forget_addresses(MvslFrame *frame) { frame->epoch++; }

// The cache keeps a path of n steps, each with its check, at n loads rather than n squared.
void mvsl_keep_address(MvslFrame *frame, MlirValue place, MvslAddress address) {
  *MVSL_MAP_ENSURE(&frame->arena, &frame->addresses, Cached, place.ptr, 0) =
      (Cached){address, frame->epoch};
}

static MvslAddress project(MvslFrame *frame, MlirOperation op) {
  MlirValue source = mvsl_operand(op, 0);
  LLVMValueRef base = mvsl_value_of(frame, source);
  const MvslLayout *outer = mvsl_layout_of(frame, source);
  MvslLayout *inner = mvsl_layout_of(frame, mvsl_result(op));
  if (outer->shape == MVSL_SHAPE_STRUCT)
    return mvsl_field_address(frame, base, outer, (int)mvsl_int_attribute(op, "field"));
  if (outer->shape == MVSL_SHAPE_ARRAY) {
    LLVMValueRef index = mvsl_value_of(frame, mvsl_operand(op, 1));
    mvsl_audit_index(frame, base, outer, index);
    return mvsl_element_address(frame, base, inner, index);
  }
  bool is_any = outer->shape == MVSL_SHAPE_ANY;
  if (is_any)
    mvsl_audit_payload(frame, base, outer, inner);
  MvslAddress payload =
      mvsl_word_address(frame, base, outer, is_any ? MVSL_ANY_PAYLOAD : MVSL_CLOSURE_ENVIRONMENT);
  return mvsl_held_address(frame, payload, inner, !is_any || mvsl_is_boxed(frame->target, inner));
}

MvslAddress mvsl_address_of(MvslFrame *frame, MlirValue place) {
  LLVMValueRef root = mvsl_map_get(&frame->values, place.ptr);
  if (root)
    return (MvslAddress){.pointer = root, .tag = mvsl_layout_of(frame, place)->tag};
  const Cached *cached = mvsl_map_get(&frame->addresses, place.ptr);
  if (cached && cached->epoch == frame->epoch)
    return cached->address;
  MvslAddress address = project(frame, mvsl_definition(place));
  mvsl_keep_address(frame, place, address);
  return address;
}

// Says that the memory is the count or an element of the array at a path.
MvslAddress mvsl_in_buffer_of(MvslFrame *frame, const MvslPath *array, MvslAddress address) {
  if (frame->target->families)
    address.family = mvsl_family_of(frame->target->families, array);
  return address;
}

// The address that a load, a move or a store reaches.
MvslAddress mvsl_accessed_address(MvslFrame *frame, const MvslAccess *access) {
  MvslAddress address = mvsl_address_of(frame, mvsl_operand(access->node->op, access->operand));
  const MvslPath *step = access->path;
  while (step->step == MVSL_STEP_FIELD)
    step = step->parent;
  return step->step == MVSL_STEP_ELEMENT && access->path->is_trivial
             ? mvsl_in_buffer_of(frame, step->parent, address)
             : address;
}

// The address that an mvsl.load_at or mvsl.store_at reaches from its operand `base`.
MvslAddress mvsl_indexed_address(MvslFrame *frame, const MvslNode *node, int base) {
  const MvslAccess *access = mvsl_access_at(node, base);
  MlirValue array = mvsl_operand(node->op, base);
  MvslAddress address = access ? mvsl_accessed_address(frame, access)
                               : (MvslAddress){.pointer = mvsl_value_of(frame, array)};
  const MvslLayout *layout = mvsl_layout_of(frame, array);
  MlirAttribute steps = mvsl_attribute(node->op, "steps");
  for (intptr_t i = 0; i < mlirDenseArrayGetNumElements(steps); i++) {
    int64_t step = mlirDenseI64ArrayGetElement(steps, i);
    const MvslField *field = &layout->fields[step == MVSL_BY_INDEX ? 0 : step];
    if (step == MVSL_BY_INDEX) {
      LLVMValueRef index = mvsl_value_of(frame, mvsl_operand(node->op, ++base));
      mvsl_audit_index(frame, address.pointer, layout, index);
      address.pointer = nth(frame, address.pointer, field->layout, index);
    } else {
      address.pointer = mvsl_offset(frame, address.pointer, field->offset);
    }
    address.tag = field->tag;
    layout = field->layout;
  }
  return address;
}

// A value, or a view of what a place holds.
LLVMValueRef mvsl_value_of(MvslFrame *frame, MlirValue source) {
  const MvslLayout *layout = mvsl_layout_of(frame, source);
  LLVMValueRef value = mvsl_is_place_type(mlirValueGetType(source))
                           ? mvsl_view(frame, mvsl_address_of(frame, source), layout)
                           : mvsl_map_get(&frame->values, source.ptr);
  if (frame->target->options->audit && layout->shape == MVSL_SHAPE_ARRAY &&
      mvsl_kind(frame->op) != MVSL_OP_BORROW)
    mvsl_call_at_site(frame, "mvsl_rt_audit_alive", 1, &value);
  return value;
}
