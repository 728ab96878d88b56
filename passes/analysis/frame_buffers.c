#include "passes/analysis/frame_buffers.h"

#include "dialect/sizes.h"
#include "passes/analysis/escape.h"

// In words. The total of a function that may recurse includes its other buffers on the stack.
enum { ROOM = 64, ROOM_IN_RECURSION = 16, MOST_IN_RECURSIVE_FRAME = 40 };

enum { FEWEST_ELEMENTS = 4 };

static int64_t words_on_stack(const MvslBody *body) {
  int64_t words = 0;
  MVSL_EACH (node, body->nodes) {
    bool makes_buffer = mvsl_makes_array(node->kind) || node->kind == MVSL_OP_CLOSURE;
    if (makes_buffer && mvsl_has_attribute(node->op, "stack"))
      words += mvsl_buffer_words(node->op);
  }
  return words;
}

static void find_in(MvslArena *arena, MvslMap *found, const MvslBody *body, bool may_recurse) {
  int64_t left = may_recurse ? MOST_IN_RECURSIVE_FRAME - words_on_stack(body) : INT64_MAX;
  int64_t words = may_recurse ? ROOM_IN_RECURSION : ROOM;
  MVSL_EACH (root, body->roots) {
    const MvslNode *node = root->definition;
    if (!node || node->kind != MVSL_OP_ARRAY || mvsl_operand_count(node->op))
      continue;
    bool grows = false;
    const MvslNode *exit = mvsl_find_second_holder(root, &grows);
    if (!grows)
      continue;
    MvslFrameBuffer *buffer = MVSL_MAP_ENSURE(arena, found, MvslFrameBuffer, node->op.ptr, 0);
    int64_t each = mvsl_words_of(mvsl_inner_type(root->path->type));
    buffer->exit = exit;
    if (!exit && each && words / each >= FEWEST_ELEMENTS && MVSL_HEADER_WORDS + words <= left) {
      buffer->room = words / each;
      left -= MVSL_HEADER_WORDS + words;
    }
  }
}

MvslMap mvsl_find_frame_buffers(MvslArena *arena, const MvslCallGraph *graph) {
  MvslMap found = {0};
  MVSL_EACH (function, graph->bottom_up)
    find_in(arena, &found, mvsl_body(function), mvsl_may_recurse(graph, function));
  return found;
}
