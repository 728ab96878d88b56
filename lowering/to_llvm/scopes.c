// Telling LLVM that two arrays of one type are different memory.
//
// A store goes only to a buffer with one holder. So while two variables or fields keep the buffers
// that they have, a store through one never touches what is read through the other. That holds in
// a stretch of code, a loop or a whole function, in which neither is assigned, moved or made
// unique. Each such stretch gets an alias scope for each of them, for their elements and counts.
// Appending may change a buffer for a new one, but that is a call, which LLVM moves no access
// across.
#include "dialect/path.h"
#include "lowering/to_llvm/lowering.h"

#include <string.h>

// The metadata grows with the square of the holders, and with the depth of loops.
enum { MOST_HOLDERS = 16, LARGEST_STRETCH = 4000, MOST_STRETCHES = 4 };

struct MvslStretch {
  MvslStretch *outer;
  int depth, count;
  MvslPath *holders[MOST_HOLDERS];
  LLVMMetadataRef scopes[MOST_HOLDERS];
};

// An append or a pop by which no buffer changes hands.
static bool resizes_data(const MvslAccess *access) {
  MvslOpKind kind = access->node->kind;
  return (kind == MVSL_OP_APPEND || kind == MVSL_OP_POP) && access->kind == MVSL_ACCESS_UPDATE &&
         mvsl_is_trivial(mvsl_inner_type(access->path->type));
}

static bool is_buffer_data(const MvslAccess *access) {
  MvslOpKind kind = access->node->kind;
  if (kind == MVSL_OP_COUNT || kind == MVSL_OP_CHECK_INDEX || resizes_data(access))
    return true;
  return (kind == MVSL_OP_LOAD || access->kind == MVSL_ACCESS_STORE) && access->path->is_trivial &&
         !mvsl_is_fixed(access->path);
}

static bool keeps_buffers(MvslPath *holder, int start, int end) {
  const MvslRoot *root = holder->root;
  if (root->definition && root->definition->position >= start)
    return false;
  for (int i = mvsl_first_access_from(&root->writes, start);
       i < root->writes.count && root->writes.items[i]->node->position <= end; i++) {
    const MvslAccess *write = root->writes.items[i];
    if (!write->path->is_trivial && write->node->kind != MVSL_OP_ASSUME_UNIQUE &&
        !resizes_data(write) && mvsl_may_overlap(write->path, holder))
      return false;
  }
  return true;
}

static int index_of(const MvslStretch *stretch, const MvslPath *holder) {
  int at = 0;
  while (at < stretch->count && stretch->holders[at] != holder)
    at++;
  return at;
}

// Gives whether any of them is written.
static bool find_holders(MvslFrame *frame, MvslStretch *stretch, const MvslBody *body, int start,
                         int end) {
  bool is_written = false;
  for (int at = start; at <= end; at++) {
    const MvslNode *node = body->nodes.items[at];
    const MvslAccess *access = node->access_count ? &node->accesses[node->access_count - 1] : NULL;
    if (!access || !is_buffer_data(access))
      continue;
    MvslPath *holder = access->path->fixed;
    void **seen = mvsl_map_slot_pair(&frame->arena, &frame->judged, holder, (uintptr_t)stretch);
    if (!*seen && stretch->count < MOST_HOLDERS && keeps_buffers(holder, start, end))
      stretch->holders[stretch->count++] = holder;
    *seen = holder;
    is_written |= mvsl_is_write(access) && index_of(stretch, holder) < stretch->count;
  }
  return is_written;
}

static LLVMMetadataRef named_node(MvslTarget *target, LLVMMetadataRef domain) {
  const char *name = mvsl_format(&target->arena, "mvsl scope %d", target->scope_count++);
  LLVMMetadataRef parts[] = {LLVMMDStringInContext2(target->context, name, strlen(name)), domain};
  return LLVMMDNodeInContext2(target->context, parts, domain ? 2 : 1);
}

static LLVMValueRef list_of(const MvslTarget *target, LLVMMetadataRef *scopes, int count) {
  return LLVMMetadataAsValue(target->context,
                             LLVMMDNodeInContext2(target->context, scopes, (size_t)count));
}

// The declaration tells LLVM that the scopes hold for one run of the stretch, not across runs.
MvslStretch *mvsl_enter_stretch(MvslFrame *frame, const MvslBody *body, int start, int end) {
  static const char declare[] = "llvm.experimental.noalias.scope.decl";
  MvslTarget *target = frame->target;
  MvslStretch *outer = frame->stretch;
  if (end - start > LARGEST_STRETCH || (outer && outer->depth == MOST_STRETCHES))
    return outer;
  MvslStretch *stretch = MVSL_NEW(&frame->arena, MvslStretch);
  *stretch = (MvslStretch){.outer = outer, .depth = outer ? outer->depth + 1 : 1};
  if (!find_holders(frame, stretch, body, start, end) || stretch->count < 2)
    return outer;
  LLVMMetadataRef domain = named_node(target, NULL);
  LLVMValueRef declaration = LLVMGetIntrinsicDeclaration(
      target->module, LLVMLookupIntrinsicID(declare, strlen(declare)), NULL, 0);
  for (int i = 0; i < stretch->count; i++) {
    stretch->scopes[i] = named_node(target, domain);
    mvsl_call(frame, declaration, MVSL_ARGUMENTS(list_of(target, &stretch->scopes[i], 1)));
  }
  frame->stretch = stretch;
  return outer;
}

MvslAddress mvsl_in_scopes(MvslFrame *frame, const MvslAccess *access, MvslAddress address) {
  LLVMMetadataRef own[MOST_STRETCHES];
  LLVMMetadataRef others[MOST_STRETCHES * MOST_HOLDERS];
  int own_count = 0;
  int other_count = 0;
  for (const MvslStretch *stretch = is_buffer_data(access) ? frame->stretch : NULL; stretch;
       stretch = stretch->outer) {
    int at = index_of(stretch, access->path->fixed);
    for (int i = 0; at < stretch->count && i < stretch->count; i++)
      *(i == at ? &own[own_count++] : &others[other_count++]) = stretch->scopes[i];
  }
  if (own_count) {
    address.scopes = list_of(frame->target, own, own_count);
    address.other_scopes = list_of(frame->target, others, other_count);
  }
  return address;
}

MvslAddress mvsl_scoped_address(MvslFrame *frame, const MvslAccess *access) {
  MlirValue place = mvsl_operand(access->node->op, access->operand);
  return mvsl_in_scopes(frame, access, mvsl_address_of(frame, place));
}
