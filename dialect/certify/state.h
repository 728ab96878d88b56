// What the certifier knows at one point of a function, of all its roots.
//
// A flag is a variable that is only ever set to constants. Beside what always holds, a state has
// what holds if a flag is zero, which says "this flag implies that this array is unique".
#ifndef MVSL_DIALECT_CERTIFY_STATE_H
#define MVSL_DIALECT_CERTIFY_STATE_H

#include "dialect/certify/symbols.h"

typedef struct MvslCase {
  const MvslRoot *flag;
  const MvslKnown *known; // null if the flag is not zero
} MvslCase;

// States are values: their cases are never changed in place.
typedef struct MvslState {
  const MvslKnown *always; // null if the point is not reached
  const MvslCase *cases;   // where they say more than `always`
  int count;
} MvslState;

// The certifier's view of one function.
typedef struct MvslSubject {
  MvslKnowledge *store;
  MvslBody *body;
  MvslSymbols symbols;
  int *flag_ends;     // by root: the last position at which a flag matters, or 0 if it is none
  MvslMap increments; // by store to a counter: what always held there
} MvslSubject;

void mvsl_open_subject(MvslSubject *subject, MvslKnowledge *store, MvslBody *body);

// Reading and changing what is known at a path. Of all roots, `known` is a struct.
const MvslKnown *mvsl_known_at(const MvslSubject *subject, const MvslKnown *known,
                               const MvslPath *path);
const MvslKnown *mvsl_change_at(const MvslSubject *subject, const MvslKnown *known,
                                const MvslPath *path, MvslCombination how, const MvslKnown *other);

// The state with a function applied to all that it knows. Flags that end before `position` go.
MvslState mvsl_map_state(const MvslSubject *subject, MvslState state, int position,
                         const MvslKnown *(*apply)(void *context, const MvslKnown *known),
                         void *context);

// Where two ways meet.
MvslState mvsl_merge_states(const MvslSubject *subject, MvslState a, MvslState b);
bool mvsl_is_same_state(MvslState a, MvslState b);

// Notes a store of a number, which may be to a flag or to a counter.
MvslState mvsl_store_number(MvslSubject *subject, MvslState state, const MvslNode *store);

// Adds what follows if the condition of an scf.if is `truth`.
MvslState mvsl_assume(const MvslSubject *subject, MvslState state, const MvslNode *branch,
                      bool truth);

#endif
