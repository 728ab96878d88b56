// Loads the count of an array once, before a loop that does not change it.
//
// LLVM hoists a load only if it is sure to run or known to be safe, and not past a call. The count
// behind a second bounds check is neither. Here the ownership rules show that the array is there.
#include "dialect/path.h"
#include "lowering/to_llvm/lowering.h"

enum { LARGEST_LOOP = 4000, MOST_COUNTS = 16 };

static LLVMValueRef value_at(MvslFrame *frame, const MvslPath *path) {
  if (!path->parent) {
    LLVMValueRef root = mvsl_map_get(&frame->values, path->root->value.ptr);
    if (!mvsl_is_place_type(mlirValueGetType(path->root->value)))
      return root;
    return mvsl_view(frame, mvsl_address_of(frame, path->root->value),
                     mvsl_layout_of(frame, path->root->value));
  }
  const MvslLayout *outer = mvsl_layout(&frame->target->layouts, path->parent->type);
  MvslAddress field =
      mvsl_field_address(frame, value_at(frame, path->parent), outer, (int)path->number);
  return mvsl_view(frame, field, outer->fields[path->number].layout);
}

LLVMValueRef mvsl_invariant_count(const MvslFrame *frame, const MvslPath *array) {
  MVSL_EACH (invariant, frame->counts) {
    if (invariant.array == array)
      return invariant.count;
  }
  return NULL;
}

void mvsl_load_invariant_counts(MvslFrame *frame, const MvslNode *loop) {
  if (!mvsl_is_marked(frame->target, MVSL_HOIST_COUNTS) ||
      loop->end - loop->position > LARGEST_LOOP)
    return;
  int most = frame->counts.count + MOST_COUNTS;
  for (int at = loop->position; at < loop->end && frame->counts.count < most; at++) {
    const MvslNode *node = loop->region->body->nodes.items[at];
    if (node->kind != MVSL_OP_COUNT && node->kind != MVSL_OP_CHECK_INDEX)
      continue;
    MvslPath *array = node->accesses[0].path;
    void **seen = mvsl_map_slot_pair(&frame->arena, &frame->judged, array, (uintptr_t)loop);
    if (!*seen && !mvsl_invariant_count(frame, array) && mvsl_is_fixed(array) &&
        mvsl_keeps_count(array, loop)) {
      const MvslLayout *element = mvsl_layout(&frame->target->layouts, array->type)->element;
      MVSL_PUSH(&frame->arena, frame->counts,
                (MvslInvariantCount){array, mvsl_count_of(frame, value_at(frame, array), element)});
    }
    *seen = array;
  }
}
