// Running the loops that consume an array where its elements are given.
//
// That moves them, and what they need, above the rest of the producer and the ops in between. The
// check goes backwards from the last consumer and gathers all that has to move.
#include "passes/analysis/order.h"
#include "passes/buffers/fuse/fuse.h"
#include "passes/rewrites/cloning.h"
#include "passes/rewrites/loop_entry.h"

enum { MOST_GIVERS = 4, LONGEST_STRETCH = 4000, MOST_PAIRS = 20000 };

// What the ops that move do.
typedef struct Footprint {
  MvslArena *arena;
  MvslEffects *effects;
  const MvslProduction *production;
  MvslMap operands, touched, written; // sets of values, and of roots
  MvslAccesses on_memory;             // their writes to what owns memory
  int arrays_made;                    // by those that are hoisted, which then live longer
  bool is_loud, may_recurse;
  int fuel;
} Footprint;

static bool is_of_array(const MvslProduction *production, const MvslAccess *access) {
  return mvsl_map_get(&production->holders, access->path->root) != NULL;
}

// Whether the op is on the header of the array or hands it on, and so goes with it.
static bool is_about_array(const MvslProduction *production, const MvslNode *node) {
  return node->access_count == 1 && is_of_array(production, &node->accesses[0]) &&
         !node->accesses[0].path->parent;
}

// A check of the array's bounds is sure to pass in the producer and in a consumer.
static bool is_loud(Footprint *moving, const MvslNode *node) {
  return !is_about_array(moving->production, node) &&
         !mvsl_is_quiet(moving->effects, moving->production->numbering, node);
}

// Whether the op may rely on an earlier one to end the run: an access on the check of its index,
// to which only their order ties it, or a loop on one that rejects a huge bound.
static bool needs_guard(const MvslProduction *production, const MvslNode *node) {
  for (int i = 0; i < node->access_count; i++)
    if (!is_of_array(production, &node->accesses[i]) && !mvsl_is_fixed(node->accesses[i].path))
      return true;
  return node->kind == MVSL_OP_LOAD_AT || node->kind == MVSL_OP_STORE_AT ||
         node->kind == MVSL_OP_WHILE || node->kind == MVSL_OP_CALL;
}

static void add_ops(Footprint *moving, int first, int last) {
  for (int at = first; at <= last; at++) {
    const MvslNode *node = moving->production->variable->body->nodes.items[at];
    moving->is_loud =
        moving->is_loud || is_loud(moving, node) || needs_guard(moving->production, node);
    moving->may_recurse = moving->may_recurse || mvsl_may_run_again(moving->effects, node);
    for (int i = 0; i < mvsl_operand_count(node->op); i++) {
      const MvslPath *path = mvsl_path_of(node->region->body, mvsl_operand(node->op, i));
      if (!path || !mvsl_map_get(&moving->production->holders, path->root))
        mvsl_set_add(moving->arena, &moving->operands, mvsl_operand(node->op, i).ptr);
    }
    for (MvslAccess *access = node->accesses; access < node->accesses + node->access_count;
         access++) {
      if (is_of_array(moving->production, access))
        continue;
      mvsl_set_add(moving->arena, &moving->touched, access->path->root);
      if (mvsl_is_write(access))
        mvsl_set_add(moving->arena, &moving->written, access->path->root);
      if (mvsl_is_write(access) && !access->path->is_trivial)
        MVSL_PUSH(moving->arena, moving->on_memory, access);
    }
  }
}

// Whether the access may let go of a buffer, and so make it unique or free it.
static bool may_release(const MvslAccess *access) {
  return !access->path->is_trivial &&
         (access->kind == MVSL_ACCESS_DESTROY || access->node->kind == MVSL_OP_MAKE_UNIQUE ||
          (mvsl_is_write(access) && mvsl_has_trait(access->node->kind, MVSL_CALLS)));
}

static bool must_precede(Footprint *moving, const MvslAccess *access) {
  if (is_of_array(moving->production, access))
    return false;
  if (mvsl_map_get(mvsl_is_write(access) ? &moving->touched : &moving->written, access->path->root))
    return true;
  if (!may_release(access))
    return false;
  MVSL_EACH (write, moving->on_memory) {
    if (--moving->fuel < 0 || mvsl_minds_holder(moving->effects, write, access->path))
      return true;
  }
  return moving->may_recurse && access->kind == MVSL_ACCESS_DESTROY;
}

// An op at these positions that the moving ones may not pass, or null.
static const MvslNode *find_barrier(Footprint *moving, int first, int last) {
  for (int at = first; at <= last; at++) {
    const MvslNode *node = moving->production->variable->body->nodes.items[at];
    if ((moving->is_loud && is_loud(moving, node)) ||
        (moving->arrays_made && mvsl_may_run_again(moving->effects, node)))
      return node;
    for (intptr_t i = 0; i < mlirOperationGetNumResults(node->op); i++)
      if (mvsl_map_get(&moving->operands, mlirOperationGetResult(node->op, i).ptr))
        return node;
    for (int i = 0; i < node->access_count; i++)
      if (must_precede(moving, &node->accesses[i]))
        return node;
  }
  return NULL;
}

