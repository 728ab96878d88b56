// A copy stays because both of its sides live on. So its reason has two halves: what still needs
// the source, which rules out a move, and what becomes of the copy, which rules out a borrow.
//
//   `base` is read again at 14:3; the copy in `next` is changed at 9:7
//
// A source that a function does not own is followed up to the callers' own variables.
#include "tools/explain/reasons.h"

#include "dialect/build.h"
#include "dialect/holders.h"
#include "dialect/report.h"
#include "passes/analysis/callees.h"
#include "passes/analysis/liveness.h"
#include "passes/analysis/uniqueness.h"

#include <string.h>

typedef MVSL_VECTOR(MvslNode *) Nodes;

struct MvslReasoner {
  MvslArena *arena, *scratch;
  const MvslCallGraph *graph;
  MvslUniqueness *uniqueness;
  MvslMap uses;    // by root
  MvslMap applies; // by function: the calls of function values that may reach it
};

typedef struct Uses {
  MvslLiveness reads, all;
} Uses;

// Bounds on the search among the callers, and on how much of what it finds is told.
enum { MOST_STEPS = 64, MOST_WITNESSES = 3 };

// What keeps a source alive.
typedef struct Witnesses {
  const char *texts[MOST_WITNESSES];
  int count;
  const char *idle; // the first variable found that is alive without being used again
  const MvslRoot *visited[MOST_STEPS];
  int steps;
} Witnesses;

static void list_applies(MvslReasoner *reasoner, MvslModule *module) {
  MvslArena *scratch = reasoner->scratch;
  MvslCallees *callees = mvsl_callees(scratch, module);
  MVSL_EACH (function, reasoner->graph->bottom_up) {
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      if (node->kind != MVSL_OP_APPLY)
        continue;
      MvslCodes codes = mvsl_possible_codes(callees, node->accesses[0].path);
      for (int i = 0; i < codes.count; i++) {
        Nodes *applies = MVSL_MAP_ENSURE(scratch, &reasoner->applies, Nodes, codes.items[i], 0);
        MVSL_PUSH(scratch, *applies, node);
      }
    }
  }
}

MvslReasoner *mvsl_reasoner(MvslArena *arena, MvslModule *module, const MvslCallGraph *graph) {
  MvslReasoner *reasoner = MVSL_NEW(&module->arena, MvslReasoner);
  *reasoner = (MvslReasoner){.arena = arena,
                             .scratch = &module->arena,
                             .graph = graph,
                             .uniqueness = mvsl_uniqueness(&module->arena, true)};
  list_applies(reasoner, module);
  return reasoner;
}

static const char *tell(MvslReasoner *reasoner, const char *text, const MvslPath *path,
                        const MvslNode *cause) {
  return mvsl_reason_text(reasoner->arena, (MvslReason){text, path, cause});
}

static bool is_change(const MvslAccess *access) {
  return access->kind == MVSL_ACCESS_UNIQUE || access->kind == MVSL_ACCESS_UPDATE ||
         (access->kind == MVSL_ACCESS_STORE && access->path->parent);
}

// A store to a variable counts, since it is what ends the old value's life.
static bool is_read_or_overwrite(const MvslAccess *access) {
  if (access->kind == MVSL_ACCESS_STORE)
    return mvsl_is_fixed(access->path);
  return !is_change(access) && access->kind != MVSL_ACCESS_DESTROY &&
         access->node->kind != MVSL_OP_CHECK_INDEX && access->node->kind != MVSL_OP_IS_UNIQUE;
}

// The next read if there is one, since that is what a user looks for, and else any next use.
static const MvslAccess *next_use(MvslReasoner *reasoner, const MvslAccess *access) {
  MvslRoot *root = access->path->root;
  Uses *uses = MVSL_MAP_ENSURE(reasoner->scratch, &reasoner->uses, Uses, root, 0);
  if (!uses->all.root)
    *uses = (Uses){mvsl_liveness_by(reasoner->scratch, root, is_read_or_overwrite),
                   mvsl_liveness(reasoner->scratch, root)};
  const MvslAccess *read = uses->reads.next_use[access->index];
  return read && read != &mvsl_use_by_caller ? read : uses->all.next_use[access->index];
}

static const char *tell_use(MvslReasoner *reasoner, const MvslAccess *access,
                            const MvslAccess *next) {
  const MvslPath *path = next->path->depth < access->path->depth ? next->path : access->path;
  if (next == access)
    return tell(reasoner, "{} is read again in the loop's next iteration,", path, next->node);
  MlirAttribute alias = next->borrow ? mvsl_attribute(next->borrow->op, "name") : MVSL_NO_NAME;
  if (alias.ptr) {
    MlirStringRef name = mlirStringAttrGetValue(alias);
    return tell(
        reasoner,
        mvsl_format(reasoner->scratch, "{} is read again, as `%.*s`,", (int)name.length, name.data),
        path, next->node);
  }
  return tell(reasoner, is_read_or_overwrite(next) ? "{} is read again" : "{} is changed", path,
              next->node);
}

