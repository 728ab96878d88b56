// What the certifier knows of a value: a tree of its parts, which says which arrays are unique.
//
// Nothing is ever known inside an array that may be shared. So if an array is known to be unique,
// so are all on the way to it, and only a copy of this very value can change that.
//
// Trees are immutable, and equal ones are one pointer.
#ifndef MVSL_DIALECT_CERTIFY_KNOWLEDGE_H
#define MVSL_DIALECT_CERTIFY_KNOWLEDGE_H

#include "support/map.h"

// A step to a part: a field, an element by a constant or by a symbol, or each element.
typedef struct MvslKey {
  enum { MVSL_KEY_FIELD, MVSL_KEY_CONSTANT, MVSL_KEY_SYMBOL, MVSL_KEY_EACH } kind;
  int since; // of a symbol: the position from which it has its value
  int64_t number;
} MvslKey;

typedef struct MvslKnown MvslKnown;

typedef struct MvslKnownPart {
  MvslKey key;
  const MvslKnown *known;
} MvslKnownPart;

// From least to most: any array may be shared; all are unique; there is no buffer to share, as in
// `[]` or in a place that is empty. These three fit every type.
extern const MvslKnown mvsl_nothing_known, mvsl_all_unique, mvsl_no_buffers;

// Where trees live. A zeroed one is empty.
typedef struct MvslKnowledge {
  MvslArena arena;
  MvslMap trees, results;
  uint64_t changes;
} MvslKnowledge;

// A struct, or a unique array. `parts` are in the order of their keys, and `rest` holds of the
// fields and constant indices that they lack.
const MvslKnown *mvsl_known(MvslKnowledge *store, bool is_struct, const MvslKnown *rest,
                            const MvslKnownPart *parts, int count);

const MvslKnown *mvsl_known_part(const MvslKnown *known, MvslKey key);

typedef enum MvslCombination {
  MVSL_EITHER,  // what holds if one of the two does
  MVSL_BOTH,    // what holds if both do
  MVSL_SHARING, // what is left of the first, once the buffers that the second doubts are copied
  MVSL_INSTEAD, // the second
} MvslCombination;

const MvslKnown *mvsl_combine_known(MvslKnowledge *store, const MvslKnown *a, MvslCombination how,
                                    const MvslKnown *b);

// Combines the part at the end of `keys` with `other`. A part that only may be that one is left
// with what holds either way.
const MvslKnown *mvsl_change_known(MvslKnowledge *store, const MvslKnown *known,
                                   const MvslKey *keys, int count, MvslCombination how,
                                   const MvslKnown *other);

// Forgets the symbols that get their values at `position` or later.
const MvslKnown *mvsl_forget_symbols(MvslKnowledge *store, const MvslKnown *known, int position);

// Keeps only what crosses a call: which arrays are unique at every index.
const MvslKnown *mvsl_generalise(MvslKnowledge *store, const MvslKnown *known);

#endif
