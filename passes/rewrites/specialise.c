#include "passes/rewrites/specialise.h"

#include "dialect/arguments.h"
#include "passes/framework/erasures.h"

#include <string.h>

MvslSpecialiser mvsl_specialiser(MvslRewriter *rewriter, const char *suffix) {
  MVSL_CHECK(rewriter);
  MvslSpecialiser specialiser = {.rewriter = rewriter,
                                 .suffix = suffix,
                                 .graph = mvsl_call_graph(&rewriter->arena, rewriter->module),
                                 .first_new = rewriter->module->functions.count,
                                 .ops_left = MVSL_FREE_GROWTH};
  MVSL_EACH (function, specialiser.graph.bottom_up) {
    specialiser.ops_left += mvsl_body(function)->nodes.count;
  }
  return specialiser;
}

MvslFunction *mvsl_origin(const MvslSpecialiser *specialiser, MvslFunction *function) {
  MVSL_CHECK(specialiser);
  MVSL_REQUIRE(function, "`function` is null");
  MvslFunction *origin = mvsl_map_get(&specialiser->origins, function);
  return origin ? origin : function;
}

bool mvsl_reserve_version(MvslSpecialiser *specialiser, MvslFunction *function) {
  MVSL_CHECK(specialiser, function);
  MvslArena *arena = &specialiser->rewriter->arena;
  int *count =
      MVSL_MAP_ENSURE(arena, &specialiser->counts, int, mvsl_origin(specialiser, function), 0);
  int size = mvsl_body(function)->nodes.count;
  if (*count == MVSL_MOST_VERSIONS || size > specialiser->ops_left)
    return false;
  ++*count;
  specialiser->ops_left -= size;
  return true;
}

MvslFunction *mvsl_clone_function(MvslSpecialiser *specialiser, MvslFunction *function) {
  MVSL_CHECK(specialiser, specialiser->suffix, function);
  mvsl_check_committed(__func__, specialiser->rewriter, function);
  MvslRewriter *rewriter = specialiser->rewriter;
  MvslModule *module = rewriter->module;
  MvslFunction *origin = mvsl_origin(specialiser, function);
  MlirStringRef base = mlirStringAttrGetValue(origin->name);
  const char *stem =
      mvsl_format(&rewriter->arena, "%.*s.%s", (int)base.length, base.data, specialiser->suffix);
  const char *name = stem;
  for (int i = 1; mvsl_function_named(module, mvsl_string(name)); i++)
    name = mvsl_format(&rewriter->arena, "%s.%d", stem, i);

  MlirOperation op = mlirOperationClone(function->op);
  mvsl_set_attribute(op, "sym_name", mvsl_name(module->context, name));
  mvsl_set_attribute(op, "sym_visibility", mvsl_name(module->context, "private"));
  mlirBlockInsertOwnedOperationAfter(mvsl_block(module->op, 0), function->op, op);
  MvslFunction *clone = mvsl_module_add(module, op);
  clone->is_changed = true;
  mvsl_map_put(&rewriter->arena, &specialiser->origins, clone, origin);
  return clone;
}

MvslFunction *mvsl_version(MvslSpecialiser *specialiser, MvslFunction *function, const void *key,
                           size_t key_size, bool *is_new) {
  MVSL_CHECK(specialiser, function, is_new);
  MVSL_REQUIRE(key || !key_size, "`key` is null");
  MvslArena *arena = &specialiser->rewriter->arena;
  int origin = mvsl_origin(specialiser, function)->index;
  char *full_key = mvsl_arena_allocate(arena, sizeof origin + key_size);
  memcpy(full_key, &origin, sizeof origin);
  memcpy(full_key + sizeof origin, key, key_size);
  void **slot =
      mvsl_map_slot_text(arena, &specialiser->versions, full_key, sizeof origin + key_size);
  *is_new = !*slot && mvsl_reserve_version(specialiser, function);
  if (*is_new)
    *slot = mvsl_clone_function(specialiser, function);
  return *slot;
}

void mvsl_redirect_call(MvslRewriter *rewriter, MvslNode *call, MvslFunction *callee) {
  MVSL_CHECK(rewriter, callee);
  MVSL_CHECK_KIND(call, MVSL_OP_CALL);
  if (call->callee == callee)
    return;
  mvsl_set_attribute(
      call->op, "callee",
      mlirFlatSymbolRefAttrGet(rewriter->module->context, mlirStringAttrGetValue(callee->name)));
  call->callee = callee;
  mvsl_changed(rewriter, mvsl_function_of(call));
}

static void mark(bool *is_used, MvslFunction *function) {
  if (is_used[function->index])
    return;
  is_used[function->index] = true;
  MVSL_EACH (call, mvsl_body(function)->calls) {
    mark(is_used, call->callee);
  }
}

// What was unreachable to begin with is left for symbol-dce.
void mvsl_erase_orphans(MvslSpecialiser *specialiser) {
  MVSL_CHECK(specialiser);
  MvslModule *module = specialiser->rewriter->module;
  mvsl_commit(specialiser->rewriter);
  bool *is_used = MVSL_NEW_ARRAY(&specialiser->rewriter->arena, bool, module->functions.count);
  MVSL_EACH (function, specialiser->graph.bottom_up) {
    if (function->op.ptr &&
        (function->is_public || !specialiser->graph.callers[function->index].is_reachable))
      mark(is_used, function);
  }
  MVSL_EACH (function, module->functions) {
    if (function->op.ptr && !is_used[function->index])
      mvsl_module_erase(function);
  }
}
