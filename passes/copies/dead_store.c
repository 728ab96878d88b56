// Drops the writes that nobody can observe, and the copies that they caused.
//
//   mvsl.check_index %p[%i]          mvsl.check_index %p[%i]
//   mvsl.make_unique %p         =>   mvsl.destroy %p
//   mvsl.store %x to %p[%i]
//   mvsl.destroy %p
//
// Legal when no path reads the stored part before it is overwritten or destroyed. Bounds checks
// stay. A uniqueness check goes only when nothing of its array is observed again, and then every
// write that relied on it goes too, so no assumption is left without its check. It stays if an
// assumption elsewhere may be true only because this check has let go of a shared buffer.
//
// An `append`, or the store of an element that owns memory, goes only if the whole array can end
// there.
#include "dialect/sizes.h"
#include "passes/analysis/assumptions.h"
#include "passes/analysis/overwrites.h"
#include "passes/rewrites/borrowing.h"
#include "passes/rewrites/lifetimes.h"

enum { STORES, CHECKS, COPIES };

static bool stores_number(const MvslAccess *access) {
  return access->kind == MVSL_ACCESS_STORE && access->path->is_trivial && access->path->parent;
}

// Whether the access can tell what numbers an array holds, or needs the array to be unique.
static bool observes(const MvslAccess *access) {
  if (access->kind == MVSL_ACCESS_PEEK)
    return access->node->kind == MVSL_OP_IS_UNIQUE;
  return access->kind != MVSL_ACCESS_UNIQUE && !stores_number(access);
}

static void drop_numbers(MvslRewriter *rewriter, MvslAssumptions *assumptions,
                         MvslNumbering *numbering, MvslRoot *root) {
  MvslArena arena = {0};
  MvslLiveness observed = {0};
  MvslOverwrites overwrites = {0};
  MVSL_EACH (write, root->writes) {
    if (observes(write) || (write->kind == MVSL_ACCESS_UNIQUE &&
                            mvsl_is_assumed_unique(assumptions, write->path->fixed->type)))
      continue;
    if (!observed.root) {
      observed = mvsl_liveness_by(&arena, root, observes);
      overwrites = mvsl_overwrites(&arena, numbering, root);
    }
    const MvslAccess *reader = NULL;
    bool is_unobserved = !write->path->fixed->is_trivial && !observed.next_use[write->index];
    if (!is_unobserved &&
        !(stores_number(write) && mvsl_is_overwritten(&overwrites, write, &reader)))
      continue;
    if (write->node->kind == MVSL_OP_MAKE_UNIQUE)
      mvsl_remark(rewriter, write->node, "removed",
                  (MvslReason){"nothing reads {} after this write", write->path, NULL});
    mvsl_count(rewriter, stores_number(write) ? STORES : CHECKS);
    mvsl_erase(rewriter, write->node);
  }
  mvsl_arena_release(&arena);
}

// The destroy of the element that a store replaces, or null.
static MvslNode *replaced_by(const MvslAccess *store) {
  if (store->kind != MVSL_ACCESS_STORE || store->path->is_trivial || mvsl_is_fixed(store->path))
    return NULL;
  const MvslAccess *ending = store->path->root->accesses.items[store->index - 1];
  if (ending->kind != MVSL_ACCESS_DESTROY || ending->path != store->path)
    return NULL;
  // The old element will last until the store.
  for (int at = ending->node->position + 1; at < store->node->position; at++)
    if (mvsl_is_sensitive(store->path->root->body->nodes.items[at]))
      return NULL;
  return ending->node;
}

static void drop_append(MvslRewriter *rewriter, MvslNode *append) {
  MvslBuilder builder = mvsl_before(append->op);
  MlirType type = mvsl_int_type(builder.context);
  MlirValue count = mvsl_build_count(&builder, mvsl_operand(append->op, 1));
  MlirValue one = mvsl_build_int(&builder, 1);
  if (append->access_count > 1)
    MVSL_BUILD(&builder, MVSL_OP_DESTROY, mvsl_operand(append->op, 0));
  mvsl_replace(rewriter, append,
               mvsl_build_arithmetic(&builder, MVSL_ADDI, type, MVSL_VALUES(count, one)));
}

// The element that stays in the array could keep a buffer shared, and a count can be looked at. So
// an append, or the store of an element that owns memory, goes only if the whole array ends there.
static void drop_last_element_stores(MvslRewriter *rewriter, MvslRoot *root) {
  MvslArena arena = {0};
  MvslLiveness liveness = {0};
  bool has_changed = false;
  MVSL_EACH (store, root->writes) {
    // With elements of no size, the count may be the largest there is, and the append fail.
    bool is_append = store->node->kind == MVSL_OP_APPEND && store->kind == MVSL_ACCESS_UPDATE &&
                     mvsl_words_of(mvsl_inner_type(store->path->type));
    MvslNode *ending = replaced_by(store);
    if (!is_append && !ending)
      continue;
    if (!liveness.root)
      liveness = mvsl_liveness(&arena, root);
    if (liveness.next_use[store->index])
      continue;
    if (is_append) {
      drop_append(rewriter, store->node);
    } else {
      mvsl_erase(rewriter, ending);
      mvsl_become(rewriter, store->node, MVSL_OP_DESTROY, mvsl_operand(store->node->op, 0));
    }
    mvsl_count(rewriter, STORES);
    has_changed = true;
  }
  if (has_changed)
    mvsl_end_lifetimes(rewriter, &liveness);
  mvsl_arena_release(&arena);
}

static void visit_elements(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (root, body->roots) {
    drop_last_element_stores(rewriter, root);
  }
}

static void visit_numbers(MvslRewriter *rewriter) {
  MvslAssumptions *assumptions = mvsl_assumptions(&rewriter->arena, rewriter->module);
  MVSL_EACH (function, rewriter->module->functions) {
    if (!function->op.ptr)
      continue;
    MvslNumbering numbering = {.body = mvsl_body(function)};
    MVSL_EACH (root, numbering.body->roots)
      drop_numbers(rewriter, assumptions, &numbering, root);
  }
}

static void run(MvslRewriter *rewriter) {
  mvsl_each_body(rewriter, visit_elements);
  mvsl_commit(rewriter);
  visit_numbers(rewriter);
  mvsl_commit(rewriter);
  if (rewriter->statistics[STORES])
    mvsl_borrow_copies(rewriter, MVSL_BORROW_UNREAD, COPIES);
}

const MvslPass mvsl_dead_store = {
    .name = "dead-store",
    .summary = "drops writes that nobody can observe, and the copies that they caused",
    .run = run,
    .statistics = {[STORES] = {"stores", "stores dropped"},
                   [CHECKS] = {"checks", "uniqueness checks and assumptions dropped with them"},
                   [COPIES] = {"copies", "copies dropped because no element is read"}},
};
