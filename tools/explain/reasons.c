// A copy stays because both of its sides live on. So its reason has two halves: what still needs
// the source, which rules out a move, and what becomes of the copy, which rules out a borrow.
//
//   `base` is read again at 14:3; the copy in `next` is changed at 9:7
//
// Where a branch overwrites the source in one arm only, the reason points at the other. A source
// that a function does not own is followed up to the callers' own variables.
#include "tools/explain/reasons.h"

#include "dialect/borrows.h"
#include "dialect/build.h"
#include "dialect/holders.h"
#include "dialect/report.h"
#include "passes/analysis/callees.h"
#include "passes/analysis/liveness.h"
#include "passes/analysis/numbering.h"
#include "passes/analysis/order.h"
#include "passes/analysis/uniqueness.h"

#include <string.h>

typedef MVSL_VECTOR(MvslNode *) Nodes;

struct MvslReasoner {
  MvslArena *arena, *scratch;
  const MvslCallGraph *graph;
  MvslUniqueness *uniqueness;
  MvslMap uses;            // by root
  MvslMap applies_by_type; // the calls of function values whose code is not known
  MvslMap applies;         // by function: the calls of function values that may reach it
};

typedef struct Uses {
  MvslLiveness reads, all;
  MvslNumbering numbering;
} Uses;

// Bounds on the search among the callers, and on how much of what it finds is told.
enum { MOST_STEPS = 64, MOST_WITNESSES = 3 };

// What keeps a source alive.
typedef struct Witnesses {
  const char *texts[MOST_WITNESSES];
  int count;
  const MvslNode *lender; // the first call of a function value that could have given it
  const char *idle;       // the first variable found that is alive without being used again
  const MvslRoot *visited[MOST_STEPS];
  int steps;
} Witnesses;

