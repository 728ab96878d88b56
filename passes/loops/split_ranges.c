// Gives the interior of an innermost loop's range a loop of its own, in which no index is clamped,
// wraps round or is checked, and nothing is tested for being at a border.
//
//   while x < n {                          entry, exit = the x for which 0 ≤ x - 1 < count(a)
//     l = if x == 0 ? n - 1 ! x - 1   =>   while {
//     check a[l]; …                          if x == entry { while x < exit { l = x - 1; … } }
//   }                                        x < n
//                                          } { the iteration as it was }
//
// Legal when the loop counts by 1 to a fixed limit. The iterations keep their order, and one that
// could fail in a check that is gone runs as it was. Which way each test goes is a guess, and where
// that is wrong the interior is empty.
//
//   in the source                             in the interior
//   a[clamp(x - 1, n)]                        a[x - 1]
//   if x == 0 ? 0 ! a[x - 1]                  a[x - 1]
//   a[imod(x - 1 + n, n)]                     the dividend, less a number computed before the loop
//   a[iand(x + 1, n - 1)]                     the same
//   m[clamp(y - 1, h)][x]                     no check of the row
//   if y == 0 ? 0 ! m[y - 1][x]               m[y - 1][x]; the first row has no interior
//   if alive ? m[y][x] ! 0                    a load from a row borrowed before the loop, no gather
//
// A short row only shortens the interior. A comparison with a constant of up to 8 is taken for the
// lower border and any other for the upper one, so `x < radius` is guessed wrong, and most of that
// loop runs as it was.
#include "passes/rewrites/loop_interior.h"

enum { SPLIT, BRANCHES, CHECKS };

enum { MOST_TESTS = 160, OPS_PER_TEST = 8, OPS_AROUND_LOOP = 40 };

typedef struct Split {
  MvslRewriter *rewriter;
  MvslArena arena;
  const MvslCounted *counted;
  MvslInterior interior;
  MvslInteriorTest test;
  MvslMap pinned;    // the ops that keep their form
  MvslMap variables; // by term: where the test leaves its value
  MvslMap borrows;   // by the term of a row
} Split;

static void pin_path(Split *split, const MvslPath *path);

static void pin(Split *split, MlirValue value) {
  const MvslNode *loop = split->counted->loop, *node = mvsl_node_of(loop->region->body, value);
  if (!node || node->position < loop->position ||
      !mvsl_set_add(&split->arena, &split->pinned, node))
    return;
  if (node->access_count)
    pin_path(split, node->accesses[0].path);
  for (int i = 0; !node->access_count && i < mvsl_operand_count(node->op); i++)
    pin(split, mvsl_operand(node->op, i));
}

static void pin_path(Split *split, const MvslPath *path) {
  for (; path->parent; path = path->parent)
    if (path->index.ptr)
      pin(split, path->index);
}

// The proof that a row is unique may rest on its index being computed as it was for a check.
static void pin_rows(Split *split) {
  MVSL_EACH (node, split->interior.reached) {
    for (int i = 0; i < node->access_count; i++) {
      const MvslPath *path = node->accesses[i].path;
      while (path->is_trivial && path->parent)
        path = path->parent;
      if (node->accesses[i].kind >= MVSL_ACCESS_COPY || node->kind == MVSL_OP_IS_UNIQUE)
        pin_path(split, path);
    }
  }
}

// For a term that the test has computed.
static MlirValue recall(Split *split, MvslBuilder *builder, const MvslTerm *term) {
  MlirValue variable = {mvsl_map_get(&split->variables, term)};
  if (!variable.ptr) {
    MlirValue value = {mvsl_map_get(&split->test.values, term)};
    variable = mvsl_build_counter(&split->test.before, 0);
    MVSL_BUILD(&split->test.builder, MVSL_OP_STORE, value, variable);
    mvsl_map_put(&split->arena, &split->variables, term, variable.ptr);
  }
  return mvsl_build_transfer(builder, MVSL_OP_LOAD, variable, MVSL_NO_NAME);
}

