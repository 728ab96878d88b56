// The end of an index. Once a plugin has run, a dropped index is marked as stale and kept for a
// while, so that a use of it can be told from that of a live one.
#ifndef MVSL_DIALECT_STALE_H
#define MVSL_DIALECT_STALE_H

#include "dialect/body.h"

// A stale body has no function, and its nodes have no ops.
void mvsl_retire_body(MvslBody *body);

#endif
