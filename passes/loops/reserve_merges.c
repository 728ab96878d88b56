// Gives the result of a merge all its room at once, though no one loop knows how much that is.
//
//                                                       reserve (n - i) + (m - j) in r
//   while … { append to r; advance i or j }        =>   the same loops
//   while i < n { append to r; i = i + 1 }
//   while j < m { append to r; j = j + 1 }
//
// Always legal, since mvsl.reserve changes no value. The loops are sure to use that much if the
// first appends once for each step of a counter, and counted loops then take each to its limit.
//
// The first loop must call nothing.
#include "passes/rewrites/loop_ranges.h"

enum { RESERVED };

enum { MOST_DRAINS = 4, LONGEST_MERGE = 600, OPS_PER_DRAIN = 12 };

typedef struct Merge {
  MvslNumbering *numbering;
  MvslNode *loop;
  MvslPath *array;
  MvslCounted drains[MOST_DRAINS];
  int drain_count;
} Merge;

// No other room may wait while this does, so nothing may run code that is out of sight.
static bool is_plain(const MvslNode *node) {
  return node->kind != MVSL_OP_WHILE && !mvsl_has_trait(node->kind, MVSL_CALLS);
}

// The one array that the loop appends to, or null.
static MvslPath *appended_by(const MvslNode *loop) {
  MvslPath *array = NULL;
  if (loop->kind != MVSL_OP_WHILE || loop->end - loop->position > LONGEST_MERGE)
    return NULL;
  for (int at = loop->position + 1; at < loop->end; at++) {
    const MvslNode *node = loop->region->body->nodes.items[at];
    MvslPath *target = node->kind == MVSL_OP_APPEND ? mvsl_access_at(node, 1)->path : array;
    if (!is_plain(node) || (array && target != array))
      return NULL;
    array = target;
  }
  return array && mvsl_is_fixed(array) && mvsl_begins_before(array->root, loop) ? array : NULL;
}

static bool has_drain(const Merge *merge, const MvslPath *counter) {
  for (int i = 0; i < merge->drain_count; i++)
    if (merge->drains[i].counter == counter)
      return true;
  return false;
}

static bool add_drain(Merge *merge, MvslNode *node) {
  MvslCounted *drain = &merge->drains[merge->drain_count];
  if (appended_by(node) != merge->array || !mvsl_find_counter(drain, merge->numbering, node) ||
      mvsl_appends_per_iteration(drain, merge->array) != 1)
    return false;
  bool counts_up = drain->ascends && !drain->is_inclusive && mvsl_constant_step(drain) == 1;
  bool is_known = mvsl_number(merge->numbering, drain->limit)->since < merge->loop->position &&
                  mvsl_can_compute(merge->loop, drain->limit);
  if (!counts_up || !is_known || !drain->counter->is_trivial || has_drain(merge, drain->counter) ||
      !mvsl_begins_before(drain->counter->root, merge->loop))
    return false;
  // Between the two loops the counter stays as it is.
  if (mvsl_accesses_between(&drain->counter->root->writes, merge->loop->end, node->position).count)
    return false;
  merge->drain_count++;
  return true;
}

static void find_drains(Merge *merge) {
  const MvslNode *loop = merge->loop;
  for (int at = loop->end + 1; at < loop->region->end && at < loop->end + LONGEST_MERGE &&
                               merge->drain_count < MOST_DRAINS;) {
    MvslNode *node = loop->region->body->nodes.items[at];
    bool is_passed = is_plain(node) && node->kind != MVSL_OP_IF;
    for (int i = 0; is_passed && i < node->access_count; i++)
      is_passed = !mvsl_may_overlap(node->accesses[i].path, merge->array) ||
                  node->kind == MVSL_OP_RESERVE || node->accesses[i].kind < MVSL_ACCESS_COPY;
    if (!is_passed && !add_drain(merge, node))
      return;
    at = node->end + 1;
  }
}

static bool adds_one(const MvslNode *store, const MvslPath *counter) {
  MvslBody *body = store->region->body;
  const MvslNode *sum = mvsl_node_of(body, mvsl_operand(store->op, 0));
  int64_t step = 0;
  if (!mvsl_is_arithmetic(sum, MVSL_ADDI) || !mvsl_is_constant(mvsl_operand(sum->op, 1), &step))
    return false;
  const MvslNode *load = mvsl_node_of(body, mvsl_operand(sum->op, 0));
  return step == 1 && load && load->kind == MVSL_OP_LOAD && load->accesses[0].path == counter &&
         load->region->loop == store->region->loop;
}

