// Carries uniqueness, down to nested arrays, into and out of calls and recursion.
//
//   func.call @put(%a)               func.call @put.unique(%a)      if %a is unique here
//   @put: mvsl.make_unique      =>   @put.unique: mvsl.assume_unique
//
// The analysis says which premises about its parameters each check of a function needs. Starting
// from the functions that anyone may call, each call works out which of its callee's premises hold,
// and goes to a version for exactly those. Past the bound on versions it takes the best there is.
// Each version states its premises, which the certifier then proves at every call.
//
// Summaries say what a call leaves and returns unique, and the pass also removes every check that
// `unique` does. Nothing is assumed for the callers of a public function or of a closure's code. A
// premise is about all the rows of an array, so a caller cannot vouch for `m[i]` alone.
#include "dialect/claims.h"
#include "passes/analysis/uniqueness.h"
#include "passes/rewrites/checks.h"
#include "passes/rewrites/specialise.h"

enum { REMOVED, VERSIONS };

typedef struct Version Version;
struct Version {
  MvslFunction *origin, *function;
  MvslNeeds holds;
  const MvslNode *first_call; // null if it is for callers that we do not see
  const Version *first_caller;
  Version **targets;       // by the index of a call in the body
  MVSL_VECTOR(int) proved; // the positions of checks
  Version *next;           // of the same origin
};

typedef struct Plan {
  MvslRewriter *rewriter;
  MvslSpecialiser specialiser;
  MvslUniqueness *uniqueness;
  MvslNeeds *useful;  // by function
  Version **versions; // by function
  MVSL_VECTOR(Version *) all;
} Plan;

// There is always room for a version that assumes nothing, so that every call has one to go to.
static Version *version_for(Plan *plan, MvslFunction *origin, MvslNeeds holds, const MvslNode *call,
                            const Version *caller) {
  Version *best = NULL;
  for (Version *version = plan->versions[origin->index]; version; version = version->next)
    if (!(version->holds & ~holds) &&
        (!best || __builtin_popcountll(version->holds) > __builtin_popcountll(best->holds)))
      best = version;
  if (best && best->holds == holds)
    return best;
  if (plan->versions[origin->index] && !mvsl_reserve_version(&plan->specialiser, origin)) {
    if (best)
      return best;
    holds = 0;
  }
  Version *version = MVSL_NEW(&plan->rewriter->arena, Version);
  *version = (Version){.origin = origin,
                       .holds = holds,
                       .first_call = call,
                       .first_caller = caller,
                       .next = plan->versions[origin->index]};
  plan->versions[origin->index] = version;
  MVSL_PUSH(&plan->rewriter->arena, plan->all, version);
  return version;
}

static bool is_proved(const Version *version, const MvslFact *fact) {
  return !(mvsl_needs(fact) & ~version->holds);
}

// Follows a missing premise up to the copy that refutes it.
static MvslReason why_unproved(Plan *plan, const Version *version, const MvslFact *fact) {
  while (!(mvsl_needs(fact) & MVSL_SHARED)) {
    if (!version->first_call || is_proved(version, fact))
      return (MvslReason){.text = "a caller may share it"};
    int premise = __builtin_ctzll(mvsl_needs(fact) & ~version->holds);
    fact = mvsl_ask_premise(plan->uniqueness, version->first_call, premise);
    mvsl_solve(plan->uniqueness);
    version = version->first_caller;
  }
  return mvsl_why_shared(fact);
}

static void plan_version(Plan *plan, Version *version) {
  MvslRewriter *rewriter = plan->rewriter;
  MvslBody *body = mvsl_body(version->origin);
  version->targets = MVSL_NEW_ARRAY(&rewriter->arena, Version *, body->calls.count);
  MVSL_EACH (call, body->calls) {
    if (call->kind != MVSL_OP_CALL)
      continue;
    MvslNeeds holds = 0;
    for (MvslNeeds left = plan->useful[call->callee->index]; left; left &= left - 1)
      if (is_proved(version, mvsl_ask_premise(plan->uniqueness, call, __builtin_ctzll(left))))
        holds |= left & -left;
    version->targets[call_at] = version_for(plan, call->callee, holds, call, version);
  }
  MVSL_EACH (node, body->nodes) {
    const MvslFact *fact = mvsl_ask_check(plan->uniqueness, node);
    if (fact && is_proved(version, fact)) {
      MVSL_PUSH(&rewriter->arena, version->proved, node->position);
      mvsl_remark(rewriter, node, "removed",
                  (MvslReason){mvsl_needs(fact) ? "its callers pass {} unique"
                                                : "{} is unique on every path",
                               node->accesses[0].path, NULL});
    } else if (fact && mvsl_wants_reasons(rewriter)) {
      mvsl_keep(rewriter, node, why_unproved(plan, version, fact));
    }
  }
}

static void apply_version(Plan *plan, const Version *version) {
  MvslBody *body = mvsl_body(version->function);
  MVSL_EACH (call, body->calls) {
    if (version->targets[call_at])
      mvsl_redirect_call(plan->rewriter, call, version->targets[call_at]->function);
  }
  for (MvslNeeds left = version->holds; left; left &= left - 1) {
    const MvslPath *premise =
        mvsl_premise(plan->uniqueness, version->origin, __builtin_ctzll(left));
    mvsl_claim_premise(version->function, premise->root->parameter, premise);
  }
  MVSL_EACH (position, version->proved) {
    mvsl_assume_check(plan->rewriter, version->function, body->nodes.items[position]->op);
    mvsl_count(plan->rewriter, REMOVED);
  }
}

static void run(MvslRewriter *rewriter) {
  int count = rewriter->module->functions.count;
  Plan plan = {.rewriter = rewriter,
               .specialiser = mvsl_specialiser(rewriter, "unique"),
               .uniqueness = mvsl_uniqueness(&rewriter->arena, true),
               .versions = MVSL_NEW_ARRAY(&rewriter->arena, Version *, count)};
  const MvslCallGraph *graph = &plan.specialiser.graph;
  plan.useful = mvsl_useful_premises(plan.uniqueness, graph, count);
  MVSL_EACH (function, graph->bottom_up) {
    if (graph->callers[function->index].is_open || !graph->callers[function->index].is_reachable)
      version_for(&plan, function, 0, NULL, NULL);
  }
  MVSL_EACH (version, plan.all) {
    plan_version(&plan, version);
  }

  // A function's first version is the function itself, which keeps its name for unseen callers.
  MVSL_EACH (version, plan.all) {
    version->function =
        version->next ? mvsl_clone_function(&plan.specialiser, version->origin) : version->origin;
    if (version->next)
      mvsl_count(rewriter, VERSIONS);
  }
  MVSL_EACH (version, plan.all) {
    apply_version(&plan, version);
  }
}

const MvslPass mvsl_unique_calls = {
    .name = "unique-calls",
    .summary = "carries uniqueness into and out of calls and recursion",
    .run = run,
    .statistics = {[REMOVED] = {"removed", "checks turned into assumptions"},
                   [VERSIONS] = {"versions", "functions specialised on what is unique"}},
};
