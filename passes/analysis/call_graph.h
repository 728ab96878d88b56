// Who calls whom. It is a snapshot, like the indices that it is made from.
#ifndef MVSL_PASSES_ANALYSIS_CALL_GRAPH_H
#define MVSL_PASSES_ANALYSIS_CALL_GRAPH_H

#include "dialect/body.h"

// What is known of the calls to one function.
typedef struct MvslCallers {
  MVSL_VECTOR(MvslNode *) calls;
  bool is_open;      // it is public or a closure's code, so it has callers that are not listed
  bool is_recursive; // through direct calls
  bool is_reachable; // from a public function
} MvslCallers;

typedef struct MvslCallGraph {
  MvslCallers *callers; // by the function's index
  // Each function after those that it calls, except within a cycle.
  MVSL_VECTOR(MvslFunction *) bottom_up;
} MvslCallGraph;

// Indexes every function, and takes time in step with the calls.
MvslCallGraph mvsl_call_graph(MvslArena *arena, MvslModule *module);

// Whether the function may be on the stack many times over, so that its frame must stay small.
bool mvsl_may_recurse(const MvslCallGraph *graph, MvslFunction *function);

// The function that an op stands in.
static inline MvslFunction *mvsl_function_of(const MvslNode *node) {
  return node->region->body->function;
}

#endif