static void add_witness(Witnesses *witnesses, const char *text) {
  for (int i = 0; i < witnesses->count; i++)
    if (strcmp(witnesses->texts[i], text) == 0)
      return;
  if (witnesses->count < MOST_WITNESSES)
    witnesses->texts[witnesses->count++] = text;
}

static bool is_environment(const MvslRoot *root) {
  return !root->definition && !mvsl_root_name(root).ptr;
}

// A temporary stands for what it was copied or moved from. Null for anything else.
static const MvslAccess *origin_of(const MvslRoot *root) {
  const MvslNode *node = root->definition;
  bool is_transfer = node && (node->kind == MVSL_OP_COPY || node->kind == MVSL_OP_MOVE);
  return is_transfer && !mvsl_root_name(root).ptr ? &node->accesses[0] : NULL;
}

// Why the source outlasts a copy, whatever is done with it next. Null if it does not.
static const char *tell_lasting(MvslReasoner *reasoner, const MvslPath *path) {
  const MvslRoot *root = path->root;
  if (root->definition && root->definition->kind == MVSL_OP_STATIC)
    return "a constant literal is static, so owning it takes a copy";
  if (is_environment(root))
    return tell(reasoner, "{} is captured, and the closure keeps it for its next call", path, NULL);
  return path->is_read_only ? tell(reasoner, "{} keeps what it holds", path, NULL) : NULL;
}

static void find_in_callers(MvslReasoner *reasoner, const MvslRoot *parameter,
                            Witnesses *witnesses);

// Looks in the access's own function. Gives the parameter by which the source came in, if the
// callers have a say.
static const MvslRoot *find_here(MvslReasoner *reasoner, const MvslAccess *access,
                                 Witnesses *witnesses) {
  const MvslAccess *next = next_use(reasoner, access);
  while (!next && origin_of(access->path->root)) {
    access = origin_of(access->path->root);
    next = next_use(reasoner, access);
  }
  const MvslRoot *root = access->path->root;
  const char *lasting = tell_lasting(reasoner, access->path);
  if (lasting) {
    add_witness(witnesses, lasting);
    return NULL;
  }
  if (next && next != &mvsl_use_by_caller)
    add_witness(witnesses, tell_use(reasoner, access, next));
  if (root->kind == MVSL_ROOT_BORROWED || next == &mvsl_use_by_caller)
    return root;
  if (!next && !witnesses->idle)
    witnesses->idle = mvsl_path_text(reasoner->arena, access->path);
  return NULL;
}

static void find_at_call(MvslReasoner *reasoner, const MvslNode *call, int operand,
                         Witnesses *witnesses) {
  const MvslAccess *argument = mvsl_access_at(call, operand);
  const MvslRoot *parameter = argument ? find_here(reasoner, argument, witnesses) : NULL;
  if (parameter)
    find_in_callers(reasoner, parameter, witnesses);
}

static void find_in_callers(MvslReasoner *reasoner, const MvslRoot *parameter,
                            Witnesses *witnesses) {
  for (int i = 0; i < witnesses->steps; i++)
    if (witnesses->visited[i] == parameter)
      return;
  if (witnesses->steps == MOST_STEPS)
    return;
  witnesses->visited[witnesses->steps++] = parameter;
  const MvslFunction *function = parameter->body->function;
  const MvslCallers *callers = &reasoner->graph->callers[function->index];
  const Nodes *applies = mvsl_map_get(&reasoner->applies, function);
  for (int i = 0; i < callers->calls.count && i < MOST_STEPS; i++)
    if (reasoner->graph->callers[mvsl_function_of(callers->calls.items[i])->index].is_reachable)
      find_at_call(reasoner, callers->calls.items[i], parameter->parameter, witnesses);
  for (int i = 0; applies && i < applies->count && i < MOST_STEPS; i++)
    find_at_call(reasoner, applies->items[i], parameter->parameter + 1, witnesses);
}

static const char *tell_callers(MvslReasoner *reasoner, const MvslRoot *parameter) {
  Witnesses found = {0};
  find_in_callers(reasoner, parameter, &found);
  const char *text = tell(reasoner, "{} belongs to the caller", parameter->path, NULL);
  for (int i = 0; i < found.count; i++)
    text = mvsl_format(reasoner->arena, "%s, %s %s", text, i ? "and" : "where", found.texts[i]);
  if (found.count || !found.idle)
    return text;
  return mvsl_format(reasoner->arena, "%s, which holds %s through the call without using it again",
                     text, found.idle);
}

