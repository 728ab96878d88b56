// Which code a function value has, where the whole program allows only a few.
//
// It ignores the order of ops. Each variable, parameter and result has one answer, and so has each
// field of a struct type (a capture is one) and the element of each array type.
//
// An answer changes at most five times, so the analysis is linear in the program.
#ifndef MVSL_PASSES_ANALYSIS_CALLEES_H
#define MVSL_PASSES_ANALYSIS_CALLEES_H

#include "passes/analysis/call_graph.h"

typedef struct MvslCallees MvslCallees;

// Analyses the whole module.
MvslCallees *mvsl_callees(MvslArena *arena, MvslModule *module);

enum { MVSL_MOST_CODES = 4 };

typedef struct MvslCodes {
  MvslFunction *items[MVSL_MOST_CODES];
  int count;
} MvslCodes;

// All the codes that the closure at a path may have. None if they are not known or too many.
MvslCodes mvsl_possible_codes(MvslCallees *callees, const MvslPath *path);

// The code of the closure at a path. Null if there may be more than one.
MvslFunction *mvsl_known_code(MvslCallees *callees, const MvslPath *path);

#endif
