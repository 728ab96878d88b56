// HotSpot must assume that a call changes the fields of any Buffer, and so loads an array's count
// and storage again after each. Where we know better, they are read once, before the loop.
//
//   while (…) { check(i, a.count); a.longs[i] = f(a); }
//     =>   int n = a.count; long[] s = a.longs; while (…) { check(i, n); s[i] = f(a); }
#include "dialect/path.h"
#include "lowering/to_java/lowering.h"

// More would only be spilled.
enum { MOST_HEADERS = 6, MOST_WRITES = 256 };

static bool is_invariant(MvslJavaFrame *frame, MvslPath *array, const MvslNode *loop) {
  if (!mvsl_is_fixed(array) || !mvsl_begins_before(array->root, loop))
    return false;
  MvslAccesses writes = mvsl_writes_in(array->root, loop);
  if (writes.count > MOST_WRITES)
    return false;
  MVSL_EACH (write, writes)
    if (mvsl_may_contain(write->path, array) && mvsl_java_may_replace(frame->target, write, array))
      return false;
  return true;
}

static MvslJavaPlace place_at(MvslJavaFrame *frame, const MvslPath *path) {
  return path->parent ? mvsl_java_field(place_at(frame, path->parent), (int)path->number)
                      : mvsl_java_place_of(frame, path->root->value);
}

static const MvslJavaHeader *find(const MvslJavaFrame *frame, const MvslPath *array) {
  for (int i = 0; i < frame->headers.count; i++)
    if (frame->headers.items[i].array == array)
      return &frame->headers.items[i];
  return NULL;
}

static void read_header(MvslJavaFrame *frame, const MvslPath *array) {
  MvslJavaPlace place = place_at(frame, array);
  const char *buffer = mvsl_java_buffer(frame, place);
  MvslJavaHeader header = {array,
                           mvsl_java_define(&frame->method, MVSL_JAVA_INT, "%s.count", buffer),
                           mvsl_java_element(frame, buffer, place.layout->element, NULL)};
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++) {
    const char **storage = &header.first.of[kind].storage;
    if (*storage)
      *storage =
          mvsl_java_define(&frame->method, mvsl_java_storage_type(frame, kind), "%s", *storage);
  }
  MVSL_PUSH(&frame->arena, frame->headers, header);
}

// The ops of inner loops are left to those.
static int next_in_loop(const MvslNode *node) {
  return (node->kind == MVSL_OP_WHILE ? node->end : node->position) + 1;
}

void mvsl_java_read_headers(MvslJavaFrame *frame, const MvslNode *loop) {
  MvslNode *const *nodes = loop->region->body->nodes.items;
  bool has_call = false;
  for (int at = loop->position + 1; at <= loop->end; at = next_in_loop(nodes[at]))
    has_call |= mvsl_has_trait(nodes[at]->kind, MVSL_CALLS);
  int most = has_call ? frame->headers.count + MOST_HEADERS : 0;
  for (int at = loop->position + 1; at <= loop->end && frame->headers.count < most;
       at = next_in_loop(nodes[at])) {
    MvslPath *array = nodes[at]->kind == MVSL_OP_CHECK_INDEX ? nodes[at]->accesses[0].path : NULL;
    if (array && !find(frame, array) && is_invariant(frame, array, loop))
      read_header(frame, array);
  }
}

const MvslJavaHeader *mvsl_java_header(const MvslJavaFrame *frame, MlirValue array) {
  return frame->headers.count ? find(frame, mvsl_path_of(frame->numbering.body, array)) : NULL;
}

const char *mvsl_java_count(MvslJavaFrame *frame) {
  const MvslJavaHeader *header = mvsl_java_header(frame, mvsl_operand(frame->op, 0));
  return header ? header->count : MVSL_JAVA_TEXT(frame, "%s.count", mvsl_java_scalar(frame, 0));
}
