// In `a = set(a, i, a[0])` the first argument is copied before the last one reads `a`.
//
//   %t = mvsl.copy %a                %x = mvsl.load %a[0]
//   %x = mvsl.load %a[0]        =>   %t = mvsl.copy %a
//   ... use %t                       ... use %t
//
// Legal when nothing writes to the source in between, or tests whether it is unique. The moves that
// only pass the copy on, and the store that starts a variable with it, go along.
#include "passes/rewrites/sinking.h"

enum { MOST_CARRIED = 8, MOST_PASSED = 256 };

typedef struct Chain {
  MvslNode *nodes[MOST_CARRIED];
  int count;
  const MvslNode *use; // the first real one, or the op in the copy's block that holds it
} Chain;

static Chain follow(MvslNode *copy) {
  Chain chain = {.nodes = {copy}, .count = 1};
  const MvslRoot *holder = mvsl_result_root(copy->region->body, copy);
  for (int first = 0; first < holder->accesses.count;) {
    const MvslAccess *access = holder->accesses.items[first];
    MvslNode *node = access->node;
    bool passes_on = access->kind == MVSL_ACCESS_MOVE && access->path == holder->path &&
                     node->region == copy->region && chain.count < MOST_CARRIED &&
                     first == holder->accesses.count - 1;
    const MvslAccess *target = node->kind == MVSL_OP_STORE && passes_on ? &node->accesses[1] : NULL;
    if (passes_on && node->kind == MVSL_OP_MOVE) {
      holder = mvsl_result_root(copy->region->body, node);
      first = 0;
    } else if (target && !target->index && target->path->root->kind == MVSL_ROOT_VAR &&
               target->path->root->region == copy->region) {
      holder = target->path->root;
      first = 1;
    } else {
      for (chain.use = node; chain.use->region != copy->region;)
        chain.use = chain.use->region->owner;
      break;
    }
    chain.nodes[chain.count++] = node;
  }
  return chain;
}

// The op in the copy's block after which the source is not read until `end`. Null if there is no
// such read, or if the source may change.
static const MvslNode *last_reader(const MvslAccess *copy, int end) {
  const MvslAccesses *all = &copy->path->root->accesses;
  const MvslNode *reader = NULL;
  for (int i = copy->index + 1; i < all->count && all->items[i]->node->position < end; i++) {
    const MvslAccess *access = all->items[i];
    bool overlaps = mvsl_may_overlap(access->path, copy->path);
    bool is_barrier = mvsl_is_write(access) || access->kind == MVSL_ACCESS_COPY ||
                      access->node->kind == MVSL_OP_IS_UNIQUE;
    if (i > copy->index + MOST_PASSED || (overlaps && is_barrier))
      return NULL;
    if (overlaps && !access->path->fixed->is_trivial)
      reader = access->node;
  }
  while (reader && reader->region != copy->node->region)
    reader = reader->region->owner;
  return reader;
}

// Positions are those before the sweep. They will do: an anchor only reads, so it never moves, and
// the ops that do move go later but not past a use of what they make.
static void sink(MvslRewriter *rewriter, MvslBody *body, const MvslAccess *copy) {
  Chain chain = follow(copy->node);
  const MvslNode *reader = chain.use ? last_reader(copy, chain.use->position) : NULL;
  if (!reader)
    return;
  for (int i = 0; i < chain.count; i++)
    if (chain.nodes[i]->kind != MVSL_OP_STORE &&
        mvsl_is_projected_by(body, mvsl_result(chain.nodes[i]->op), reader->end))
      return;
  MlirOperation anchor = reader->op;
  for (int i = 0; i < chain.count && chain.nodes[i]->position < reader->position; i++) {
    mlirOperationMoveAfter(chain.nodes[i]->op, anchor);
    anchor = chain.nodes[i]->op;
  }
  mvsl_changed(rewriter, body->function);
}

void mvsl_sink_copies(MvslRewriter *rewriter, bool (*is_candidate)(const MvslAccess *)) {
  MVSL_EACH (function, rewriter->module->functions) {
    if (!function->op.ptr)
      continue;
    MvslBody *body = mvsl_body(function);

    MVSL_EACH (node, body->nodes) {
      if (node->kind == MVSL_OP_COPY && is_candidate(&node->accesses[0]))
        sink(rewriter, body, &node->accesses[0]);
    }
  }
  mvsl_commit(rewriter);
}
