// Moves the last few reads of a value above the copy that they keep from being a move.
//
//   %b = mvsl.copy %a                %n = mvsl.count %a
//   ... write %b                     %x = %i < %n ? mvsl.load %a[%i] : 0
//   mvsl.check_index %a[%i]     =>   %b = mvsl.copy %a
//   %x = mvsl.load %a[%i]            ... write %b
//                                    mvsl.check_range %i, %n
//
// The same goes for the reads of the copy, where it is the source that is written, and for reads
// after a call that would rather own its argument. Legal when what is read does not change in
// between, and its indices can be computed early. An early read cannot fail: the check stays where
// it was, against the early count.
#include "dialect/holders.h"
#include "dialect/sizes.h"
#include "passes/analysis/assumptions.h"
#include "passes/analysis/exits.h"
#include "passes/analysis/growth.h"
#include "passes/analysis/order.h"
#include "passes/analysis/wants.h"
#include "passes/copies/early_reads/speculate.h"
#include "passes/framework/rewriter.h"

enum { HOISTED };

enum { MOST_READS = 24, MOST_ACCESSES = 256, MOST_ROUNDS = 3 };

static bool is_conditional(const MvslNode *site, const MvslNode *later) {
  return later->region->start > site->position;
}

static bool is_small_read(const MvslNode *node) {
  return node->kind == MVSL_OP_COUNT || node->kind == MVSL_OP_CHECK_INDEX ||
         node->kind == MVSL_OP_LOAD;
}

static bool has_small_reads_only(const MvslRoot *value) {
  if (!mvsl_end_of_reading(value))
    return false;
  MVSL_EACH (access, value->accesses) {
    if (access->node->kind == MVSL_OP_MOVE)
      return has_small_reads_only(mvsl_result_root(value->body, access->node));
    if (access->kind != MVSL_ACCESS_DESTROY && !is_small_read(access->node))
      return false;
  }
  return true;
}

static bool add_read(MvslEarlyReads *hoist, const MvslAccess *access, MvslPath *path) {
  MvslNode *node = access->node;
  // A copy that is made early must be one that would have been made, and not become a borrow.
  bool is_part = node->kind == MVSL_OP_COPY &&
                 !has_small_reads_only(mvsl_result_root(hoist->body, node)) &&
                 !is_conditional(hoist->site, node) && mvsl_enclosing_array(path) &&
                 mvsl_enclosing_array(path)->depth >= hoist->value->depth;
  bool swells_frame =
      hoist->may_recurse && mvsl_words_of(path->type) > MVSL_MOST_WORDS_OUT_OF_FRAME;
  if ((!is_small_read(node) && !is_part) || swells_frame || hoist->reads.count == MOST_READS)
    return false;
  MVSL_PUSH(&hoist->arena, hoist->reads, (MvslLateRead){node, path});
  mvsl_map_put(&hoist->arena, &hoist->early_paths, node, path);
  return true;
}

// A number keeps no buffer alive, but may be an index, which is then read where the value was.
static void note_number(MvslEarlyReads *hoist, const MvslAccess *access, const MvslPath *held) {
  hoist->has_new_numbers |= mvsl_is_write(access);
  if (!hoist->has_new_numbers && held->root != hoist->value->root)
    mvsl_map_put(&hoist->arena, &hoist->early_paths, access->node,
                 mvsl_graft(hoist->value, access->path, held->depth));
}