// What the op's result is in the interior, if there is a cheaper way to it. Otherwise null.
static MlirValue shortcut_for(Split *split, const MvslNode *node) {
  const MvslTerm *term = mvsl_interior_term(&split->interior, mvsl_result(node->op));
  MvslBuilder builder = mvsl_before(node->op);
  if (mvsl_is_constant_term(term) && mvsl_is_arithmetic(node, MVSL_CMPI))
    return mvsl_build_bit(&builder, term->number);
  bool divides = node->kind == MVSL_OP_DIV || node->kind == MVSL_OP_REM;
  if (!term || (!divides && !mvsl_is_arithmetic(node, MVSL_ANDI)))
    return MVSL_NO_VALUE;
  if (term->slope)
    return mvsl_combine(&builder, MVSL_SUBI, mvsl_operand(node->op, 0),
                        recall(split, &builder, term->operands[1]));
  return divides && mvsl_map_get(&split->test.values, term) ? recall(split, &builder, term)
                                                            : MVSL_NO_VALUE;
}

static MlirValue recall_place(Split *split, MvslBuilder *builder, const MvslTerm *place) {
  if (place->kind == MVSL_TERM_OUTSIDE)
    return place->value;
  MlirValue base = recall_place(split, builder, place->operands[0]);
  if (place->kind == MVSL_TERM_ELEMENT)
    return mvsl_build_element(builder, base, recall(split, builder, place->operands[1]));
  return place->kind == MVSL_TERM_FIELD ? mvsl_build_field(builder, base, (int)place->number)
                                        : mvsl_build_inside(builder, base, place->type);
}

// The index is the one that the load's place has by now.
static void read_from_borrow(Split *split, MvslNode *load, const MvslTerm *row) {
  MlirOperation element = mvsl_definition(mvsl_operand(load->op, 0));
  MlirValue borrow = {mvsl_map_get(&split->borrows, row)};
  if (!borrow.ptr) {
    MvslBuilder before = mvsl_before(split->counted->loop->op);
    MlirValue place = recall_place(split, &before, row);
    borrow = mvsl_build_transfer(&before, MVSL_OP_BORROW, place, MVSL_NO_NAME);
    mvsl_map_put(&split->arena, &split->borrows, row, borrow.ptr);
  }
  MvslBuilder builder = mvsl_before(load->op);
  mvsl_set_operand(split->rewriter, load, 0,
                   mvsl_build_element(&builder, borrow, mvsl_operand(element, 1)));
}

static void keep_one_arm(Split *split, MvslNode *branch, const MvslRegion *arm) {
  if (arm->block.ptr) {
    MlirOperation yield = mlirBlockGetTerminator(arm->block);
    for (MlirOperation op; op = mlirBlockGetFirstOperation(arm->block), op.ptr != yield.ptr;)
      mlirOperationMoveBefore(op, branch->op);
    for (int i = 0; i < mvsl_operand_count(yield); i++)
      mlirValueReplaceAllUsesOfWith(mlirOperationGetResult(branch->op, i), mvsl_operand(yield, i));
  }
  mvsl_count(split->rewriter, BRANCHES);
  mvsl_erase(split->rewriter, branch);
}

static void visit_check(Split *split, MvslNode *check) {
  MvslPath *array = check->accesses[0].path;
  if (!mvsl_map_get(&split->interior.passes, check)) {
    mvsl_keep(split->rewriter, check,
              (MvslReason){"{} or its index varies other than with the counter", array, NULL});
    return;
  }
  mvsl_remark(split->rewriter, check, "split",
              (MvslReason){"the index of {} is in range in the interior of the loop", array,
                           split->counted->loop});
  mvsl_count(split->rewriter, CHECKS);
  mvsl_erase(split->rewriter, check);
}

static void simplify(Split *split) {
  MVSL_EACH (node, split->interior.reached) {
    if (node->kind == MVSL_OP_CHECK_INDEX)
      visit_check(split, node);
    if (mlirOperationGetNumResults(node->op) != 1 || mvsl_map_get(&split->pinned, node))
      continue;
    const MvslTerm *row = mvsl_map_get(&split->interior.row_of, node);
    if (row)
      read_from_borrow(split, node, row);
    MlirValue shortcut = shortcut_for(split, node);
    if (shortcut.ptr)
      mvsl_replace(split->rewriter, node, shortcut);
  }
  MVSL_EACH (arm, split->interior.arms) {
    keep_one_arm(split, arm->owner, arm);
  }
}

