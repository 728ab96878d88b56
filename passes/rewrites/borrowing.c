// A copy's value may be moved on, whole or in parts, and may rest in a variable that is set once.
// If none of those holders is written or handed away, and the source is intact at all
// their uses, then each of them can be a borrow of the source.
//
// Copies are taken in order, so the source of one may have become a borrow already. It is then
// judged against the root that it really stands for.
#include "passes/rewrites/borrowing.h"

#include "dialect/borrows.h"
#include "passes/analysis/following.h"
#include "passes/rewrites/lifetimes.h"

#include <stdlib.h>

// What a root stands for once it is a borrow.
typedef struct Alias {
  MvslPath *path;
  const MvslNode *start; // the first borrow on the way
} Alias;

typedef struct Member {
  MvslRoot *root;
  MvslPath *path; // in the source
} Member;

typedef struct Delayed {
  MvslFunction *function;
  MlirValue value;
} Delayed;

typedef struct Borrower {
  MvslRewriter *rewriter;
  MvslBorrowing which;
  MvslMap aliases, livenesses, is_delayed;
  MVSL_VECTOR(Delayed) delayed; // roots whose destroys must come later
  int *sensitive_before;        // by position, in the current function
} Borrower;

typedef struct Holders {
  MvslArena arena;
  Alias source;
  MVSL_VECTOR(Member) members;
  MvslAccesses uses; // as accesses to the source
  MvslReason obstacle;
} Holders;

static bool refuse(Holders *holders, const char *text, const MvslPath *path,
                   const MvslNode *cause) {
  holders->obstacle = (MvslReason){text, path, cause};
  return false;
}

// The variable that a store gives its only value, or null.
static MvslRoot *set_once_by(const MvslNode *store) {
  const MvslAccess *target = &store->accesses[1];
  MvslRoot *var = target->path->root;
  bool is_first = var->kind == MVSL_ROOT_VAR && !target->index && store->region == var->region;
  bool is_adjacent = is_first && var->definition->position + 1 == store->position;
  return is_adjacent || (is_first && !mvsl_is_projected_by(var->body, var->value, store->position))
             ? var
             : NULL;
}

static bool add_access(const Borrower *borrower, Holders *holders, Member member,
                       const MvslAccess *access) {
  const MvslNode *node = access->node;
  MvslPath *path = mvsl_graft(member.path, access->path, 0);
  bool is_fixed = mvsl_is_fixed(access->path);
  if (!mvsl_is_write(access) && node->kind != MVSL_OP_IS_UNIQUE) {
    if ((borrower->which == MVSL_BORROW_UNREAD && access->kind > MVSL_ACCESS_PEEK) ||
        (borrower->which == MVSL_BORROW_IDLE_MOVES && access->kind != MVSL_ACCESS_BORROW &&
         !access->path->fixed->is_trivial))
      return false;
    MvslAccess *use = MVSL_NEW(&holders->arena, MvslAccess);
    *use = *access;
    use->path = path;
    MVSL_PUSH(&holders->arena, holders->uses, use);
    return true;
  }
  if (is_fixed &&
      (mvsl_ends_value(access) || (access->kind == MVSL_ACCESS_STORE && !access->index)))
    return true;
  if (!is_fixed || access->kind != MVSL_ACCESS_MOVE)
    return refuse(holders, "{} is changed", member.root->path, node);

  MvslRoot *successor = NULL;
  if (node->kind == MVSL_OP_MOVE)
    successor = mvsl_result_root(member.root->body, node);
  else if (node->kind == MVSL_OP_STORE && borrower->which != MVSL_BORROW_CONSTANTS)
    successor = set_once_by(node);
  if (!successor)
    return refuse(holders,
                  node->kind == MVSL_OP_RETURN ? "the copy is returned" : "the copy is stored",
                  NULL, node);
  MVSL_PUSH(&holders->arena, holders->members, (Member){successor, path});
  return true;
}

static int by_position(const void *a, const void *b) {
  return (*(MvslAccess *const *)a)->node->position - (*(MvslAccess *const *)b)->node->position;
}

static bool gather(const Borrower *borrower, Holders *holders, MvslRoot *copy) {
  MVSL_PUSH(&holders->arena, holders->members, (Member){copy, holders->source.path});
  MVSL_EACH (member, holders->members) {
    MVSL_EACH (access, member.root->accesses) {
      if (!add_access(borrower, holders, member, access))
        return false;
    }
  }
  if (holders->uses.count)
    qsort((void *)holders->uses.items, (size_t)holders->uses.count, sizeof(MvslAccess *),
          by_position);
  return true;
}

