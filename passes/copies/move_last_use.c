// Turns the last use of a whole variable into a move.
//
//   scf.if %c {                      scf.if %c {
//     %b = mvsl.copy %a                %b = mvsl.move %a
//   }                           =>   } else {
//   mvsl.destroy %a                    mvsl.destroy %a
//                                    }
//
// Legal when the function owns the variable, and on every path from the copy, round loops too, it
// is overwritten or destroyed before any use. Its destroys then go to wherever it dies.
//
// The source may also be a named constant, an owned parameter or an inout, which is used when the
// function returns. A use of a borrow is a use of its source. A copy is first put off past reads of
// its source, so that in `a = set(a, i, a[0])` it is the last use. A copy in an arm that is sure to
// leave its loop, as where a self tail call returns, need not be kept for the next iteration.
//
// In `a = f(a)` the argument moves, but `f` only borrows it, and copies it in order to write, until
// `conventions` has run.
#include "passes/rewrites/exits.h"
#include "passes/rewrites/lifetimes.h"
#include "passes/rewrites/sinking.h"

enum { MOVED };

static bool is_whole_copy(const MvslAccess *access) {
  return access->kind == MVSL_ACCESS_COPY && !access->path->parent;
}

// An argument that was inlined has no name, but is used like a variable.
static bool is_temporary(const MvslRoot *root) {
  return root->kind == MVSL_ROOT_OWNED && root->definition && root->accesses.count == 2 &&
         root->accesses.items[0]->node->region == root->region && !mvsl_root_name(root).ptr;
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (root, body->roots) {
    if (!is_temporary(root))
      mvsl_move_last_uses(rewriter, root, is_whole_copy, MOVED);
  }
}

static void run(MvslRewriter *rewriter) {
  mvsl_each_body(rewriter, mvsl_end_at_exits);
  mvsl_commit(rewriter);
  mvsl_sink_copies(rewriter, is_whole_copy);
  mvsl_each_body(rewriter, visit);
}

const MvslPass mvsl_move_last_use = {
    .name = "move-last-use",
    .summary = "moves a whole variable at its last use, through branches and loops",
    .run = run,
    .statistics = {[MOVED] = {"moved", "copies turned into moves"}},
};
