// Makes a closure whose captures are constants once, in constant memory, however often a loop or a
// recursion comes by.
//
//   %e = mvsl.struct(%c48, %c57)         the same ops, but the environment is immortal:
//   %f = mvsl.closure @between(%e)  =>   it is not allocated, retained or freed
//
// Legal when each capture is a constant number, a static array, or a struct or a closure of those.
// Closures are compared by identity and captures, which stay as they are. An environment is never
// written, so this is a mark on the module: the lowering finds the closures in the IR as it is by
// then.
#include "passes/analysis/spellings.h"
#include "passes/framework/rewriter.h"

enum { CLOSURES };

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MvslArena arena = {0};
  const MvslNode **constants = NULL;
  MVSL_EACH (node, body->calls) {
    if (node->kind != MVSL_OP_CLOSURE || !mvsl_operand_count(node->op))
      continue;
    constants = constants ? constants : mvsl_find_spellings(&arena, body);
    if (!constants[node->position]) {
      mvsl_remark(rewriter, node, "made each time",
                  (MvslReason){.text = "a capture is no constant"});
      continue;
    }
    mvsl_remark(rewriter, node, "static", (MvslReason){.text = "its captures are constants"});
    mvsl_count(rewriter, CLOSURES);
    mvsl_mark_module(rewriter, MVSL_STATIC_CLOSURES);
  }
  mvsl_arena_release(&arena);
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_static_closures = {
    .name = "static-closures",
    .summary = "makes a closure whose captures are constants once, in constant memory",
    .run = run,
    .statistics = {[CLOSURES] = {"closures", "closures with an immortal environment"}},
};
