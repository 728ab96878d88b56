// Where a new value comes to rest: the variable that a user would say holds it.
#ifndef MVSL_DIALECT_HOLDERS_H
#define MVSL_DIALECT_HOLDERS_H

#include "dialect/body.h"

typedef struct MvslHolder {
  MvslRoot *root;
  const MvslAccess *arrival; // the store or append that put it there; null if it is a result
  bool is_part;              // it went into an array, a struct, a closure or an Any on the way
} MvslHolder;

// Follows an owned temporary through the moves, aggregates and stores that consume it. It gives
// the last temporary if the value is returned, passed or destroyed instead.
MvslHolder mvsl_holder_of(MvslRoot *value);

// The last op that uses a value, if all only read it and it ends there. Otherwise null.
const MvslNode *mvsl_end_of_reading(const MvslRoot *value);

#endif
