// Where the arm that one branch took decides a later one, copies the later one into the arms.
//
//   t = if c ? a ! b in                       if c ? (t = a in change t in a = t)
//   change t in                          =>   ! (t = b in change t in b = t)
//   if c ? (a = t) ! (b = t)
//
// The condition may be tested twice, or come out of the first as a number or in a struct. It is
// done where a value that was copied is used in the later branch: liveness then sees that in one
// arm it is not. The ops in between are copied too, from the function's budget of growth.
//
// Both branches must be in one block, and the condition may also come out in an Any. A run reaches
// MOST_ROUNDS branches into a chain.
#include "passes/analysis/assumptions.h"
#include "passes/analysis/order.h"
#include "passes/analysis/outcomes.h"
#include "passes/framework/rewriter.h"
#include "passes/rewrites/budget.h"

enum { THREADED };

// Each round reaches one level further into a chain of branches.
enum { MOST_ROUNDS = 6, LONGEST_TAIL = 400, LOOK_BACK = 128 };

typedef struct Thread {
  MvslNode *first, *second;
  MVSL_VECTOR(MvslNode *) tail; // the statements after `first`, up to `second` or further
  int outcomes[2];              // by arm: the arm of `second` that follows, or -1
} Thread;

// Of the root, or into it.
static bool has_copy_between(const MvslRoot *root, int first, int last) {
  const MvslNode *origin = root->definition;
  bool is_between = origin && first <= origin->position && origin->position <= last;
  if (is_between && (origin->kind == MVSL_OP_COPY ||
                     (origin->kind == MVSL_OP_MOVE &&
                      has_copy_between(origin->accesses[0].path->root, first, last))))
    return true;
  MvslAccesses accesses = mvsl_accesses_between(&root->accesses, first, last);
  MVSL_EACH (access, accesses) {
    if (access->kind == MVSL_ACCESS_COPY ||
        (access->kind == MVSL_ACCESS_READ && mvsl_has_trait(access->node->kind, MVSL_CALLS)))
      return true;
  }
  return false;
}

static bool may_save_copy(const MvslNode *first, const MvslNode *second) {
  const MvslBody *body = first->region->body;
  int start = first->position - LOOK_BACK;
  for (int at = second->position; at < second->end; at++) {
    const MvslNode *node = body->nodes.items[at];
    for (int i = 0; i < node->access_count; i++)
      if (!node->accesses[i].path->fixed->is_trivial &&
          has_copy_between(node->accesses[i].path->root, start, second->position - 1))
        return true;
  }
  return false;
}

static bool decides_somewhere(MvslNumbering *numbering, const MvslNode *first,
                              const MvslNode *branch, const MvslNode *second, int depth) {
  for (int arm = 0; arm < 2; arm++) {
    const MvslRegion *region = &branch->regions[arm];
    if (mvsl_outcome_after(numbering, first, region, second) >= 0)
      return true;
    for (int at = region->start; depth > 1 && at < region->end;) {
      const MvslNode *inner = region->body->nodes.items[at];
      if (inner->kind == MVSL_OP_IF &&
          decides_somewhere(numbering, first, inner, second, depth - 1))
        return true;
      at = inner->end + 1;
    }
  }
  return false;
}

// The last position at which a value that the op gives is needed as it is. A variable or a constant
// can be moved ahead of the branch, and a number or a whole value can be passed in a variable.
static int needed_until(const MvslNode *node, int end, const MvslMap *nodes) {
  int last = 0;
  bool is_passed = node->kind == MVSL_OP_VAR || node->kind == MVSL_OP_CONSTANT;
  for (intptr_t i = 0; !is_passed && i < mlirOperationGetNumResults(node->op); i++) {
    MlirValue result = mlirOperationGetResult(node->op, i);
    const MvslRoot *root = mvsl_result_root(node->region->body, node);
    bool is_untouched = root && root->kind == MVSL_ROOT_OWNED && root->accesses.count == 1 &&
                        !root->accesses.items[0]->path->parent &&
                        root->accesses.items[0]->node->position > end;
    if (mvsl_is_number_type(mlirValueGetType(result)) || is_untouched)
      continue;
    for (MlirOpOperand use = mlirValueGetFirstUse(result); use.ptr;
         use = mlirOpOperandGetNextUse(use)) {
      const MvslNode *user = mvsl_map_get(nodes, mlirOpOperandGetOwner(use).ptr);
      last = user->position > last ? user->position : last;
    }
  }
  return last;
}

// The elements that the op empties, less those that it fills.
static int holes_made_by(const MvslNode *node) {
  int holes = 0;
  for (const MvslAccess *access = node->accesses; access < node->accesses + node->access_count;
       access++)
    if (!mvsl_is_fixed(access->path) && !access->path->is_trivial)
      holes += (access->kind == MVSL_ACCESS_MOVE || access->kind == MVSL_ACCESS_DESTROY) -
               (access->kind == MVSL_ACCESS_STORE);
  return holes;
}

