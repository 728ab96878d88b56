// Doing without the loop of a recipe: its count is computed, and any iteration can be built anew.
#ifndef MVSL_PASSES_REWRITES_REPLAY_H
#define MVSL_PASSES_REWRITES_REPLAY_H

#include "passes/analysis/recipes.h"
#include "passes/framework/rewriter.h"

typedef struct MvslReplay {
  MvslRewriter *rewriter;
  const MvslRecipe *recipe;
  MlirValue count;
  MvslMap known; // by an induction's path its first value, and by a snapshot its result
} MvslReplay;

// Builds the count and the snapshots before the loop. If an iteration may fail, a loop that does
// only that stands in its place, so errors come when they did.
MvslReplay mvsl_open_replay(MvslRewriter *rewriter, const MvslRecipe *recipe);

// Builds the iteration with that number, which must not fail. Gives what it makes of a value of the
// loop's body. The original loop must be as it was.
MlirValue mvsl_replay(MvslReplay *replay, MvslBuilder *builder, MlirValue number, MlirValue value);

// Erases the loop and the array's maker. The variable is left without a value.
void mvsl_close_replay(MvslReplay *replay);

// Does away with the counts and checks of the array before its loop. The count of a replay may be
// one of those, of any recipe, so this follows all other rewriting and precedes the commit.
void mvsl_erase_early_reads(MvslRewriter *rewriter, const MvslRecipe *recipe);

// Erases the maker of a production and the store of it. An mvsl.repeat leaves its error behind.
void mvsl_erase_maker(MvslRewriter *rewriter, const MvslProduction *production);

// Moves the destroys to after the last use, and erases what passes the array on.
void mvsl_erase_plumbing(MvslRewriter *rewriter, const MvslProduction *production,
                         const MvslNodes *postponed);

#endif
