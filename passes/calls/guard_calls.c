// Calls a function value directly if it has one of the codes that would rather own an argument.
//
//   %r = mvsl.apply %f(%a)           if mvsl.has_code %f, @push { %r = func.call @push(%a) }
//   mvsl.destroy %a             =>   else { %r = mvsl.apply %f(%a) }
//
// A function value only borrows, but `conventions` can give an argument to a direct call. The codes
// are all those of the value's type in the program, so nothing need be known of the value itself.
// It is done where the call is the last use of such an argument.
#include "passes/analysis/wants.h"
#include "passes/rewrites/budget.h"
#include "passes/rewrites/dispatch.h"

enum { GUARDED };

enum { MOST_CODES = 64, OPS_PER_CODE = 8 };

typedef MVSL_VECTOR(MvslFunction *) Codes;

typedef struct Guard {
  MvslNode *apply;
  Codes codes;
} Guard;

static MvslMap codes_by_type(MvslArena *arena, const MvslCallGraph *graph) {
  MvslMap by_type = {0}, seen = {0};
  MVSL_EACH (function, graph->bottom_up) {
    MVSL_EACH (node, mvsl_body(function)->calls) {
      if (node->kind != MVSL_OP_CLOSURE)
        continue;
      const void *type = mlirValueGetType(mvsl_result(node->op)).ptr;
      Codes *codes = MVSL_MAP_ENSURE(arena, &by_type, Codes, type, 0);
      void **slot = mvsl_map_slot_pair(arena, &seen, node->callee, (uintptr_t)type);
      if (!*slot)
        MVSL_PUSH(arena, *codes, node->callee);
      *slot = node;
    }
  }
  return by_type;
}

static bool is_guarded(const MvslNode *apply) {
  const MvslNode *branch = apply->region->owner;
  return branch && branch->kind == MVSL_OP_IF &&
         mvsl_kind(mvsl_definition(mvsl_operand(branch->op, 0))) == MVSL_OP_HAS_CODE;
}

static Codes takers_at(MvslArena *arena, const MvslWants *wants, MvslLastUses *uses,
                       const MvslNode *apply, const Codes *all) {
  MvslAccesses dying = {0};
  for (int i = 1; i < apply->access_count; i++) {
    MvslAccess *argument = &apply->accesses[i];
    const MvslRoot *root = argument->path->root;
    if (mvsl_is_wanted(wants, argument) &&
        !(root->kind == MVSL_ROOT_BORROWED && root->definition) && !mvsl_use_after(uses, argument))
      MVSL_PUSH(arena, dying, argument);
  }
  Codes takers = {0};
  for (int i = 0; dying.count && all && i < all->count && takers.count < MOST_CODES; i++) {
    bool wants_one = false;
    MVSL_EACH (argument, dying)
      wants_one |= mvsl_wants_parameter(wants, all->items[i], argument->operand - 1);
    if (wants_one)
      MVSL_PUSH(arena, takers, all->items[i]);
  }
  return takers;
}

static void run(MvslRewriter *rewriter) {
  MvslArena *arena = &rewriter->arena;
  MvslCallGraph graph = mvsl_call_graph(arena, rewriter->module);
  MvslMap codes = codes_by_type(arena, &graph);
  if (!codes.count)
    return;
  const MvslWants *wants = mvsl_wants(arena, &graph, false);
  MVSL_VECTOR(Guard) guards = {0};
  MVSL_EACH (function, graph.bottom_up) {
    MvslArena scratch = {0};
    MvslLastUses uses = {.arena = &scratch};
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      if (node->kind != MVSL_OP_APPLY || is_guarded(node))
        continue;
      Codes takers = takers_at(arena, wants, &uses, node,
                               mvsl_map_get(&codes, node->accesses[0].path->type.ptr));
      if (takers.count && mvsl_draw_growth(node, (int64_t)takers.count * OPS_PER_CODE))
        MVSL_PUSH(arena, guards, (Guard){node, takers});
    }
    mvsl_arena_release(&scratch);
  }
  MVSL_EACH (guard, guards) {
    mvsl_remark(rewriter, guard.apply, "guarded",
                (MvslReason){"{} may be a function that would own an argument",
                             guard.apply->accesses[0].path, NULL});
    mvsl_count(rewriter, GUARDED);
    mvsl_dispatch(rewriter, guard.apply, guard.codes.items, guard.codes.count, false);
  }
}

const MvslPass mvsl_guard_calls = {
    .name = "guard-calls",
    .summary = "calls a function value directly if it is one that would rather own an argument",
    .run = run,
    .statistics = {[GUARDED] = {"guarded", "calls of function values given tests of their code"}},
};
