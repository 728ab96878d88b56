// Writing a checked program out again with a piece cut from it: the shrinker's one move.
#ifndef MVSL_TOOLS_VERIFY_CUT_H
#define MVSL_TOOLS_VERIFY_CUT_H

#include "frontend/ast.h"

typedef enum MvslCutKind {
  MVSL_CUT_STATEMENT, // drops it; the uses of what it declared become simple values
  MVSL_CUT_VALUE,     // an expression becomes the simplest value of its type
  MVSL_CUT_WRAPPER,   // an expression becomes a part of itself, or a loop its body
  MVSL_CUT_ITEM,      // drops an element, an operation, an annotation, a parameter or a field
  MVSL_CUT_STRUCT,    // drops its declaration
} MvslCutKind;

enum { MVSL_CUT_KIND_COUNT = MVSL_CUT_STRUCT + 1 };

// The sites at which a kind of cut can be made are numbered in the order of the text. A zeroed cut
// changes nothing.
typedef struct MvslCut {
  MvslCutKind kind;
  int first, count;
} MvslCut;

typedef struct MvslCutText {
  const char *text; // null if it would be too long to be of use
  size_t size;
  int sites[MVSL_CUT_KIND_COUNT]; // how many were passed on the way
} MvslCutText;

// The text has one statement a line and no comments. It is often well typed, but need not be.
MvslCutText mvsl_cut(MvslArena *arena, const MvslProgram *program, MvslCut cut);

#endif
