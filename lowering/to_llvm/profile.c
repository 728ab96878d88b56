// The hooks of a profiling build. Before each op they tell the runtime which buffers it reads and
// writes and, for `mvsl explain`, which op it is and whose references it deals in.
#include "dialect/holders.h"
#include "lowering/to_llvm/lowering.h"

void mvsl_profile_read(MvslFrame *frame, LLVMValueRef buffer) {
  if (frame->target->options->profile != MVSL_PROFILING_NONE)
    mvsl_call_runtime(frame, "mvsl_note_read", 1, &buffer);
}

void mvsl_profile_copy(MvslFrame *frame) {
  if (frame->target->options->profile == MVSL_PROFILING_OPS)
    mvsl_call_host(frame, "mvsl_rt_profile_copy", frame->target->nothing, 0, NULL);
}

// What only prepares a write is no read, and nor is a destroy.
static bool reads(const MvslAccess *access) {
  MvslOpKind kind = access->node->kind;
  switch (access->kind) {
  case MVSL_ACCESS_BORROW:
  case MVSL_ACCESS_READ:
  case MVSL_ACCESS_COPY:
  case MVSL_ACCESS_MOVE:
    return true;
  case MVSL_ACCESS_PEEK:
    return kind != MVSL_OP_CHECK_INDEX && kind != MVSL_OP_IS_UNIQUE;
  case MVSL_ACCESS_UPDATE:
    return kind != MVSL_OP_APPEND && kind != MVSL_OP_RESERVE;
  case MVSL_ACCESS_DESTROY:
  case MVSL_ACCESS_STORE:
  case MVSL_ACCESS_UNIQUE:
    break;
  }
  return false;
}

// An element that is moved out or destroyed is written by the store that fills it again.
static bool writes(const MvslAccess *access) {
  return access->kind == MVSL_ACCESS_STORE ||
         (access->kind == MVSL_ACCESS_UPDATE && access->node->kind != MVSL_OP_TAKE &&
          access->node->kind != MVSL_OP_RESERVE);
}

static bool touches_own_buffer(const MvslAccess *access) {
  MvslOpKind kind = access->node->kind;
  return kind == MVSL_OP_COUNT || kind == MVSL_OP_POP ||
         (kind == MVSL_OP_APPEND && access->kind == MVSL_ACCESS_UPDATE);
}

static void note_arrays(MvslFrame *frame, const MvslNode *node, bool (*applies)(const MvslAccess *),
                        const char *hook) {
  for (int i = 0; i < node->access_count; i++) {
    const MvslAccess *access = &node->accesses[i];
    if (!applies(access))
      continue;
    MlirValue place = mvsl_operand(node->op, access->operand);
    for (MlirValue array = touches_own_buffer(access) ? place : mvsl_array_around(place); array.ptr;
         array = mvsl_array_around(array))
      mvsl_call_runtime(frame, hook, MVSL_ARGUMENTS(mvsl_value_of(frame, array)));
  }
}

static LLVMValueRef holder_number(MvslTarget *target, const MvslRoot *root) {
  void **slot = mvsl_map_slot_pair(&target->arena, &target->holders, root->value.ptr, 0);
  if (!*slot)
    *slot = mvsl_word(target, (int64_t)target->holders.count);
  return *slot;
}

static void enter_op(MvslFrame *frame, const MvslNode *node) {
  MvslTarget *target = frame->target;
  bool has_cost = mvsl_has_attribute(node->op, MVSL_COST_INDEX);
  if (!has_cost && node->kind != MVSL_OP_DESTROY && node->kind != MVSL_OP_RETIRE)
    return;
  MvslRoot *from = node->accesses[0].path->root;
  MvslRoot *result = mvsl_result_root(from->body, node);
  MvslRoot *to = result ? mvsl_holder_of(result).root : from;
  int64_t index = has_cost ? mvsl_int_attribute(node->op, MVSL_COST_INDEX) : 0;
  mvsl_call_host(frame, "mvsl_rt_profile_enter", target->nothing,
                 MVSL_ARGUMENTS(mvsl_word(target, index),
                                holder_number(target, node->kind == MVSL_OP_REPEAT ? to : from),
                                holder_number(target, to)));
  if (node->kind == MVSL_OP_COPY || node->kind == MVSL_OP_REPEAT)
    mvsl_profile_copy(frame);
}

// Writes come first, since a callee may write one inout argument and then read another.
void mvsl_profile_op(MvslFrame *frame, const MvslNode *node) {
  MvslProfiling profile = frame->target->options->profile;
  if (profile == MVSL_PROFILING_NONE)
    return;
  note_arrays(frame, node, writes, "mvsl_note_write");
  note_arrays(frame, node, reads, "mvsl_note_read");
  if (profile != MVSL_PROFILING_OPS)
    return;
  if (mvsl_has_attribute(node->op, MVSL_MAKER_INDEX))
    mvsl_call_host(
        frame, "mvsl_rt_profile_maker", frame->target->nothing,
        MVSL_ARGUMENTS(mvsl_word(frame->target, mvsl_int_attribute(node->op, MVSL_MAKER_INDEX))));
  enter_op(frame, node);
}
