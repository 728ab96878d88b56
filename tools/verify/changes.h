// Which passes changed a program. Agreement says nothing of a pass that never did.
#ifndef MVSL_TOOLS_VERIFY_CHANGES_H
#define MVSL_TOOLS_VERIFY_CHANGES_H

#include "driver/pipeline.h"

// A bit for each pass of the table. An arena aligns only to a word.
typedef unsigned __int128 MvslPassSet __attribute__((aligned(8)));
_Static_assert(MVSL_MAX_PASSES <= 8 * sizeof(MvslPassSet), "a pass would have no bit");

typedef struct MvslChangeWatch {
  MvslPassSet *fired; // gains a bit for each pass of the table that changes the module
  MlirOperation module;
  bool compares_ir;
  uint64_t fingerprint; // after the last pass
} MvslChangeWatch;

// Becomes the observer of a pipeline that has its module. `watch` must outlive the passes.
void mvsl_watch_changes(MvslChangeWatch *watch, MvslPipeline *pipeline, MvslPassSet *fired);

// The names of the passes that the user named or loaded, and that have no bit in `fired`.
MvslWords mvsl_untested_passes(MvslArena *arena, const MvslOptions *options, MvslPassSet fired);

#endif
