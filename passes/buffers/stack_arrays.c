// Puts small arrays and closure environments that do not escape in the function's frame. LLVM then
// keeps many of them in registers.
//
//   %v = mvsl.array [%x, %y]    =>   %v = mvsl.array stack [%x, %y]
//
// Legal when every value that can come to hold the buffer ends before the op's block does. The
// buffer keeps its count of references, so it may still be copied, shared and written.
//
// It goes for literals, `repeat` with a constant count, and environments, which may be passed to
// direct calls but never grown. It cannot place a buffer that is returned, boxed, stored in an
// inout, passed to a function value or kept for a loop's next iteration. A function that may
// recurse, through function values too, gets MOST_IN_RECURSIVE_FRAME words in all, headers
// included.
#include "dialect/sizes.h"
#include "passes/analysis/escape.h"
#include "passes/framework/rewriter.h"

enum { ARRAYS, ENVIRONMENTS };

// In words. A function that may recurse has a total too, so that it still goes a million deep.
enum { LARGEST_BUFFER = 64, MOST_IN_RECURSIVE_FRAME = 40 };

// The size of the buffer that the op makes. Zero unless that is known and small.
static int64_t small_size(const MvslNode *node) {
  int64_t count = mvsl_operand_count(node->op);
  if (node->kind == MVSL_OP_REPEAT &&
      (count > 2 || !mvsl_is_constant(mvsl_operand(node->op, 1), &count)))
    return 0;
  int64_t words = mvsl_buffer_words(node->op);
  return count <= LARGEST_BUFFER && words <= MVSL_HEADER_WORDS + LARGEST_BUFFER ? words : 0;
}

static void visit(MvslRewriter *rewriter, MvslBody *body, bool may_recurse) {
  int64_t room = may_recurse ? MOST_IN_RECURSIVE_FRAME : INT64_MAX;
  MVSL_EACH (root, body->roots) {
    const MvslNode *node = root->definition;
    if (!node || (node->kind != MVSL_OP_ARRAY && node->kind != MVSL_OP_REPEAT &&
                  node->kind != MVSL_OP_CLOSURE))
      continue;
    int64_t size = small_size(node);
    if (mvsl_has_attribute(node->op, "stack")) {
      room -= size;
      continue;
    }
    if (!size || size > room)
      continue;
    const MvslNode *escape = mvsl_find_escape(root);
    if (escape) {
      mvsl_remark(rewriter, node, "on the heap",
                  (MvslReason){"it may escape or grow", NULL, escape});
      continue;
    }
    room -= size;
    mvsl_remark(rewriter, node, "on the stack", (MvslReason){.text = "it does not escape"});
    mvsl_count(rewriter, node->kind == MVSL_OP_CLOSURE ? ENVIRONMENTS : ARRAYS);
    mvsl_mark(rewriter, node, "stack");
  }
}

static void run(MvslRewriter *rewriter) {
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  MVSL_EACH (function, graph.bottom_up)
    visit(rewriter, mvsl_body(function), mvsl_may_recurse(&graph, function));
}

const MvslPass mvsl_stack_arrays = {
    .name = "stack-arrays",
    .summary = "puts small arrays and closure environments that do not escape on the stack",
    .run = run,
    .statistics = {[ARRAYS] = {"arrays", "arrays put on the stack"},
                   [ENVIRONMENTS] = {"environments", "closure environments put on the stack"}},
};
