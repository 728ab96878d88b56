// What may become of the arrays of one type that a root holds: whether they are ever compared, and
// whether they are ever written where nothing else would have kept them shared.
#ifndef MVSL_PASSES_BUFFERS_MEMOIZE_FUTURES_H
#define MVSL_PASSES_BUFFERS_MEMOIZE_FUTURES_H

#include "dialect/body.h"

typedef struct MvslFutures MvslFutures;

typedef struct MvslFuture {
  bool is_compared;
  const MvslNode *write; // one such write, or a claim that an array is unique; null for none
} MvslFuture;

// Finds where the values of the whole module go.
MvslFutures *mvsl_futures(MvslArena *arena, MvslModule *module);

// Answers for an array type with trivial elements, until it is called for another.
void mvsl_foresee(MvslFutures *futures, MlirType array);
MvslFuture mvsl_future_of(const MvslFutures *futures, const MvslRoot *root);

#endif
