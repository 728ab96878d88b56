// Which arrays can never have the same buffer, at any two moments of a run.
//
// Arrays between which a buffer may pass, by a copy, a move, a call or a spare, are one family. The
// answer ignores the order of ops, so it holds across iterations and calls, however a later stage
// arranges them. It takes the module for the whole program.
//
// The analysis is Steensgaard's.
#ifndef MVSL_PASSES_ANALYSIS_FAMILIES_H
#define MVSL_PASSES_ANALYSIS_FAMILIES_H

#include "dialect/body.h"

typedef struct MvslFamilies MvslFamilies;
typedef struct MvslFamily MvslFamily;

MvslFamilies *mvsl_families(MvslArena *arena, MvslModule *module);

// The family of the arrays at a path. It stays good when the function is indexed again.
const MvslFamily *mvsl_family_of(MvslFamilies *families, const MvslPath *array);

// The rest is for an analysis that tells the runs of a function apart, by numbers of its own.
MvslFamilies *mvsl_no_families(MvslArena *arena);

// `callee_runs` is by the position of an op that names a function.
void mvsl_add_run(MvslFamilies *families, MvslBody *body, int run, const int *callee_runs);
void mvsl_join_families(MvslFamilies *families, const MvslFamily *a, const MvslFamily *b);

// Any value that owns memory has a family. These are final once nothing more is added or joined.
const MvslFamily *mvsl_family_in_run(MvslFamilies *families, int run, const MvslPath *path);
const MvslFamily *mvsl_family_of_result(MvslFamilies *families, int run,
                                        const MvslFunction *function);

// A field, or with 0 the elements. Null if nothing has passed through that part alone.
const MvslFamily *mvsl_family_of_part(MvslFamilies *families, const MvslFamily *whole, int part);

// Of all that closures or Anys hold as a type; or of the result, or a parameter by its number, of
// all closures of a type.
enum { MVSL_CLOSURE_RESULT = -1, MVSL_HELD = -2 };
const MvslFamily *mvsl_family_of_type(MvslFamilies *families, MlirType type, int role);

#endif
