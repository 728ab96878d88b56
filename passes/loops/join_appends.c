// Makes one append of two that end the arms of a branch, as in a merge.
//
//   if c ? (append(&r, x); i = i + 1) ! (append(&r, y); j = j + 1)
//     =>  if c ? (t = x; i = i + 1) ! (t = y; j = j + 1); append(&r, t)
//
// With no buffer to grow in either arm, LLVM can select and need not branch.
//
// Legal when both arms append a number to one variable or field, and nothing after that in either
// arm can fail or touch an array.
#include "passes/framework/rewriter.h"

enum { JOINED };

// Whether the op neither fails nor touches an array.
static bool is_plain(const MvslNode *node) {
  if (node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_STORE)
    return node->access_count == 1 && node->accesses[0].path->is_trivial &&
           mvsl_is_fixed(node->accesses[0].path);
  return node->kind == MVSL_OP_ARITHMETIC || node->kind == MVSL_OP_CONSTANT ||
         node->kind == MVSL_OP_FIELD;
}

// The append of a number that only plain ops follow in the arm, or null.
static MvslNode *last_append(const MvslRegion *arm) {
  for (int at = arm->end - 1; arm->block.ptr && at >= arm->start; at--) {
    MvslNode *node = arm->body->nodes.items[at];
    if (node->region != arm)
      break;
    if (is_plain(node))
      continue;
    bool can_move = node->kind == MVSL_OP_APPEND && mvsl_is_unused(mvsl_result(node->op)) &&
                    mvsl_is_number_type(mlirValueGetType(mvsl_operand(node->op, 0)));
    return can_move ? node : NULL;
  }
  return NULL;
}

static void join(MvslRewriter *rewriter, const MvslNode *branch) {
  MvslNode *appends[] = {last_append(&branch->regions[0]), last_append(&branch->regions[1])};
  if (!appends[0] || !appends[1])
    return;
  // Both arms see the root, so it is defined before them.
  MvslPath *array = mvsl_access_at(appends[0], 1)->path;
  if (array != mvsl_access_at(appends[1], 1)->path || !mvsl_is_fixed(array))
    return;
  mvsl_remark(rewriter, branch, "joined", (MvslReason){"both arms append to {}", array, NULL});
  mvsl_count(rewriter, JOINED);
  MvslBuilder builder = mvsl_before(branch->op);
  MlirValue chosen =
      mvsl_build_var(&builder, mlirValueGetType(mvsl_operand(appends[0]->op, 0)), MVSL_NO_NAME);
  for (int arm = 0; arm < 2; arm++) {
    builder = mvsl_before(appends[arm]->op);
    MVSL_BUILD(&builder, MVSL_OP_STORE, mvsl_operand(appends[arm]->op, 0), chosen);
    mvsl_erase(rewriter, appends[arm]);
  }
  builder = mvsl_after(branch->op);
  MlirValue element = mvsl_build_transfer(&builder, MVSL_OP_LOAD, chosen, MVSL_NO_NAME);
  MlirValue place = mvsl_build_path(&builder, array);
  MVSL_BUILD_VALUE(&builder, MVSL_OP_APPEND, mvsl_int_type(builder.context), element, place);
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->kind == MVSL_OP_IF)
      join(rewriter, node);
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_join_appends = {
    .name = "join-appends",
    .summary = "makes one append of two in a branch",
    .run = run,
    .statistics = {[JOINED] = {"joined", "pairs of appends made one"}},
    .timing = MVSL_LATE_FROM_O2,
};