// A buffer in the frame would have to end with the arm, and an element be filled in its block.
static bool find_tail(MvslArena *arena, Thread *thread, const MvslMap *nodes) {
  const MvslRegion *region = thread->first->region;
  int end = thread->second->end, filling = -1;
  for (int at = thread->first->end + 1; at <= end;) {
    MvslNode *node = region->body->nodes.items[at];
    if (at == region->end || node->end - thread->first->end > LONGEST_TAIL ||
        mvsl_has_attribute(node->op, "stack"))
      return false;
    if (holes_made_by(node)) {
      const MvslNode *next = region->body->nodes.items[at + 1];
      bool is_filled_at_once = holes_made_by(node) == 1 && holes_made_by(next) == -1 &&
                               next->accesses[1].path == node->accesses[0].path;
      if (!is_filled_at_once && at != filling)
        return false;
      filling = is_filled_at_once ? at + 1 : filling;
      end = filling > end ? filling : end;
    }
    MVSL_PUSH(arena, thread->tail, node);
    at = node->end + 1;
    for (int i = 0; at > end && i < thread->tail.count; i++) {
      int needed = needed_until(thread->tail.items[i], node->end, nodes);
      end = needed > end ? needed : end;
    }
  }
  return thread->tail.count > 0;
}

static bool is_inside(MlirOperation op, MlirOperation outer) {
  while (op.ptr && op.ptr != outer.ptr)
    op = mlirOperationGetParentOperation(op);
  return op.ptr != NULL;
}

typedef MVSL_VECTOR(MlirOpOperand) Uses;

static Uses uses_of(MvslArena *arena, MlirValue value, MlirOperation outer, bool inside) {
  Uses uses = {0};
  for (MlirOpOperand use = mlirValueGetFirstUse(value); use.ptr; use = mlirOpOperandGetNextUse(use))
    if (is_inside(mlirOpOperandGetOwner(use), outer) == inside)
      MVSL_PUSH(arena, uses, use);
  return uses;
}

static void give_uses(Uses uses, MlirValue value) {
  MVSL_EACH (use, uses)
    mlirOperationSetOperand(mlirOpOperandGetOwner(use), mlirOpOperandGetOperandNumber(use), value);
}

// `parcel` is an op that holds the tail for the time being, just after the branch.
static void pass_out(MvslArena *arena, MlirValue value, MlirOperation first, MlirOperation parcel) {
  Uses uses = uses_of(arena, value, parcel, false);
  if (!uses.count)
    return;
  MvslBuilder before = mvsl_before(first), after = mvsl_after(parcel);
  MvslBuilder last = mvsl_before(mlirBlockGetTerminator(mvsl_block(parcel, 0)));
  bool is_bit = mvsl_shape(mlirValueGetType(value)) == MVSL_SHAPE_BIT;
  if (is_bit)
    value = mvsl_build_arithmetic(&last, MVSL_EXTUI, mvsl_int_type(last.context), 1, &value);
  MlirType type = mlirValueGetType(value);
  MlirValue var = mvsl_build_var(&before, type, MVSL_NO_NAME);
  MVSL_BUILD(&last, MVSL_OP_STORE, value, var);
  value = mvsl_build_transfer(&after, mvsl_is_trivial(type) ? MVSL_OP_LOAD : MVSL_OP_MOVE, var,
                              mvsl_attribute(mvsl_definition(value), "name"));
  give_uses(uses, is_bit
                      ? mvsl_build_compare(&after, MVSL_CMPI_NE, value, mvsl_build_int(&after, 0))
                      : value);
}

static void move_ops(MlirBlock from, MlirOperation before) {
  while (from.ptr && mlirBlockGetFirstOperation(from).ptr != mlirBlockGetTerminator(from).ptr)
    mlirOperationMoveBefore(mlirBlockGetFirstOperation(from), before);
}

static void fold(MlirOperation branch, int arm) {
  MlirBlock block = mvsl_block(branch, arm);
  move_ops(block, branch);
  for (intptr_t i = 0; i < mlirOperationGetNumResults(branch); i++)
    mlirValueReplaceAllUsesOfWith(mlirOperationGetResult(branch, i),
                                  mvsl_operand(mlirBlockGetTerminator(block), (int)i));
  mvsl_destroy_op(branch);
}

static void append_to_arm(MvslArena *arena, const Thread *thread, MlirOperation parcel, int arm,
                          int second_at) {
  MlirOperation first = thread->first->op, copy = mlirOperationClone(parcel);
  MlirOperation end = mlirBlockGetTerminator(mvsl_inside(first, arm).block);
  mlirBlockInsertOwnedOperationBefore(mlirOperationGetBlock(end), end, copy);
  for (int i = 0; i < mvsl_operand_count(end); i++)
    give_uses(uses_of(arena, mlirOperationGetResult(first, i), copy, true), mvsl_operand(end, i));
  MlirOperation second = mlirBlockGetFirstOperation(mvsl_block(copy, 0));
  while (second_at--)
    second = mlirOperationGetNextInBlock(second);
  if (thread->outcomes[arm] >= 0)
    fold(second, thread->outcomes[arm]);
  move_ops(mvsl_block(copy, 0), end);
  mvsl_destroy_op(copy);
}

