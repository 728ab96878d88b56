// Moves fields and elements that are not read again, and ends every value as early as it can.
//
//   %a = mvsl.copy %s.a              %a = mvsl.move %s.a
//   %r = mvsl.copy %m[%i]       =>   %r = mvsl.take %m[%i]
//   ... overwrite %s and %m[%i]
//
// Legal when the part is overwritten, or its owner destroyed, before anything may read it. An
// element is taken rather than moved, since making a shared array unique for it could cost a
// duplicate that the program would not have made.
#include "passes/analysis/overwrites.h"
#include "passes/rewrites/lifetimes.h"
#include "passes/rewrites/sinking.h"

enum { FIELDS, ELEMENTS, DESTROYS };

static bool is_part_copy(const MvslAccess *access) {
  return access->kind == MVSL_ACCESS_COPY && access->path->parent;
}

static bool is_field_copy(const MvslAccess *access) {
  return is_part_copy(access) && mvsl_is_fixed(access->path);
}

static void take_if_dead(MvslRewriter *rewriter, const MvslOverwrites *overwrites,
                         MvslAccess *copy) {
  const MvslAccess *reader = NULL;
  if (!mvsl_is_overwritten(overwrites, copy, &reader)) {
    mvsl_keep(rewriter, copy->node,
              reader ? (MvslReason){"{} may be read again", copy->path, reader->node}
                     : (MvslReason){"{} stays in its array", copy->path, NULL});
    return;
  }
  mvsl_remark(rewriter, copy->node, "moved",
              (MvslReason){"{} is not read again", copy->path, NULL});
  mvsl_count(rewriter, ELEMENTS);
  MvslBuilder builder = mvsl_before(copy->node->op);
  mvsl_become(rewriter, copy->node, MVSL_OP_TAKE,
              copy->borrow ? mvsl_build_path(&builder, copy->path)
                           : mvsl_operand(copy->node->op, 0));
}

static void take_elements(MvslRewriter *rewriter, MvslNumbering *numbering, MvslRoot *root) {
  MvslArena arena = {0};
  MvslOverwrites overwrites = {0};
  MVSL_EACH (access, root->accesses) {
    if (access->kind != MVSL_ACCESS_COPY || mvsl_is_fixed(access->path))
      continue;
    if (access->path->is_read_only ||
        (root->kind != MVSL_ROOT_VAR && root->kind != MVSL_ROOT_INOUT)) {
      mvsl_keep(rewriter, access->node,
                (MvslReason){"{} is part of a constant", access->path, NULL});
      continue;
    }
    if (!overwrites.root)
      overwrites = mvsl_overwrites(&arena, numbering, root);
    take_if_dead(rewriter, &overwrites, access);
  }
  mvsl_arena_release(&arena);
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
  MvslNumbering numbering = {.body = body};
  MVSL_EACH (root, body->roots) {
    if (root->path->is_trivial)
      continue;
    take_elements(rewriter, &numbering, root);
    if (!mvsl_move_last_uses(rewriter, root, is_field_copy, FIELDS))
      end_early(rewriter, root);
  }
}

static void run(MvslRewriter *rewriter) {
  mvsl_sink_copies(rewriter, is_part_copy);
  mvsl_each_body(rewriter, visit);
}

const MvslPass mvsl_move_parts = {
    .name = "move-parts",
    .summary = "moves fields and elements that are not read again, and ends values early",
    .run = run,
    .statistics = {[FIELDS] = {"fields", "copies of fields turned into moves"},
                   [ELEMENTS] = {"elements", "copies of elements turned into takes"},
                   [DESTROYS] = {"destroys", "destroys placed earlier"}},
};
