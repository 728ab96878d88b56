// How two ops stand to each other in structured control flow.
#ifndef MVSL_PASSES_ANALYSIS_ORDER_H
#define MVSL_PASSES_ANALYSIS_ORDER_H

#include "dialect/body.h"

// The op of the region that is, or holds, `node`. There must be one.
static inline MvslNode *mvsl_statement_in(const MvslRegion *region, MvslNode *node) {
  while (node->region != region)
    node = node->region->owner;
  return node;
}

// Whether the two are in the first and the second arm of one branch.
static inline bool mvsl_are_exclusive(const MvslNode *earlier, const MvslNode *later) {
  const MvslRegion *region = earlier->region;
  while (region->owner && !mvsl_encloses(region->owner, later->position))
    region = region->owner->region;
  return region->owner && region->owner->kind == MVSL_OP_IF && later->position > region->end;
}

#endif
