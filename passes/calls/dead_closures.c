// Does not make a closure that nothing needs, nor pass it or its captures from call to call.
//
//   %f = mvsl.closure @add(%e)            mvsl.destroy %e
//   %r = func.call @run(%x, %f)      =>   %r = func.call @run(%x)
//   mvsl.destroy %f
//
// Legal when the value is only destroyed, or goes into values and parameters that are not needed
// either. One that is called, compared, printed, stored or returned is needed. The call that makes
// it goes too, if the callee has no loop and can neither fail nor be seen to run. A function that
// is public or a closure's code keeps its parameters, but direct calls of a code may get a version.
#include "passes/analysis/forms.h"
#include "passes/rewrites/parameters.h"
#include "passes/rewrites/specialise.h"

enum { CLOSURES, PARAMETERS };

// A value that may turn out not to be needed. All others are.
typedef struct Candidate Candidate;
struct Candidate {
  bool is_needed;
  MVSL_VECTOR(Candidate *) sources; // which are needed if this one is
};

typedef struct Sweeper {
  MvslRewriter *rewriter;
  MvslForms forms;
  MvslMap environments, candidates;
  MVSL_VECTOR(Candidate *) needed;
  bool *is_pure; // by function
} Sweeper;

static Candidate *candidate_for(const Sweeper *sweeper, MlirValue value) {
  return mvsl_map_get(&sweeper->candidates, value.ptr);
}

static bool is_dead(const Sweeper *sweeper, MlirValue value) {
  return candidate_for(sweeper, value) && !candidate_for(sweeper, value)->is_needed;
}

static bool has_dead_result(const Sweeper *sweeper, const MvslNode *node) {
  return mlirOperationGetNumResults(node->op) && is_dead(sweeper, mvsl_result(node->op));
}

static bool is_of_closures(Sweeper *sweeper, MlirValue value) {
  MlirType type = mlirValueGetType(value);
  return mvsl_holds_closure(&sweeper->forms, type) ||
         mvsl_map_get(&sweeper->environments, type.ptr);
}

static bool only_looks(MvslOpKind kind) {
  return kind == MVSL_OP_FIELD || kind == MVSL_OP_ENVIRONMENT || kind == MVSL_OP_LOAD ||
         kind == MVSL_OP_BORROW;
}

static bool may_go(Sweeper *sweeper, const MvslNode *node) {
  bool only_makes = node->kind == MVSL_OP_STRUCT || node->kind == MVSL_OP_CLOSURE ||
                    node->kind == MVSL_OP_COPY || node->kind == MVSL_OP_MOVE ||
                    (node->kind == MVSL_OP_CALL && sweeper->is_pure[node->callee->index] &&
                     mlirOperationGetNumResults(node->op));
  return only_looks(node->kind) || (only_makes && is_of_closures(sweeper, mvsl_result(node->op)));
}

// Callees come first, so a recursive function is not pure.
static bool is_pure(const Sweeper *sweeper, MvslFunction *function) {
  for (int i = 0; i < function->parameter_count; i++)
    if (function->conventions[i] == MVSL_INOUT)
      return false;
  MVSL_EACH (node, mvsl_body(function)->nodes) {
    if (mvsl_has_trait(node->kind, MVSL_MAY_FAIL | MVSL_OBSERVABLE) ||
        node->kind == MVSL_OP_WHILE || node->kind == MVSL_OP_APPLY ||
        (node->kind == MVSL_OP_CALL && !sweeper->is_pure[node->callee->index]))
      return false;
  }
  return true;
}

static void list_candidates(Sweeper *sweeper, MvslFunction *function, bool is_open) {
  MvslArena *arena = &sweeper->rewriter->arena;
  for (int i = 0; !is_open && i < function->parameter_count; i++)
    if (is_of_closures(sweeper, mvsl_parameter(function, i)))
      MVSL_MAP_ENSURE(arena, &sweeper->candidates, Candidate, mvsl_parameter(function, i).ptr, 0);
  MVSL_EACH (node, mvsl_body(function)->nodes) {
    if (may_go(sweeper, node))
      MVSL_MAP_ENSURE(arena, &sweeper->candidates, Candidate, mvsl_result(node->op).ptr, 0);
  }
}

