// Moves fields and elements that are not read again, and ends every value as early as it can.
//
//   %a = mvsl.copy %s.a              %a = mvsl.move %s.a
//   %r = mvsl.copy %m[%i]       =>   %r = mvsl.take %m[%i]
//   ... overwrite %s and %m[%i]
//
// Legal when the part is overwritten, or its owner destroyed, before anything may read it. An
// element is taken rather than moved, since making a shared array unique for it could cost a
// duplicate that the program would not have made.
//
// The payload of an Any is taken too. A swap of `m[i]` and `m[j]` qualifies even if `i` is `j`, and
// so does a loop that shifts or maps elements along a running index, as long as
// passes/analysis/overwrites.h sees that the overwriting index is the same. An element that can be
// borrowed is left. Each destroy goes just after the last use, so that a dead copy keeps no buffer
// shared.
#include "dialect/holders.h"
#include "passes/analysis/wants.h"
#include "passes/rewrites/borrowing.h"
#include "passes/rewrites/lifetimes.h"
#include "passes/rewrites/sinking.h"
#include "passes/rewrites/taking.h"

enum { FIELDS, ELEMENTS, DESTROYS };

enum { MOST_OPS = 256 };

static bool is_part_copy(const MvslAccess *access) {
  return access->kind == MVSL_ACCESS_COPY && access->path->parent;
}

static bool is_field_copy(const MvslAccess *access) {
  return is_part_copy(access) && mvsl_is_fixed(access->path);
}

// A borrow can put off the end of its source, past ops to which that makes no difference.
static bool lasts_until(const MvslAccess *copy, const MvslNode *end) {
  const MvslRoot *root = copy->path->root;
  MvslAccesses writes = mvsl_accesses_between(&root->writes, copy->node->position, end->position);
  bool is_quiet = end->position - copy->node->position <= MOST_OPS;
  for (int at = copy->node->position + 1; is_quiet && at <= end->position; at++)
    is_quiet = !mvsl_is_sensitive(root->body->nodes.items[at]);
  MVSL_EACH (write, writes) {
    bool can_wait = is_quiet && write->kind == MVSL_ACCESS_DESTROY && mvsl_is_fixed(write->path);
    if (write_at == MOST_OPS || (!can_wait && mvsl_may_overlap(write->path, copy->path)))
      return false;
  }
  return true;
}

// A take is a write, which would keep the element, or the copy that it is in, from being borrowed.
static bool is_better_borrowed(const MvslAccess *copy) {
  const MvslRoot *root = copy->path->root;
  const MvslNode *end = mvsl_end_of_reading(mvsl_result_root(root->body, copy->node));
  if (end && lasts_until(copy, end))
    return true;
  while (root->kind == MVSL_ROOT_OWNED && root->definition &&
         root->definition->kind == MVSL_OP_MOVE)
    root = root->definition->accesses[0].path->root;
  return root->definition && root->definition->kind == MVSL_OP_COPY;
}

static bool is_dead(MvslRewriter *rewriter, MvslLastUses *uses, const MvslAccess *copy) {
  MvslReason reason = {"{} is part of a constant", copy->path, NULL};
  if (copy->path->root->kind != MVSL_ROOT_BORROWED && mvsl_can_take(copy->path)) {
    const MvslAccess *reader = mvsl_use_after(uses, copy);
    if (!reader)
      return !is_better_borrowed(copy);
    reason = reader == copy ? (MvslReason){"{} stays where it is", copy->path, NULL}
                            : (MvslReason){"{} may be read again", copy->path, reader->node};
  }
  mvsl_keep(rewriter, copy->node, reason);
  return false;
}

// An element is followed into callees, so all are judged before the first is taken.
static void take_elements(MvslRewriter *rewriter) {
  MVSL_VECTOR(MvslAccesses) by_root = {0};
  MVSL_EACH (function, rewriter->module->functions) {
    MvslArena arena = {0};
    MvslLastUses uses = {.arena = &arena};
    for (int i = 0; function->op.ptr && i < mvsl_body(function)->roots.count; i++) {
      MvslAccesses dead = {0};
      MVSL_EACH (access, mvsl_body(function)->roots.items[i]->accesses) {
        if (is_part_copy(access) && !is_field_copy(access) && is_dead(rewriter, &uses, access))
          MVSL_PUSH(&rewriter->arena, dead, access);
      }
      if (dead.count)
        MVSL_PUSH(&rewriter->arena, by_root, dead);
    }
    mvsl_arena_release(&arena);
  }
  MVSL_EACH (dead, by_root) {
    MVSL_EACH (copy, dead) {
      mvsl_remark(rewriter, copy->node, "moved",
                  (MvslReason){"{} is not read again", copy->path, NULL});
      mvsl_count(rewriter, ELEMENTS);
    }
    mvsl_take_copies(rewriter, &dead);
  }
  mvsl_commit(rewriter);
}

static void end_early(MvslRewriter *rewriter, MvslRoot *root) {
  // A value that goes straight to one consumer has no destroy to move.
  bool is_handed_on =
      root->accesses.count == 1 && root->accesses.items[0]->kind == MVSL_ACCESS_MOVE;
  if (root->kind == MVSL_ROOT_BORROWED || is_handed_on)
    return;
  MvslArena arena = {0};
  MvslLiveness liveness = mvsl_liveness(&arena, root);
  rewriter->statistics[DESTROYS] += (uint64_t)mvsl_end_lifetimes(rewriter, &liveness);
  mvsl_arena_release(&arena);
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (root, body->roots) {
    if (root->path->is_trivial)
      continue;
    if (!mvsl_move_last_uses(rewriter, root, is_field_copy, FIELDS))
      end_early(rewriter, root);
  }
}

static void run(MvslRewriter *rewriter) {
  // A move of a value that is then only destroyed would count as a use.
  mvsl_borrow_copies(rewriter, MVSL_BORROW_IDLE_MOVES, DESTROYS);
  mvsl_sink_copies(rewriter, is_part_copy);
  mvsl_each_body(rewriter, visit);
  mvsl_commit(rewriter);
  take_elements(rewriter);
}

const MvslPass mvsl_move_parts = {
    .name = "move-parts",
    .summary = "moves fields and elements that are not read again, and ends values early",
    .run = run,
    .statistics = {[FIELDS] = {"fields", "copies of fields turned into moves"},
                   [ELEMENTS] = {"elements", "copies of elements turned into takes"},
                   [DESTROYS] = {"destroys", "destroys placed earlier"}},
};