// Gathers the reads after `from` of what is at `held`, which is the value. Gives false if anything
// else needs it.
static bool gather(MvslEarlyReads *hoist, MvslPath *held, const MvslNode *from) {
  const MvslRoot *root = held->root;
  const MvslNode *loop = from->region->loop;
  MvslAccesses later = mvsl_accesses_between(&root->accesses, from->position + 1,
                                             loop ? loop->end : root->region->end);
  int replaced_until = -1; // the end of the last arm that gave the place another value
  MVSL_EACH (access, later) {
    MvslNode *node = access->node;
    if (--hoist->fuel < 0)
      return false;
    if (node->position < replaced_until || !mvsl_may_overlap(access->path, held) ||
        mvsl_are_exclusive(from, node) || access->kind == MVSL_ACCESS_BORROW)
      continue;
    bool is_inside = mvsl_prefix(access->path, held->depth) == held;
    if (access->path->fixed->is_trivial) {
      note_number(hoist, access, held);
      continue;
    }
    bool ends = (access->kind == MVSL_ACCESS_DESTROY || access->kind == MVSL_ACCESS_STORE) &&
                access->path->depth <= held->depth;
    if (ends && !is_conditional(from, node))
      return true;
    if (ends && access->kind == MVSL_ACCESS_STORE) {
      replaced_until = node->region->end;
      continue;
    }
    if (replaced_until >= 0 && access->kind != MVSL_ACCESS_DESTROY)
      return false;
    // An element's array may be made ready for the store that replaces it.
    if (access->kind == MVSL_ACCESS_DESTROY ||
        (access->kind == MVSL_ACCESS_UNIQUE && access->path->depth < held->depth))
      continue;
    // Whether the element is read where its array goes is for the passes that take to find out.
    if (access->path->depth < held->depth && !mvsl_is_fixed(held)) {
      if (mvsl_is_write(access))
        return true;
      continue;
    }
    if (node->kind == MVSL_OP_MOVE && access->path->depth <= held->depth && mvsl_is_fixed(held)) {
      MvslPath *moved = mvsl_result_root(hoist->body, node)->path;
      // A loop fills the place again, so only its first iteration would move this value.
      if (node->region->loop != loop ||
          !gather(hoist, mvsl_graft(moved, held, access->path->depth), node))
        return false;
      if (!is_conditional(from, node))
        return true;
      continue;
    }
    // An element is read through indices of its own, which may name another.
    MvslPath *path = is_inside ? mvsl_graft(hoist->value, access->path, held->depth) : access->path;
    if (mvsl_is_write(access) || access->path->depth < held->depth ||
        !add_read(hoist, access, path))
      return false;
  }
  return replaced_until >= 0 || (root->kind != MVSL_ROOT_INOUT && root->region->loop == loop) ||
         mvsl_last_arm_for(&(MvslNumbering){.body = hoist->body}, from, root->path);
}

static void replace(MvslRewriter *rewriter, MvslNode *read, MlirValue early) {
  if (read->kind == MVSL_OP_COPY) {
    mvsl_become(rewriter, read, MVSL_OP_MOVE, early);
  } else if (read->kind == MVSL_OP_CHECK_INDEX) {
    MvslBuilder builder = mvsl_before(read->op);
    MVSL_BUILD(&builder, MVSL_OP_CHECK_RANGE, mvsl_operand(read->op, 1), early);
    mvsl_erase(rewriter, read);
  } else {
    mvsl_replace(rewriter, read, early);
  }
}

static bool can_hoist(MvslEarlyReads *hoist) {
  hoist->anchor = hoist->site;
  MVSL_EACH (read, hoist->reads) {
    while (read.node->position > hoist->anchor->region->end) {
      hoist->anchor = hoist->anchor->region->owner;
      if (hoist->anchor->kind != MVSL_OP_IF)
        return false;
    }
  }
  MVSL_EACH (read, hoist->reads) {
    if (!mvsl_can_read_early(hoist, read.node) ||
        (read.node->kind == MVSL_OP_COPY &&
         (hoist->anchor != hoist->site || read.node->region != hoist->anchor->region)))
      return false;
  }
  return hoist->reads.count > 0;
}

// The root that a copy comes to rest in, if it is only read there and its source is written.
static MvslPath *snapshot_of(const MvslNode *copy) {
  const MvslRoot *root = mvsl_result_root(copy->region->body, copy);
  MvslPath *source = copy->accesses[0].path;
  const MvslAccess *last = root->accesses.count ? MVSL_LAST(root->accesses) : NULL;
  return last && (last->kind == MVSL_ACCESS_MOVE ||
                  mvsl_accesses_between(&source->root->writes, copy->position, last->node->position)
                      .count)
             ? root->path
             : NULL;
}

