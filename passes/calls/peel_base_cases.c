// Tests for the base case of a tree recursion at each recursive call, and so spares half of the
// calls, which would only save and restore registers.
//
//   %r = func.call @walk(%n)      =>    %r = if %n == 0 { 1 } else { func.call @walk(%n) }
//   @walk: if %n == 0 ? 1 ! …
//
// Legal when one outcome of the callee's first test leads to its return by a few ops on numbers,
// none of which can fail. LLVM does not put off saving registers in a function that may fail.
#include "passes/analysis/terms.h"
#include "passes/rewrites/budget.h"
#include "passes/rewrites/loop_entry.h"

enum { PEELED };

enum { LONGEST_BASE_CASE = 64 };

// The way through a function from its entry to its return, if its one test has this outcome.
typedef struct BaseCase {
  MvslTerms terms;
  bool outcome, has_stored;
  MVSL_VECTOR(const MvslNode *) ops; // but for control flow and the use of variables
  int ops_before_test, visited;
  MlirValue condition, result;
  MvslMap same;      // by the result of a load or a branch, and by variable: the value that it is
  MvslMap constants; // by value: a term
} BaseCase;

static MlirValue resolve(const BaseCase *base, MlirValue value) {
  MlirValue same = {mvsl_map_get(&base->same, value.ptr)};
  return same.ptr ? same : value;
}

static void equate(BaseCase *base, MlirValue name, MlirValue value) {
  mvsl_map_put(base->terms.arena, &base->same, name.ptr, resolve(base, value).ptr);
}

static const MvslTerm *constant_of(BaseCase *base, MlirValue value) {
  int64_t number = 0;
  value = resolve(base, value);
  if (!mvsl_is_constant(value, &number))
    return mvsl_map_get(&base->constants, value.ptr);
  return mlirTypeEqual(mlirValueGetType(value), mvsl_bit_type(base->terms.context))
             ? mvsl_bit_term(&base->terms, number != 0)
             : mvsl_int_term(&base->terms, number);
}

static void fold(BaseCase *base, MlirOperation op) {
  MvslTerm term = {.arithmetic = mvsl_arithmetic(op), .type = mlirValueGetType(mvsl_result(op))};
  for (int i = 0; i < mvsl_operand_count(op); i++)
    term.operands[i] = constant_of(base, mvsl_operand(op, i));
  if (term.arithmetic == MVSL_CMPI)
    term.number = mvsl_int_attribute(op, "predicate");
  const MvslTerm *folded = mvsl_arithmetic_term(&base->terms, term, mvsl_operand_count(op));
  if (mvsl_is_constant_term(folded))
    mvsl_map_put(base->terms.arena, &base->constants, mvsl_result(op).ptr, folded);
}

// False at a second test.
static bool decide(BaseCase *base, MlirValue condition, bool *outcome) {
  const MvslTerm *constant = constant_of(base, condition);
  *outcome = constant ? constant->number != 0 : base->outcome;
  if (constant || base->condition.ptr)
    return constant != NULL;
  base->condition = resolve(base, condition);
  base->ops_before_test = base->ops.count;
  return true;
}

static bool follow_access(BaseCase *base, const MvslNode *node) {
  bool stores = node->kind == MVSL_OP_STORE;
  const MvslPath *path = mvsl_access_at(node, stores)->path;
  if (!mvsl_is_fixed(path) || (node->kind != MVSL_OP_COUNT && !mvsl_is_number_type(path->type)))
    return false;
  if (path->root->parameter >= 0) {
    MVSL_PUSH(base->terms.arena, base->ops, node);
    base->has_stored |= stores;
    // The test is made before anything is stored.
    return stores || !base->has_stored || base->condition.ptr;
  }
  if (path->parent || path->root->kind != MVSL_ROOT_VAR || node->kind == MVSL_OP_COUNT ||
      (!stores && !mvsl_map_get(&base->same, path->root->value.ptr)))
    return false;
  if (stores)
    equate(base, path->root->value, mvsl_operand(node->op, 0));
  else
    equate(base, mvsl_result(node->op), path->root->value);
  return true;
}

