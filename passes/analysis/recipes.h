// Productions whose element can be computed from its index alone, wherever it is needed.
#ifndef MVSL_PASSES_ANALYSIS_RECIPES_H
#define MVSL_PASSES_ANALYSIS_RECIPES_H

#include "passes/analysis/productions.h"

// A loop with a known number of iterations, which gives one element in each, and changes nothing
// else but its inductions. It has no call and no inner loop.
typedef struct MvslRecipe {
  const MvslProduction *production;
  MvslNode *loop, *giver;
  MvslTrips trips;
  MVSL_VECTOR(MvslInduction) inductions; // of numbers
  MvslNodes snapshots;                   // the loads of variables that the loop does not change
  MvslAccesses sources;                  // its reads of anything else from before it
  MvslNodes hazards;                     // the ops of an iteration that may fail
  int steps;                             // about how many instructions an element takes
} MvslRecipe;

// Gives why there is none, or a reason without a text.
MvslReason mvsl_find_recipe(MvslArena *arena, MvslEffects *effects,
                            const MvslProduction *production, MvslRecipe *recipe);

// The induction that an op loads or changes, or null.
const MvslInduction *mvsl_induction_of(const MvslRecipe *recipe, const MvslNode *node);

// Finds whether the sources can stay as they are until the last use of the array, and adds to
// `postponed` the destroys that would have to wait for that. Gives why not, as above.
MvslReason mvsl_find_postponed(MvslArena *arena, MvslEffects *effects, const MvslRecipe *recipe,
                               MvslNodes *postponed);

#endif
