#include "passes/analysis/recipes.h"

#include "dialect/borrows.h"
#include "dialect/path.h"
#include "passes/analysis/counted_loops.h"

enum { LARGEST_RECIPE = 120, STEPS_PER_DIVISION = 16, MOST_USES = 256 };

static const MvslReason no_reason = {0};

const MvslInduction *mvsl_induction_of(const MvslRecipe *recipe, const MvslNode *node) {
  for (int i = 0; node->access_count && i < recipe->inductions.count; i++)
    if (recipe->inductions.items[i].path == node->accesses[0].path)
      return &recipe->inductions.items[i];
  return NULL;
}

static bool is_outer(const MvslRecipe *recipe, const MvslAccess *access) {
  return access->path->root != recipe->production->variable &&
         mvsl_begins_before(access->path->root, recipe->loop);
}

// An element that owns memory must be a plain copy, whose source can stand for it.
static bool may_repeat(const MvslRecipe *recipe, const MvslNode *node) {
  if (node == recipe->giver || node->kind == MVSL_OP_BORROW || mvsl_is_projection(node->kind) ||
      (node->access_count && node->accesses[0].path->root == recipe->production->variable))
    return true;
  const MvslRoot *result = mvsl_result_root(recipe->loop->region->body, node);
  if (result && !result->path->is_trivial)
    return node->kind == MVSL_OP_COPY && result->accesses.count == 1 &&
           result->accesses.items[0]->node == recipe->giver;
  for (int i = 0; i < node->access_count; i++)
    if (mvsl_is_write(&node->accesses[i]) && !node->accesses[i].path->is_trivial)
      return false;
  return node->kind != MVSL_OP_WHILE && node->kind != MVSL_OP_EQUAL &&
         !mvsl_has_trait(node->kind, MVSL_CALLS | MVSL_OBSERVABLE | MVSL_CHECKS_UNIQUE);
}

static int steps_of(const MvslNode *node) {
  if (node->kind == MVSL_OP_DIV || node->kind == MVSL_OP_REM ||
      mvsl_is_arithmetic(node, MVSL_DIVF) || mvsl_is_arithmetic(node, MVSL_SQRT))
    return STEPS_PER_DIVISION;
  bool loads = node->kind == MVSL_OP_LOAD && !mvsl_is_fixed(node->accesses[0].path);
  return loads ? 4 : node->kind == MVSL_OP_ARITHMETIC || node->kind == MVSL_OP_IF;
}

static bool add_writes(MvslArena *arena, MvslRecipe *recipe, const MvslNode *node) {
  for (const MvslAccess *access = node->accesses; access < node->accesses + node->access_count;
       access++) {
    if (!mvsl_is_write(access) || !is_outer(recipe, access))
      continue;
    MvslInduction induction;
    if (!access->path->is_trivial ||
        !mvsl_find_induction(recipe->production->numbering, recipe->loop, access->path, &induction))
      return false;
    MVSL_PUSH(arena, recipe->inductions, induction);
  }
  return true;
}

static bool add_reads(MvslArena *arena, MvslRecipe *recipe, MvslNode *node) {
  MvslAccess *access = node->access_count ? &node->accesses[0] : NULL;
  if (!access || !is_outer(recipe, access) || mvsl_induction_of(recipe, node))
    return true;
  MVSL_EACH (induction, recipe->inductions) {
    if (mvsl_may_overlap(induction.path, access->path))
      return false;
  }
  if (node->kind == MVSL_OP_LOAD && mvsl_is_fixed(access->path))
    MVSL_PUSH(arena, recipe->snapshots, node);
  else
    MVSL_PUSH(arena, recipe->sources, access);
  return true;
}

// Whether an op of the loop's test passes in every iteration if it does in the first.
static bool fails_at_once(MvslNumbering *numbering, const MvslNode *loop, const MvslNode *node) {
  if (!mvsl_has_trait(node->kind, MVSL_MAY_FAIL))
    return true;
  for (int i = node->access_count; i < mvsl_operand_count(node->op); i++)
    if (!mvsl_is_steady(numbering, loop, mvsl_operand(node->op, i)))
      return false;
  for (const MvslPath *path = node->access_count ? node->accesses[0].path : NULL; path;
       path = path->parent)
    if (path->index.ptr && !path->has_constant_index &&
        !mvsl_is_steady(numbering, loop, path->index))
      return false;
  return true;
}

