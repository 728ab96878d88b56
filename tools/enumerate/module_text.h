// Writing a batch of small programs as one source.
#ifndef MVSL_TOOLS_ENUMERATE_MODULE_TEXT_H
#define MVSL_TOOLS_ENUMERATE_MODULE_TEXT_H

#include "driver/messages.h"
#include "tools/enumerate/enumerate.h"

// The source takes one argument. Without it, each program runs on all the inputs on which it ends
// normally. A run-time error ends a run, so each input that may cause one has an argument of its
// own.
typedef struct MvslModuleText {
  const char *text;
  MvslWords risky_runs; // those arguments
} MvslModuleText;

MvslModuleText mvsl_module_text(MvslArena *arena, MvslBatch batch);

// The sources of all batches up to a size, each after a line `//--- batch-N.mvs`.
const char *mvsl_enumeration_text(MvslArena *arena, int size);

#endif
