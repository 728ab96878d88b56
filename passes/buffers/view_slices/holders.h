// Variables that may hold a slice of what they held, as `a` does in `a = rest(a)`. They keep the
// base, and three more variables say which part of it is meant.
#ifndef MVSL_PASSES_BUFFERS_VIEW_SLICES_HOLDERS_H
#define MVSL_PASSES_BUFFERS_VIEW_SLICES_HOLDERS_H

#include "passes/buffers/view_slices/windows.h"

// The roots that the array in `first` may be moved to.
typedef struct MvslHolders {
  MVSL_VECTOR(MvslRoot *) roots;
  MvslMap set;
  int first, last; // the positions of all their accesses, with the loops that repeat them
} MvslHolders;

// Gives an access by which one of them does more than read its array, or null. The accesses of
// `first` are looked at from that index on.
const MvslAccess *mvsl_find_holders(MvslArena *arena, const MvslViewer *viewer, MvslRoot *first,
                                    int from, MvslHolders *holders);

// `store` gives a variable the base of a slice, whose window is in terms of what the base stood
// for. The uses are left for mvsl_rewrite_readers.
void mvsl_give_windows(MvslViewer *viewer, MvslNode *store, const MvslWindow *slice);

#endif
