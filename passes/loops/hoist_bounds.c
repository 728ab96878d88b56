// Gives an innermost counted loop a second version without the bounds checks that one test
// before it can settle.
//
//   while i < n { check a[i + 1]; ...; i = i + 1 }
//     =>  if i + 1 and n are in range of a { the loop without that check } else { the loop }
//
// An index must be linear in the counter, so that it is in range throughout if it is at both ends.
// A loop that would fail runs as it was, and so fails at the same point.
//
// The array or row must keep its count. The version without checks can be vectorised, and is shared
// with `hoist-room`.
#include "passes/rewrites/loop_versions.h"

enum { VERSIONED, REMOVED };

enum { MOST_CHECKS = 64 };

// What the second version does without.
typedef struct Version {
  MvslArena arena;
  MvslCounted counted;
  MVSL_VECTOR(MvslNode *) checks;
  MvslMap covered; // by what a check is about: the last of `checks` that is
} Version;

static MlirValue index_of(const MvslNode *check) {
  return mvsl_operand(check->op, check->kind == MVSL_OP_CHECK_INDEX);
}

// The array of an mvsl.check_index. Null for an mvsl.check_range.
static MvslPath *array_of(const MvslNode *check) {
  return check->access_count ? check->accesses[0].path : NULL;
}

static void **entry_for(Version *version, const MvslNode *check) {
  MvslNumbering *numbering = version->counted.numbering;
  const void *bound = array_of(check) ? (const void *)mvsl_numbered_path(numbering, array_of(check))
                                      : mvsl_number(numbering, mvsl_operand(check->op, 1));
  return mvsl_map_slot_pair(&version->arena, &version->covered, bound,
                            (uintptr_t)mvsl_number(numbering, index_of(check)));
}

static bool has_invariant_count(const MvslCounted *counted, const MvslNode *check) {
  return array_of(check) ? mvsl_has_invariant_indices(counted, array_of(check)) &&
                               mvsl_keeps_count(array_of(check), counted->loop)
                         : mvsl_is_invariant(counted, mvsl_operand(check->op, 1));
}

// Whether the op is in a part of the test that runs only if the counter is within its bounds.
static bool is_under_comparison(const MvslCounted *counted, const MvslNode *node) {
  const MvslNode *branch = node->region->owner;
  return branch->kind == MVSL_OP_IF && node->region == &branch->regions[0] &&
         mlirValueEqual(mvsl_operand(branch->op, 0), mvsl_result(counted->comparison->op));
}

// A check under a condition, as in `if i > 0 ? a[i - 1]`, is often out of range at one end.
static void find_checks(Version *version) {
  const MvslCounted *counted = &version->counted;
  for (int at = counted->loop->position;
       at < counted->loop->end && version->checks.count < MOST_CHECKS; at++) {
    MvslNode *node = counted->numbering->body->nodes.items[at];
    if (node->kind != MVSL_OP_CHECK_INDEX && node->kind != MVSL_OP_CHECK_RANGE)
      continue;
    MlirValue index = index_of(node);
    bool is_guarded = is_under_comparison(counted, node);
    bool is_likely = node->region->owner == counted->loop || is_guarded ||
                     mvsl_is_counter(counted, index) || mvsl_is_invariant(counted, index);
    // The test runs once more than the body, with the counter past its end.
    bool is_in_iteration =
        at > counted->loop->regions[0].end || is_guarded || mvsl_is_invariant(counted, index);
    if (!is_likely || !is_in_iteration || !mvsl_is_linear(counted, index) ||
        !has_invariant_count(counted, node))
      continue;
    MVSL_PUSH(&version->arena, version->checks, node);
    *entry_for(version, node) = node;
  }
}

// Whether the loop's own test says as much as the check.
static bool follows_from_test(const MvslCounted *counted, const MvslNode *check) {
  const MvslNode *limit = mvsl_node_of(counted->numbering->body, counted->limit);
  if (!counted->ascends || !mvsl_is_counter(counted, index_of(check)))
    return false;
  if (array_of(check))
    return limit && limit->kind == MVSL_OP_COUNT && limit->accesses[0].path == array_of(check);
  return mvsl_number(counted->numbering, counted->limit) ==
         mvsl_number(counted->numbering, mvsl_operand(check->op, 1));
}