static void need(Sweeper *sweeper, Candidate *candidate) {
  if (!candidate->is_needed)
    MVSL_PUSH(&sweeper->rewriter->arena, sweeper->needed, candidate);
  candidate->is_needed = true;
}

static void link_operands(Sweeper *sweeper, const MvslNode *node) {
  for (int i = 0; node->kind != MVSL_OP_DESTROY && i < mvsl_operand_count(node->op); i++) {
    Candidate *source = candidate_for(sweeper, mvsl_operand(node->op, i));
    if (!source)
      continue;
    Candidate *user =
        mlirOperationGetNumResults(node->op) ? candidate_for(sweeper, mvsl_result(node->op)) : NULL;
    if (!user && node->kind == MVSL_OP_CALL)
      user = candidate_for(sweeper, mvsl_parameter(node->callee, i));
    if (user)
      MVSL_PUSH(&sweeper->rewriter->arena, user->sources, source);
    else
      need(sweeper, source);
  }
}

static bool is_of_dead_root(const Sweeper *sweeper, const MvslBody *body, MlirValue value) {
  const MvslPath *path = mvsl_path_of(body, value);
  return path && is_dead(sweeper, path->root->value);
}

// What the op would have consumed ends there instead.
static void end_operand(const Sweeper *sweeper, const MvslNode *node, int operand) {
  const MvslAccess *access = mvsl_access_at(node, operand);
  if (!access || access->kind != MVSL_ACCESS_MOVE || access->path->is_trivial ||
      is_dead(sweeper, access->path->root->value))
    return;
  MvslBuilder builder = mvsl_before(node->op);
  MVSL_BUILD(&builder, MVSL_OP_DESTROY, mvsl_operand(node->op, operand));
}

static void drop_arguments(const Sweeper *sweeper, MvslNode *call) {
  int count = call->callee->parameter_count, kept = 0;
  MlirValue *arguments = MVSL_NEW_ARRAY(&sweeper->rewriter->arena, MlirValue, count);
  for (int i = 0; i < count; i++) {
    MlirValue argument = mvsl_operand(call->op, i);
    if (!is_dead(sweeper, mvsl_parameter(call->callee, i))) {
      arguments[kept++] = argument;
      continue;
    }
    end_operand(sweeper, call, i);
    // This has the commit erase what only the call used.
    mvsl_set_operand(sweeper->rewriter, call, i, argument);
  }
  if (kept < count)
    mlirOperationSetOperands(call->op, kept, arguments);
}

static void sweep(const Sweeper *sweeper, MvslNode *node) {
  MvslRewriter *rewriter = sweeper->rewriter;
  if (only_looks(node->kind) || node->kind == MVSL_OP_DESTROY) {
    if (is_of_dead_root(sweeper, node->region->body, mvsl_operand(node->op, 0)))
      mvsl_erase(rewriter, node);
  } else if (has_dead_result(sweeper, node)) {
    for (int i = 0; i < mvsl_operand_count(node->op); i++)
      end_operand(sweeper, node, i);
    if (node->kind == MVSL_OP_CLOSURE || node->kind == MVSL_OP_CALL) {
      mvsl_remark(rewriter, node, "removed", (MvslReason){.text = "nothing needs the closure"});
      mvsl_count(rewriter, CLOSURES);
    }
    mvsl_erase(rewriter, node);
  } else if (node->kind == MVSL_OP_CALL) {
    drop_arguments(sweeper, node);
  }
}

static void drop_parameters(const Sweeper *sweeper, MvslFunction *function) {
  for (int i = function->parameter_count - 1; i >= 0; i--) {
    if (!is_dead(sweeper, mvsl_parameter(function, i)))
      continue;
    mvsl_remove_parameter(function, i);
    mvsl_changed(sweeper->rewriter, function);
    mvsl_count(sweeper->rewriter, PARAMETERS);
  }
}

// Gives false if the module makes no closure.
static bool list_environments(Sweeper *sweeper, const MvslCallGraph *graph) {
  bool has_closures = false;
  MVSL_EACH (function, graph->bottom_up) {
    MVSL_EACH (node, mvsl_body(function)->calls) {
      has_closures |= node->kind == MVSL_OP_CLOSURE;
      if (node->kind == MVSL_OP_CLOSURE && mvsl_operand_count(node->op))
        mvsl_set_add(&sweeper->rewriter->arena, &sweeper->environments,
                     mlirValueGetType(mvsl_operand(node->op, 0)).ptr);
    }
  }
  return has_closures;
}

