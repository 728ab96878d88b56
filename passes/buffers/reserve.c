// Gives a loop that appends one buffer, in place of a series that it outgrows.
//
//   while i < n {                    mvsl.reserve n - i in a
//     append(&a, x); i = i + 1  =>   while i < n {
//   }                                  append(&a, x); i = i + 1
//                                    }
//
// Always legal, since mvsl.reserve changes no value. It is done only where no other loop that
// appends runs inside, so that one loop's room waits at a time.
//
// A loop that appends under a condition, or may end early, has only a bound. If its array starts
// from `[]`, that gets room for the bound or for MOST_GUESSED words, and is trimmed after the loop.
// An array that ends in its block is left, since it can start in a spare or in the frame.
//
// The loop must be counted, and append to a variable or a field equally often in each iteration. No
// uniqueness check of that array may be left in it. A guess is trimmed if under a quarter of it is
// used.
#include "dialect/sizes.h"
#include "passes/analysis/escape.h"
#include "passes/rewrites/loop_ranges.h"

enum { RESERVED, BOUNDED };

enum { OPS_FOR_RANGE = 16, MOST_LOOKED_BACK = 16 };

// A guess is a block of the pool's lists. It saves nothing below a few elements.
enum { MOST_GUESSED = 240, FEWEST_GUESSED = 8, MOST_GUESSES = 4 };

static bool is_reserved(const MvslNode *loop) {
  const MvslNode *before =
      loop->position ? loop->region->body->nodes.items[loop->position - 1] : NULL;
  return before && before->kind == MVSL_OP_RESERVE && !mvsl_has_attribute(before->op, "trims");
}

// The `[]` that the array still is when the loop begins, or null.
static MvslRoot *empty_start(MvslPath *array, const MvslNode *loop) {
  const MvslAccesses *writes = &array->root->writes;
  int at = mvsl_first_access_from(writes, loop->position) - 1;
  for (int i = 0; at >= 0 && i < MOST_LOOKED_BACK && writes->items[at]->kind == MVSL_ACCESS_UNIQUE;
       i++)
    at--;
  const MvslAccess *store = at >= 0 ? writes->items[at] : NULL;
  if (!store || store->kind != MVSL_ACCESS_STORE || store->path != array ||
      store->node->region->loop != loop->region->loop || store->node->region->end < loop->end)
    return NULL;
  const MvslPath *value = store->node->accesses[0].path;
  for (int i = 0; i < MOST_LOOKED_BACK && !value->parent && value->root->definition; i++) {
    const MvslNode *node = value->root->definition;
    if (node->kind != MVSL_OP_MOVE)
      return node->kind == MVSL_OP_ARRAY && !mvsl_operand_count(node->op) ? value->root : NULL;
    value = node->accesses[0].path;
  }
  return NULL;
}

// How often an iteration may append. 0 if anything else may give the array another buffer or
// holder.
static int most_appends(const MvslCounted *counted, MvslPath *array) {
  int appends = 0;
  MvslAccesses accesses =
      mvsl_accesses_between(&array->root->accesses, counted->loop->position, counted->loop->end);
  MVSL_EACH (access, accesses) {
    bool bears = mvsl_is_write(access) || access->kind == MVSL_ACCESS_COPY;
    if (!bears || access->node->kind == MVSL_OP_ASSUME_UNIQUE ||
        !mvsl_may_contain(access->path, array))
      continue;
    if (access->node->kind != MVSL_OP_APPEND || access->kind != MVSL_ACCESS_UPDATE)
      return 0;
    appends++;
  }
  return appends;
}

// The most elements that are reserved on a guess. 0 for none.
static int64_t largest_guess(const MvslCounted *counted, MvslPath *array) {
  int64_t words = mvsl_words_of(mvsl_inner_type(array->type));
  if (!words || MOST_GUESSED / words < FEWEST_GUESSED || !mvsl_is_fixed(array) ||
      !mvsl_constant_step(counted) || !most_appends(counted, array))
    return 0;
  MvslRoot *start = empty_start(array, counted->loop);
  return start && mvsl_find_exit(start) ? MOST_GUESSED / words : 0;
}

static MlirValue build_choice(MvslBuilder *builder, MlirValue condition, MlirValue value,
                              MlirValue otherwise) {
  return mvsl_build_arithmetic(builder, MVSL_SELECT, mlirValueGetType(value),
                               MVSL_VALUES(condition, value, otherwise));
}

