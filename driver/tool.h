// Running another program, such as the linker, on files in a temporary folder. Nothing passes
// through a shell.
#ifndef MVSL_DRIVER_TOOL_H
#define MVSL_DRIVER_TOOL_H

#include "runtime/embedded.h"
#include "support/arena.h"

#include <stdbool.h>

typedef struct MvslToolInput {
  const char *name; // of its temporary file, whose suffix tells the tool what it holds
  MvslBytes bytes;
} MvslToolInput;

typedef struct MvslTool {
  const char *path;     // where the build found it
  const char *fallback; // looked for on PATH if `path` is gone
  const MvslToolInput *inputs;
  int input_count;
  const char *const *flags; // ended by a null
} MvslTool;

// Runs `TOOL INPUT… FLAG… -o OUTPUT` and gives what it wrote there, or false after saying why.
bool mvsl_run_tool(MvslArena *arena, const MvslTool *tool, MvslBytes *output);

// A new folder under $TMPDIR, or null after saying why. Removing it takes all that it holds.
const char *mvsl_create_temporary_folder(MvslArena *arena);
void mvsl_remove_folder(const char *folder);

#endif