static MvslAccesses uses_in(const MvslProduction *production, int first, int last) {
  return mvsl_accesses_between(&production->uses, first, last);
}

// Whether the loop goes from 0 to the array's count, and its body looks only at that element.
static bool is_consumer(const MvslProduction *production, const MvslNode *loop) {
  MvslNumbering *numbering = production->numbering;
  MvslTrips trips;
  int64_t first = 0;
  if (!mvsl_find_trips(numbering, loop, &trips) || trips.count > 1 ||
      !mvsl_counts_up(loop, &trips.bounds[0], &first) || first)
    return false;
  const MvslNode *limit = mvsl_node_of(numbering->body, trips.bounds[0].high);
  if (!limit || limit->kind != MVSL_OP_COUNT || !is_about_array(production, limit) ||
      limit->position <= production->last->end)
    return false;
  for (int at = loop->regions[0].start; at < loop->regions[0].end; at++)
    if (!mvsl_is_removable(numbering->body->nodes.items[at]->op))
      return false;
  MvslAccesses uses = uses_in(production, loop->regions[1].start, loop->end);
  MVSL_EACH (use, uses) {
    MlirValue index = use->path->parent ? mvsl_prefix(use->path, 1)->index : MVSL_NO_VALUE;
    if (!index.ptr && use->node->kind == MVSL_OP_CHECK_INDEX)
      index = mvsl_operand(use->node->op, 1);
    if (!index.ptr ||
        mvsl_number(numbering, index) != mvsl_number(numbering, trips.bounds[0].low) ||
        (use->borrow && use->borrow->accesses[0].path->parent &&
         use->borrow->position < loop->position))
      return false;
  }
  return true;
}

static bool needs_elements(const MvslProduction *production, const MvslNode *node) {
  MvslAccesses uses = uses_in(production, node->position, node->end);
  MVSL_EACH (use, uses) {
    if (use->path->parent || use->kind != MVSL_ACCESS_PEEK)
      return true;
  }
  return false;
}

static bool checks_bounds(const MvslProduction *production, const MvslNode *node) {
  MvslAccesses uses = uses_in(production, node->position, node->end);
  MVSL_EACH (use, uses) {
    if (use->node->kind == MVSL_OP_CHECK_INDEX)
      return true;
  }
  return false;
}

static MvslReason hoist(Footprint *moving, MvslPush *push, MvslNode *node) {
  if (uses_in(push->production, node->position, node->end).count)
    return (MvslReason){"a loop that reads it needs its count first", NULL, node};
  for (int at = node->position; at <= node->end; at++)
    moving->arrays_made += mvsl_arrays_made(moving->effects, node->region->body->nodes.items[at]);
  if (moving->arrays_made > MVSL_MOST_MADE_MEANWHILE)
    return (MvslReason){"too many arrays would be made early, as by the op", NULL, node};
  MVSL_PUSH(moving->arena, push->hoisted, node);
  add_ops(moving, node->position, node->end);
  return (MvslReason){0};
}

static MvslReason visit_op(Footprint *moving, MvslPush *push, MvslNode *node) {
  const MvslProduction *production = push->production;
  if (needs_elements(production, node)) {
    if (!is_consumer(production, node))
      return (MvslReason){"it is not read in order from first to last", NULL, node};
    const MvslNode *barrier = find_barrier(moving, node->regions[1].start, node->end);
    if (barrier)
      return (MvslReason){"a later use must wait for all the iterations of the op", NULL, barrier};
    MVSL_PUSH(moving->arena, push->consumers, node);
    add_ops(moving, node->regions[1].start, node->end);
  } else if ((moving->is_loud && checks_bounds(production, node)) ||
             find_barrier(moving, node->position, node->end)) {
    return hoist(moving, push, node);
  }
  return (MvslReason){0};
}

MvslReason mvsl_check_push(MvslArena *arena, MvslEffects *effects, const MvslProduction *production,
                           MvslPush *push) {
  *push = (MvslPush){.production = production};
  MvslRegion *region = production->variable->region;
  MvslNode *node = mvsl_last_user(production);
  if (production->givers.count > MOST_GIVERS ||
      node->end - production->first->position > LONGEST_STRETCH)
    return (MvslReason){"it is built or used in too much code", NULL, NULL};
  Footprint moving = {arena, effects, production, .fuel = MOST_PAIRS};
  for (; node != production->last;
       node = mvsl_statement_in(region, region->body->nodes.items[node->position - 1])) {
    MvslReason reason = visit_op(&moving, push, node);
    if (reason.text)
      return reason;
  }
  const MvslNode *barrier = find_barrier(&moving, production->first->position, node->end);
  if (barrier && moving.is_loud && is_loud(&moving, barrier))
    return (MvslReason){"its use must not fail or print before the op", NULL, barrier};
  if (barrier)
    return (MvslReason){"its use must wait for the op", NULL, barrier};
  return push->consumers.count ? (MvslReason){0} : (MvslReason){"no loop reads it", NULL, NULL};
}

