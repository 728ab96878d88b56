#include "passes/analysis/fillings.h"

#include "passes/analysis/counted_loops.h"
#include "passes/analysis/inductions.h"
#include "passes/analysis/order.h"

// Sums and products of numbers up to this do not wrap.
enum { LARGEST = 1 << 30 };

static bool is_only_handed_on(const MvslRoot *root) {
  const MvslAccesses *all = &root->accesses;
  return all->count == 1 || (all->count == 2 && all->items[0]->kind == MVSL_ACCESS_COPY &&
                             all->items[1]->kind == MVSL_ACCESS_DESTROY);
}

MvslNode *mvsl_origin_of_stored(const MvslNode *store) {
  for (const MvslPath *path = store->accesses[0].path;;) {
    MvslNode *node = path->root->definition;
    if (!node || path->parent || path->root->kind != MVSL_ROOT_OWNED ||
        node->region != store->region || !is_only_handed_on(path->root))
      return NULL;
    bool is_transfer = node->kind == MVSL_OP_MOVE || node->kind == MVSL_OP_COPY;
    if (!is_transfer || node->accesses[0].path->root->kind != MVSL_ROOT_OWNED)
      return node;
    path = node->accesses[0].path;
  }
}

static bool is_append(const MvslAccess *access) {
  return access->node->kind == MVSL_OP_APPEND && access->kind == MVSL_ACCESS_UPDATE &&
         !access->path->parent;
}

static bool may_see_it_unfinished(const MvslAccess *access) {
  return access->path->parent || is_append(access) || access->node->kind == MVSL_OP_RESERVE ||
         access->kind == MVSL_ACCESS_PEEK ||
         (access->kind == MVSL_ACCESS_UNIQUE && access->node->access_count == 1);
}

static MvslNode *last_of_filling(const MvslAccess *store) {
  const MvslRegion *region = store->node->region;
  const MvslAccesses *all = &store->path->root->accesses;
  MvslNode *last = NULL, *previous = NULL;
  for (int i = store->index + 1; i < all->count && all->items[i]->node->position <= region->end;
       i++) {
    const MvslAccess *access = all->items[i];
    if (!may_see_it_unfinished(access))
      return last && access->node->position <= last->end ? previous : last;
    if (is_append(access) && (!last || access->node->position > last->end)) {
      previous = last;
      last = mvsl_statement_in(region, access->node);
    }
  }
  return last;
}

MvslFillings mvsl_find_fillings(MvslArena *arena, MvslBody *body) {
  MvslFillings fillings = {0};
  MVSL_EACH (root, body->roots) {
    if (root->kind != MVSL_ROOT_VAR || mvsl_shape(root->path->type) != MVSL_SHAPE_ARRAY)
      continue;
    MVSL_EACH (write, root->writes) {
      bool is_start = write->kind == MVSL_ACCESS_STORE && write->path == root->path;
      MvslNode *literal = is_start ? mvsl_origin_of_stored(write->node) : NULL;
      MvslNode *last = literal && literal->kind == MVSL_OP_ARRAY ? last_of_filling(write) : NULL;
      if (!last)
        continue;
      MvslFilling *filling = MVSL_NEW(arena, MvslFilling);
      *filling = (MvslFilling){root, literal, write->node, last};
      MVSL_PUSH(arena, fillings, filling);
    }
  }
  return fillings;
}

typedef struct Counting {
  const MvslFilling *filling;
  MvslNumbering *numbering;
  MvslSpread (*spread_of)(void *state, MlirValue);
  void *state;
} Counting;

static MvslSpread combine(MvslArithmetic kind, MvslSpread a, MvslSpread b) {
  if (a.level == MVSL_NO_NUMBER || b.level == MVSL_NO_NUMBER)
    return MVSL_UNREACHED;
  bool are_small = a.level == MVSL_ONE_NUMBER && b.level == MVSL_ONE_NUMBER &&
                   -LARGEST < a.number && a.number < LARGEST && -LARGEST < b.number &&
                   b.number < LARGEST;
  if (!are_small)
    return MVSL_VARIES;
  if (kind == MVSL_MULI)
    return mvsl_exactly(a.number * b.number);
  return mvsl_exactly(kind == MVSL_ADDI ? a.number + b.number : a.number - b.number);
}