static bool follow_region(BaseCase *base, const MvslRegion *region);

static bool follow_branch(BaseCase *base, const MvslNode *branch) {
  bool outcome = false;
  if (!decide(base, mvsl_operand(branch->op, 0), &outcome) ||
      !follow_region(base, &branch->regions[!outcome]))
    return false;
  for (int i = 0; i < mlirOperationGetNumResults(branch->op); i++)
    equate(base, mlirOperationGetResult(branch->op, i),
           mvsl_operand(mlirBlockGetTerminator(branch->regions[!outcome].block), i));
  return true;
}

// It must end at its first test, as that of a self tail call does in the base case.
static bool follow_loop(BaseCase *base, const MvslNode *loop) {
  bool goes_on = true;
  return !mvsl_operand_count(loop->op) && !mlirOperationGetNumResults(loop->op) &&
         follow_region(base, &loop->regions[0]) &&
         decide(base, mvsl_operand(mlirBlockGetTerminator(loop->regions[0].block), 0), &goes_on) &&
         !goes_on;
}

static bool follow_op(BaseCase *base, const MvslNode *node) {
  MvslOpKind kind = node->kind;
  if (kind == MVSL_OP_IF)
    return follow_branch(base, node);
  if (kind == MVSL_OP_WHILE)
    return follow_loop(base, node);
  if (kind == MVSL_OP_LOAD || kind == MVSL_OP_STORE || kind == MVSL_OP_COUNT)
    return follow_access(base, node);
  if (kind == MVSL_OP_ARITHMETIC)
    fold(base, node->op);
  bool is_zero =
      kind == MVSL_OP_EMPTY && mvsl_is_number_type(mlirValueGetType(mvsl_result(node->op)));
  if (kind != MVSL_OP_ARITHMETIC && kind != MVSL_OP_CONSTANT && !is_zero)
    return kind == MVSL_OP_VAR || kind == MVSL_OP_FIELD || kind == MVSL_OP_BORROW;
  MVSL_PUSH(base->terms.arena, base->ops, node);
  return true;
}

static bool follow_region(BaseCase *base, const MvslRegion *region) {
  for (int at = region->start; region->block.ptr && at < region->end;) {
    const MvslNode *node = region->body->nodes.items[at];
    if (++base->visited > LONGEST_BASE_CASE || !follow_op(base, node))
      return false;
    at = node->end + 1;
  }
  return true;
}

static bool is_recursive_call(const MvslCallGraph *graph, const MvslNode *node) {
  return node->kind == MVSL_OP_CALL && graph->callers[node->callee->index].is_recursive &&
         graph->callers[mvsl_function_of(node)->index].is_recursive;
}

// In a chain of calls, only one is a base case.
static bool branches_out(const MvslCallGraph *graph, const MvslBody *body) {
  int calls = 0;
  MVSL_EACH (call, body->calls) {
    if (is_recursive_call(graph, call))
      calls += call->region->loop ? 2 : 1;
  }
  return calls > 1;
}

// Null if the function has none.
static const BaseCase *find_base_case(MvslRewriter *rewriter, const MvslBody *body) {
  MlirOperation exit = mlirBlockGetTerminator(body->region.block);
  if (!mvsl_operand_count(exit) || !mvsl_is_number_type(mlirValueGetType(mvsl_operand(exit, 0))))
    return NULL;
  BaseCase *base = MVSL_NEW(&rewriter->arena, BaseCase);
  for (int outcome = 0; outcome < 2; outcome++) {
    *base = (BaseCase){.terms = {.arena = &rewriter->arena, .context = rewriter->module->context},
                       .outcome = outcome};
    if (follow_region(base, &body->region) && base->condition.ptr) {
      base->result = resolve(base, mvsl_operand(exit, 0));
      return base;
    }
  }
  return NULL;
}

