// Making a read before an op that it comes after, in a way that cannot fail.
#ifndef MVSL_PASSES_COPIES_EARLY_READS_SPECULATE_H
#define MVSL_PASSES_COPIES_EARLY_READS_SPECULATE_H

#include "dialect/build.h"

// A read, and the path at which its value can be found early.
typedef struct MvslLateRead {
  MvslNode *node;
  MvslPath *path;
} MvslLateRead;

typedef struct MvslEarlyReads {
  MvslArena arena;
  MvslBody *body;
  const MvslNode *site;   // the copy or the call
  const MvslNode *anchor; // the site, or the branch around it that the reads go before
  MvslPath *value;        // which is there at the site
  MVSL_VECTOR(MvslLateRead) reads;
  MvslMap early_paths;  // by node
  MvslMap early_values; // by node
  MvslBuilder builder;
  bool has_new_numbers; // one in the value has been written since the site
  bool may_recurse;     // so that the frame must not gain a large value
  int fuel;
} MvslEarlyReads;

// Whether what the op reads, and its indices, are the same before the anchor.
bool mvsl_can_read_early(MvslEarlyReads *hoist, const MvslNode *read);

// Builds the read with `hoist->builder`. Gives the count for a check, and for a copy the variable
// that holds it.
MlirValue mvsl_read_early(MvslEarlyReads *hoist, const MvslNode *read);

#endif