// Adds an append to `surplus`, and takes a step off it. False if the access does anything else to
// the array or to a counter.
static bool weigh_access(const Merge *merge, const MvslAccess *access, int *surplus) {
  MvslOpKind kind = access->node->kind;
  if (access->kind < MVSL_ACCESS_COPY || kind == MVSL_OP_ASSUME_UNIQUE)
    return true;
  if (mvsl_may_contain(access->path, merge->array)) {
    ++*surplus;
    return kind == MVSL_OP_APPEND && access->kind == MVSL_ACCESS_UPDATE;
  }
  for (int i = 0; i < merge->drain_count; i++)
    if (mvsl_may_contain(access->path, merge->drains[i].counter)) {
      --*surplus;
      return kind == MVSL_OP_STORE && adds_one(access->node, merge->drains[i].counter);
    }
  return true;
}

// Adds the least by which a way through the region appends more often than it steps.
static bool weigh(const Merge *merge, const MvslRegion *region, int *surplus) {
  for (int at = region->start; region->block.ptr && at < region->end;) {
    const MvslNode *node = region->body->nodes.items[at];
    int arms[2] = {0};
    for (int i = 0; node->kind == MVSL_OP_IF && i < 2; i++)
      if (!weigh(merge, &node->regions[i], &arms[i]))
        return false;
    *surplus += arms[0] < arms[1] ? arms[0] : arms[1];
    for (int i = 0; i < node->access_count; i++)
      if (!weigh_access(merge, &node->accesses[i], surplus))
        return false;
    at = node->end + 1;
  }
  return true;
}

static bool appends_for_each_step(const Merge *merge) {
  for (int i = 0; i < 2; i++) {
    int surplus = 0;
    if (!weigh(merge, &merge->loop->regions[i], &surplus) || surplus < 0)
      return false;
  }
  return true;
}

static void reserve_for(const Merge *merge) {
  MvslBuilder builder = mvsl_before(merge->loop->op);
  MlirValue none = mvsl_build_int(&builder, 0), total = none;
  MlirType type = mlirValueGetType(none);
  for (const MvslCounted *drain = merge->drains; drain < merge->drains + merge->drain_count;
       drain++) {
    MlirValue place = mvsl_build_path(&builder, drain->counter);
    MlirValue start = mvsl_build_transfer(&builder, MVSL_OP_LOAD, place, MVSL_NO_NAME);
    MlirValue limit = mvsl_compute(merge->loop, &builder, drain->limit);
    MlirValue runs = mvsl_build_compare(&builder, MVSL_CMPI_LT, start, limit);
    MlirValue steps = mvsl_combine(&builder, MVSL_SUBI, limit, start);
    steps = mvsl_build_arithmetic(&builder, MVSL_SELECT, type, MVSL_VALUES(runs, steps, none));
    total = mvsl_combine(&builder, MVSL_ADDI, total, steps);
  }
  MlirValue place = mvsl_build_path(&builder, merge->array);
  MVSL_BUILD_VALUE(&builder, MVSL_OP_RESERVE, type, total, place);
}

static bool is_reserved(const MvslNode *loop) {
  return loop->position &&
         loop->region->body->nodes.items[loop->position - 1]->kind == MVSL_OP_RESERVE;
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MvslNumbering numbering = {.body = body};
  MVSL_EACH (loop, body->nodes) {
    Merge merge = {.numbering = &numbering, .loop = loop, .array = appended_by(loop)};
    if (!merge.array || is_reserved(loop))
      continue;
    find_drains(&merge);
    if (merge.drain_count < 2)
      continue;
    if (!appends_for_each_step(&merge)) {
      mvsl_keep(rewriter, loop, (MvslReason){"a step may not append to {}", merge.array, NULL});
    } else if (mvsl_draw_growth(loop, (int64_t)merge.drain_count * OPS_PER_DRAIN)) {
      reserve_for(&merge);
      mvsl_changed(rewriter, body->function);
      mvsl_remark(rewriter, loop, "reserved",
                  (MvslReason){"{} gets all that is merged", merge.array, NULL});
      mvsl_count(rewriter, RESERVED);
    }
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_reserve_merges = {
    .name = "reserve-merges",
    .summary = "gives the result of a merge all its room at once",
    .run = run,
    .statistics = {[RESERVED] = {"reserved", "merges given their room"}},
};
