// Takes an account in four steps: follow the sites through the passes, number the ops that are left
// and find their reasons, run a profiling build, and add up the ops of each site.
#include "tools/explain/account.h"

#include "dialect/build.h"
#include "driver/jit.h"
#include "passes/analysis/views.h"
#include "tools/explain/ledger.h"
#include "tools/explain/reasons.h"

#include <stdlib.h>
#include <string.h>

// An op of the final IR, in one of its roles.
typedef struct Survivor {
  MvslHistory *history;
  int cost_index;
  MvslOpKind kind;
  bool is_from_source; // a copy or check of the naive IR, and not something that shares its site
  const char *reason;
} Survivor;

typedef struct Accountant {
  MvslArena *arena;
  MvslPipeline *pipeline;
  MvslLedger *ledger;
  MvslLedger *with_all_passes; // null if the strategy has them all
  MVSL_VECTOR(Survivor) survivors;
  int cost_count;
  MvslCost *costs;
} Accountant;

const char *mvsl_site_kind_name(MvslSiteKind kind) {
  return kind == MVSL_SITE_COPY ? "copy" : "check";
}

#define ORDER(a, b) ((a) == (b) ? 0 : (a) < (b) ? -1 : 1)

int mvsl_by_position(const void *left, const void *right) {
  const MvslSiteEntry *a = *(MvslSiteEntry *const *)left, *b = *(MvslSiteEntry *const *)right;
  if (a->position.line != b->position.line)
    return ORDER(a->position.line, b->position.line);
  if (a->position.column != b->position.column)
    return ORDER(a->position.column, b->position.column);
  return ORDER(a->kind, b->kind);
}

int mvsl_by_cost(const void *left, const void *right) {
  const MvslSiteEntry *a = *(MvslSiteEntry *const *)left, *b = *(MvslSiteEntry *const *)right;
  if (a->bytes_copied != b->bytes_copied)
    return ORDER(b->bytes_copied, a->bytes_copied);
  if (a->executions != b->executions)
    return ORDER(b->executions, a->executions);
  return mvsl_by_position(left, right);
}

bool mvsl_has_pass(MvslPassList passes, const char *name) {
  MVSL_EACH (pass, passes) {
    if (strcmp(pass->name, name) == 0)
      return true;
  }
  return false;
}

// Tries `full` on a clone, to be able to say which pass would remove what this strategy keeps.
static bool try_all_passes(Accountant *accountant, MlirOperation naive) {
  MvslStrategy full;
  if (!mvsl_strategy_parse(accountant->arena, "full", &full))
    return false;
  bool has_all = true;
  MVSL_EACH (pass, full.passes) {
    has_all &= mvsl_has_pass(accountant->pipeline->passes, pass->name);
  }
  if (has_all)
    return true;
  MlirOperation clone = mlirOperationClone(naive);
  MvslObserver observer = {.trusts_passes = true};
  accountant->with_all_passes = mvsl_open_ledger(accountant->arena, clone, &observer);
  bool is_valid = mvsl_run_passes(clone, full.passes.items, full.passes.count, &observer);
  mvsl_destroy_op(clone);
  return is_valid;
}

static void add_survivor(Accountant *accountant, MvslReasoner *reasoner, const MvslNode *node,
                         MvslSiteKind role) {
  Survivor survivor = {.history = mvsl_history_of(accountant->ledger, node->op, role),
                       .cost_index = accountant->cost_count,
                       .kind = node->kind};
  const MvslNode *source = node->accesses[0].path->root->definition;
  survivor.is_from_source = node->kind != MVSL_OP_REPEAT && node->kind != MVSL_OP_TAKE &&
                            !(source && source->kind == MVSL_OP_STATIC);
  // The passes follow a check into the callers, which the analysis alone does not.
  if (role == MVSL_SITE_COPY)
    survivor.reason = mvsl_why_copied(reasoner, node);
  else if (survivor.history->why_kept && node->kind != MVSL_OP_TAKE)
    survivor.reason = survivor.history->why_kept;
  else
    survivor.reason = mvsl_why_checked(reasoner, node);
  MVSL_PUSH(accountant->arena, accountant->survivors, survivor);
}