static void thread_tail(MvslArena *arena, const Thread *thread) {
  MlirOperation first = thread->first->op;
  MvslBuilder builder = mvsl_after(first);
  MlirOperation parcel = mvsl_build_if(&builder, mvsl_operand(first, 0), MVSL_NO_TYPE);
  MlirOperation end = mvsl_end_arms(parcel).before;
  int count = 0, second_at = 0;
  MVSL_EACH (node, thread->tail)
    mlirOperationMoveBefore(node->op, end);
  MVSL_EACH (node, thread->tail) {
    bool goes_ahead = (node->kind == MVSL_OP_VAR || node->kind == MVSL_OP_CONSTANT) &&
                      uses_of(arena, mvsl_result(node->op), parcel, false).count;
    second_at = node == thread->second ? count : second_at;
    count += !goes_ahead;
    if (goes_ahead)
      mlirOperationMoveBefore(node->op, first);
    for (intptr_t i = 0; !goes_ahead && i < mlirOperationGetNumResults(node->op); i++)
      pass_out(arena, mlirOperationGetResult(node->op, i), first, parcel);
  }
  for (int arm = 0; arm < 2; arm++)
    append_to_arm(arena, thread, parcel, arm, second_at);
  mvsl_destroy_op(parcel);
}

static bool is_plain_branch(const MvslNode *node) {
  return node->kind == MVSL_OP_IF && !mvsl_has_attribute(node->op, MVSL_VERSIONED);
}

// The nearest branch before `second`, from `start` on, that decides it. Null if there is none.
static MvslNode *find_first(MvslNumbering *numbering, const MvslNode *second, int start) {
  for (int at = second->position - 1; at >= second->region->start;) {
    MvslNode *node = mvsl_statement_in(second->region, numbering->body->nodes.items[at]);
    if (node->position < start || second->end - node->end > LONGEST_TAIL)
      break;
    if (is_plain_branch(node) && node->end - node->position <= LONGEST_TAIL * MOST_ROUNDS &&
        decides_somewhere(numbering, node, node, second, MOST_ROUNDS))
      return may_save_copy(node, second) ? node : NULL;
    at = node->position - 1;
  }
  return NULL;
}

static bool has_copies(const MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->kind == MVSL_OP_COPY || mvsl_has_trait(node->kind, MVSL_CALLS))
      return true;
  }
  return false;
}

// All are planned before the first is made, since the index does not follow.
static bool thread_in(MvslRewriter *rewriter, const MvslCallGraph *graph, MvslBody *body) {
  MvslArena arena = {0};
  MvslNumbering numbering = {.body = body};
  MvslMap nodes = {0};
  MVSL_VECTOR(Thread) threads = {0};
  int start = 0;
  MVSL_EACH (node, body->nodes) {
    Thread thread = {.first = is_plain_branch(node) ? find_first(&numbering, node, start) : NULL,
                     .second = node};
    for (int at = 0; thread.first && (size_t)body->nodes.count > nodes.count; at++)
      mvsl_map_put(&arena, &nodes, body->nodes.items[at]->op.ptr, body->nodes.items[at]);
    if (!thread.first || !find_tail(&arena, &thread, &nodes) ||
        !mvsl_draw_for_ops(graph, thread.tail.items[0], MVSL_LAST(thread.tail)->end))
      continue;
    for (int arm = 0; arm < 2; arm++)
      thread.outcomes[arm] =
          mvsl_outcome_after(&numbering, thread.first, &thread.first->regions[arm], node);
    mvsl_remark(rewriter, node, "threaded",
                (MvslReason){"it is decided by the branch", NULL, thread.first});
    mvsl_count(rewriter, THREADED);
    MVSL_PUSH(&arena, threads, thread);
    start = MVSL_LAST(thread.tail)->end + 1;
  }
  MVSL_EACH (thread, threads) {
    thread_tail(&arena, &thread);
    mvsl_changed(rewriter, body->function);
  }
  mvsl_arena_release(&arena);
  return start > 0;
}

static void run(MvslRewriter *rewriter) {
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  bool has_assumptions = mvsl_has_assumptions(rewriter->module);
  MVSL_EACH (function, graph.bottom_up) {
    if (has_assumptions && mvsl_proves_by_indices(mvsl_body(function)))
      continue;
    for (int round = 0; round < MOST_ROUNDS && has_copies(mvsl_body(function)) &&
                        thread_in(rewriter, &graph, mvsl_body(function));
         round++)
      mvsl_commit(rewriter);
  }
}

const MvslPass mvsl_thread_branches = {
    .name = "thread-branches",
    .summary = "copies a branch into the arms of an earlier one that decides it",
    .run = run,
    .statistics = {[THREADED] = {"threaded", "branches copied into earlier ones"}},
};
