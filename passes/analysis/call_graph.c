// The order and the cycles come from Tarjan's search for strongly connected components.
#include "passes/analysis/call_graph.h"

#include <limits.h>

typedef struct Search {
  MvslArena *arena;
  MvslCallGraph graph;
  int *ranks; // 0 before a visit, INT_MAX once placed
  int visited;
  MVSL_VECTOR(MvslFunction *) stack;
} Search;

// Gives the lowest rank that the function reaches among those on the stack.
static int visit(Search *search, MvslFunction *function) {
  if (search->ranks[function->index])
    return search->ranks[function->index];
  int rank = search->ranks[function->index] = ++search->visited;
  int lowest = INT_MAX;
  int height = search->stack.count;
  MVSL_PUSH(search->arena, search->stack, function);
  MVSL_EACH (call, mvsl_body(function)->calls) {
    int reached = call->kind == MVSL_OP_CALL ? visit(search, call->callee) : INT_MAX;
    lowest = reached < lowest ? reached : lowest;
  }
  if (lowest < rank)
    return lowest;
  while (search->stack.count > height) {
    MvslFunction *member = MVSL_POP(search->stack);
    search->ranks[member->index] = INT_MAX;
    search->graph.callers[member->index].is_recursive = lowest == rank;
    MVSL_PUSH(search->arena, search->graph.bottom_up, member);
  }
  return INT_MAX;
}

static void reach(MvslCallGraph *graph, MvslFunction *function) {
  if (graph->callers[function->index].is_reachable)
    return;
  graph->callers[function->index].is_reachable = true;
  MVSL_EACH (call, mvsl_body(function)->calls) {
    reach(graph, call->callee);
  }
}

MvslCallGraph mvsl_call_graph(MvslArena *arena, MvslModule *module) {
  Search search = {.arena = arena,
                   .graph.callers = MVSL_NEW_ARRAY(arena, MvslCallers, module->functions.count),
                   .ranks = MVSL_NEW_ARRAY(arena, int, module->functions.count)};
  MVSL_EACH (function, module->functions) {
    if (!function->op.ptr)
      continue;
    visit(&search, function);
    if (function->is_public) {
      search.graph.callers[function->index].is_open = true;
      reach(&search.graph, function);
    }
    MVSL_EACH (call, mvsl_body(function)->calls) {
      MvslCallers *callers = &search.graph.callers[call->callee->index];
      if (call->kind == MVSL_OP_CALL)
        MVSL_PUSH(arena, callers->calls, call);
      else
        callers->is_open = true;
    }
  }
  return search.graph;
}

static bool calls_unknown_code(const MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->kind == MVSL_OP_APPLY)
      return true;
  }
  return false;
}

bool mvsl_may_recurse(const MvslCallGraph *graph, MvslFunction *function) {
  return graph->callers[function->index].is_recursive ||
         (!function->is_public && calls_unknown_code(mvsl_body(function)));
}
