// Has the runtime keep dead buffers for new ones of a fitting size, whatever their type and
// wherever they die. It serves what `recycle` cannot see, such as rows and the results of calls.
//
//   module { ... }   =>   module attributes {mvsl.pooled} { ... }
//
// Always legal. Code that runs once has little to gain, so the module must have a loop or a call.
//
// No large buffer is kept across a large request that none serves, so arrays of very different
// sizes that are never alive together are each allocated.
#include "passes/framework/rewriter.h"

enum { POOLED };

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if ((node->kind == MVSL_OP_WHILE || mvsl_names_function(node->kind)) &&
        mvsl_mark_module(rewriter, MVSL_POOLED))
      mvsl_count(rewriter, POOLED);
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_pool = {
    .name = "pool",
    .summary = "has the runtime keep dead buffers for new ones of a fitting size",
    .run = run,
    .statistics = {[POOLED] = {"pooled", "modules that use the pool"}},
};