// A function value that is not known may have any code of its type.
static void list_unknown_applies(MvslReasoner *reasoner, const MvslNode *closure) {
  const Nodes *unknown =
      mvsl_map_get(&reasoner->applies_by_type, mlirValueGetType(mvsl_result(closure->op)).ptr);
  Nodes *applies =
      MVSL_MAP_ENSURE(reasoner->scratch, &reasoner->applies, Nodes, closure->callee, 0);
  for (int i = 0; unknown && i < unknown->count && applies->count < MOST_STEPS; i++)
    MVSL_PUSH(reasoner->scratch, *applies, unknown->items[i]);
}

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
      Nodes *unknown = MVSL_MAP_ENSURE(scratch, &reasoner->applies_by_type, Nodes,
                                       node->accesses[0].path->type.ptr, 0);
      if (!codes.count)
        MVSL_PUSH(scratch, *unknown, node);
    }
  }
  MVSL_EACH (function, reasoner->graph->bottom_up) {
    MVSL_EACH (node, mvsl_body(function)->calls) {
      if (node->kind == MVSL_OP_CLOSURE)
        list_unknown_applies(reasoner, node);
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

// `recycle` ends a value by moving it to a spare.
static bool is_ending(const MvslAccess *access) {
  const MvslNode *node = access->node;
  const MvslRoot *moved =
      node->kind == MVSL_OP_MOVE ? mvsl_result_root(node->region->body, node) : NULL;
  if (moved && moved->accesses.count == 1)
    node = moved->accesses.items[0]->node;
  return access->kind == MVSL_ACCESS_DESTROY || node->kind == MVSL_OP_RETIRE;
}

static bool is_use(const MvslAccess *access) { return !is_ending(access); }

// A store to a variable counts, since it is what ends the old value's life.
static bool is_read_or_overwrite(const MvslAccess *access) {
  if (access->kind == MVSL_ACCESS_STORE)
    return mvsl_is_fixed(access->path);
  return !is_change(access) && !is_ending(access) && access->node->kind != MVSL_OP_CHECK_INDEX &&
         access->node->kind != MVSL_OP_IS_UNIQUE;
}

static Uses *uses_of(MvslReasoner *reasoner, MvslRoot *root) {
  Uses *uses = MVSL_MAP_ENSURE(reasoner->scratch, &reasoner->uses, Uses, root, 0);
  if (!uses->all.root) {
    uses->reads = mvsl_liveness_by(reasoner->scratch, root, is_read_or_overwrite);
    uses->all = mvsl_liveness_by(reasoner->scratch, root, is_use);
    uses->numbering.body = root->body;
  }
  return uses;
}

// The next read if there is one, since that is what a user looks for, and else any next use.
static const MvslAccess *next_use(MvslReasoner *reasoner, const MvslAccess *access) {
  const Uses *uses = uses_of(reasoner, access->path->root);
  const MvslAccess *read = uses->reads.next_use[access->index];
  return read && read != &mvsl_use_by_caller ? read : uses->all.next_use[access->index];
}

// A store to just what the access reached, in an arm of the branch.
static bool has_write_back(MvslNumbering *numbering, const MvslAccess *access,
                           const MvslRegion *arm) {
  MvslAccesses writes = mvsl_accesses_between(&access->path->root->writes, arm->start, arm->end);
  MVSL_EACH (write, writes) {
    if (write->kind == MVSL_ACCESS_STORE && write->path->depth <= access->path->depth &&
        mvsl_numbered_path(numbering, write->path) ==
            mvsl_prefix(mvsl_numbered_path(numbering, access->path), write->path->depth))
      return true;
  }
  return false;
}

// Empty unless the first later store to the source is in a branch whose other arm has none.
static const char *tell_idle_arm(MvslReasoner *reasoner, const MvslAccess *access) {
  Uses *uses = uses_of(reasoner, access->path->root);
  MvslAccesses later = mvsl_accesses_between(
      &access->path->root->writes, access->node->position + 1, access->path->root->region->end);
  for (int i = 0; i < later.count && i < MOST_STEPS; i++) {
    const MvslAccess *write = later.items[i];
    if (write->kind != MVSL_ACCESS_STORE || mvsl_are_exclusive(access->node, write->node) ||
        !mvsl_may_contain(write->path, access->path))
      continue;
    for (const MvslRegion *arm = write->node->region; arm->start > access->node->position;
         arm = arm->owner->region) {
      bool is_first = arm == arm->owner->regions;
      if (arm->owner->kind == MVSL_OP_IF && has_write_back(&uses->numbering, access, arm) &&
          !has_write_back(&uses->numbering, access, &arm->owner->regions[is_first]))
        return tell(reasoner,
                    is_first ? ", as nothing is stored back to {} in the `!` arm of the `if`"
                             : ", as nothing is stored back to {} in the `?` arm of the `if`",
                    access->path, arm->owner);
    }
    break;
  }
  return "";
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
    add_witness(witnesses, mvsl_format(reasoner->arena, "%s%s", tell_use(reasoner, access, next),
                                       tell_idle_arm(reasoner, access)));
  if (root->kind == MVSL_ROOT_BORROWED || next == &mvsl_use_by_caller)
    return root;
  if (!next && !witnesses->idle)
    witnesses->idle = mvsl_path_text(reasoner->arena, access->path);
  return NULL;
}

static void find_at_call(MvslReasoner *reasoner, const MvslNode *call, int operand,
                         Witnesses *witnesses) {
  const MvslAccess *argument = mvsl_access_at(call, operand);
  int known = witnesses->count;
  const MvslRoot *parameter = argument ? find_here(reasoner, argument, witnesses) : NULL;
  if (argument && call->kind == MVSL_OP_APPLY && witnesses->count == known && !witnesses->lender)
    witnesses->lender = call;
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
  if (found.lender && !found.count)
    return mvsl_format(
        reasoner->arena, "%s, %s", text,
        tell(reasoner, "as a function value only borrows, and is called", NULL, found.lender));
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

// A copy that is only read could be a borrow, but for a write to its source or a new value.
static const char *tell_reading(MvslReasoner *reasoner, const MvslNode *copy,
                                const MvslPath *holder, const MvslAccess *use) {
  const char *text = tell(reasoner, "the copy in {} is read", holder, use->node);
  MvslPath *source = copy->accesses[0].path;
  // A variable can carry the copy out of the arm or loop that makes it.
  const MvslNode *start = copy;
  while (use->node->position > start->region->end)
    start = start->region->owner;
  int reach = use->node->position > copy->position ? mvsl_reach(start, use->node)
                                                   : source->root->region->end;
  MvslAccesses writes = mvsl_accesses_between(&source->root->writes, copy->position, reach);
  for (int i = 0; i < writes.count && i < MOST_STEPS; i++) {
    const MvslAccess *write = writes.items[i];
    if (write->node->kind == MVSL_OP_ASSUME_UNIQUE || !mvsl_may_overlap(write->path, source))
      continue;
    return mvsl_format(reasoner->arena, "%s, after %s, so it cannot be a borrow", text,
                       tell(reasoner, is_change(write) ? "{} is changed" : "{} gives up its value",
                            source, write->node));
  }
  return text;
}

static const char *no_borrow(MvslReasoner *reasoner, const char *why) {
  return mvsl_format(reasoner->arena, "%s, so it cannot be a borrow", why);
}

static const char *tell_variable(MvslReasoner *reasoner, const MvslNode *copy, MvslHolder holder) {
  const MvslPath *path = holder.root->path;
  const MvslAccess *arrival = holder.arrival;
  if (holder.is_part)
    return no_borrow(reasoner,
                     tell(reasoner, "the copy is stored in {}", arrival ? arrival->path : path,
                          arrival ? arrival->node : holder.root->definition));
  const MvslAccess *change = arrival ? change_after(arrival) : NULL;
  if (change)
    return no_borrow(reasoner, tell(reasoner, "the copy in {} is changed", path, change->node));
  const MvslAccess *use = arrival ? next_use(reasoner, arrival) : NULL;
  MVSL_EACH_REVERSED (access, holder.root->accesses) {
    if (arrival || (use = is_read_or_overwrite(access) ? access : NULL))
      break;
  }
  if (use == &mvsl_use_by_caller)
    return no_borrow(reasoner,
                     tell(reasoner, "the copy in {} goes back to the caller", path, NULL));
  if (use && use->kind == MVSL_ACCESS_MOVE)
    return no_borrow(reasoner, tell(reasoner, "the copy in {} is handed on", path, use->node));
  return use ? tell_reading(reasoner, copy, path, use)
             : tell(reasoner, "the copy in {} is never read", path, NULL);
}

// Null if there is nothing to tell.
static const char *what_becomes_of(MvslReasoner *reasoner, const MvslNode *copy) {
  MvslHolder holder = mvsl_holder_of(mvsl_result_root(copy->region->body, copy));
  if (mvsl_root_name(holder.root).ptr)
    return tell_variable(reasoner, copy, holder);
  if (holder.arrival || !holder.root->accesses.count)
    return NULL;
  const MvslNode *user = holder.root->accesses.items[0]->node;
  if (user->kind == MVSL_OP_RETURN)
    return no_borrow(reasoner, "the copy is returned");
  if (mvsl_has_trait(user->kind, MVSL_CALLS))
    return tell(reasoner, "the copy is passed to the call", NULL, user);
  return holder.is_part ? no_borrow(reasoner, tell(reasoner, "the copy is stored", NULL,
                                                   holder.root->definition))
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
