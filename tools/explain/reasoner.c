#include "tools/explain/reasoner.h"

#include "passes/analysis/callees.h"

// A function value that is not known may have any code of its type.
static void list_unknown_applies(MvslReasoner *reasoner, const MvslNode *closure) {
  const MvslApplies *unknown =
      mvsl_map_get(&reasoner->applies_by_type, mlirValueGetType(mvsl_result(closure->op)).ptr);
  MvslApplies *applies =
      MVSL_MAP_ENSURE(reasoner->scratch, &reasoner->applies, MvslApplies, closure->callee, 0);
  for (int i = 0; unknown && i < unknown->count && applies->count < MVSL_MOST_STEPS; i++)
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
        MvslApplies *applies =
            MVSL_MAP_ENSURE(scratch, &reasoner->applies, MvslApplies, codes.items[i], 0);
        MVSL_PUSH(scratch, *applies, node);
      }
      MvslApplies *unknown = MVSL_MAP_ENSURE(scratch, &reasoner->applies_by_type, MvslApplies,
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

const char *mvsl_tell(MvslReasoner *reasoner, const char *text, const MvslPath *path,
                      const MvslNode *cause) {
  return mvsl_reason_text(reasoner->arena, (MvslReason){text, path, cause});
}

bool mvsl_is_change(const MvslAccess *access) {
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

bool mvsl_is_read_or_overwrite(const MvslAccess *access) {
  if (access->kind == MVSL_ACCESS_STORE)
    return mvsl_is_fixed(access->path);
  return !mvsl_is_change(access) && !is_ending(access) &&
         access->node->kind != MVSL_OP_CHECK_INDEX && access->node->kind != MVSL_OP_IS_UNIQUE;
}

MvslUses *mvsl_uses_of(MvslReasoner *reasoner, MvslRoot *root) {
  MvslUses *uses = MVSL_MAP_ENSURE(reasoner->scratch, &reasoner->uses, MvslUses, root, 0);
  if (!uses->all.root) {
    uses->reads = mvsl_liveness_by(reasoner->scratch, root, mvsl_is_read_or_overwrite);
    uses->all = mvsl_liveness_by(reasoner->scratch, root, is_use);
    uses->numbering.body = root->body;
  }
  return uses;
}

const MvslAccess *mvsl_next_use(MvslReasoner *reasoner, const MvslAccess *access) {
  const MvslUses *uses = mvsl_uses_of(reasoner, access->path->root);
  const MvslAccess *read = uses->reads.next_use[access->index];
  return read && read != &mvsl_use_by_caller ? read : uses->all.next_use[access->index];
}
