// Turns the copy of a temporary into a move.
//
//   %b = mvsl.copy %a          %b = mvsl.move %a
//   mvsl.destroy %a       =>
//
// Legal when %a is owned and nothing but its destroy uses it after the copy.
//
// The copy and the destroy must be in the block that defines %a. A part of a temporary, as in
// `f().items`, is not moved. Named constants are left to `move-last-use`, so that each idea can be
// measured alone.
#include "passes/framework/rewriter.h"

enum { MOVED };

static bool is_whole(const MvslAccess *access, MvslAccessKind kind) {
  const MvslRoot *root = access->path->root;
  return access->kind == kind && access->path == root->path && access->node->region == root->region;
}

static void move_if_temporary(MvslRewriter *rewriter, const MvslRoot *root) {
  if (root->kind != MVSL_ROOT_OWNED || !root->definition || root->accesses.count < 2)
    return;

  MvslAccess *copy = root->accesses.items[root->accesses.count - 2];
  MvslAccess *destroy = root->accesses.items[root->accesses.count - 1];
  if (!is_whole(copy, MVSL_ACCESS_COPY) || !is_whole(destroy, MVSL_ACCESS_DESTROY) ||
      mvsl_root_name(root).ptr)
    return;

  mvsl_remark(rewriter, copy->node, "moved", (MvslReason){.text = "the source is a temporary"});
  mvsl_count(rewriter, MOVED);
  mvsl_become(rewriter, copy->node, MVSL_OP_MOVE, root->value);
  mvsl_erase(rewriter, destroy->node);
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (root, body->roots) {
    move_if_temporary(rewriter, root);
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_move_temporaries = {
    .name = "move-temporaries",
    .summary = "moves a temporary that is copied and then destroyed",
    .run = run,
    .statistics = {[MOVED] = {"moved", "copies turned into moves"}},
};
