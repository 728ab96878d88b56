// Serves the last reads of a value from its copy, while the two are equal.
//
//   let next = State(old.items, 1) in            let next = State(old.items, 1) in
//   let x = old.items[f(next)] in           =>   let x = next.items[f(next)] in
//   ... write next.items                         ... write next.items
//
// Legal until either side is written. The copy is followed through the moves, structs and variables
// that it goes into. It is done where the copy then is the last use of its source.
#include "dialect/holders.h"
#include "passes/analysis/assumptions.h"
#include "passes/analysis/following.h"
#include "passes/analysis/order.h"
#include "passes/rewrites/redirect.h"

enum { FORWARDED };

enum { MOST_ACCESSES = 512 };

typedef struct Read {
  const MvslAccess *access;
  const MvslPath *holder; // where the copy is by then
} Read;

typedef struct Search {
  MvslArena *arena;
  MvslPath *source;
  MVSL_VECTOR(Read) reads; // in order
  int fuel;
} Search;

// A number keeps no buffer alive, and neither does a borrow, whose uses are accesses of their own.
static bool keeps_alive(const MvslAccess *access, MvslPath *source) {
  return access->kind != MVSL_ACCESS_BORROW && !access->path->fixed->is_trivial &&
         mvsl_may_overlap(access->path, source);
}

static void add_reads(Search *search, const MvslNode *statement, const MvslPath *holder) {
  MvslAccesses reads = mvsl_accesses_in(statement, search->source);
  MVSL_EACH (read, reads) {
    if (keeps_alive(read, search->source) && read->kind != MVSL_ACCESS_COPY)
      MVSL_PUSH(search->arena, search->reads, (Read){read, holder});
  }
}

static void follow(Search *search, MvslPath *holder, const MvslRegion *region, int from) {
  while (holder && mvsl_next_user(&search->fuel, search->source, region, from)) {
    const MvslNode *statement = mvsl_next_user(&search->fuel, search->source, region, from);
    const MvslNode *other = mvsl_next_user(&search->fuel, holder, region, from);
    statement = other && other->position < statement->position ? other : statement;
    const MvslAccess *of_source =
        mvsl_obstacle_in(&search->fuel, statement, search->source, search->source->depth);
    const MvslAccess *of_holder = mvsl_obstacle_in(&search->fuel, statement, holder, 0);
    if (search->fuel < 0)
      return;
    if (!of_source && !of_holder) {
      add_reads(search, statement, holder);
    } else if (statement->kind == MVSL_OP_IF) {
      for (int arm = 0; arm < 2; arm++)
        follow(search, holder, &statement->regions[arm], statement->regions[arm].start);
      return;
    } else {
      holder =
          !of_source && of_holder->node == statement ? mvsl_destination(of_holder, holder) : NULL;
      holder = holder && holder->root != search->source->root ? holder : NULL;
    }
    from = statement->end + 1;
  }
}

// A guess from the order of the text, which is all that the gain depends on.
static bool frees_source(Search *search, const MvslNode *copy) {
  const MvslRoot *root = search->source->root;
  MvslAccesses later =
      mvsl_accesses_between(&root->accesses, copy->position + 1, root->region->end);
  int served = 0;
  MVSL_EACH (access, later) {
    if (--search->fuel < 0)
      return false;
    if (served < search->reads.count && access == search->reads.items[served].access)
      served++;
    else if (keeps_alive(access, search->source) && access->kind != MVSL_ACCESS_DESTROY &&
             !mvsl_are_exclusive(copy, access->node))
      return access->kind == MVSL_ACCESS_STORE && access->path->depth <= search->source->depth;
  }
  return root->kind != MVSL_ROOT_INOUT && root->region->loop == copy->region->loop;
}

// A copy that is only read is better borrowed. One copy's reads may not be another's holder, so
// `busy_until` has, by root, the position up to which the index is out of date.
static void forward(MvslRewriter *rewriter, const MvslNode *copy, int *busy_until) {
  MvslRoot *result = mvsl_result_root(copy->region->body, copy);
  MvslPath *source = copy->accesses[0].path;
  if (!mvsl_is_fixed(source) || busy_until[source->root->index] > copy->position ||
      mvsl_end_of_reading(result))
    return;
  Search search = {.arena = &rewriter->arena, .source = source, .fuel = MOST_ACCESSES};
  follow(&search, result->path, copy->region, copy->position + 1);
  if (!search.reads.count || !frees_source(&search, copy))
    return;
  MVSL_EACH (read, search.reads) {
    MvslNode *node = read.access->node;
    MvslBuilder builder = mvsl_before(node->op);
    mvsl_remark(rewriter, node, "forwarded",
                (MvslReason){"{} equals its copy, made", source, copy});
    mvsl_count(rewriter, FORWARDED);
    mvsl_redirect(rewriter, read.access, mvsl_build_path(&builder, read.holder), source->depth);
    busy_until[source->root->index] = busy_until[read.holder->root->index] = node->position;
  }
}

static void run(MvslRewriter *rewriter) {
  bool has_assumptions = mvsl_has_assumptions(rewriter->module);
  MVSL_EACH (function, rewriter->module->functions) {
    MvslBody *body = function->op.ptr ? mvsl_body(function) : NULL;
    if (!body || (has_assumptions && mvsl_proves_by_indices(body)))
      continue;
    int *busy_until = MVSL_NEW_ARRAY(&body->arena, int, body->roots.count);
    MVSL_EACH (node, body->nodes) {
      if (node->kind == MVSL_OP_COPY)
        forward(rewriter, node, busy_until);
    }
  }
}

const MvslPass mvsl_forward_reads = {
    .name = "forward-reads",
    .summary = "serves the last reads of a value from its copy, so that the copy can be a move",
    .run = run,
    .statistics = {[FORWARDED] = {"forwarded", "reads served from a copy"}},
};
