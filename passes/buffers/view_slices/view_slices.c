// Reads a slice from its source, and does not build it.
//
//   while i < to { append(&s, a[i]); i = i + 1 }        total.view(a, from, 1, to - from)
//   total(s)                                      =>
//
// A slice is any array whose recipe takes the elements of another at a linear index, so it may be
// reversed or take every other one. It is legal when the slice is only read, here and in the
// functions that it is passed to, and the source stays as it is meanwhile. A source that would end
// before that is kept, or handed to the variables that hold the slice. Bounds errors come where
// they did. A module that assumes uniqueness is left as it is.
//
// A callee gets a version with an offset, a stride and a count, and builds the slice if it copies
// it whole.
#include "passes/analysis/assumptions.h"
#include "passes/analysis/counted_loops.h"
#include "passes/buffers/view_slices/holders.h"
#include "passes/rewrites/cloning.h"
#include "passes/rewrites/loop_entry.h"
#include "passes/rewrites/redirect.h"
#include "passes/rewrites/replay.h"

enum { BORROWING, OWNING };

// A round takes slices of the views of the last, and goes one call deeper.
enum { MOST_ROUNDS = 32, DEEPEST_INDEX = 8 };

typedef struct Slice {
  MvslRecipe recipe;
  const MvslAccess *read; // of the source's element
  MvslNodes postponed;
  MvslNode *ending; // the destroy of a source that is handed on; null for one that is borrowed
  MvslWindow window;
  MlirOperation store; // by which it is handed on
} Slice;

typedef MVSL_VECTOR(Slice *) Slices;

static bool is_linear(const MvslRecipe *recipe, MlirValue value, int depth) {
  MvslNumbering *numbering = recipe->production->numbering;
  if (mvsl_find_slope(numbering, recipe->loop, value, &(int64_t){0}))
    return true;
  const MvslNode *node = mvsl_node_of(numbering->body, value);
  bool is_product = mvsl_is_arithmetic(node, MVSL_MULI);
  if (depth == DEEPEST_INDEX ||
      (!is_product && !mvsl_is_arithmetic(node, MVSL_ADDI) && !mvsl_is_arithmetic(node, MVSL_SUBI)))
    return false;
  MlirValue left = mvsl_operand(node->op, 0), right = mvsl_operand(node->op, 1);
  return (!is_product || mvsl_is_steady(numbering, recipe->loop, left) ||
          mvsl_is_steady(numbering, recipe->loop, right)) &&
         is_linear(recipe, left, depth + 1) && is_linear(recipe, right, depth + 1);
}

// The depth from which the path to an array has only fields, if it can be followed before the loop
// whether or not that runs. Otherwise -1.
static int safe_depth(const MvslRecipe *recipe, const MvslAccess *access, const MvslPath *array) {
  bool is_lent = access->borrow && access->borrow->position < recipe->loop->position;
  int depth = is_lent ? access->borrow->accesses[0].path->depth : 0;
  for (; array->depth > depth; array = array->parent)
    if (array->step != MVSL_STEP_FIELD)
      return -1;
  return array->depth == depth ? depth : -1;
}

// Whether the op may run in an iteration that the loop does not make.
static bool is_harmless(const Slice *slice, const MvslNode *node) {
  const MvslRecipe *recipe = &slice->recipe;
  int64_t divisor = 0;
  if (node->kind == MVSL_OP_DIV || node->kind == MVSL_OP_REM)
    return mvsl_is_constant(mvsl_operand(node->op, 1), &divisor) && divisor;
  if (node == slice->read->node || node == recipe->giver || !node->access_count)
    return node->kind != MVSL_OP_IF && node->kind != MVSL_OP_TO_INT &&
           node->kind != MVSL_OP_LOAD_AT;
  return node->kind != MVSL_OP_LOAD_AT && node->kind != MVSL_OP_STORE_AT &&
         safe_depth(recipe, &node->accesses[0], node->accesses[0].path) >= 0;
}

static bool is_slice(MvslEffects *effects, const MvslProduction *production, Slice *slice) {
  MvslRecipe *recipe = &slice->recipe;
  MvslBody *body = production->variable->body;
  MlirValue element = mvsl_operand(production->givers.items[0]->op, 0);
  const MvslNode *read = mvsl_node_of(body, element);
  if (!read || (read->kind != MVSL_OP_LOAD && read->kind != MVSL_OP_COPY) ||
      read->accesses[0].path->step != MVSL_STEP_ELEMENT || !mvsl_has_one_use(element) ||
      mvsl_find_recipe(effects->arena, effects, production, recipe).text ||
      read->region != recipe->giver->region)
    return false;
  slice->read = &read->accesses[0];
  for (int at = read->region->start; at < read->region->end; at++)
    if (!is_harmless(slice, body->nodes.items[at]))
      return false;
  return safe_depth(recipe, slice->read, slice->read->path->parent) >= 0 &&
         is_linear(recipe, slice->read->path->index, 0);
}