static void survey_op(Accountant *accountant, MvslReasoner *reasoner, const MvslNode *node) {
  bool copies = mvsl_has_role(node->op, MVSL_SITE_COPY);
  bool checks =
      mvsl_has_role(node->op, MVSL_SITE_CHECK) && accountant->pipeline->code.memory == MVSL_COW;
  if (!copies && !checks)
    return;
  if (copies)
    add_survivor(accountant, reasoner, node, MVSL_SITE_COPY);
  if (checks)
    add_survivor(accountant, reasoner, node, MVSL_SITE_CHECK);
  MlirType type = mvsl_int_type(accountant->pipeline->context);
  mvsl_set_attribute(node->op, MVSL_COST_INDEX, mlirIntegerAttrGet(type, accountant->cost_count++));
}

static void survey(Accountant *accountant) {
  MvslModule *module = mvsl_module_open(accountant->ledger->module);
  MvslCallGraph graph = mvsl_call_graph(&module->arena, module);
  MvslViews views = mvsl_has_attribute(module->op, MVSL_BORROW_VARIABLES)
                        ? mvsl_find_views(&module->arena, module, &graph)
                        : NULL;
  MvslReasoner *reasoner = mvsl_reasoner(accountant->arena, module, &graph);
  MVSL_EACH (function, module->functions) {
    if (!graph.callers[function->index].is_reachable)
      continue;
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      if (mvsl_is_of_view(views, node))
        continue;
      survey_op(accountant, reasoner, node);
      mvsl_survey_maker(&accountant->ledger->buffers, node, &accountant->cost_count);
    }
  }
  mvsl_module_close(module);
}

static ssize_t discard(void *cookie, const char *bytes, size_t size) {
  (void)cookie;
  (void)bytes;
  return (ssize_t)size;
}

static void run(Accountant *accountant, const MvslCompiled *compiled, MvslAccount *account) {
  MvslWords arguments = accountant->pipeline->options->arguments;
  char *errors = NULL;
  size_t size = 0;
  accountant->costs = MVSL_NEW_ARRAY(accountant->arena, MvslCost, accountant->cost_count);
  MvslRun run = {
      .argument_count = arguments.count,
      .arguments = arguments.items,
      .output = mvsl_checked(fopencookie(NULL, "w", (cookie_io_functions_t){.write = discard})),
      .errors = mvsl_checked(open_memstream(&errors, &size)),
      .costs = accountant->costs};
  account->status = mvsl_compiled_run(compiled, &run);
  fclose(run.output);
  fclose(run.errors);
  fputs(errors, stderr);
  account->error = size ? mvsl_arena_text(accountant->arena, errors, size - 1) : NULL;
  account->counters = run.counters;
  account->wasted_bytes = run.wasted_bytes;
  free(errors);
}

static MvslSiteEntry cost_of(const Accountant *accountant, const Survivor *survivor) {
  MvslCost cost = accountant->costs[survivor->cost_index];
  bool is_copy = survivor->history->site.kind == MVSL_SITE_COPY;
  bool has_bytes = is_copy || survivor->kind != MVSL_OP_TAKE;
  return (MvslSiteEntry){.executions = is_copy ? cost.copies : cost.checks,
                         .bytes_copied = has_bytes ? cost.bytes_copied : 0,
                         .wasted_bytes = has_bytes ? cost.wasted_bytes : 0};
}

// What `full` does to a site that is kept. It has no outcome if that is kept there too.
static MvslFate fate_with_all_passes(const Accountant *accountant, const MvslSiteEntry *site) {
  const MvslLedger *ledger = accountant->with_all_passes;
  const MvslHistory *history =
      ledger ? mvsl_find_history(ledger, site->position, site->kind) : NULL;
  if (!history)
    return (MvslFate){0};
  return history->last_seen == ledger->passes_run ? history->hoisting : history->removal;
}

