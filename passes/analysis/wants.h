// Which borrowed parameters a function would rather own: those that it copies in its last use of
// them, whole or in part, or lends in that use to a function that wants them.
#ifndef MVSL_PASSES_ANALYSIS_WANTS_H
#define MVSL_PASSES_ANALYSIS_WANTS_H

#include "passes/analysis/call_graph.h"
#include "passes/analysis/liveness.h"
#include "passes/analysis/overwrites.h"

typedef struct MvslWants MvslWants;

// With `ignores_numbers`, a later read of a count or a number does not keep a use from being last.
MvslWants *mvsl_wants(MvslArena *arena, const MvslCallGraph *graph, bool ignores_numbers);

bool mvsl_wants_parameter(const MvslWants *wants, const MvslFunction *function, int parameter);

// Whether the access lends an argument that the callee wants, or that some code of the called
// function value's type does.
bool mvsl_is_wanted(const MvslWants *wants, const MvslAccess *access);

// Tells last uses, of roots and fields as well as elements. A borrowed root counts as owned. A
// zeroed one, with its arena set, is ready, and good for one function's index.
typedef struct MvslLastUses {
  MvslArena *arena;
  bool (*is_use)(const MvslAccess *); // null for all
  MvslNumbering numbering;
  MvslMap livenesses, overwrites;
} MvslLastUses;

// Null if the access is a last use. Otherwise the next, or itself if that is not known.
const MvslAccess *mvsl_use_after(MvslLastUses *uses, const MvslAccess *access);

const MvslLiveness *mvsl_liveness_in(MvslLastUses *uses, MvslRoot *root);

#endif