static MlirValue read_counter(const MvslCounted *counted, MvslBuilder *builder) {
  MlirValue place = mvsl_build_path(builder, counted->counter);
  return counted->counter->is_trivial
             ? mvsl_build_transfer(builder, MVSL_OP_LOAD, place, MVSL_NO_NAME)
             : mvsl_build_count(builder, place);
}

static MlirValue compare_counter(const MvslCounted *counted, MvslBuilder *builder, int predicate,
                                 MlirValue variable) {
  MlirValue counter = read_counter(counted, builder);
  MlirValue bound = mvsl_build_transfer(builder, MVSL_OP_LOAD, variable, MVSL_NO_NAME);
  return mvsl_build_compare(builder, predicate, counter, bound);
}

// The loop itself becomes that of the interior, inside the test of a copy.
static void nest_in_copy(Split *split) {
  const MvslCounted *counted = split->counted;
  MlirOperation loop = counted->loop->op, copy = mlirOperationClone(loop);
  mlirBlockInsertOwnedOperationBefore(counted->loop->region->block, loop, copy);
  MvslBuilder builder = mvsl_inside(copy, 0);
  builder = mvsl_build_when(&builder,
                            compare_counter(counted, &builder, MVSL_CMPI_EQ, split->test.entry));
  mlirOperationMoveBefore(loop, builder.before);
  MvslNode *condition = counted->numbering->body->nodes.items[counted->loop->regions[0].end];
  builder = mvsl_before(condition->op);
  int predicate = counted->ascends ? MVSL_CMPI_LT : MVSL_CMPI_GT;
  mvsl_set_operand(split->rewriter, condition, 0,
                   compare_counter(counted, &builder, predicate, split->test.exit));
}

static bool has_calls(const MvslNode *loop) {
  for (int at = loop->position; at < loop->end; at++)
    if (mvsl_has_trait(loop->region->body->nodes.items[at]->kind, MVSL_CALLS))
      return true;
  return false;
}

// Null if nothing stands in the way, and the growth has then been drawn.
static const char *find_obstacle(const Split *split, const MvslCallGraph *graph) {
  const MvslNode *loop = split->counted->loop;
  int tests = split->interior.bounds.count + split->interior.requirements.count;
  if (has_calls(loop))
    return "the loop calls a function";
  if (tests > MOST_TESTS)
    return "its interior has too many bounds";
  if (!mvsl_draw_for_loop(graph, loop, 1) ||
      !mvsl_draw_growth(loop, OPS_AROUND_LOOP + (tests * OPS_PER_TEST)))
    return "the function may grow no more";
  return NULL;
}

static void visit_loop(MvslRewriter *rewriter, const MvslCallGraph *graph,
                       const MvslCounted *counted) {
  if (!counted->is_exact || mvsl_constant_step(counted) != 1 ||
      mvsl_few_iterations(counted, &(int64_t){0}))
    return;
  Split split = {.rewriter = rewriter, .counted = counted};
  split.interior = mvsl_interior(&split.arena, counted);
  const char *obstacle = split.interior.needs_splitting ? find_obstacle(&split, graph) : NULL;
  if (obstacle) {
    mvsl_keep(rewriter, counted->loop, (MvslReason){.text = obstacle});
  } else if (split.interior.needs_splitting) {
    pin_rows(&split);
    split.test = mvsl_build_interior_test(&split.arena, counted, &split.interior);
    nest_in_copy(&split);
    simplify(&split);
    mvsl_count(rewriter, SPLIT);
  }
  mvsl_arena_release(&split.arena);
}

static void run(MvslRewriter *rewriter) { mvsl_each_innermost_loop(rewriter, visit_loop); }

const MvslPass mvsl_split_ranges = {
    .name = "split-ranges",
    .summary = "gives the interior of a loop's range a loop without tests for borders",
    .run = run,
    .statistics = {[SPLIT] = {"split", "loops given one for their interior"},
                   [BRANCHES] = {"branches", "branches that those loops lack"},
                   [CHECKS] = {"checks", "bounds checks that those loops lack"}},
    .timing = MVSL_LATE_FROM_O2,
};
