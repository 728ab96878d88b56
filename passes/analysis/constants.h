// Which numbers are constants, and which arrays always have one count, over the whole program.
//
// Each root has one outline, whatever the order of the ops. So have all the environments and
// payloads of a type, and each parameter and the result of a closure's type. The analysis starts
// from no values at all, and so sees through loops and recursion.
#ifndef MVSL_PASSES_ANALYSIS_CONSTANTS_H
#define MVSL_PASSES_ANALYSIS_CONSTANTS_H

#include "passes/analysis/call_graph.h"
#include "passes/analysis/fillings.h"

typedef struct MvslConstants MvslConstants;
typedef struct MvslInstance MvslInstance;

// A function as some of its calls run it.
struct MvslInstance {
  MvslBody *body;
  int index;                    // in the list that mvsl_instances gives
  bool is_open;                 // it serves the callers that are not listed
  MvslInstance **callees;       // by the position of an op that names a function
  const MvslFilling **fillings; // by position: of a literal, its store, and what is on the array
};

typedef MVSL_VECTOR(MvslInstance *) MvslInstances;

// With `longest` 0, a function has one instance. Otherwise calls get their own where they differ in
// counts up to that, or in such Ints for a function that gives arrays. Null if that takes too long.
MvslConstants *mvsl_constants(MvslArena *arena, MvslModule *module, const MvslCallGraph *graph,
                              int64_t longest);

// Those that a public function leads to.
MvslInstances mvsl_instances(const MvslConstants *constants);

// Of a number, or the count of an array or of one at a place.
MvslSpread mvsl_spread_of(MvslConstants *constants, MvslInstance *instance, MlirValue value);

// The count of a new array, or that at the end of its filling. A run that fails on the way, or
// never gets to the end, does not exceed it either.
MvslSpread mvsl_greatest_count(MvslConstants *constants, MvslInstance *instance,
                               const MvslNode *maker);

// Whether closures or Anys may come from where the analysis cannot see, or go there.
bool mvsl_loses_holders(const MvslConstants *constants);

#endif
