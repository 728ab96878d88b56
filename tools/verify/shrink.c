// A greedy search. It sweeps over the program with each kind of cut, keeps every cut that gives a
// smaller well-typed program with the property, and starts over until a round keeps none.
#include "tools/verify/shrink.h"

#include "support/map.h"
#include "tools/verify/cut.h"
#include "tools/verify/process.h"

typedef struct Search {
  const MvslShrinkGoal *goal;
  MvslArena arena;
  MvslMap tried; // texts
  FILE *ignored; // for the errors of ill-typed candidates
  MvslArena best_arena;
  MvslInput best;
  MvslCutText best_text;
  int kept_count;
} Search;

static bool has_time(const Search *search) { return mvsl_seconds() < search->goal->deadline; }

// Statements count first, since the values that replace a dropped variable may be longer than it.
static bool is_smaller(const MvslCutText *one, const MvslCutText *other) {
  int difference = one->sites[MVSL_CUT_STATEMENT] - other->sites[MVSL_CUT_STATEMENT];
  return difference < 0 || (difference == 0 && one->size < other->size);
}

static bool is_new(Search *search, const MvslCutText *text) {
  void **slot = mvsl_map_slot_text(&search->arena, &search->tried, text->text, text->size);
  bool was_tried = *slot != NULL;
  *slot = search;
  return !was_tried;
}

static MvslInput check(MvslArena *arena, const Search *search, const MvslCutText *text) {
  MvslSource source = {search->goal->name, mvsl_arena_text(arena, text->text, text->size),
                       text->size};
  return (MvslInput){source, mvsl_parse_and_check(arena, &source, search->ignored), false};
}

static bool try_cut(Search *search, MvslCut cut) {
  MvslArena arena = {0};
  MvslCutText text = mvsl_cut(&arena, search->best.program, cut);
  MvslInput candidate = {0};
  if (text.text && is_new(search, &text))
    candidate = check(&arena, search, &text);
  if (candidate.program)
    text = mvsl_cut(&arena, candidate.program, (MvslCut){0});
  if (!candidate.program || !text.text || !is_smaller(&text, &search->best_text) ||
      !search->goal->holds(search->goal->state, &candidate)) {
    mvsl_arena_release(&arena);
    return false;
  }
  mvsl_arena_release(&search->best_arena);
  search->best_arena = arena;
  search->best = candidate;
  search->best_text = text;
  search->kept_count++;
  return true;
}

// After a cut that is kept, the sites that followed it have moved up to its number.
static void sweep(Search *search, MvslCutKind kind, int width) {
  for (int first = 0; first < search->best_text.sites[kind] && has_time(search);)
    if (!try_cut(search, (MvslCut){kind, first, width}))
      first += width;
}

static void run_round(Search *search) {
  for (int width = search->best_text.sites[MVSL_CUT_STATEMENT] / 2; width > 1; width /= 2)
    sweep(search, MVSL_CUT_STATEMENT, width);
  for (int kind = 0; kind < MVSL_CUT_KIND_COUNT; kind++)
    sweep(search, kind, 1);
}

MvslInput mvsl_shrink(MvslArena *arena, const MvslInput *input, const MvslShrinkGoal *goal) {
  Search search = {.goal = goal, .best = *input};
  search.ignored = mvsl_checked(fopencookie(NULL, "w", (cookie_io_functions_t){0}));
  search.best_text = mvsl_cut(&search.best_arena, input->program, (MvslCut){0});
  for (int before = -1; before != search.kept_count;) {
    before = search.kept_count;
    run_round(&search);
  }
  MvslCutText text = {.text = search.best.source.text, .size = search.best.source.size};
  MvslInput result = search.kept_count ? check(arena, &search, &text) : *input;
  fclose(search.ignored);
  mvsl_arena_release(&search.best_arena);
  mvsl_arena_release(&search.arena);
  return result;
}
