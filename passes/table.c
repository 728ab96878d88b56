// The one list of built-in passes, and the schedule. A new pass is a line in each.
#include "passes/framework/table.h"

#include "support/vector.h"

#define PASSES(X)                                                                                  \
  X(move_temporaries)                                                                              \
  X(move_last_use)                                                                                 \
  X(move_parts)                                                                                    \
  X(borrow_constants)                                                                              \
  X(borrow)                                                                                        \
  X(split_structs)                                                                                 \
  X(thread_branches)                                                                               \
  X(delay_copies)                                                                                  \
  X(forward_reads)                                                                                 \
  X(early_reads)                                                                                   \
  X(borrow_variables)                                                                              \
  X(guard_calls)                                                                                   \
  X(conventions)                                                                                   \
  X(dead_store)                                                                                    \
  X(devirtualize)                                                                                  \
  X(specialize_closures)                                                                           \
  X(dead_closures)                                                                                 \
  X(inline)                                                                                        \
  X(propagate_constants)                                                                           \
  X(rotate_loops)                                                                                  \
  X(coalesce)                                                                                      \
  X(view_slices)                                                                                   \
  X(fuse)                                                                                          \
  X(destinations)                                                                                  \
  X(flat_arrays)                                                                                   \
  X(map_in_place)                                                                                  \
  X(inline_loops)                                                                                  \
  X(unique)                                                                                        \
  X(unique_loops)                                                                                  \
  X(unique_calls)                                                                                  \
  X(fresh_rows)                                                                                    \
  X(recycle)                                                                                       \
  X(pool)                                                                                          \
  X(reserve)                                                                                       \
  X(reserve_merges)                                                                                \
  X(stack_arrays)                                                                                  \
  X(reuse_boxes)                                                                                   \
  X(skip_empty_boxes)                                                                              \
  X(frame_buffers)                                                                                 \
  X(static_closures)                                                                               \
  X(static_arrays)                                                                                 \
  X(memoize)                                                                                       \
  LATE_PASSES(X)

// These run in this order, after all the others.
#define LATE_PASSES(X)                                                                             \
  X(join_appends)                                                                                  \
  X(skip_fills)                                                                                    \
  X(unroll)                                                                                        \
  X(hoist_room)                                                                                    \
  X(split_ranges)                                                                                  \
  X(hoist_bounds)                                                                                  \
  X(promote_elements)                                                                              \
  X(hide_strides)                                                                                  \
  X(peel_base_cases)                                                                               \
  X(alias_families)                                                                                \
  X(parallel_loops)                                                                                \
  X(hoist_counts)                                                                                  \
  X(blend_stores)                                                                                  \
  X(keep_selects)                                                                                  \
  X(known_types)                                                                                   \
  X(roomy_starts)                                                                                  \
  X(read_in_place)                                                                                 \
  X(branchless_filters)                                                                            \
  X(align_payloads)

#define DECLARE(name) extern const MvslPass mvsl_##name;
#define LIST(name) &mvsl_##name,

PASSES(DECLARE)

static const MvslPass *const passes[] = {PASSES(LIST)};

// The parts of a struct that is split can borrow, which may leave a struct inside it to be split.
#define BORROW_AND_SPLIT                                                                           \
  &mvsl_borrow, &mvsl_split_structs, &mvsl_borrow, &mvsl_split_structs, &mvsl_borrow
// A copy that is not the last use of its source may be made one.
#define REORDER &mvsl_thread_branches, &mvsl_delay_copies, &mvsl_forward_reads, &mvsl_early_reads
#define MAKE_LAST_USES REORDER, &mvsl_move_last_use, &mvsl_move_parts
#define REUSE &mvsl_pool, &mvsl_recycle, &mvsl_reserve

