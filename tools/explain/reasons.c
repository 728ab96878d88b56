// A copy stays because both of its sides live on. So its reason has two halves: what still needs
// the source, which rules out a move, and what becomes of the copy, which rules out a borrow.
//
//   `base` is read again at 14:3; the copy in `next` is changed at 9:7
#include "dialect/borrows.h"
#include "dialect/holders.h"
#include "tools/explain/reasoner.h"

// The first change to a variable after the copy has arrived in it, unless it is assigned first.
static const MvslAccess *change_after(const MvslAccess *arrival) {
  const MvslAccesses *writes = &arrival->path->root->writes;
  int first = mvsl_first_access_from(writes, arrival->node->position + 1);
  for (int i = first; i < writes->count && i < first + MVSL_MOST_STEPS; i++) {
    const MvslAccess *write = writes->items[i];
    if (mvsl_is_change(write))
      return write;
    if (write->path == arrival->path && write->node->region == arrival->node->region)
      break;
  }
  return NULL;
}

// A copy that is only read could be a borrow, but for a write to its source or a new value.
static const char *tell_reading(MvslReasoner *reasoner, const MvslNode *copy,
                                const MvslPath *holder, const MvslAccess *use) {
  const char *text = mvsl_tell(reasoner, "the copy in {} is read", holder, use->node);
  MvslPath *source = copy->accesses[0].path;
  // A variable can carry the copy out of the arm or loop that makes it.
  const MvslNode *start = copy;
  while (use->node->position > start->region->end)
    start = start->region->owner;
  int reach = use->node->position > copy->position ? mvsl_reach(start, use->node)
                                                   : source->root->region->end;
  MvslAccesses writes = mvsl_accesses_between(&source->root->writes, copy->position, reach);
  for (int i = 0; i < writes.count && i < MVSL_MOST_STEPS; i++) {
    const MvslAccess *write = writes.items[i];
    if (write->node->kind == MVSL_OP_ASSUME_UNIQUE || !mvsl_may_overlap(write->path, source))
      continue;
    return mvsl_format(reasoner->arena, "%s, after %s, so it cannot be a borrow", text,
                       mvsl_tell(reasoner,
                                 mvsl_is_change(write) ? "{} is changed" : "{} gives up its value",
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
                     mvsl_tell(reasoner, "the copy is stored in {}", arrival ? arrival->path : path,
                               arrival ? arrival->node : holder.root->definition));
  const MvslAccess *change = arrival ? change_after(arrival) : NULL;
  if (change)
    return no_borrow(reasoner,
                     mvsl_tell(reasoner, "the copy in {} is changed", path, change->node));
  const MvslAccess *use = arrival ? mvsl_next_use(reasoner, arrival) : NULL;
  MVSL_EACH_REVERSED (access, holder.root->accesses) {
    if (arrival || (use = mvsl_is_read_or_overwrite(access) ? access : NULL))
      break;
  }
  if (use == &mvsl_use_by_caller)
    return no_borrow(reasoner,
                     mvsl_tell(reasoner, "the copy in {} goes back to the caller", path, NULL));
  if (use && use->kind == MVSL_ACCESS_MOVE)
    return no_borrow(reasoner, mvsl_tell(reasoner, "the copy in {} is handed on", path, use->node));
  return use ? tell_reading(reasoner, copy, path, use)
             : mvsl_tell(reasoner, "the copy in {} is never read", path, NULL);
}

// Null if there is nothing to mvsl_tell.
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
    return mvsl_tell(reasoner, "the copy is passed to the call", NULL, user);
  return holder.is_part ? no_borrow(reasoner, mvsl_tell(reasoner, "the copy is stored", NULL,
                                                        holder.root->definition))
                        : NULL;
}

const char *mvsl_why_copied(MvslReasoner *reasoner, const MvslNode *node) {
  const MvslAccess *source = &node->accesses[0];
  const char *why = "`repeat` gives each element a copy of its own";
  if (node->kind == MVSL_OP_TAKE)
    why = mvsl_tell(reasoner, "{} cannot move out while an array around it is shared", source->path,
                    NULL);
  else if (node->kind == MVSL_OP_COPY)
    why = mvsl_why_not_moved(reasoner, source);
  const char *then = what_becomes_of(reasoner, node);
  return then ? mvsl_format(reasoner->arena, "%s; %s", why, then) : why;
}

const char *mvsl_why_checked(MvslReasoner *reasoner, const MvslNode *node) {
  const MvslPath *path = node->accesses[0].path;
  if (node->kind == MVSL_OP_TAKE)
    return mvsl_tell(reasoner, "{} moves out only if no array around it is shared", path, NULL);
  MvslFact *fact = mvsl_ask_check(reasoner->uniqueness, node);
  mvsl_solve(reasoner->uniqueness);
  if (mvsl_needs(fact) & MVSL_SHARED)
    return mvsl_reason_text(reasoner->arena, mvsl_why_shared(fact));
  return mvsl_tell(reasoner,
                   mvsl_needs(fact) ? "a caller may share {}"
                                    : "{} is unique on every path, but no pass removed the check",
                   path, NULL);
}