static int reach_of(const Holders *holders, const MvslNode *copy) {
  return holders->uses.count ? mvsl_reach(copy, MVSL_LAST(holders->uses)->node) : copy->position;
}

// Borrowing a part keeps the whole alive, so a last use of the whole could no longer move. That
// goes for a borrowed parameter too, which may yet become owned.
static bool costs_no_move(Borrower *borrower, Holders *holders, const MvslNode *copy) {
  enum { MOST_LOOKED_AT = 256 };
  MvslPath *source = holders->source.path;
  MvslRoot *root = source->root;
  if (!source->parent || (root->kind == MVSL_ROOT_BORROWED && root->definition))
    return true;
  MvslArena *arena = &borrower->rewriter->arena;
  int first = mvsl_first_access_from(&root->accesses, copy->position + 1);
  int end = mvsl_first_access_from(&root->accesses, reach_of(holders, copy));
  for (int i = first; i < end && i < first + MOST_LOOKED_AT; i++) {
    const MvslAccess *other = root->accesses.items[i];
    if (other->kind != MVSL_ACCESS_COPY || !mvsl_is_fixed(other->path) ||
        other->path->depth >= source->depth || !mvsl_may_overlap(other->path, source))
      continue;
    MvslLiveness *liveness = MVSL_MAP_ENSURE(arena, &borrower->livenesses, MvslLiveness, root, 0);
    if (!liveness->root)
      *liveness = mvsl_liveness(arena, root);
    if (!liveness->next_use[i])
      return refuse(holders, "a borrow would stop {} from moving", other->path, other->node);
  }
  return true;
}

// Keeping a field alive holds the buffers that its copy held. Keeping an array alive for one
// element holds more, which is harmless only if nothing is allocated, tested or assumed meanwhile.
static bool may_delay_destroy(Borrower *borrower, const Holders *holders, const MvslNode *copy) {
  if (borrower->which == MVSL_BORROW_CONSTANTS)
    return false;
  if (mvsl_is_fixed(holders->source.path))
    return true;
  const MvslBody *body = copy->region->body;
  if (!borrower->sensitive_before) {
    int *before = MVSL_NEW_ARRAY(&borrower->rewriter->arena, int, body->nodes.count + 1);
    MVSL_EACH (node, body->nodes)
      before[node_at + 1] = before[node_at] + mvsl_is_sensitive(node);
    borrower->sensitive_before = before;
  }
  return borrower->sensitive_before[reach_of(holders, copy) + 1] ==
         borrower->sensitive_before[copy->position + 1];
}

static void delay(Borrower *borrower, MvslRoot *root) {
  if (mvsl_set_add(&borrower->rewriter->arena, &borrower->is_delayed, root))
    MVSL_PUSH(&borrower->rewriter->arena, borrower->delayed,
              (Delayed){root->body->function, root->value});
}

static bool undo_move(Borrower *borrower, MvslAccess *move);

// Sees to it that the source lasts as long as its borrows would, by delaying its destroys and
// undoing its moves. Gives false if that cannot be done.
static bool keep_source_intact(Borrower *borrower, Holders *holders, const MvslNode *copy) {
  Alias source = holders->source;
  MvslConflict conflict =
      mvsl_find_conflict(source.start, source.path, &holders->uses, MVSL_HEED_ENDINGS);
  if (!conflict.write)
    return true;
  if (may_delay_destroy(borrower, holders, copy)) {
    do
      conflict =
          mvsl_find_conflict(source.start, source.path, &holders->uses, MVSL_IGNORE_DESTROYS);
    while (conflict.write && mvsl_is_fixed(source.path) && undo_move(borrower, conflict.write));
  }
  if (conflict.write) {
    bool ends =
        conflict.write->kind == MVSL_ACCESS_MOVE || conflict.write->kind == MVSL_ACCESS_DESTROY;
    return refuse(holders,
                  ends ? "the copy outlives the value of {}, which ends"
                       : "while the copy is in use, {} is changed",
                  source.path, conflict.write->node);
  }
  delay(borrower, source.path->root);
  return true;
}

static void make_borrowed(Borrower *borrower, const Holders *holders, Member member) {
  MvslRewriter *rewriter = borrower->rewriter;
  MvslRoot *root = member.root;
  MVSL_EACH (write, root->writes) {
    if (mvsl_ends_value(write))
      mvsl_erase(rewriter, write->node);
  }
  if (root->kind == MVSL_ROOT_VAR) {
    MvslNode *store = root->accesses.items[0]->node;
    MvslBuilder builder = mvsl_before(store->op);
    MlirValue view = mvsl_build_transfer(&builder, MVSL_OP_BORROW, mvsl_operand(store->op, 0),
                                         mvsl_root_name(root));
    mvsl_replace(rewriter, root->definition, view);
    mvsl_erase(rewriter, store);
  } else {
    mvsl_become(rewriter, root->definition, MVSL_OP_BORROW, mvsl_operand(root->definition->op, 0));
  }
  Alias *alias = MVSL_NEW(&rewriter->arena, Alias);
  *alias = (Alias){member.path, holders->source.start};
  mvsl_map_put(&rewriter->arena, &borrower->aliases, root, alias);
}