// A test for a code that no closure has still names the function, whose type must suit it.
static bool *find_tested(MvslArena *arena, const MvslModule *module, const MvslCallGraph *graph) {
  bool *is_tested = MVSL_NEW_ARRAY(arena, bool, module->functions.count);
  MVSL_EACH (function, graph->bottom_up) {
    MVSL_EACH (node, mvsl_body(function)->calls)
      is_tested[node->callee->index] |= node->kind == MVSL_OP_HAS_CODE;
  }
  return is_tested;
}

// With `heeds_open`, the parameters of a function that has unlisted callers are all needed.
static void find_needed(Sweeper *sweeper, const MvslCallGraph *graph, bool heeds_open) {
  MvslRewriter *rewriter = sweeper->rewriter;
  const bool *is_tested = find_tested(&rewriter->arena, rewriter->module, graph);
  sweeper->is_pure = MVSL_NEW_ARRAY(&rewriter->arena, bool, rewriter->module->functions.count);
  sweeper->candidates = (MvslMap){0};
  sweeper->needed.count = 0;
  MVSL_EACH (function, graph->bottom_up)
    sweeper->is_pure[function->index] = is_pure(sweeper, function);
  MVSL_EACH (function, graph->bottom_up) {
    bool is_open = graph->callers[function->index].is_open || is_tested[function->index];
    list_candidates(sweeper, function, heeds_open && is_open);
  }
  MVSL_EACH (function, graph->bottom_up) {
    MVSL_EACH (node, mvsl_body(function)->nodes)
      link_operands(sweeper, node);
  }
  MVSL_EACH (candidate, sweeper->needed) {
    MVSL_EACH (source, candidate->sources)
      need(sweeper, source);
  }
}

// The direct calls of a code that does not need its captures get a version that can do without.
static void part_direct_calls(Sweeper *sweeper, MvslSpecialiser *specialiser) {
  MvslRewriter *rewriter = sweeper->rewriter;
  const MvslCallGraph *graph = &specialiser->graph;
  MvslMap versions = {0};
  find_needed(sweeper, graph, false);
  MVSL_EACH (function, graph->bottom_up) {
    const MvslCallers *callers = &graph->callers[function->index];
    int last = function->parameter_count - 1;
    if (callers->is_code && callers->calls.count && last >= 0 &&
        is_dead(sweeper, mvsl_parameter(function, last)) &&
        mvsl_reserve_version(specialiser, function))
      mvsl_map_put(&rewriter->arena, &versions, function,
                   mvsl_clone_function(specialiser, function));
  }
  MVSL_EACH (function, rewriter->module->functions) {
    for (int i = 0; versions.count && function->op.ptr && i < mvsl_body(function)->calls.count;
         i++) {
      MvslNode *call = mvsl_body(function)->calls.items[i];
      if (call->kind == MVSL_OP_CALL && mvsl_map_get(&versions, call->callee))
        mvsl_redirect_call(rewriter, call, mvsl_map_get(&versions, call->callee));
    }
  }
  mvsl_commit(rewriter);
}

static void run(MvslRewriter *rewriter) {
  MvslSpecialiser specialiser = mvsl_specialiser(rewriter, "bare");
  Sweeper sweeper = {.rewriter = rewriter, .forms.arena = &rewriter->arena};
  if (!list_environments(&sweeper, &specialiser.graph))
    return;
  part_direct_calls(&sweeper, &specialiser);
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  find_needed(&sweeper, &graph, true);
  MVSL_EACH (function, graph.bottom_up) {
    MVSL_EACH (node, mvsl_body(function)->nodes)
      sweep(&sweeper, node);
  }
  mvsl_commit(rewriter);
  MVSL_EACH (function, graph.bottom_up)
    drop_parameters(&sweeper, function);
  mvsl_erase_orphans(&specialiser);
}

const MvslPass mvsl_dead_closures = {
    .name = "dead-closures",
    .summary = "does not make or pass a closure that nothing needs",
    .run = run,
    .statistics = {[CLOSURES] = {"closures", "closures, and calls that make them, removed"},
                   [PARAMETERS] = {"parameters", "parameters removed"}},
};
