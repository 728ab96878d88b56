// Starts an array that grows from `[]` in its function's frame. It moves to the heap only if it
// outgrows that room.
//
//   %a = mvsl.array []                 the same ops, but the first 64 words of elements
//   while ... { append(&a, x) }   =>   need no allocation
//   mvsl.destroy %a
//
// Legal when the array is never copied, and whatever holds it ends before the op's block does. The
// other passes take `[]` to have no buffer, so this is a mark on the module: the lowering finds the
// arrays in the IR as it is by then.
//
// A function that may recurse gets 16 words for an array, which count towards the 40 of
// `stack-arrays`.
#include "passes/analysis/frame_buffers.h"
#include "passes/framework/rewriter.h"

enum { ARRAYS };

static void report(MvslRewriter *rewriter, const MvslNode *node, const MvslFrameBuffer *buffer) {
  if (buffer->room) {
    mvsl_remark(rewriter, node, "in the frame", (MvslReason){.text = "it ends in its block"});
    mvsl_count(rewriter, ARRAYS);
    mvsl_mark_module(rewriter, MVSL_FRAME_BUFFERS);
  } else {
    const char *why = buffer->exit ? "it may escape or be shared" : "the frame has no room for it";
    mvsl_remark(rewriter, node, "on the heap", (MvslReason){why, NULL, buffer->exit});
  }
}

static void run(MvslRewriter *rewriter) {
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  MvslMap found = mvsl_find_frame_buffers(&rewriter->arena, &graph);
  MVSL_EACH (function, graph.bottom_up) {
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      const MvslFrameBuffer *buffer = mvsl_map_get(&found, node->op.ptr);
      if (buffer)
        report(rewriter, node, buffer);
    }
  }
}

const MvslPass mvsl_frame_buffers = {
    .name = "frame-buffers",
    .summary = "starts an array that grows from [] in the frame, if it ends there",
    .run = run,
    .statistics = {[ARRAYS] = {"arrays", "arrays that start in the frame"}},
};
