// Does without an array that is built only to be read, as between the stages of a pipeline.
//
//   while i < n { append(&a, f(i)) }                 while j < n { s = s + f(j) }
//   while j < count(a) { s = s + a[j] }        =>
//
// In a *pull*, each read computes its element. That is legal when the loop has a recipe, and what
// that reads stays as it is. Whatever may fail in the loop still runs where it stood.
//
//   while i < n { if p(i) { append(&a, i) } }        while i < n { if p(i) { s = s + i } }
//   while j < count(a) { s = s + a[j] }        =>
//
// In a *push*, the loops that read the array in order run where an element is given. That is legal
// when they and the producer share nothing that one writes, and at most one of them may fail, print
// or run for ever. A consumer that indexes another array, loops or calls counts as one that may
// fail.
//
// Either changes when values end, so a module that assumes uniqueness is left as it is.
//
// A pull is for cheap elements, and also serves `zip`. The checks that it leaves behind form a loop
// of their own, which `hoist-bounds` reduces to one test.
#include "passes/buffers/fuse/fuse.h"

#include "passes/analysis/assumptions.h"
#include "passes/rewrites/budget.h"

enum { PULLED, PUSHED };

// A round fuses one stage of each pipeline.
enum { MOST_ROUNDS = 32 };

typedef struct Fusion {
  const MvslProduction *production;
  MvslPull pull;
  MvslPush push;
  bool is_push;
} Fusion;

// A pull leaves simpler loops, but one that may fail leaves a second loop as well.
static MvslReason check(MvslEffects *effects, Fusion *fusion) {
  const MvslProduction *production = fusion->production;
  if (production->escape)
    return mvsl_why_needed(production->escape);
  MvslReason no_pull = mvsl_check_pull(effects->arena, effects, production, &fusion->pull);
  if (!no_pull.text && !fusion->pull.recipe.hazards.count)
    return no_pull;
  MvslReason no_push = mvsl_check_push(effects->arena, effects, production, &fusion->push);
  int64_t growth = no_push.text ? 0 : mvsl_push_growth(&fusion->push);
  if (growth && !mvsl_draw_growth(production->givers.items[0], growth))
    no_push = (MvslReason){"the function may grow no more", NULL, NULL};
  fusion->is_push = !no_push.text;
  return !fusion->is_push && (!no_pull.text || fusion->pull.recipe.steps) ? no_pull : no_push;
}

static int end_of(const MvslProduction *production) {
  int end = mvsl_last_user(production)->end;
  MVSL_EACH (node, production->plumbing)
    end = node->position > end ? node->position : end;
  return end;
}

static void fuse(MvslRewriter *rewriter, const Fusion *fusion) {
  const MvslProduction *production = fusion->production;
  mvsl_remark(rewriter, production->maker, "fused",
              fusion->is_push
                  ? (MvslReason){"each element goes straight to the loop", NULL,
                                 MVSL_LAST(fusion->push.consumers)}
                  : (MvslReason){"each element is computed where it is read", NULL, NULL});
  mvsl_count(rewriter, fusion->is_push ? PUSHED : PULLED);
  if (fusion->is_push)
    mvsl_push(rewriter, &fusion->push);
  else
    mvsl_pull(rewriter, &fusion->pull);
}

typedef MVSL_VECTOR(Fusion *) Fusions;

// Picks fusions that lie apart. Where there is none, the function is done, and says why.
static void plan(MvslRewriter *rewriter, MvslEffects *effects, MvslBody *body, Fusions *fusions) {
  MvslArena *arena = effects->arena;
  MvslNumbering *numbering = MVSL_NEW(arena, MvslNumbering);
  numbering->body = body;
  MvslProductions productions = mvsl_find_productions(arena, numbering);
  MvslReason *reasons = MVSL_NEW_ARRAY(arena, MvslReason, productions.count);
  int taken = -1;
  MVSL_EACH (production, productions) {
    if (production->maker->position <= taken)
      continue;
    Fusion *fusion = MVSL_NEW(arena, Fusion);
    fusion->production = production;
    reasons[production_at] = check(effects, fusion);
    if (reasons[production_at].text)
      continue;
    MVSL_PUSH(arena, *fusions, fusion);
    taken = end_of(production);
  }
  for (int i = 0; taken < 0 && i < productions.count; i++)
    mvsl_keep(rewriter, productions.items[i]->maker, reasons[i]);
}

static void run(MvslRewriter *rewriter) {
  MvslModule *module = rewriter->module;
  if (mvsl_has_assumptions(module))
    return;
  bool *is_done = MVSL_NEW_ARRAY(&rewriter->arena, bool, module->functions.count);
  for (int round = 0, count = 1; count && round < MOST_ROUNDS; round++) {
    MvslArena arena = {0};
    MvslEffects effects = {.arena = &arena, .module = module};
    Fusions fusions = {0};
    MVSL_EACH (function, module->functions) {
      count = fusions.count;
      if (function->op.ptr && !is_done[function->index])
        plan(rewriter, &effects, mvsl_body(function), &fusions);
      is_done[function->index] = count == fusions.count;
    }
    // A later fusion may name values that an earlier one replaces.
    MVSL_EACH_REVERSED (fusion, fusions)
      fuse(rewriter, fusion);
    count = fusions.count;
    mvsl_commit(rewriter);
    mvsl_arena_release(&arena);
  }
}

const MvslPass mvsl_fuse = {
    .name = "fuse",
    .summary = "does without an array that is built only to be read",
    .run = run,
    .statistics = {[PULLED] = {"pulled", "arrays whose elements are computed where they are read"},
                   [PUSHED] = {"pushed", "arrays whose elements are consumed where they are made"}},
};
