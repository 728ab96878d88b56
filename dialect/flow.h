// The control flow of a function as one root sees it: its accesses, and the branches and loops
// around them. All else is left out, so walking it costs in step with the accesses.
#ifndef MVSL_DIALECT_FLOW_H
#define MVSL_DIALECT_FLOW_H

#include "dialect/body.h"

// An scf.if or scf.while is an OPEN, the events of its first region, a MIDDLE, those of its
// second region, and a CLOSE.
typedef enum MvslEventKind {
  MVSL_EVENT_ACCESS,
  MVSL_EVENT_OPEN,
  MVSL_EVENT_MIDDLE,
  MVSL_EVENT_CLOSE,
} MvslEventKind;

// One step of a flow.
typedef struct MvslEvent {
  MvslEventKind kind;
  int open, middle, close; // unless it is an access: the indices of its op's three events
  MvslNode *node;
  MvslAccess *access;
} MvslEvent;

typedef MVSL_VECTOR(MvslEvent) MvslFlow;

// The flow of some accesses, which must be in order and in the root's scope.
MvslFlow mvsl_flow(MvslArena *arena, const MvslRoot *root, const MvslAccesses *accesses);

// Ownership is tracked per atom: a non-trivial part of a root that no access splits further.
// Atoms are numbered so that those of one path are adjacent.
//
// A struct of more than MVSL_WIDE_STRUCT fields is split only for the fields that are copied,
// passed, emptied or filled as a whole, and all its other fields are one atom, the rest.
enum { MVSL_WIDE_STRUCT = 64 };

typedef struct MvslAtomRange {
  int first, end;
} MvslAtomRange;

typedef struct MvslAtoms {
  MVSL_VECTOR(MvslPath *) paths;
  MvslMap ranges;
  MvslMap rests; // by the path of a wide struct: its rest, whose own path is the first field in it
} MvslAtoms;

// Splits a root into its atoms.
MvslAtoms mvsl_atoms(MvslArena *arena, const MvslRoot *root);

// Whether a non-trivial field lies in the rest of its struct.
bool mvsl_is_in_rest(const MvslAtoms *atoms, const MvslPath *field);

// The atoms that an accessed path, or a prefix of one, covers or lies in. A trivial field has none.
// Here and above, the path must be of the root that was split.
MvslAtomRange mvsl_atoms_of(const MvslAtoms *atoms, const MvslPath *path);

#endif
