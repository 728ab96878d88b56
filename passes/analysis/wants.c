#include "passes/analysis/wants.h"

#include "dialect/path.h"
#include "passes/analysis/exits.h"

// A parameter of a function, or of all function values of a type.
typedef struct Taker Taker;
struct Taker {
  bool wants;
  MVSL_VECTOR(Taker *) passers; // which want it if this one does
};

struct MvslWants {
  MvslArena *arena;
  MvslMap takers;
  MVSL_VECTOR(Taker *) wanting;
};

const MvslLiveness *mvsl_liveness_in(MvslLastUses *uses, MvslRoot *root) {
  MvslLiveness *liveness = MVSL_MAP_ENSURE(uses->arena, &uses->livenesses, MvslLiveness, root, 0);
  if (!liveness->root)
    *liveness = mvsl_liveness_by(uses->arena, root, uses->is_use);
  return liveness;
}

const MvslAccess *mvsl_use_after(MvslLastUses *uses, const MvslAccess *access) {
  MvslRoot *root = access->path->root;
  const MvslAccess *next = mvsl_liveness_in(uses, root)->next_use[access->index];
  if (mvsl_is_fixed(access->path))
    return next;
  if (!mvsl_can_take(access->path))
    return access;
  if (!next)
    return NULL;
  MvslOverwrites *overwrites =
      MVSL_MAP_ENSURE(uses->arena, &uses->overwrites, MvslOverwrites, root, 0);
  uses->numbering.body = root->body;
  if (!overwrites->root) {
    *overwrites = mvsl_overwrites(uses->arena, &uses->numbering, root);
    overwrites->others = &uses->overwrites;
  }
  return mvsl_is_overwritten(overwrites, access, &next) ? NULL : next ? next : access;
}

static Taker *taker(MvslWants *wants, const void *key, int parameter) {
  return MVSL_MAP_ENSURE(wants->arena, &wants->takers, Taker, key, (uint64_t)parameter);
}

static void want(MvslWants *wants, Taker *parameter) {
  if (!parameter->wants)
    MVSL_PUSH(wants->arena, wants->wanting, parameter);
  parameter->wants = true;
}

// The callee, or the type of the function value. Null if the access lends no argument.
static const void *lent_to(const MvslAccess *access, int *parameter) {
  const MvslNode *node = access->node;
  *parameter = access->operand - (node->kind == MVSL_OP_APPLY);
  if (access->kind != MVSL_ACCESS_READ || !mvsl_has_trait(node->kind, MVSL_CALLS) || *parameter < 0)
    return NULL;
  return node->kind == MVSL_OP_CALL ? (const void *)node->callee : node->accesses[0].path->type.ptr;
}

// What mvsl_end_at_exits will make a last use, once the root is owned.
static bool is_last_before_exit(MvslLastUses *uses, const MvslAccess *access) {
  const MvslAccess *next = mvsl_use_after(uses, access);
  uses->numbering.body = access->path->root->body;
  const MvslRegion *arm =
      next ? mvsl_last_arm_for(&uses->numbering, access->node, access->path->root->path) : NULL;
  return !next || (arm && (next->node->position <= access->node->position ||
                           next->node->position > arm->end));
}

static void study(MvslWants *wants, MvslLastUses *uses, const MvslRoot *root) {
  Taker *own = taker(wants, root->body->function, root->parameter);
  MVSL_EACH (access, root->accesses) {
    int parameter = 0;
    const void *callee = lent_to(access, &parameter);
    if (own->wants || (!callee && access->kind != MVSL_ACCESS_COPY) ||
        !is_last_before_exit(uses, access))
      continue;
    if (callee)
      MVSL_PUSH(wants->arena, taker(wants, callee, parameter)->passers, own);
    else
      want(wants, own);
  }
}

static bool needs_memory(const MvslAccess *access) {
  return access->kind != MVSL_ACCESS_PEEK && access->node->kind != MVSL_OP_LOAD;
}

static void link_code(MvslWants *wants, const MvslNode *closure) {
  MlirType type = mlirValueGetType(mvsl_result(closure->op));
  for (int i = 0; i < mlirFunctionTypeGetNumInputs(mvsl_inner_type(type)); i++) {
    Taker *any_code = taker(wants, type.ptr, i);
    MVSL_PUSH(wants->arena, taker(wants, closure->callee, i)->passers, any_code);
  }
}

MvslWants *mvsl_wants(MvslArena *arena, const MvslCallGraph *graph, bool ignores_numbers) {
  MvslWants *wants = MVSL_NEW(arena, MvslWants);
  wants->arena = arena;
  MVSL_EACH (function, graph->bottom_up) {
    const MvslBody *body = mvsl_body(function);
    MvslArena scratch = {0};
    MvslLastUses uses = {.arena = &scratch, .is_use = ignores_numbers ? needs_memory : NULL};
    for (int i = 0; i < function->parameter_count; i++) {
      const MvslRoot *root = body->parameters[i];
      if (root && root->kind == MVSL_ROOT_BORROWED && !root->path->is_trivial)
        study(wants, &uses, root);
    }
    mvsl_arena_release(&scratch);
    MVSL_EACH (call, body->calls) {
      if (call->kind == MVSL_OP_CLOSURE)
        link_code(wants, call);
    }
  }
  MVSL_EACH (wanting, wants->wanting) {
    MVSL_EACH (passer, wanting->passers)
      want(wants, passer);
  }
  return wants;
}

static bool does_want(const MvslWants *wants, const void *key, int parameter) {
  const Taker *found = key ? mvsl_map_get_pair(&wants->takers, key, (uint64_t)parameter) : NULL;
  return found && found->wants;
}

bool mvsl_wants_parameter(const MvslWants *wants, const MvslFunction *function, int parameter) {
  return does_want(wants, function, parameter);
}

bool mvsl_is_wanted(const MvslWants *wants, const MvslAccess *access) {
  int parameter = 0;
  const void *callee = lent_to(access, &parameter);
  return does_want(wants, callee, parameter);
}