// In `f(a, g(a))` the second argument has moved `a` away from under the first. If it is only read,
// it can be a borrow as well.
static bool undo_move(Borrower *borrower, MvslAccess *move) {
  if (move->node->kind != MVSL_OP_MOVE || !mvsl_is_fixed(move->path))
    return false;
  Holders holders = {.source = {move->path, move->node}};
  bool is_legal =
      gather(borrower, &holders, mvsl_result_root(move->path->root->body, move->node)) &&
      !mvsl_find_conflict(move->node, move->path, &holders.uses, MVSL_IGNORE_DESTROYS).write;
  if (is_legal) {
    move->kind = MVSL_ACCESS_BORROW;
    delay(borrower, move->path->root);
    MVSL_EACH (member, holders.members) {
      make_borrowed(borrower, &holders, member);
    }
  }
  mvsl_arena_release(&holders.arena);
  return is_legal;
}

static Alias resolve(const Borrower *borrower, const MvslAccess *access) {
  const Alias *alias = mvsl_map_get(&borrower->aliases, access->path->root);
  if (alias)
    return (Alias){mvsl_graft(alias->path, access->path, 0), alias->start};
  return (Alias){access->path, access->borrow ? access->borrow : access->node};
}

static bool is_candidate(const Borrower *borrower, const MvslAccess *copy, const MvslRoot *source) {
  if (borrower->which == MVSL_BORROW_STATICS)
    return copy->path->root->definition && copy->path->root->definition->kind == MVSL_OP_STATIC;
  return borrower->which != MVSL_BORROW_CONSTANTS ||
         (source->kind != MVSL_ROOT_VAR && source->kind != MVSL_ROOT_INOUT);
}

static bool try_borrow(Borrower *borrower, MvslNode *copy) {
  Holders holders = {.source = resolve(borrower, &copy->accesses[0])};
  if (!is_candidate(borrower, &copy->accesses[0], holders.source.path->root))
    return false;
  bool is_legal = gather(borrower, &holders, mvsl_result_root(copy->region->body, copy)) &&
                  costs_no_move(borrower, &holders, copy) &&
                  keep_source_intact(borrower, &holders, copy);
  if (is_legal) {
    mvsl_remark(
        borrower->rewriter, copy, "borrowed",
        (MvslReason){"{} is not changed while the copy is in use", copy->accesses[0].path, NULL});
    MVSL_EACH (member, holders.members) {
      make_borrowed(borrower, &holders, member);
    }
  } else if (borrower->which == MVSL_BORROW_ANY || borrower->which == MVSL_BORROW_CONSTANTS) {
    mvsl_keep(borrower->rewriter, copy, holders.obstacle);
  }
  mvsl_arena_release(&holders.arena);
  return is_legal;
}

// The new index has the borrows' uses among those of their sources.
static void delay_destroys(Borrower *borrower) {
  mvsl_commit(borrower->rewriter);
  MVSL_EACH (delayed, borrower->delayed) {
    MvslArena arena = {0};
    MvslRoot *root = mvsl_path_of(mvsl_body(delayed.function), delayed.value)->root;
    MvslLiveness liveness = mvsl_liveness(&arena, root);
    mvsl_end_lifetimes(borrower->rewriter, &liveness);
    mvsl_arena_release(&arena);
  }
}

void mvsl_borrow_copies(MvslRewriter *rewriter, MvslBorrowing which, int statistic) {
  Borrower borrower = {.rewriter = rewriter, .which = which};
  MVSL_EACH (function, rewriter->module->functions) {
    if (!function->op.ptr)
      continue;
    borrower.sensitive_before = NULL;
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      bool takes_moves = which == MVSL_BORROW_IDLE_MOVES;
      if (takes_moves && node->kind == MVSL_OP_MOVE &&
          !mvsl_map_get(&borrower.aliases, node->accesses[0].path->root))
        undo_move(&borrower, node->accesses);
      if (!takes_moves && node->kind == MVSL_OP_COPY && try_borrow(&borrower, node))
        mvsl_count(rewriter, statistic);
    }
  }
  if (borrower.delayed.count)
    delay_destroys(&borrower);
}