static MlirOperation build_reserve(MvslBuilder *builder, MlirValue more, const MvslPath *array) {
  MlirValue place = mvsl_build_path(builder, array);
  return mvsl_build(builder, MVSL_OP_RESERVE, mlirValueGetType(more), MVSL_VALUES(more, place));
}

static void reserve_guess(MvslBuilder *builder, const MvslNode *loop, const MvslPath *array,
                          MlirValue bound, int64_t largest) {
  MlirValue most = mvsl_build_int(builder, largest);
  MlirValue is_less = mvsl_build_compare(builder, MVSL_CMPI_LT, bound, most);
  build_reserve(builder, build_choice(builder, is_less, bound, most), array);
  MvslBuilder after = mvsl_after(loop->op);
  MlirOperation trim = build_reserve(&after, mvsl_build_int(&after, 0), array);
  mvsl_set_attribute(trim, "trims", mlirUnitAttrGet(builder->context));
}

static void reserve_for(MvslRewriter *rewriter, const MvslCounted *counted) {
  MvslArena arena = {0};
  MvslMap seen = {0};
  MvslRange range = {0};
  const MvslNode *loop = counted->loop;
  MvslBuilder builder = mvsl_before(loop->op);
  int guesses = 0;
  for (int at = loop->regions[1].start; at < loop->end; at++) {
    const MvslNode *node = loop->region->body->nodes.items[at];
    MvslPath *array = node->kind == MVSL_OP_APPEND ? mvsl_access_at(node, 1)->path : NULL;
    if (!array || !mvsl_set_add(&arena, &seen, array))
      continue;
    int each = mvsl_appends_per_iteration(counted, array);
    int64_t guess = each || guesses == MOST_GUESSES ? 0 : largest_guess(counted, array);
    if (!each && !guess)
      continue;
    if (!mvsl_draw_growth(loop, OPS_FOR_RANGE))
      break;
    if (!range.start.ptr)
      range = mvsl_build_range(&arena, counted, &builder);
    MlirValue total =
        mvsl_build_total(counted, &builder, range, each ? each : most_appends(counted, array));
    if (range.runs.ptr)
      total = build_choice(&builder, range.runs, total, mvsl_build_int(&builder, 0));
    if (each)
      build_reserve(&builder, total, array);
    else
      reserve_guess(&builder, loop, array, total, guess);
    guesses += !each;
    mvsl_changed(rewriter, mvsl_function_of(loop));
    mvsl_count(rewriter, each ? RESERVED : BOUNDED);
  }
  mvsl_arena_release(&arena);
}

// Whether the op is, or may run, an append in a loop other than `own`.
static bool appends_in_loop(const MvslGreatest *appenders, const MvslNode *node,
                            const MvslNode *own) {
  if (node->kind == MVSL_OP_APPEND)
    return node->region->loop != own;
  return mvsl_greatest_called(appenders, node) > 0;
}

static bool waits_alone(const MvslGreatest *appenders, const MvslNode *loop) {
  for (int at = loop->position + 1; at < loop->end; at++) {
    const MvslNode *node = loop->region->body->nodes.items[at];
    if (appends_in_loop(appenders, node, loop) || mvsl_may_reenter(appenders->graph, node))
      return false;
  }
  return true;
}

static void run(MvslRewriter *rewriter) {
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  MvslGreatest appenders = mvsl_greatest(&rewriter->arena, &graph);
  MVSL_EACH (function, graph.with_values.bottom_up) {
    MvslNumbering numbering = {.body = mvsl_body(function)};
    MVSL_EACH (node, numbering.body->nodes) {
      MvslCounted counted;
      if (appends_in_loop(&appenders, node, NULL))
        mvsl_note_greatest(&appenders, function, 1);
      if (mvsl_find_bound(&counted, &numbering, node) && !is_reserved(node) &&
          waits_alone(&appenders, node))
        reserve_for(rewriter, &counted);
    }
  }
}

const MvslPass mvsl_reserve = {
    .name = "reserve",
    .summary = "gives a loop that appends all its room at once",
    .run = run,
    .statistics = {[RESERVED] = {"reserved", "arrays given room for a whole loop at once"},
                   [BOUNDED] = {"bounded",
                                "arrays given room for the most that a loop may append"}},
};