// The index of a function stays good while early reads are only added, so they replace the late
// ones last.
typedef struct Replacement {
  MvslNode *read;
  MlirValue early;
} Replacement;

typedef struct Round {
  MvslRewriter *rewriter;
  bool may_recurse;
  MVSL_VECTOR(Replacement) replacements;
  MvslMap is_replaced;
} Round;

static bool hoist_reads(Round *round, const MvslAccess *site, MvslPath *held) {
  MvslRewriter *rewriter = round->rewriter;
  MvslEarlyReads hoist = {.body = site->path->root->body,
                          .site = site->node,
                          .value = site->path,
                          .may_recurse = round->may_recurse,
                          .fuel = MOST_ACCESSES};
  bool can = held && !mvsl_map_get(&round->is_replaced, site->node) &&
             gather(&hoist, held, site->node) && can_hoist(&hoist);
  MVSL_EACH (read, hoist.reads)
    can &= !mvsl_map_get(&round->is_replaced, read.node);
  if (can) {
    hoist.builder = mvsl_before(hoist.anchor->op);
    MVSL_EACH (read, hoist.reads) {
      MVSL_PUSH(&rewriter->arena, round->replacements,
                (Replacement){read.node, mvsl_read_early(&hoist, read.node)});
      mvsl_set_add(&rewriter->arena, &round->is_replaced, read.node);
      mvsl_remark(rewriter, read.node, "reordered",
                  (MvslReason){"{} is read before its last use", hoist.value, hoist.site});
      mvsl_count(rewriter, HOISTED);
    }
  }
  mvsl_arena_release(&hoist.arena);
  return can;
}

static bool is_only_operand(const MvslAccess *argument) {
  const MvslNode *call = argument->node;
  for (int i = 0; i < call->access_count; i++)
    if (&call->accesses[i] != argument && mvsl_may_overlap(call->accesses[i].path, argument->path))
      return false;
  return true;
}

static bool hoist_in(MvslRewriter *rewriter, const MvslWants *wants, MvslBody *body,
                     bool may_recurse) {
  Round round = {.rewriter = rewriter, .may_recurse = may_recurse};
  MVSL_EACH (node, body->nodes) {
    for (const MvslAccess *site = node->accesses; site < node->accesses + node->access_count;
         site++) {
      const MvslRoot *root = site->path->root;
      bool is_copy = node->kind == MVSL_OP_COPY;
      if ((root->kind == MVSL_ROOT_BORROWED && root->definition) ||
          (!is_copy && !(mvsl_is_wanted(wants, site) && is_only_operand(site))))
        continue;
      if (!is_copy || !hoist_reads(&round, site, snapshot_of(node)))
        hoist_reads(&round, site, site->path);
    }
  }
  MVSL_EACH (replacement, round.replacements)
    replace(rewriter, replacement.read, replacement.early);
  return round.replacements.count > 0;
}

static void run(MvslRewriter *rewriter) {
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  const MvslWants *wants = mvsl_wants(&rewriter->arena, &graph, true);
  bool has_assumptions = mvsl_has_assumptions(rewriter->module);
  MVSL_EACH (function, graph.bottom_up) {
    if (has_assumptions && mvsl_proves_by_indices(mvsl_body(function)))
      continue;
    bool may_recurse = mvsl_may_recurse(&graph, function);
    for (int round = 0;
         round < MOST_ROUNDS && hoist_in(rewriter, wants, mvsl_body(function), may_recurse);
         round++)
      mvsl_commit(rewriter);
  }
}

const MvslPass mvsl_early_reads = {
    .name = "early-reads",
    .summary = "moves the last reads of a value above the copy that they keep from being a move",
    .run = run,
    .statistics = {[HOISTED] = {"hoisted", "reads moved up"}},
};