static MvslReason check_borrowing(MvslViewer *viewer, MvslEffects *effects, Slice *slice) {
  const MvslProduction *production = slice->recipe.production;
  int times = 0;
  MVSL_EACH (use, production->uses) {
    times += mvsl_times_rebuilt(viewer, use, production->variable->region->loop);
    if (times > MVSL_MOST_REBUILT)
      return (MvslReason){"it is needed whole by the function that it is passed to", NULL,
                          use->node};
  }
  return mvsl_find_postponed(effects->arena, effects, &slice->recipe, &slice->postponed);
}

// The destroy that is the next thing to happen to the source after the loop, or null.
static MvslNode *find_ending(const Slice *slice) {
  const MvslPath *source = slice->read->path->parent;
  const MvslNode *loop = slice->recipe.loop;
  const MvslAccesses *all = &source->root->accesses;
  int next = mvsl_first_access_from(all, loop->end);
  const MvslAccess *access = next < all->count ? all->items[next] : NULL;
  return access && access->kind == MVSL_ACCESS_DESTROY && access->path == source &&
                 mvsl_is_fixed(source) && access->node->region == loop->region
             ? access->node
             : NULL;
}

static MvslReason check_owning(MvslViewer *viewer, MvslEffects *effects, Slice *slice) {
  const MvslProduction *production = slice->recipe.production;
  MvslRoot *variable = production->variable;
  MvslHolders holders;
  slice->ending = find_ending(slice);
  const MvslAccess *escape =
      slice->ending
          ? mvsl_find_holders(effects->arena, viewer, variable,
                              mvsl_first_access_from(&variable->accesses, production->last->end),
                              &holders)
          : production->escape;
  if (escape)
    return mvsl_why_needed(escape);
  const MvslPath *source = slice->read->path->parent;
  const MvslNode *objection = mvsl_find_objection(
      effects, source,
      holders.first < slice->ending->position ? holders.first : slice->ending->position,
      holders.last);
  return objection ? (MvslReason){"{}, its source, would have to outlive the op", source, objection}
                   : (MvslReason){0};
}

static void open_window(MvslRewriter *rewriter, Slice *slice) {
  const MvslRecipe *recipe = &slice->recipe;
  MvslReplay replay = mvsl_open_replay(rewriter, recipe);
  MvslBuilder builder = mvsl_before(recipe->loop->op);
  const MvslPath *element = slice->read->path;
  MlirValue index =
      element->has_constant_index ? mvsl_build_int(&builder, element->number) : element->index;
  MlirValue *numbers = slice->window.numbers;
  int64_t slope = 0;
  numbers[MVSL_LENGTH] = replay.count;
  numbers[MVSL_OFFSET] = mvsl_replay(&replay, &builder, mvsl_build_int(&builder, 0), index);
  if (mvsl_find_slope(recipe->production->numbering, recipe->loop, element->index, &slope)) {
    numbers[MVSL_STRIDE] = mvsl_build_int(&builder, slope);
  } else {
    MlirValue second = mvsl_replay(&replay, &builder, mvsl_build_int(&builder, 1), index);
    numbers[MVSL_STRIDE] = mvsl_combine(&builder, MVSL_SUBI, second, numbers[MVSL_OFFSET]);
  }
  int depth = safe_depth(recipe, slice->read, element->parent);
  slice->window.base = mvsl_build_below(
      &builder, depth ? mvsl_result(slice->read->borrow->op) : element->root->value,
      element->parent, depth);
  mvsl_close_replay(&replay);
}

static void make_view(MvslViewer *viewer, Slice *slice) {
  MvslRewriter *rewriter = viewer->specialiser.rewriter;
  const MvslProduction *production = slice->recipe.production;
  mvsl_remark(rewriter, production->maker, "view",
              (MvslReason){"it is read from {}", slice->read->path->parent, NULL});
  mvsl_count(rewriter, slice->ending ? OWNING : BORROWING);
  open_window(rewriter, slice);
  if (!slice->ending) {
    MVSL_EACH (use, production->uses)
      mvsl_view_through(viewer, use, &slice->window);
    mvsl_erase_plumbing(rewriter, production, &slice->postponed);
    return;
  }
  MvslBuilder builder = mvsl_before(production->last->op);
  // The numbers have no use until the next index is made, and must not be erased for that.
  for (int i = 0; i < MVSL_WINDOW_NUMBERS; i++) {
    MlirValue number = slice->window.numbers[i];
    slice->window.numbers[i] = mvsl_build_var(&builder, mlirValueGetType(number), MVSL_NO_NAME);
    MVSL_BUILD(&builder, MVSL_OP_STORE, number, slice->window.numbers[i]);
  }
  // The loop may have read the source through a borrow, which cannot be moved.
  MlirValue base = mvsl_build_transfer(
      &builder, MVSL_OP_MOVE, mvsl_build_path(&builder, slice->read->path->parent), MVSL_NO_NAME);
  mvsl_erase_if_unused(rewriter, mvsl_function_of(slice->ending), slice->window.base);
  slice->store = MVSL_BUILD(&builder, MVSL_OP_STORE, base, production->variable->value);
  mvsl_erase(rewriter, slice->ending);
}

