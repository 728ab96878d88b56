#include "dialect/borrows.h"

#include "dialect/arguments.h"
#include "dialect/path.h"

static void check_scope(const char *function, const MvslNode *start, const MvslNode *use) {
  if (use->region->body != start->region->body || use->position < start->position ||
      use->position > start->region->end)
    mvsl_misuse(function, use->op, "the use is not in the scope of `start`");
}

int mvsl_reach(const MvslNode *start, const MvslNode *node) {
  MVSL_CHECK(start, node);
  check_scope(__func__, start, node);
  int reach = node->position;
  for (const MvslNode *loop = node->region->loop; loop && loop->position > start->position;
       loop = loop->region->loop)
    reach = loop->end;
  return reach;
}

static MvslAccess *overlapping_use(const MvslAccess *write, const MvslAccesses *uses, int from,
                                   int to) {
  for (int i = mvsl_first_access_from(uses, from);
       i < uses->count && uses->items[i]->node->position <= to; i++) {
    MvslAccess *use = uses->items[i];
    if (use->kind == MVSL_ACCESS_BORROW && mvsl_is_fixed(use->path))
      continue;
    if (mvsl_may_overlap(write->path, use->path))
      return use;
  }
  return NULL;
}

// Tries all that can run after the write without passing `start` again: the rest of each region
// around it, and the whole of each loop.
static MvslAccess *use_after(const MvslNode *start, const MvslAccess *write,
                             const MvslAccesses *uses) {
  const MvslNode *node = write->node;
  for (int from = node->position;; from = node->end + 1) {
    const MvslRegion *region = node->region;
    bool is_last = region == start->region;
    bool repeats = !is_last && region->owner->kind == MVSL_OP_WHILE;
    MvslAccess *use = overlapping_use(write, uses, repeats ? region->owner->position : from,
                                      repeats ? region->owner->end : region->end);
    if (use || is_last)
      return use;
    node = region->owner;
  }
}

static bool matters(const MvslAccess *write, MvslEndings endings) {
  if (write->node->kind == MVSL_OP_ASSUME_UNIQUE)
    return false;
  // A pass may have made a borrow of what the index lists as a move.
  if (!mvsl_is_write(write) || !mvsl_is_fixed(write->path))
    return mvsl_is_write(write);
  if (write->kind == MVSL_ACCESS_DESTROY)
    return endings == MVSL_HEED_ENDINGS;
  return write->kind != MVSL_ACCESS_MOVE || endings != MVSL_IGNORE_ENDINGS;
}

MvslConflict mvsl_find_conflict(const MvslNode *start, MvslPath *source, const MvslAccesses *uses,
                                MvslEndings endings) {
  MVSL_CHECK(start, source);
  MVSL_CHECK_IN(start, source->root->body);
  MVSL_REQUIRE_OF(start->op, (unsigned)endings <= MVSL_HEED_ENDINGS, "`endings` is out of range");
  mvsl_require_accesses((MvslArgumentName){__func__, "uses"}, uses, source->root);
  if (uses->count) {
    check_scope(__func__, start, uses->items[0]->node);
    check_scope(__func__, start, MVSL_LAST(*uses)->node);
  }
  const MvslAccesses *writes = &source->root->writes;
  int reach = uses->count ? mvsl_reach(start, MVSL_LAST(*uses)->node) : start->position;
  for (int i = mvsl_first_access_from(writes, start->position + 1);
       i < writes->count && writes->items[i]->node->position <= reach; i++) {
    MvslAccess *write = writes->items[i];
    if (!matters(write, endings) || !mvsl_may_overlap(write->path, source))
      continue;
    MvslAccess *use = use_after(start, write, uses);
    if (use)
      return (MvslConflict){write, use};
  }
  return (MvslConflict){NULL, NULL};
}
