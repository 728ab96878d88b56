// What keeps the source of a copy alive. A source that a function does not own is followed up to
// the callers' own variables. Where a branch overwrites it in one arm only, the reason points at
// the other.
#include "dialect/build.h"
#include "passes/analysis/order.h"
#include "tools/explain/reasoner.h"

#include <string.h>

enum { MOST_WITNESSES = 3 };

typedef struct Witnesses {
  const char *texts[MOST_WITNESSES];
  int count;
  const MvslNode *lender; // the first call of a function value that could have given it
  const char *idle;       // the first variable found that is alive without being used again
  const MvslRoot *visited[MVSL_MOST_STEPS];
  int steps;
} Witnesses;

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
  MvslUses *uses = mvsl_uses_of(reasoner, access->path->root);
  MvslAccesses later = mvsl_accesses_between(
      &access->path->root->writes, access->node->position + 1, access->path->root->region->end);
  for (int i = 0; i < later.count && i < MVSL_MOST_STEPS; i++) {
    const MvslAccess *write = later.items[i];
    if (write->kind != MVSL_ACCESS_STORE || mvsl_are_exclusive(access->node, write->node) ||
        !mvsl_may_contain(write->path, access->path))
      continue;
    for (const MvslRegion *arm = write->node->region; arm->start > access->node->position;
         arm = arm->owner->region) {
      bool is_first = arm == arm->owner->regions;
      if (arm->owner->kind == MVSL_OP_IF && has_write_back(&uses->numbering, access, arm) &&
          !has_write_back(&uses->numbering, access, &arm->owner->regions[is_first]))
        return mvsl_tell(reasoner,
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
    return mvsl_tell(reasoner, "{} is read again in the loop's next iteration,", path, next->node);
  MlirAttribute alias = next->borrow ? mvsl_attribute(next->borrow->op, "name") : MVSL_NO_NAME;
  if (alias.ptr) {
    MlirStringRef name = mlirStringAttrGetValue(alias);
    return mvsl_tell(
        reasoner,
        mvsl_format(reasoner->scratch, "{} is read again, as `%.*s`,", (int)name.length, name.data),
        path, next->node);
  }
  return mvsl_tell(reasoner, mvsl_is_read_or_overwrite(next) ? "{} is read again" : "{} is changed",
                   path, next->node);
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
    return mvsl_tell(reasoner, "{} is captured, and the closure keeps it for its next call", path,
                     NULL);
  return path->is_read_only ? mvsl_tell(reasoner, "{} keeps what it holds", path, NULL) : NULL;
}

static void find_in_callers(MvslReasoner *reasoner, const MvslRoot *parameter,
                            Witnesses *witnesses);

// Looks in the access's own function. Gives the parameter by which the source came in, if the
// callers have a say.
static const MvslRoot *find_here(MvslReasoner *reasoner, const MvslAccess *access,
                                 Witnesses *witnesses) {
  const MvslAccess *next = mvsl_next_use(reasoner, access);
  while (!next && origin_of(access->path->root)) {
    access = origin_of(access->path->root);
    next = mvsl_next_use(reasoner, access);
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
  if (witnesses->steps == MVSL_MOST_STEPS)
    return;
  witnesses->visited[witnesses->steps++] = parameter;
  const MvslFunction *function = parameter->body->function;
  const MvslCallers *callers = &reasoner->graph->callers[function->index];
  const MvslApplies *applies = mvsl_map_get(&reasoner->applies, function);
  for (int i = 0; i < callers->calls.count && i < MVSL_MOST_STEPS; i++)
    if (reasoner->graph->callers[mvsl_function_of(callers->calls.items[i])->index].is_reachable)
      find_at_call(reasoner, callers->calls.items[i], parameter->parameter, witnesses);
  for (int i = 0; applies && i < applies->count && i < MVSL_MOST_STEPS; i++)
    find_at_call(reasoner, applies->items[i], parameter->parameter + 1, witnesses);
}

static const char *tell_callers(MvslReasoner *reasoner, const MvslRoot *parameter) {
  Witnesses found = {0};
  find_in_callers(reasoner, parameter, &found);
  const char *text = mvsl_tell(reasoner, "{} belongs to the caller", parameter->path, NULL);
  for (int i = 0; i < found.count; i++)
    text = mvsl_format(reasoner->arena, "%s, %s %s", text, i ? "and" : "where", found.texts[i]);
  if (found.lender && !found.count)
    return mvsl_format(
        reasoner->arena, "%s, %s", text,
        mvsl_tell(reasoner, "as a function value only borrows, and is called", NULL, found.lender));
  if (found.count || !found.idle)
    return text;
  return mvsl_format(reasoner->arena, "%s, which holds %s through the call without using it again",
                     text, found.idle);
}

const char *mvsl_why_not_moved(MvslReasoner *reasoner, const MvslAccess *source) {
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
