// Arrays that a function builds element by element, and all that it then does with them.
//
//   var out: [Int] = [] in while … { append(&out, x) }
//   var out = repeat(0, n) in while i < n { out[i] = x; i = i + 1 }
//
// Tail recursion takes the first form after rotate-loops and coalesce.
//
// A production is found in ordinary loops and is no op, so every other pass and plugin still sees
// what it knows.
#ifndef MVSL_PASSES_ANALYSIS_PRODUCTIONS_H
#define MVSL_PASSES_ANALYSIS_PRODUCTIONS_H

#include "passes/analysis/effects.h"
#include "passes/analysis/fillings.h"
#include "passes/analysis/reason.h"

typedef MVSL_VECTOR(MvslNode *) MvslNodes;

typedef struct MvslProduction {
  MvslNumbering *numbering;
  MvslRoot *variable;
  MvslNode *maker, *start; // the empty literal or the mvsl.repeat, and the store of it
  MvslNode *first, *last;  // the ops of the variable's block between which the elements are given
  MvslNodes givers;        // the appends or the store. The element is their first operand
  MvslAccesses meanwhile;  // the other accesses until then, none to an element

  // What follows, through the moves, copies and variables that only pass the array on.
  MvslMap holders;          // a set of roots, the variable among them
  MvslNodes plumbing;       // the ops that pass it on, borrow it whole or destroy it
  MvslAccesses uses;        // that only read, in order
  const MvslAccess *escape; // the first access that does more, if any
} MvslProduction;

typedef MVSL_VECTOR(MvslProduction *) MvslProductions;

// In the order of their first ops.
MvslProductions mvsl_find_productions(MvslArena *arena, MvslNumbering *numbering);

// The loop that gives the first elements, one in each iteration. Null if they come another way.
MvslNode *mvsl_first_loop(const MvslProduction *production);

// That loop, if it gives all of them. Otherwise null.
MvslNode *mvsl_only_loop(const MvslProduction *production);

// Whether a value that is used, such as the element of a giver, is used nowhere else.
static inline bool mvsl_has_one_use(MlirValue value) {
  return mlirOpOperandIsNull(mlirOpOperandGetNextUse(mlirValueGetFirstUse(value)));
}

// The op of the variable's block that is, or has, the last use. `last` if there is none.
MvslNode *mvsl_last_user(const MvslProduction *production);

// Whether the access only reads an array that is a whole root, or a part of that array. A copy of
// all of it does not count.
bool mvsl_only_reads_array(const MvslAccess *access);

// Why an array with an escape has to exist.
MvslReason mvsl_why_needed(const MvslAccess *escape);

#endif
