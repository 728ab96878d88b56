// The two ways to do without an array. The checks give why not, or a reason without a text.
#ifndef MVSL_PASSES_BUFFERS_FUSE_FUSE_H
#define MVSL_PASSES_BUFFERS_FUSE_FUSE_H

#include "passes/rewrites/replay.h"

// Each read computes its element.
typedef struct MvslPull {
  MvslRecipe recipe;
  MvslNodes postponed;
  MvslNodes sure_checks; // of the array's bounds, which would keep its count in use
} MvslPull;

MvslReason mvsl_check_pull(MvslArena *arena, MvslEffects *effects, const MvslProduction *production,
                           MvslPull *pull);
void mvsl_pull(MvslRewriter *rewriter, const MvslPull *pull);

// Each element is consumed where it is given.
typedef struct MvslPush {
  const MvslProduction *production;
  MvslNodes consumers; // loops, the last first
  MvslNodes hoisted;   // what they need that stands after the producer, the last first
} MvslPush;

MvslReason mvsl_check_push(MvslArena *arena, MvslEffects *effects, const MvslProduction *production,
                           MvslPush *push);
// The ops by which the function grows.
int64_t mvsl_push_growth(const MvslPush *push);
void mvsl_push(MvslRewriter *rewriter, const MvslPush *push);

#endif