// A version that is there already costs nothing. Otherwise, LLVM unrolls a loop of a few known
// iterations, and removes `check a[i]` from `while i < count(a)`.
static bool is_worth_copying(const Version *version) {
  const MvslCounted *counted = &version->counted;
  if (mvsl_few_iterations(counted, &(int64_t){0}))
    return false;
  MVSL_EACH (check, version->checks) {
    if (!follows_from_test(counted, check))
      return true;
  }
  return version->checks.count && mvsl_versions_of(counted->loop) != counted->loop;
}

static MlirValue index_at(const MvslCounted *counted, MvslBuilder *builder, MlirValue index,
                          MlirValue counter) {
  if (mvsl_is_counter(counted, index))
    return counter;
  if (mvsl_is_invariant(counted, index))
    return mvsl_compute(counted->loop, builder, index);
  MlirOperation op = mvsl_definition(index);
  MlirValue left = index_at(counted, builder, mvsl_operand(op, 0), counter);
  return mvsl_combine(builder, mvsl_arithmetic(op), left,
                      index_at(counted, builder, mvsl_operand(op, 1), counter));
}

static void require_in_range(const MvslCounted *counted, MvslBuilder *builder,
                             const MvslNode *check, MlirValue low, MlirValue high) {
  MlirValue index = index_of(check);
  MlirValue count =
      array_of(check) ? mvsl_build_count(builder, mvsl_build_invariant_path(counted->loop, builder,
                                                                            array_of(check), true))
                      : mvsl_compute(counted->loop, builder, mvsl_operand(check->op, 1));
  MlirValue first = index_at(counted, builder, index, low);
  mvsl_require_below(builder, first, count);
  if (mvsl_is_invariant(counted, index))
    return;
  mvsl_require_below(builder, index_at(counted, builder, index, high), count);
  MlirValue slope = mvsl_combine(
      builder, MVSL_SUBI, index_at(counted, builder, index, mvsl_add_to(builder, low, 1)), first);
  slope = mvsl_add_to(builder, slope, MVSL_LARGEST_SPAN);
  mvsl_require_below(builder, slope, mvsl_build_int(builder, 2 * MVSL_LARGEST_SPAN));
}

static void remove_checks(MvslRewriter *rewriter, Version *version, MvslGuard *guard) {
  const MvslCounted *counted = &version->counted;
  MVSL_EACH (check, version->checks) {
    if (*entry_for(version, check) == check)
      require_in_range(counted, &guard->builder, check, guard->range.low, guard->range.high);
  }
  mvsl_close_guard(rewriter, guard);
  mvsl_count(rewriter, VERSIONED);
  MVSL_EACH (check, version->checks) {
    mvsl_remark(rewriter, check, "hoisted",
                (MvslReason){array_of(check) ? "the index of {} is tested before the loop"
                                             : "the index is tested before the loop",
                             array_of(check), counted->loop});
    mvsl_count(rewriter, REMOVED);
    mvsl_erase(rewriter, check);
  }
}

static void visit_loop(MvslRewriter *rewriter, const MvslCallGraph *graph,
                       const MvslCounted *counted) {
  Version version = {.counted = *counted};
  MvslGuard guard;
  find_checks(&version);
  if (is_worth_copying(&version) && mvsl_open_guard(rewriter, graph, counted, &guard))
    remove_checks(rewriter, &version, &guard);
  mvsl_arena_release(&version.arena);
}

static void run(MvslRewriter *rewriter) { mvsl_each_innermost_loop(rewriter, visit_loop); }

const MvslPass mvsl_hoist_bounds = {
    .name = "hoist-bounds",
    .summary = "versions counted loops on one test of their bounds",
    .run = run,
    .statistics = {[VERSIONED] = {"versioned", "loops given a version without checks"},
                   [REMOVED] = {"removed", "bounds checks that those versions lack"}},
    .timing = MVSL_LATE_FROM_O2,
};