MvslReason mvsl_find_recipe(MvslArena *arena, MvslEffects *effects,
                            const MvslProduction *production, MvslRecipe *recipe) {
  MvslNumbering *numbering = production->numbering;
  MvslNode *loop = mvsl_only_loop(production);
  *recipe = (MvslRecipe){production, loop, production->givers.items[0], .steps = 0};
  if (!loop)
    return (MvslReason){"not every iteration gives one element", NULL, recipe->giver};
  if (!mvsl_find_trips(numbering, loop, &recipe->trips) || !mvsl_can_repeat_test(loop))
    return (MvslReason){"the number of iterations is not known before the loop", NULL, loop};
  if (loop->end - loop->position > LARGEST_RECIPE)
    return (MvslReason){"an element takes too much code in the loop", NULL, loop};
  MvslNode *const *nodes = numbering->body->nodes.items;
  for (int at = loop->regions[0].start; at < loop->regions[0].end; at++)
    if (!fails_at_once(numbering, loop, nodes[at]))
      return (MvslReason){"a later test of the loop may fail", NULL, nodes[at]};
  for (int at = loop->regions[1].start; at < loop->end; at++)
    if (!may_repeat(recipe, nodes[at]) || !add_writes(arena, recipe, nodes[at]))
      return (MvslReason){"the loop does more than compute an element", NULL, nodes[at]};
  for (int at = loop->regions[1].start; at < loop->end; at++) {
    MvslNode *node = nodes[at];
    if (!add_reads(arena, recipe, node))
      return (MvslReason){"the loop reads what it changes", NULL, node};
    bool is_own = node->access_count && node->accesses[0].path->root == production->variable;
    if (!is_own && !mvsl_is_quiet(effects, numbering, node))
      MVSL_PUSH(arena, recipe->hazards, node);
    recipe->steps += steps_of(node);
  }
  recipe->steps -= recipe->inductions.count;
  return no_reason;
}

static MvslReason postpone(MvslArena *arena, MvslEffects *effects, const MvslProduction *production,
                           const MvslAccess *destroy, MvslNodes *postponed) {
  MvslNode *node = destroy->node;
  int end = mvsl_last_user(production)->end;
  MVSL_EACH (known, *postponed) {
    if (known == node)
      return no_reason;
  }
  if (node->region != production->variable->region ||
      mvsl_accesses_between(&destroy->path->root->accesses, node->position + 1, end).count)
    return (MvslReason){"{}, which it is made from, ends", destroy->path, node};
  const MvslNode *objection = mvsl_find_objection(effects, destroy->path, node->position + 1, end);
  if (objection)
    return (MvslReason){"{}, which it is made from, would have to outlive the op", destroy->path,
                        objection};
  MVSL_PUSH(arena, *postponed, node);
  return no_reason;
}

MvslReason mvsl_find_postponed(MvslArena *arena, MvslEffects *effects, const MvslRecipe *recipe,
                               MvslNodes *postponed) {
  const MvslProduction *production = recipe->production;
  if (production->uses.count > MOST_USES)
    return (MvslReason){"it is used in too many places", NULL, NULL};
  MVSL_EACH (source, recipe->sources) {
    MvslAccesses uses = {0};
    MVSL_EACH (use, production->uses) {
      MvslAccess *read = MVSL_NEW(arena, MvslAccess);
      *read = (MvslAccess){.kind = MVSL_ACCESS_READ, .node = use->node, .path = source->path};
      if (use->kind != MVSL_ACCESS_PEEK || use->path->parent)
        MVSL_PUSH(arena, uses, read);
    }
    const MvslAccess *write =
        mvsl_find_conflict(recipe->loop, source->path, &uses, MVSL_IGNORE_DESTROYS).write;
    if (write)
      return (MvslReason){"{}, which it is made from, changes", write->path, write->node};
    write = mvsl_find_conflict(recipe->loop, source->path, &uses, MVSL_HEED_ENDINGS).write;
    MvslReason reason = write ? postpone(arena, effects, production, write, postponed) : no_reason;
    if (reason.text)
      return reason;
  }
  return no_reason;
}