// Whether the loop of one slice reads the array of the other, or both would postpone destroys.
static bool depends_on(const Slice *slice, const Slices *earlier) {
  const MvslNode *loop = slice->recipe.loop;
  MVSL_EACH_REVERSED (other, *earlier) {
    const MvslProduction *production = other->recipe.production;
    if (production->variable->body != loop->region->body)
      break;
    if (mvsl_accesses_between(&production->uses, slice->recipe.production->maker->position,
                              loop->end)
            .count ||
        mvsl_accesses_between(&slice->recipe.production->meanwhile, production->maker->position,
                              production->last->end)
            .count ||
        (other->postponed.count && slice->postponed.count))
      return true;
  }
  return false;
}

// Picks slices that can be rewritten together. One whose source is handed on goes alone. Where
// there is none, the function is done, and says why.
static void plan(MvslViewer *viewer, MvslEffects *effects, MvslBody *body, Slices *all) {
  enum { MOST_AT_ONCE = 256 };
  MvslArena *arena = effects->arena;
  MvslNumbering *numbering = MVSL_NEW(arena, MvslNumbering);
  numbering->body = body;
  MvslProductions productions = mvsl_find_productions(arena, numbering);
  MvslReason *reasons = MVSL_NEW_ARRAY(arena, MvslReason, productions.count);
  int before = all->count;
  MVSL_EACH (production, productions) {
    Slice *slice = MVSL_NEW(arena, Slice);
    if (all->count - before == MOST_AT_ONCE || !is_slice(effects, production, slice))
      continue;
    reasons[production_at] =
        (production->escape ? check_owning : check_borrowing)(viewer, effects, slice);
    if (reasons[production_at].text || depends_on(slice, all) ||
        (slice->ending && all->count > before))
      continue;
    MVSL_PUSH(arena, *all, slice);
    if (slice->ending)
      break;
  }
  for (int i = 0; all->count == before && i < productions.count; i++)
    if (reasons[i].text)
      mvsl_keep(viewer->specialiser.rewriter, productions.items[i]->maker, reasons[i]);
}

static void make_views(MvslViewer *viewer, const Slices *slices) {
  MvslArena *arena = &viewer->specialiser.rewriter->arena;
  MvslFunction **functions = MVSL_NEW_ARRAY(arena, MvslFunction *, slices->count);
  MVSL_EACH (slice, *slices) {
    functions[slice_at] = mvsl_function_of(slice->recipe.loop);
    mvsl_keep_pattern(viewer, functions[slice_at]);
  }
  MVSL_EACH_REVERSED (slice, *slices)
    make_view(viewer, slice);
  mvsl_rewrite_readers(viewer);
  MVSL_EACH (slice, *slices)
    mvsl_erase_early_reads(viewer->specialiser.rewriter, &slice->recipe);
  mvsl_finish_versions(viewer);
  MVSL_EACH (slice, *slices) {
    if (slice->ending)
      mvsl_give_windows(viewer, mvsl_node_for(mvsl_body(functions[slice_at]), slice->store),
                        &slice->window);
  }
  mvsl_rewrite_readers(viewer);
  mvsl_finish_versions(viewer);
}

static bool is_pattern(const MvslViewer *viewer, const MvslFunction *function) {
  return function->index >= viewer->specialiser.first_new &&
         !mvsl_map_get(&viewer->takings, function);
}

static void run(MvslRewriter *rewriter) {
  MvslModule *module = rewriter->module;
  if (mvsl_has_assumptions(module))
    return;
  MvslViewer viewer = mvsl_viewer(rewriter);
  MvslMap done = {0};
  for (int round = 0, count = 1; count && round < MOST_ROUNDS; round++) {
    MvslArena arena = {0};
    MvslEffects effects = {.arena = &arena, .module = module};
    Slices slices = {0};
    MVSL_EACH (function, module->functions) {
      count = slices.count;
      if (function->op.ptr && !mvsl_map_get(&done, function) && !is_pattern(&viewer, function))
        plan(&viewer, &effects, mvsl_body(function), &slices);
      if (count == slices.count)
        mvsl_set_add(&rewriter->arena, &done, function);
    }
    make_views(&viewer, &slices);
    count = slices.count;
    mvsl_arena_release(&arena);
  }
  if (module->functions.count > viewer.specialiser.first_new)
    mvsl_erase_orphans(&viewer.specialiser);
}

const MvslPass mvsl_view_slices = {
    .name = "view-slices",
    .summary = "reads a slice from its source, and does not build it",
    .run = run,
    .statistics = {[BORROWING] = {"borrowing", "slices that are read from a source that lives on"},
                   [OWNING] = {"owning", "slices that take their source over"}},
};