static const char *why_not_moved(MvslReasoner *reasoner, const MvslAccess *source) {
  Witnesses here = {0};
  const MvslRoot *parameter = find_here(reasoner, source, &here);
  if (parameter && here.count)
    return mvsl_format(reasoner->arena, "%s; %s", here.texts[0], tell_callers(reasoner, parameter));
  if (parameter)
    return tell_callers(reasoner, parameter);
  if (here.count)
    return here.texts[0];
  return mvsl_format(reasoner->arena, "%s is not used again, but no pass moved it", here.idle);
}

// The first change to a variable after the copy has arrived in it, unless it is assigned first.
static const MvslAccess *change_after(const MvslAccess *arrival) {
  const MvslAccesses *writes = &arrival->path->root->writes;
  int first = mvsl_first_access_from(writes, arrival->node->position + 1);
  for (int i = first; i < writes->count && i < first + MOST_STEPS; i++) {
    const MvslAccess *write = writes->items[i];
    if (is_change(write))
      return write;
    if (write->path == arrival->path && write->node->region == arrival->node->region)
      break;
  }
  return NULL;
}

static const char *tell_variable(MvslReasoner *reasoner, MvslHolder holder) {
  const MvslPath *path = holder.root->path;
  const MvslAccess *arrival = holder.arrival;
  if (holder.is_part)
    return tell(reasoner, "the copy is stored in {}", arrival ? arrival->path : path,
                arrival ? arrival->node : holder.root->definition);
  const MvslAccess *change = arrival ? change_after(arrival) : NULL;
  if (change)
    return tell(reasoner, "the copy in {} is changed", path, change->node);
  const MvslAccess *use = arrival ? next_use(reasoner, arrival) : NULL;
  MVSL_EACH_REVERSED (access, holder.root->accesses) {
    if (arrival || (use = is_read_or_overwrite(access) ? access : NULL))
      break;
  }
  if (use == &mvsl_use_by_caller)
    return tell(reasoner, "the copy in {} goes back to the caller", path, NULL);
  return use ? tell(reasoner, "the copy in {} is read", path, use->node)
             : tell(reasoner, "the copy in {} is never read", path, NULL);
}

// Null if there is nothing to tell.
static const char *what_becomes_of(MvslReasoner *reasoner, const MvslNode *copy) {
  MvslHolder holder = mvsl_holder_of(mvsl_result_root(copy->region->body, copy));
  if (mvsl_root_name(holder.root).ptr)
    return tell_variable(reasoner, holder);
  if (holder.arrival || !holder.root->accesses.count)
    return NULL;
  const MvslNode *user = holder.root->accesses.items[0]->node;
  if (user->kind == MVSL_OP_RETURN)
    return "the copy is returned";
  if (mvsl_has_trait(user->kind, MVSL_CALLS))
    return tell(reasoner, "the copy is passed to the call", NULL, user);
  return holder.is_part ? tell(reasoner, "the copy is stored", NULL, holder.root->definition)
                        : NULL;
}

const char *mvsl_why_copied(MvslReasoner *reasoner, const MvslNode *node) {
  const MvslAccess *source = &node->accesses[0];
  const char *why = "`repeat` gives each element a copy of its own";
  if (node->kind == MVSL_OP_TAKE)
    why =
        tell(reasoner, "{} cannot move out while an array around it is shared", source->path, NULL);
  else if (node->kind == MVSL_OP_COPY)
    why = why_not_moved(reasoner, source);
  const char *then = what_becomes_of(reasoner, node);
  return then ? mvsl_format(reasoner->arena, "%s; %s", why, then) : why;
}

const char *mvsl_why_checked(MvslReasoner *reasoner, const MvslNode *node) {
  const MvslPath *path = node->accesses[0].path;
  if (node->kind == MVSL_OP_TAKE)
    return tell(reasoner, "{} moves out only if no array around it is shared", path, NULL);
  MvslFact *fact = mvsl_ask_check(reasoner->uniqueness, node);
  mvsl_solve(reasoner->uniqueness);
  if (mvsl_needs(fact) & MVSL_SHARED)
    return mvsl_reason_text(reasoner->arena, mvsl_why_shared(fact));
  return tell(reasoner,
              mvsl_needs(fact) ? "a caller may share {}"
                               : "{} is unique on every path, but no pass removed the check",
              path, NULL);
}