int64_t mvsl_push_growth(const MvslPush *push) {
  int64_t size = 0;
  MVSL_EACH (loop, push->consumers)
    size += loop->end - loop->position;
  return size * (push->production->givers.count - 1);
}

// Builds the body of a consumer, on the element in a variable.
static void consume(MvslRewriter *rewriter, const MvslProduction *production, MvslBuilder *builder,
                    const MvslNode *loop, MlirValue element) {
  const MvslRegion *region = &loop->regions[1];
  MlirOperation *copies = mvsl_copy_region(&rewriter->arena, builder, region);
  for (int at = region->start; at < region->end; at++) {
    const MvslNode *node = region->body->nodes.items[at];
    const MvslPath *path = node->access_count ? node->accesses[0].path : NULL;
    if (node->kind == MVSL_OP_ELEMENT)
      path = mvsl_path_of(region->body, mvsl_operand(node->op, 0));
    if (!path || path->parent || !mvsl_map_get(&production->holders, path->root))
      continue;
    if (node->kind == MVSL_OP_ELEMENT)
      mlirValueReplaceAllUsesOfWith(mvsl_result(copies[at - region->start]), element);
    mvsl_erase_op(rewriter, region->body->function, copies[at - region->start]);
  }
}

static void give(MvslRewriter *rewriter, const MvslPush *push, MvslNode *giver, MlirValue counter) {
  MvslBuilder builder = mvsl_before(giver->op);
  MlirValue value = mvsl_operand(giver->op, 0);
  MlirValue element = mvsl_build_var(&builder, mlirValueGetType(value), MVSL_NO_NAME);
  MVSL_BUILD(&builder, MVSL_OP_STORE, value, element);
  MVSL_EACH_REVERSED (loop, push->consumers)
    consume(rewriter, push->production, &builder, loop, element);
  if (!mvsl_is_trivial(mlirValueGetType(value)))
    MVSL_BUILD(&builder, MVSL_OP_DESTROY, element);
  if (giver->kind != MVSL_OP_APPEND) {
    mvsl_erase(rewriter, giver);
    return;
  }
  MlirValue count =
      mvsl_add_to(&builder, mvsl_build_transfer(&builder, MVSL_OP_LOAD, counter, MVSL_NO_NAME), 1);
  MVSL_BUILD(&builder, MVSL_OP_STORE, count, counter);
  mvsl_replace(rewriter, giver, count);
}

// For a count or a check outside the consumers. `counter` is null after an mvsl.repeat.
static void read_count(MvslRewriter *rewriter, const MvslProduction *production, MvslNode *node,
                       MlirValue counter) {
  MvslBuilder builder = mvsl_before(node->op);
  MlirValue count = counter.ptr ? mvsl_build_transfer(&builder, MVSL_OP_LOAD, counter, MVSL_NO_NAME)
                                : mvsl_operand(production->maker->op, 1);
  if (node->kind == MVSL_OP_COUNT) {
    mvsl_replace(rewriter, node, count);
    return;
  }
  MVSL_BUILD(&builder, MVSL_OP_CHECK_RANGE, mvsl_operand(node->op, 1), count);
  mvsl_erase(rewriter, node);
}

void mvsl_push(MvslRewriter *rewriter, const MvslPush *push) {
  const MvslProduction *production = push->production;
  MvslBuilder builder = mvsl_before(production->start->op);
  MlirValue counter =
      production->maker->kind == MVSL_OP_REPEAT ? MVSL_NO_VALUE : mvsl_build_counter(&builder, 0);
  MVSL_EACH_REVERSED (node, push->hoisted)
    mlirOperationMoveBefore(node->op, production->first->op);
  MVSL_EACH (giver, production->givers)
    give(rewriter, push, giver, counter);
  MVSL_EACH (loop, push->consumers)
    mvsl_erase_with_contents(rewriter, loop);
  MVSL_EACH (use, production->uses) {
    if (!use->node->is_erased)
      read_count(rewriter, production, use->node, counter);
  }
  MVSL_EACH (access, production->meanwhile) {
    if (access->node->kind == MVSL_OP_COUNT)
      read_count(rewriter, production, access->node, counter);
    else
      mvsl_erase(rewriter, access->node);
  }
  mvsl_erase_plumbing(rewriter, production, &(MvslNodes){0});
  mvsl_erase_maker(rewriter, production);
}
