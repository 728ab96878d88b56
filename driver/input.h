// The file that a command works on: a source, or IR as text or bytecode.
#ifndef MVSL_DRIVER_INPUT_H
#define MVSL_DRIVER_INPUT_H

#include "frontend/frontend.h"

#include <stdbool.h>

enum { MVSL_MAX_IR_MIB = 256 };

typedef struct MvslInput {
  MvslSource source;          // for IR, the bytes of the file as they are
  const MvslProgram *program; // checked; null for IR
  bool is_bytecode;
} MvslInput;

// Reads a file into `arena`, and checks it if it is a source. Gives false after saying why.
bool mvsl_input_read(MvslArena *arena, const char *path, MvslInput *input);

#endif
