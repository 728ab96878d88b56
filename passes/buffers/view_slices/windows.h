// A window stands for an array: its elements are those of a base, from an offset on, a stride
// apart. A function that takes windows is a version with three more parameters for each.
#ifndef MVSL_PASSES_BUFFERS_VIEW_SLICES_WINDOWS_H
#define MVSL_PASSES_BUFFERS_VIEW_SLICES_WINDOWS_H

#include "passes/analysis/productions.h"
#include "passes/rewrites/specialise.h"

enum { MVSL_OFFSET, MVSL_STRIDE, MVSL_LENGTH, MVSL_WINDOW_NUMBERS };

typedef struct MvslWindow {
  MlirValue base;                         // a value or a place
  MlirValue numbers[MVSL_WINDOW_NUMBERS]; // Ints, or variables that hold them
} MvslWindow;

// A window that is copied whole is built after all. More copies than this would cost more than the
// slice did, and one in a loop counts as more.
enum { MVSL_MOST_REBUILT = 2 };

typedef struct MvslViewer {
  MvslSpecialiser specialiser;
  int **rebuilt;    // by function and parameter: how often a window there would be built
  MvslMap takings;  // by a version: its origin, and which parameters are windows
  MvslMap versions; // by an origin and those parameters
  MvslMap patterns; // by an origin: a clone from before it was changed
  MvslMap windows;  // by an access that is to read one
  MvslAccesses readers;
  MvslFunctions unfinished; // versions whose parameters are yet to become windows
} MvslViewer;

MvslViewer mvsl_viewer(MvslRewriter *rewriter);

// How often a use that only reads would have the window built, which begins inside `loop`.
int mvsl_times_rebuilt(const MvslViewer *viewer, const MvslAccess *use, const MvslNode *loop);

// To be called before a function is changed.
void mvsl_keep_pattern(MvslViewer *viewer, MvslFunction *function);

// Notes that the use is to read a window, and then rewrites all that were noted.
void mvsl_view_through(MvslViewer *viewer, MvslAccess *use, const MvslWindow *window);
void mvsl_rewrite_readers(MvslViewer *viewer);

// Commits, and rewrites the versions of functions that the readers now call.
void mvsl_finish_versions(MvslViewer *viewer);

// The window with its numbers loaded.
MvslWindow mvsl_load_window(MvslBuilder *builder, const MvslWindow *window);

// `offset` plus `stride` times `index`.
MlirValue mvsl_build_index(MvslBuilder *builder, const MvslWindow *loaded, MlirValue index);

#endif
