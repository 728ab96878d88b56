// The order and the cycles come from Tarjan's search for strongly connected components.
#include "passes/analysis/call_graph.h"

#include "dialect/arguments.h"

#include <limits.h>

// A vertex is the index of a function, or `components.last`.
typedef struct Search {
  MvslArena *arena;
  const MvslModule *module;
  const MvslCallers *callers;
  bool follows_values;
  MvslComponents components;
  int *ranks; // 0 before a visit, INT_MAX once placed
  int visited;
  MVSL_VECTOR(int) stack;
} Search;

static int min(int a, int b) { return a < b ? a : b; }

static bool calls_value(const MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->kind == MVSL_OP_APPLY)
      return true;
  }
  return false;
}

static int visit(Search *search, int vertex);

static int visit_callees(Search *search, int vertex) {
  int lowest = INT_MAX;
  if (vertex == search->components.last) {
    for (int code = 0; code < vertex; code++)
      if (search->callers[code].is_code)
        lowest = min(lowest, visit(search, code));
    return lowest;
  }
  const MvslBody *body = mvsl_body(search->module->functions.items[vertex]);
  MVSL_EACH (call, body->calls) {
    if (call->kind == MVSL_OP_CALL)
      lowest = min(lowest, visit(search, call->callee->index));
  }
  return search->follows_values && calls_value(body)
             ? min(lowest, visit(search, search->components.last))
             : lowest;
}

// Gives the lowest rank that the vertex reaches among those on the stack.
static int visit(Search *search, int vertex) {
  if (search->ranks[vertex])
    return search->ranks[vertex];
  int rank = search->ranks[vertex] = ++search->visited;
  int height = search->stack.count;
  MVSL_PUSH(search->arena, search->stack, vertex);
  int lowest = visit_callees(search, vertex);
  if (lowest < rank)
    return lowest;
  MvslComponents *components = &search->components;
  components->is_cycle[vertex] = lowest == rank;
  while (search->stack.count > height) {
    int member = MVSL_POP(search->stack);
    search->ranks[member] = INT_MAX;
    components->numbers[member] = vertex;
    if (member != components->last)
      MVSL_PUSH(search->arena, components->bottom_up, search->module->functions.items[member]);
  }
  return INT_MAX;
}

static MvslComponents find_components(MvslArena *arena, const MvslModule *module,
                                      const MvslCallers *callers, bool follows_values) {
  int last = module->functions.count;
  Search search = {.arena = arena,
                   .module = module,
                   .callers = callers,
                   .follows_values = follows_values,
                   .components = {.numbers = MVSL_NEW_ARRAY(arena, int, last + 1),
                                  .is_cycle = MVSL_NEW_ARRAY(arena, bool, last + 1),
                                  .last = last},
                   .ranks = MVSL_NEW_ARRAY(arena, int, last + 1)};
  search.components.numbers[last] = last;
  MVSL_EACH (function, module->functions) {
    if (function->op.ptr)
      visit(&search, function->index);
  }
  return search.components;
}

static void reach(MvslCallers *callers, MvslFunction *function) {
  if (callers[function->index].is_reachable)
    return;
  callers[function->index].is_reachable = true;
  MVSL_EACH (call, mvsl_body(function)->calls) {
    reach(callers, call->callee);
  }
}

MvslCallGraph mvsl_call_graph(MvslArena *arena, MvslModule *module) {
  MVSL_CHECK(arena, module);
  MvslCallers *all = MVSL_NEW_ARRAY(arena, MvslCallers, module->functions.count);
  MVSL_EACH (function, module->functions) {
    if (!function->op.ptr)
      continue;
    if (function->is_public) {
      all[function->index].is_open = true;
      reach(all, function);
    }
    MVSL_EACH (call, mvsl_body(function)->calls) {
      MvslCallers *callers = &all[call->callee->index];
      if (call->kind == MVSL_OP_CALL)
        MVSL_PUSH(arena, callers->calls, call);
      callers->is_open |= call->kind != MVSL_OP_CALL;
      callers->is_code |= call->kind == MVSL_OP_CLOSURE;
    }
  }
  MvslComponents direct = find_components(arena, module, all, false);
  MVSL_EACH (function, direct.bottom_up)
    all[function->index].is_recursive = direct.is_cycle[direct.numbers[function->index]];
  return (MvslCallGraph){all, direct.bottom_up, find_components(arena, module, all, true)};
}

// A function that was added since the graph was made is not in it.
bool mvsl_may_recurse(const MvslCallGraph *graph, MvslFunction *function) {
  MVSL_CHECK(graph, function);
  const MvslComponents *components = &graph->with_values;
  return function->index >= components->last ||
         components->is_cycle[components->numbers[function->index]];
}

static void check_known(const char *asker, const MvslCallGraph *graph,
                        const MvslFunction *function) {
  if (function && function->index >= graph->with_values.last)
    mvsl_misuse(asker, function->op, "the function was added after the graph was made");
}

// -1 if the op is no call.
static int component_called(const MvslCallGraph *graph, const MvslNode *node) {
  if (!mvsl_has_trait(node->kind, MVSL_CALLS))
    return -1;
  return graph->with_values.numbers[node->callee ? node->callee->index : graph->with_values.last];
}

bool mvsl_may_reenter(const MvslCallGraph *graph, const MvslNode *node) {
  MVSL_CHECK(graph, node);
  check_known(__func__, graph, mvsl_function_of(node));
  check_known(__func__, graph, node->kind == MVSL_OP_CALL ? node->callee : NULL);
  return component_called(graph, node) == graph->with_values.numbers[mvsl_function_of(node)->index];
}

MvslGreatest mvsl_greatest(MvslArena *arena, const MvslCallGraph *graph) {
  MVSL_CHECK(arena, graph);
  return (MvslGreatest){graph, MVSL_NEW_ARRAY(arena, int, graph->with_values.last + 1)};
}

static void raise_to(MvslGreatest *greatest, int vertex, int number) {
  int *slot = &greatest->by_component[greatest->graph->with_values.numbers[vertex]];
  *slot = number > *slot ? number : *slot;
}

void mvsl_note_greatest(MvslGreatest *greatest, MvslFunction *function, int number) {
  MVSL_CHECK(greatest, function);
  check_known(__func__, greatest->graph, function);
  raise_to(greatest, function->index, number);
  // In a cycle, a closure's code may be a member that has been gone through already.
  if (greatest->graph->callers[function->index].is_code ||
      mvsl_may_recurse(greatest->graph, function))
    raise_to(greatest, greatest->graph->with_values.last, number);
}

int mvsl_greatest_called(const MvslGreatest *greatest, const MvslNode *node) {
  MVSL_CHECK(greatest, node);
  check_known(__func__, greatest->graph, node->kind == MVSL_OP_CALL ? node->callee : NULL);
  int component = component_called(greatest->graph, node);
  return component < 0 ? 0 : greatest->by_component[component];
}
