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
  bool is_code;      // of a closure
} MvslCallers;

typedef MVSL_VECTOR(MvslFunction *) MvslFunctions;

// The strongly connected components of a graph of calls.
typedef struct MvslComponents {
  MvslFunctions bottom_up; // each function after those that it calls, except within a component
  int *numbers;            // by the function's index: its component's, which is at most `last`
  bool *is_cycle;          // by the number of a component
  int last;                // the index that stands for all function values
} MvslComponents;

typedef struct MvslCallGraph {
  MvslCallers *callers; // by the function's index
  // Each function after those that it calls directly, except within a cycle.
  MvslFunctions bottom_up;
  // Here the call of a function value counts as a call of every closure's code.
  MvslComponents with_values;
} MvslCallGraph;

// Indexes every function, and takes time in step with its ops.
MvslCallGraph mvsl_call_graph(MvslArena *arena, MvslModule *module);

// Whether the function may be on the stack many times over, so that its frame must stay small.
// This sees recursion through function values too.
bool mvsl_may_recurse(const MvslCallGraph *graph, MvslFunction *function);

// Whether the op is a call that may run the function that it stands in again. Here and
// below, the functions must be no younger than the graph.
bool mvsl_may_reenter(const MvslCallGraph *graph, const MvslNode *node);

// The greatest of some number over all that a call may run. To fill it, go through
// `graph->with_values.bottom_up`, and note each function's number, that of its calls included.
typedef struct MvslGreatest {
  const MvslCallGraph *graph;
  int *by_component;
} MvslGreatest;

MvslGreatest mvsl_greatest(MvslArena *arena, const MvslCallGraph *graph);
void mvsl_note_greatest(MvslGreatest *greatest, MvslFunction *function, int number);
int mvsl_greatest_called(const MvslGreatest *greatest, const MvslNode *node); // 0 for no call

// Whether the function is where a program starts, and so has its result printed.
static inline bool mvsl_is_main(const MvslFunction *function) {
  MVSL_REQUIRE(function, "`function` is null");
  return !function->parameter_count &&
         mlirStringRefEqual(mlirStringAttrGetValue(function->name), mvsl_string("main"));
}

// The function that an op stands in.
static inline MvslFunction *mvsl_function_of(const MvslNode *node) {
  MVSL_REQUIRE(node && node->op.ptr, "`node` is null or stale");
  return node->region->body->function;
}

#endif
