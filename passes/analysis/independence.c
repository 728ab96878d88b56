#include "passes/analysis/independence.h"

#include "passes/analysis/counted_loops.h"

// Whether the index is the counter plus or minus what is loop-invariant.
static bool follows_counter(const MvslCounted *counted, MlirValue index) {
  const MvslNode *node = mvsl_node_of(counted->numbering->body, index);
  if (!mvsl_is_arithmetic(node, MVSL_ADDI) && !mvsl_is_arithmetic(node, MVSL_SUBI))
    return mvsl_is_counter(counted, index);
  for (int side = 0; side < 2; side++)
    if (mvsl_is_invariant(counted, mvsl_operand(node->op, 1 - side)))
      return follows_counter(counted, mvsl_operand(node->op, side));
  return false;
}

static bool has_same_index(const MvslCounted *counted, const MvslPath *a, const MvslPath *b) {
  return a->depth == b->depth &&
         mvsl_number(counted->numbering, a->index) == mvsl_number(counted->numbering, b->index);
}

// LLVM may move a load into the iteration before, where it would read ahead of a store. It does not
// vectorise the result if a store needs the loaded value.
static bool feeds_only_stores(MlirValue value, int *fuel) {
  for (MlirOpOperand use = mlirValueGetFirstUse(value); use.ptr;
       use = mlirOpOperandGetNextUse(use)) {
    MlirOperation user = mlirOpOperandGetOwner(use);
    bool is_stored = mvsl_kind(user) == MVSL_OP_STORE &&
                     mvsl_kind(mvsl_definition(mvsl_operand(user, 1))) == MVSL_OP_ELEMENT;
    if (!is_stored && (mvsl_kind(user) != MVSL_OP_ARITHMETIC || --*fuel < 0 ||
                       !feeds_only_stores(mvsl_result(user), fuel)))
      return false;
  }
  return true;
}

// The test is no part of an iteration: LLVM puts it at the end of the one before.
static bool stays_in_iteration(const MvslCounted *counted, const MvslNode *node) {
  enum { MOST_USES = 32 };
  if (node->position <= counted->loop->regions[0].end)
    return false;
  return node->kind != MVSL_OP_LOAD || feeds_only_stores(mvsl_result(node->op), &(int){MOST_USES});
}

static bool makes_no_branch(const MvslNode *node) {
  int64_t divisor;
  if (node->kind == MVSL_OP_DIV || node->kind == MVSL_OP_REM)
    return mvsl_is_constant(mvsl_operand(node->op, 1), &divisor);
  return mvsl_has_trait(node->kind, MVSL_REMOVABLE) || node->kind == MVSL_OP_STORE ||
         node->kind == MVSL_OP_ASSUME_UNIQUE ||
         (node->kind == MVSL_OP_APPEND && mvsl_has_attribute(node->op, "fits"));
}

// A branch that decides the next test can become the loop's exit. LLVM then starts its iterations
// there, and keeps the mark. Since it also moves accesses across branches, an element that is used
// twice anywhere in such a loop might pass from one iteration to the next.
static bool has_branch(const MvslNode *loop) {
  const MvslRegion *region = &loop->regions[1];
  for (int at = region->start; at < region->end; at++)
    if (!makes_no_branch(region->body->nodes.items[at]))
      return true;
  return false;
}

// `element` has no index if it is appended.
static bool is_private(const MvslCounted *counted, MvslPath *element) {
  const MvslNode *loop = counted->loop;
  int uses = 0;
  MvslAccesses all = mvsl_accesses_between(&element->root->accesses, loop->position, loop->end);
  MVSL_EACH (other, all) {
    MvslOpKind kind = other->node->kind;
    if (other->kind == MVSL_ACCESS_PEEK || other->kind == MVSL_ACCESS_BORROW ||
        kind == MVSL_OP_ASSUME_UNIQUE || !mvsl_may_overlap(other->path, element))
      continue;
    if (!stays_in_iteration(counted, other->node))
      return false;
    if (element->index.ptr ? !has_same_index(counted, other->path, element)
                           : kind != MVSL_OP_APPEND)
      return false;
    uses++;
  }
  return uses == 1 || !element->index.ptr || !has_branch(loop);
}

static bool is_independent(const MvslCounted *counted, const MvslAccess *access) {
  MvslPath *path = access->path;
  MvslOpKind kind = access->node->kind;
  if (!mvsl_is_write(access))
    return access->kind != MVSL_ACCESS_COPY;
  if (kind == MVSL_OP_ASSUME_UNIQUE || (path->is_trivial && mvsl_is_fixed(path)))
    return true;
  if (kind == MVSL_OP_APPEND)
    return mvsl_has_attribute(access->node->op, "fits") &&
           mvsl_is_number_type(mlirValueGetType(mvsl_operand(access->node->op, 0))) &&
           is_private(counted, mvsl_element_path(path, MVSL_NO_VALUE));
  return kind == MVSL_OP_STORE && path->step == MVSL_STEP_ELEMENT &&
         mvsl_is_number_type(path->type) && follows_counter(counted, path->index) &&
         is_private(counted, path);
}

bool mvsl_has_independent_iterations(MvslNumbering *numbering, MvslNode *loop) {
  MvslCounted counted;
  if (!mvsl_find_counter(&counted, numbering, loop) || mvsl_constant_step(&counted) != 1)
    return false;
  for (int at = loop->position + 1; at < loop->end; at++) {
    const MvslNode *node = numbering->body->nodes.items[at];
    if (node->kind == MVSL_OP_WHILE || mvsl_has_trait(node->kind, MVSL_CALLS | MVSL_WRAPS))
      return false;
    for (int i = 0; i < node->access_count; i++)
      if (!is_independent(&counted, &node->accesses[i]))
        return false;
  }
  return true;
}