// A side of a bound in the first test, before which the array has the count `so_far`.
static MvslSpread first_value(const Counting *counting, const MvslNode *loop, MlirValue value,
                              MvslSpread so_far) {
  if (mvsl_is_steady(counting->numbering, loop, value))
    return counting->spread_of(counting->state, value);
  const MvslNode *node = mvsl_node_of(loop->region->body, value);
  if (node->kind == MVSL_OP_COUNT)
    return node->accesses[0].path == counting->filling->variable->path ? so_far : MVSL_VARIES;
  if (node->kind == MVSL_OP_LOAD) {
    MlirValue start = mvsl_value_on_entry(loop, node->accesses[0].path);
    return start.ptr ? counting->spread_of(counting->state, start) : MVSL_VARIES;
  }
  return combine(mvsl_arithmetic(node->op),
                 first_value(counting, loop, mvsl_operand(node->op, 0), so_far),
                 first_value(counting, loop, mvsl_operand(node->op, 1), so_far));
}

static MvslSpread iterations(const Counting *counting, const MvslNode *loop, MvslSpread so_far) {
  MvslTrips trips;
  if (!mvsl_find_trips(counting->numbering, loop, &trips))
    return MVSL_VARIES;
  int64_t fewest = INT64_MAX;
  for (const MvslBound *bound = trips.bounds; bound < trips.bounds + trips.count; bound++) {
    MvslSpread gap = combine(MVSL_SUBI, first_value(counting, loop, bound->high, so_far),
                             first_value(counting, loop, bound->low, so_far));
    if (gap.level != MVSL_ONE_NUMBER)
      return gap;
    if (gap.number < 0 && bound->relation == MVSL_UNEQUAL)
      return MVSL_VARIES;
    int64_t span = gap.number + (bound->relation == MVSL_UP_TO);
    int64_t count = span > 0 ? (span + bound->step - 1) / bound->step : 0;
    fewest = count < fewest ? count : fewest;
  }
  return mvsl_exactly(fewest);
}

static MvslSpread appended_in(const Counting *counting, const MvslRegion *region, int first,
                              int last, MvslSpread so_far);

static MvslSpread appended_by(const Counting *counting, const MvslNode *node, MvslSpread so_far) {
  if (node->kind == MVSL_OP_APPEND)
    return mvsl_exactly(1);
  MvslSpread in[2];
  for (int i = 0; i < 2; i++)
    in[i] = appended_in(counting, &node->regions[i], node->regions[i].start, node->regions[i].end,
                        node->kind == MVSL_OP_IF ? so_far : MVSL_VARIES);
  if (node->kind == MVSL_OP_IF)
    return mvsl_join_spreads(in[0], in[1]);
  if (in[0].level != MVSL_ONE_NUMBER || in[0].number)
    return MVSL_VARIES;
  MvslSpread count = iterations(counting, node, so_far);
  // A body that never ends leaves only the runs without iterations.
  bool adds_none = (count.level == MVSL_ONE_NUMBER && !count.number) ||
                   (count.level == MVSL_ANY_NUMBER && in[1].level == MVSL_NO_NUMBER);
  return adds_none ? mvsl_exactly(0) : combine(MVSL_MULI, count, in[1]);
}

static MvslSpread appended_in(const Counting *counting, const MvslRegion *region, int first,
                              int last, MvslSpread so_far) {
  MvslSpread total = mvsl_exactly(0);
  MvslAccesses writes = mvsl_accesses_between(&counting->filling->variable->writes, first, last);
  MVSL_EACH (write, writes) {
    if (!is_append(write) || write->node->position < first)
      continue;
    const MvslNode *node = mvsl_statement_in(region, write->node);
    total =
        combine(MVSL_ADDI, total, appended_by(counting, node, combine(MVSL_ADDI, so_far, total)));
    first = node->end + 1;
  }
  return total;
}

MvslSpread mvsl_filled_count(const MvslFilling *filling, MvslNumbering *numbering,
                             MvslSpread (*spread_of)(void *state, MlirValue), void *state) {
  Counting counting = {filling, numbering, spread_of, state};
  MvslSpread given = mvsl_exactly(mvsl_operand_count(filling->literal->op));
  return combine(MVSL_ADDI, given,
                 appended_in(&counting, filling->start->region, filling->start->position + 1,
                             filling->last->end, given));
}
