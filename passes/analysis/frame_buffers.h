// Which arrays that grow from `[]` can start in a buffer in their function's frame.
#ifndef MVSL_PASSES_ANALYSIS_FRAME_BUFFERS_H
#define MVSL_PASSES_ANALYSIS_FRAME_BUFFERS_H

#include "passes/analysis/call_graph.h"

// What is found of one `[]` that grows.
typedef struct MvslFrameBuffer {
  int64_t room;         // in elements; 0 if it starts as the empty array
  const MvslNode *exit; // the op by which it may leave its block or be shared, if any
} MvslFrameBuffer;

// Maps those ops to an MvslFrameBuffer.
MvslMap mvsl_find_frame_buffers(MvslArena *arena, const MvslCallGraph *graph);

#endif