static const MvslPass *const schedule[] = {
    // Calls are opened first. Inlining a factory or a higher-order function shows more callees.
    &mvsl_devirtualize, &mvsl_inline, &mvsl_devirtualize, &mvsl_inline,
    // The calls of function values that are left may be of closures that were built from closures.
    &mvsl_specialize_closures, &mvsl_dead_closures, &mvsl_inline, &mvsl_propagate_constants,
    // Moves come before borrows: a move also ends its source, which may let a buffer be unique.
    &mvsl_move_temporaries, &mvsl_move_last_use,
    // Until borrows dissolve it, a move out of a variable marks where an array is finished.
    &mvsl_memoize, MAKE_LAST_USES, &mvsl_borrow_constants, BORROW_AND_SPLIT, &mvsl_dead_store,
    // Borrows show which reads are of one value, and split structs which fields are copied.
    MAKE_LAST_USES, &mvsl_borrow,
    // With copies out of the way, loops that build arrays can be seen, and many are not needed.
    &mvsl_rotate_loops, &mvsl_coalesce, &mvsl_view_slices, &mvsl_fuse, &mvsl_destinations,
    &mvsl_propagate_constants,
    // The copies of parameters that are left are needed. Once those are owned, the copies can move.
    &mvsl_guard_calls, &mvsl_conventions, &mvsl_move_last_use, &mvsl_move_parts, BORROW_AND_SPLIT,
    // Only now is it plain which callees do nothing but read.
    &mvsl_inline_loops,
    // Where buffers live.
    &mvsl_flat_arrays, &mvsl_map_in_place, &mvsl_static_arrays, &mvsl_stack_arrays,
    // A check can only go once the copies have. Loops are left until what cannot be proved is
    // known, and what they establish is then carried into their calls.
    &mvsl_unique, &mvsl_unique_calls, &mvsl_unique_loops, &mvsl_unique_calls,
    // The checks that are left may duplicate, and so can use a dead buffer too.
    &mvsl_fresh_rows, REUSE, &mvsl_reserve_merges, &mvsl_borrow_variables, &mvsl_reuse_boxes,
    &mvsl_skip_empty_boxes, &mvsl_static_closures, &mvsl_frame_buffers,
    // What is left is for LLVM's sake.
    LATE_PASSES(LIST)};

#define LIST_OF(array) {array, MVSL_COUNT(array)}

static const MvslPass *const borrow_steps[] = {BORROW_AND_SPLIT};
static const MvslPass *const reorder_steps[] = {REORDER};
static const MvslPass *const reuse_steps[] = {REUSE};

static const MvslGroup groups[] = {
    {{.name = "borrow",
      .summary = "runs borrow and split-structs in turn",
      .run = mvsl_run_group,
      .statistics = {{"borrowed", "copies turned into borrows"},
                     {"dissolved", "structs and closures replaced by their parts"},
                     {"forwarded", "numbers read from what their struct was made of"}}},
     LIST_OF(borrow_steps)},
    {{.name = "reuse",
      .summary = "runs pool, recycle and reserve",
      .run = mvsl_run_group,
      .statistics = {{"pooled", "modules that use the pool"},
                     {"in-loops", "arrays in loops that take a dead buffer"},
                     {"in-sequence", "other arrays that take a dead buffer"},
                     {"reserved", "arrays given room for a whole loop at once"},
                     {"bounded", "arrays given room for the most that a loop may append"}}},
     LIST_OF(reuse_steps)},
    {{.name = "reorder",
      .summary = "runs thread-branches, delay-copies, forward-reads and early-reads",
      .run = mvsl_run_group,
      .statistics = {{"threaded", "branches copied into earlier ones"},
                     {"delayed", "copies put off"},
                     {"forwarded", "reads served from a copy"},
                     {"hoisted", "reads moved up"}}},
     LIST_OF(reorder_steps)},
};

static const MvslPass *const optional[] = {&mvsl_memoize};

const MvslTable mvsl_built_in_table = {LIST_OF(passes), LIST_OF(schedule), groups,
                                       MVSL_COUNT(groups), LIST_OF(optional)};
