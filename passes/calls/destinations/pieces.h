// The two sides of building an array where it is going: code that only appends to it, and a loop
// that only appends it to another.
#ifndef MVSL_PASSES_CALLS_DESTINATIONS_PIECES_H
#define MVSL_PASSES_CALLS_DESTINATIONS_PIECES_H

#include "passes/analysis/productions.h"

// The way of an array to one move, on which it is only moved and appended to. As nothing on the way
// is destroyed, only one such array exists at a time.
typedef struct MvslAssembly {
  MVSL_VECTOR(MvslRoot *) carriers;
  MvslAccesses entries; // by which other values are moved in
  bool appends;         // or begins as the result of a call, which might
} MvslAssembly;

bool mvsl_find_assembly(MvslArena *arena, MvslAccess *last, MvslAssembly *found);

// The call or the empty literal that gives an entry its value, if that has no other use.
MvslNode *mvsl_maker_of_entry(const MvslAccess *entry);

// A loop that appends all of a value to an array, which is all that the value is for.
typedef struct MvslConcatenation {
  MvslNode *loop;
  MvslRoot *source;      // the result of a call, or of the last move of an assembly
  MvslAssembly assembly; // without carriers for a call
  MvslNode *first;       // the op of the loop's block with which the source begins to be built
  MvslPath *destination;
  MvslNodes prologue; // the ops after `first` that give the destination its value, the last first
} MvslConcatenation;

bool mvsl_find_concatenation(MvslArena *arena, MvslNumbering *numbering, MvslNode *loop,
                             MvslConcatenation *found);

#endif
