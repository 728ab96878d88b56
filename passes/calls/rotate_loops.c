// Gives the loop of a self tail call the form of a `while`, so that other passes can count it.
//
//   while { if i == n { finish; false }           while i != n { step }
//           else { step; true } } do {}     =>    finish
//
// Legal when the loop's test is one branch, of which one arm always goes on and the other never,
// and what comes before the branch only reads or fails. Both arms compute that again.
#include "passes/analysis/counted_loops.h"
#include "passes/rewrites/cloning.h"

enum { ROTATED };

enum { LARGEST_TEST = 40 };

static bool only_reads(const MvslNode *node) {
  bool only_fails = mvsl_has_trait(node->kind, MVSL_MAY_FAIL) &&
                    mvsl_operand_role(node->kind) != MVSL_ROLE_CONSUMES;
  return only_fails || (mvsl_is_removable(node->op) && node->kind != MVSL_OP_VAR);
}

// Whether all that follows the branch in the test makes its result the loop's condition.
static bool decides(const MvslNode *branch) {
  MvslBody *body = branch->region->body;
  MlirValue flag = mvsl_result(branch->op), place = MVSL_NO_VALUE;
  for (int at = branch->end + 1; at < branch->region->end; at++) {
    const MvslNode *node = body->nodes.items[at];
    int64_t right = 1;
    bool takes_flag = mvsl_operand_count(node->op) && mvsl_operand(node->op, 0).ptr == flag.ptr;
    bool is_test = mvsl_is_arithmetic(node, MVSL_CMPI) &&
                   mvsl_int_attribute(node->op, "predicate") == MVSL_CMPI_NE &&
                   mvsl_is_constant(mvsl_operand(node->op, 1), &right) && !right;
    if (node->kind == MVSL_OP_STORE && takes_flag &&
        node->accesses[0].path->root->region == branch->region)
      place = mvsl_operand(node->op, 1);
    else if ((node->kind == MVSL_OP_LOAD && mvsl_operand(node->op, 0).ptr == place.ptr) ||
             (takes_flag && (is_test || mvsl_is_arithmetic(node, MVSL_EXTUI))))
      flag = mvsl_result(node->op);
    else if (node->kind != MVSL_OP_CONSTANT && node->kind != MVSL_OP_VAR)
      return false;
  }
  return mvsl_operand(body->nodes.items[branch->region->end]->op, 0).ptr == flag.ptr;
}

// The arm that goes on, or -1.
static int repeating_arm(const MvslNode *branch) {
  int64_t flags[2];
  for (int arm = 0; arm < 2; arm++)
    if (!mvsl_is_constant(mvsl_operand(mlirBlockGetTerminator(branch->regions[arm].block), 0),
                          &flags[arm]))
      return -1;
  return !flags[0] == !flags[1] ? -1 : !flags[0];
}

static MvslNode *find_branch(const MvslNode *loop) {
  if (loop->kind != MVSL_OP_WHILE || mvsl_operand_count(loop->op) ||
      mlirOperationGetNumResults(loop->op) || loop->regions[1].start != loop->regions[1].end)
    return NULL;
  MvslNode *const *node = &loop->region->body->nodes.items[loop->position + 1];
  while (only_reads(*node) && (*node)->position - loop->position < LARGEST_TEST)
    node++;
  bool is_rotatable = (*node)->kind == MVSL_OP_IF && mlirOperationGetNumResults((*node)->op) == 1 &&
                      decides(*node) && repeating_arm(*node) >= 0;
  return is_rotatable ? *node : NULL;
}

// Moves an arm to the builder, behind a copy of what it needs of the test.
static void move_arm(MvslRewriter *rewriter, const MvslNode *branch, int arm, MvslBuilder builder) {
  MvslFunction *function = branch->region->body->function;
  MvslMap copies = {0};
  for (int at = branch->region->start; at < branch->position; at++) {
    MlirOperation op = branch->region->body->nodes.items[at]->op;
    if (mlirOperationGetNumResults(op))
      mvsl_copy_op(&rewriter->arena, &builder, op, &copies);
  }
  MlirBlock block = branch->regions[arm].block;
  for (MlirOperation op; op = mlirBlockGetFirstOperation(block), mvsl_kind(op) != MVSL_OP_YIELD;) {
    mlirOperationMoveBefore(op, builder.before);
    mvsl_substitute(op, &copies);
  }
  for (int at = branch->region->start; at < branch->position; at++) {
    MlirOperation op = branch->region->body->nodes.items[at]->op;
    if (mlirOperationGetNumResults(op))
      mvsl_erase_if_unused(rewriter, function, mvsl_substitute_for(&copies, mvsl_result(op)));
  }
  mvsl_erase_op(rewriter, function, mlirBlockGetTerminator(block));
}

static MlirValue build_negation(MvslBuilder *builder, MlirValue condition) {
  static const int opposites[] = {MVSL_CMPI_NE, MVSL_CMPI_EQ, MVSL_CMPI_GE,
                                  MVSL_CMPI_GT, MVSL_CMPI_LE, MVSL_CMPI_LT};
  MlirOperation test = mvsl_definition(condition);
  if (mvsl_kind(test) != MVSL_OP_ARITHMETIC || mvsl_arithmetic(test) != MVSL_CMPI ||
      mvsl_int_attribute(test, "predicate") > MVSL_CMPI_GE)
    return mvsl_build_compare(builder, MVSL_CMPI_EQ, condition, mvsl_build_bit(builder, false));
  return mvsl_build_compare(builder, opposites[mvsl_int_attribute(test, "predicate")],
                            mvsl_operand(test, 0), mvsl_operand(test, 1));
}

static void rotate(MvslRewriter *rewriter, MvslNode *loop, MvslNode *branch) {
  MvslBody *body = loop->region->body;
  int repeating = repeating_arm(branch);
  mvsl_remark(rewriter, loop, "rotated", (MvslReason){"it ends on the branch", NULL, branch});
  mvsl_count(rewriter, ROTATED);
  move_arm(rewriter, branch, repeating, mvsl_inside(loop->op, 1));
  move_arm(rewriter, branch, !repeating, mvsl_after(loop->op));
  MvslBuilder builder = mvsl_before(branch->op);
  MlirValue condition = mvsl_operand(branch->op, 0);
  mvsl_set_operand(rewriter, body->nodes.items[branch->region->end], 0,
                   repeating ? build_negation(&builder, condition) : condition);
  for (int at = branch->end + 1; at < branch->region->end; at++)
    if (body->nodes.items[at]->kind == MVSL_OP_STORE)
      mvsl_erase(rewriter, body->nodes.items[at]);
  mvsl_erase(rewriter, branch);
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH_REVERSED (loop, body->nodes) {
    MvslNode *branch = find_branch(loop);
    if (branch)
      rotate(rewriter, loop, branch);
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_rotate_loops = {
    .name = "rotate-loops",
    .summary = "turns the loop of a self tail call into one that tests first",
    .run = run,
    .statistics = {[ROTATED] = {"rotated", "loops that now test first"}},
};