// One copy of the ops of a base case, at a call.
typedef struct Replay {
  const BaseCase *base;
  const MvslNode *call;
  MvslBuilder builder;
  MvslMap copies;
} Replay;

static MlirValue copy_of(const Replay *replay, MlirValue value) {
  value = resolve(replay->base, value);
  if (mlirValueIsABlockArgument(value))
    return mvsl_operand(replay->call->op, (int)mlirBlockArgumentGetArgNumber(value));
  return (MlirValue){mvsl_map_get(&replay->copies, value.ptr)};
}

static MlirValue place_at_call(Replay *replay, const MvslPath *path) {
  return path->parent ? mvsl_build_step(&replay->builder, place_at_call(replay, path->parent), path)
                      : mvsl_operand(replay->call->op, path->root->parameter);
}

static void replay_op(Replay *replay, const MvslNode *node) {
  MlirOperation clone = mlirOperationClone(node->op);
  for (int i = 0; i < mvsl_operand_count(clone); i++) {
    const MvslAccess *access = mvsl_access_at(node, i);
    mlirOperationSetOperand(clone, i,
                            access ? place_at_call(replay, access->path)
                                   : copy_of(replay, mvsl_operand(node->op, i)));
  }
  mlirBlockInsertOwnedOperationBefore(replay->builder.block, replay->builder.before, clone);
  if (node->kind != MVSL_OP_STORE)
    mvsl_map_put(replay->base->terms.arena, &replay->copies, mvsl_result(node->op).ptr,
                 mvsl_result(clone).ptr);
}

static void peel(const BaseCase *base, const MvslNode *call) {
  Replay replay = {base, call, mvsl_before(call->op), {0}};
  for (int i = 0; i < base->ops_before_test; i++)
    if (base->ops.items[i]->kind != MVSL_OP_STORE)
      replay_op(&replay, base->ops.items[i]);
  MlirValue result = mvsl_result(call->op);
  MlirOperation branch =
      mvsl_build_if(&replay.builder, copy_of(&replay, base->condition), mlirValueGetType(result));
  mlirValueReplaceAllUsesOfWith(result, mvsl_result(branch));

  replay.builder = mvsl_inside(branch, !base->outcome);
  MVSL_EACH (node, base->ops) {
    if (node_at >= base->ops_before_test || node->kind == MVSL_OP_STORE)
      replay_op(&replay, node);
  }
  mvsl_build_yield(&replay.builder, copy_of(&replay, base->result));

  MvslBuilder otherwise = mvsl_inside(branch, base->outcome);
  mvsl_build_yield(&otherwise, result);
  mlirOperationMoveBefore(call->op, mlirBlockGetTerminator(otherwise.block));
}

// The ops of a base case are no calls and use the result of none, so peeling leaves them as they
// were found.
static void run(MvslRewriter *rewriter) {
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  MvslMap bases = {0};
  MVSL_EACH (function, graph.bottom_up) {
    if (!mvsl_has_attribute(function->op, MVSL_NOINLINE) &&
        branches_out(&graph, mvsl_body(function)))
      mvsl_map_put(&rewriter->arena, &bases, function,
                   find_base_case(rewriter, mvsl_body(function)));
  }
  MVSL_EACH (function, graph.bottom_up) {
    MVSL_EACH (call, mvsl_body(function)->calls) {
      if (!is_recursive_call(&graph, call))
        continue;
      const BaseCase *base = mvsl_map_get(&bases, call->callee);
      if (!base || !mvsl_draw_growth(call, base->visited))
        continue;
      peel(base, call);
      mvsl_changed(rewriter, function);
      mvsl_remark(rewriter, call, "peeled", (MvslReason){.text = "its base case needs no call"});
      mvsl_count(rewriter, PEELED);
    }
  }
}

const MvslPass mvsl_peel_base_cases = {
    .name = "peel-base-cases",
    .summary = "tests for the base case of a tree recursion before each call",
    .run = run,
    .statistics = {[PEELED] = {"peeled", "calls that a base case does without"}},
    .timing = MVSL_LATE_FROM_O2,
};
