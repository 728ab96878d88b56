// Leaves out the filling of an array whose elements are all stored before any is read.
//
//   var a = repeat(0, n) in while i < n { a[i] = f(i); i = i + 1 }   =>   mvsl.repeat {unfilled}
//
// Legal when the elements are trivial, and a loop from 0 by 1 stores all of them before any is
// read.
#include "passes/rewrites/loop_ranges.h"

enum { SKIPPED };

enum { MOST_ACCESSES = 64 };

// The store that gives the array its value before the loop, if it is the last write and nothing
// reads an element from there to the loop's end.
static const MvslNode *unread_since(const MvslCounted *counted, MvslPath *array) {
  const MvslAccesses *all = &array->root->accesses;
  int last = mvsl_first_access_from(all, counted->loop->end) - 1;
  for (int i = last; i >= 0 && i > last - MOST_ACCESSES; i--) {
    const MvslAccess *access = all->items[i];
    bool is_store = access->kind == MVSL_ACCESS_STORE;
    if (is_store && access->path == array)
      return access->node->region == counted->loop->region ? access->node : NULL;
    if (access->kind != MVSL_ACCESS_PEEK && access->kind != MVSL_ACCESS_UNIQUE && !is_store)
      return NULL;
  }
  return NULL;
}

// The mvsl.repeat whose result comes to the store by moves alone, or null.
static MvslNode *repeat_before(const MvslNode *store) {
  const MvslPath *path = store->accesses[0].path;
  for (;;) {
    MvslNode *node = path->root->definition;
    if (!node || path->parent || path->root->accesses.count != 1 || node->region != store->region)
      return NULL;
    if (node->kind != MVSL_OP_MOVE)
      return node->kind == MVSL_OP_REPEAT ? node : NULL;
    path = node->accesses[0].path;
  }
}

static bool ends_with(const MvslCounted *counted, const MvslPath *array, const MvslNode *repeat) {
  const MvslNode *limit = mvsl_node_of(counted->numbering->body, counted->limit);
  if (limit && limit->kind == MVSL_OP_COUNT && limit->accesses[0].path == array)
    return limit->position > counted->loop->position;
  return mvsl_number(counted->numbering, counted->limit) ==
         mvsl_number(counted->numbering, mvsl_operand(repeat->op, 1));
}

static void skip_fill(MvslRewriter *rewriter, const MvslCounted *counted, const MvslPath *element) {
  MvslPath *array = element->parent;
  if (element->step != MVSL_STEP_ELEMENT || array->parent || !element->is_trivial ||
      !mvsl_is_counter(counted, element->index))
    return;
  const MvslNode *store = unread_since(counted, array);
  MvslNode *repeat = store ? repeat_before(store) : NULL;
  if (!repeat || mvsl_has_attribute(repeat->op, "unfilled") || !ends_with(counted, array, repeat))
    return;
  mvsl_remark(rewriter, repeat, "unfilled",
              (MvslReason){"all of {} is stored by the loop", array, counted->loop});
  mvsl_count(rewriter, SKIPPED);
  mvsl_mark(rewriter, repeat, "unfilled");
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MvslNumbering numbering = {.body = body};
  MVSL_EACH (loop, body->nodes) {
    MvslCounted counted;
    int64_t first = 0;
    if (!mvsl_find_counter(&counted, &numbering, loop) || !counted.is_exact || !counted.ascends ||
        counted.is_inclusive || mvsl_constant_step(&counted) != 1 ||
        !mvsl_constant_start(&counted, &first) || first != 0)
      continue;
    for (int at = loop->regions[1].start; at < loop->end; at = body->nodes.items[at]->end + 1) {
      const MvslNode *node = body->nodes.items[at];
      if (node->kind == MVSL_OP_STORE)
        skip_fill(rewriter, &counted, mvsl_access_at(node, 1)->path);
    }
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_skip_fills = {
    .name = "skip-fills",
    .summary = "leaves out the filling of an array that a loop overwrites",
    .run = run,
    .statistics = {[SKIPPED] = {"skipped", "arrays left unfilled"}},
    .timing = MVSL_LATE_FROM_O2,
};