static MvslFate fate_of_survivor(const Accountant *accountant, const Survivor *survivor) {
  MvslArena *arena = accountant->arena;
  const MvslHistory *history = survivor->history;
  if (history->hoisting.outcome)
    return history->hoisting;
  const char *reason = survivor->reason;
  if (history->removal.outcome && survivor->is_from_source)
    reason = mvsl_format(arena, "%s; other versions or parts of it are %s by %s", reason,
                         history->removal.outcome, history->removal.pass);
  MvslFate best = fate_with_all_passes(accountant, &history->site);
  if (best.outcome)
    reason = mvsl_format(arena, "%s; with every pass on, it is %s", reason, best.outcome);
  // A pass that is on already is not the one that is missing.
  if (best.outcome && !mvsl_has_pass(accountant->pipeline->passes, best.pass))
    reason = mvsl_format(arena, "%s by %s", reason, best.pass);
  return (MvslFate){"kept", NULL, reason};
}

// For a site with no op left that can run.
static MvslFate fate_of_absent(const Accountant *accountant, const MvslHistory *history) {
  if (history->is_reachable && history->removal.outcome)
    return history->removal;
  if (history->is_reachable && history->site.kind == MVSL_SITE_CHECK &&
      accountant->pipeline->code.memory == MVSL_EAGER)
    return (MvslFate){"removed", NULL, "under eager memory no buffer is shared"};
  return (MvslFate){"unreachable", NULL, "it is in a function that is never called"};
}

// A site has the reason of its costliest op.
static void add_up(Accountant *accountant, MvslAccount *account) {
  MvslArena *arena = accountant->arena;
  MvslMap costliest = {0};
  MVSL_EACH (survivor, accountant->survivors) {
    MvslSiteEntry cost = cost_of(accountant, &survivor);
    MvslSiteEntry *site = &survivor.history->site;
    if (survivor.kind == MVSL_OP_TAKE && site->kind == MVSL_SITE_COPY && !cost.executions)
      continue;
    site->executions += cost.executions;
    site->bytes_copied += cost.bytes_copied;
    site->wasted_bytes += cost.wasted_bytes;
    void **slot = mvsl_map_slot_pair(arena, &costliest, survivor.history, 0);
    MvslSiteEntry most = *slot ? cost_of(accountant, *slot) : cost;
    if (!*slot || mvsl_by_cost(&(MvslSiteEntry *){&cost}, &(MvslSiteEntry *){&most}) < 0)
      *slot = &accountant->survivors.items[survivor_at];
  }
  MVSL_EACH (history, accountant->ledger->histories) {
    const Survivor *survivor = mvsl_map_get(&costliest, history);
    if (!survivor && !history->is_listed)
      continue;
    history->site.fate =
        survivor ? fate_of_survivor(accountant, survivor) : fate_of_absent(accountant, history);
    MVSL_PUSH(arena, account->sites, &history->site);
  }
  if (account->sites.count)
    qsort((void *)account->sites.items, (size_t)account->sites.count, sizeof *account->sites.items,
          mvsl_by_cost);
}

MvslStatus mvsl_take_account(MvslArena *arena, MvslPipeline *pipeline, MvslAccount *account) {
  Accountant accountant = {.arena = arena, .pipeline = pipeline};
  pipeline->code.counters = true;
  pipeline->code.profile = MVSL_PROFILING_OPS;
  if (!mvsl_pipeline_advance(pipeline, MVSL_PHASE_LOAD))
    return MVSL_EXIT_ERROR;
  MlirOperation module = mlirModuleGetOperation(pipeline->module);
  accountant.ledger = mvsl_open_ledger(arena, module, &pipeline->observer);
  if (!try_all_passes(&accountant, module) || !mvsl_pipeline_advance(pipeline, MVSL_PHASE_PASSES))
    return MVSL_EXIT_ERROR;
  survey(&accountant);

  MvslCompiled *compiled = mvsl_jit_compile(pipeline);
  if (!compiled)
    return MVSL_EXIT_ERROR;
  run(&accountant, compiled, account);
  mvsl_compiled_destroy(compiled);
  if (account->status == MVSL_EXIT_USAGE)
    return MVSL_EXIT_USAGE;
  add_up(&accountant, account);
  account->buffers =
      mvsl_add_up_buffers(&accountant.ledger->buffers, accountant.costs, pipeline->passes);
  return MVSL_EXIT_OK;
}
