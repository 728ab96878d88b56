// Writing a small program as a function.
#ifndef MVSL_TOOLS_ENUMERATE_PROGRAM_TEXT_H
#define MVSL_TOOLS_ENUMERATE_PROGRAM_TEXT_H

#include "support/arena.h"
#include "tools/enumerate/grammar.h"

// The most iterations of a loop, and the fewest elements of an array, unless a run is meant to
// fail.
enum { MVSL_SMALL_COUNT = 3 };

// The inputs that may make a difference to a program.
typedef enum MvslSmallInput {
  MVSL_USES_K = 1 << 0, // the condition
  MVSL_USES_N = 1 << 1, // the number of iterations
  MVSL_USES_I = 1 << 2, // the index that is written
  MVSL_USES_J = 1 << 3, // the index that is read
  MVSL_USES_H = 1 << 4, // the row that is Y
} MvslSmallInput;

typedef struct MvslProgramText {
  const char *text;
  unsigned inputs;
  int length; // that X and Y must start with, for every pop to leave MVSL_SMALL_COUNT elements
} MvslProgramText;

// Declares `noinline_NUMBER`. It takes the variables that are not its own, and then the Ints k, n,
// i, j, g and h.
MvslProgramText mvsl_program_text(MvslArena *arena, const MvslSmallProgram *program, int number);

const char *mvsl_small_type_name(MvslSmallType type);

// The declarations of the structs that the program names.
const char *mvsl_small_structs(const MvslSmallProgram *program);

// How many of its variables are parameters, which are the first.
int mvsl_parameter_variables(const MvslSmallProgram *program);

// An expression for the value that a variable starts with. For a parameter, its buffers are unique.
const char *mvsl_first_value(MvslArena *arena, const MvslSmallProgram *program, int variable,
                             int length);

#endif
