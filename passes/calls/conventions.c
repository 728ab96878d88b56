// Lets a function own a parameter that it would otherwise copy, for the calls that can give it.
//
//   %r = func.call @f(%a)            %m = mvsl.move %a
//   mvsl.destroy %a             =>   %r = func.call @f.owned(%m)
//
// A function wants a parameter if its last use of it, or of a field, is a copy, or an argument to a
// function that wants that. A call gives an argument if the caller owns it and does not use it
// again. No copy is ever added: calls that cannot give keep a version that borrows. The passes
// that move then turn the callee's copy into a move.
#include "passes/rewrites/lifetimes.h"
#include "passes/rewrites/specialise.h"

enum { GIVEN, VERSIONS };

typedef uint64_t Parameters; // a bit for each of the first 64
enum { MOST_PARAMETERS = 64 };

typedef struct Parameter {
  const MvslFunction *function;
  int index;
} Parameter;

typedef struct Inference {
  MvslRewriter *rewriter;
  MvslSpecialiser specialiser;
  Parameters *wanted; // by the index of an origin
  MvslMap passers;    // by parameter: those that are passed to it in their last use
  MVSL_VECTOR(Parameter) newly_wanted;
  MVSL_VECTOR(MvslFunction *) queue;
} Inference;

typedef MVSL_VECTOR(Parameter) Passers;

static void want(Inference *inference, Parameter parameter) {
  Parameters *wanted = &inference->wanted[parameter.function->index];
  if (!(*wanted >> parameter.index & 1))
    MVSL_PUSH(&inference->rewriter->arena, inference->newly_wanted, parameter);
  *wanted |= (Parameters)1 << parameter.index;
}

static bool is_lent(const MvslAccess *access) {
  return access->node->kind == MVSL_OP_CALL && access->kind == MVSL_ACCESS_READ &&
         access->operand < MOST_PARAMETERS && mvsl_is_fixed(access->path);
}

static void study(Inference *inference, MvslRoot *root) {
  MvslArena *arena = &inference->rewriter->arena;
  Parameter parameter = {root->body->function, root->parameter};
  MvslLiveness liveness = {0};
  MVSL_EACH (access, root->accesses) {
    bool is_copy = access->kind == MVSL_ACCESS_COPY && mvsl_is_fixed(access->path);
    if (!is_copy && !is_lent(access))
      continue;
    if (!liveness.root)
      liveness = mvsl_liveness(arena, root);
    if (liveness.next_use[access->index])
      continue;
    if (is_copy) {
      want(inference, parameter);
      continue;
    }
    Passers *passers = MVSL_MAP_ENSURE(arena, &inference->passers, Passers, access->node->callee,
                                       (uint64_t)access->operand);
    MVSL_PUSH(arena, *passers, parameter);
  }
}

static void infer_wants(Inference *inference) {
  MVSL_EACH (function, inference->specialiser.graph.bottom_up) {
    for (int i = 0; i < function->parameter_count && i < MOST_PARAMETERS; i++) {
      MvslRoot *root = mvsl_body(function)->parameters[i];
      if (root && root->kind == MVSL_ROOT_BORROWED && !root->path->is_trivial)
        study(inference, root);
    }
  }
  MVSL_EACH (parameter, inference->newly_wanted) {
    const Passers *passers =
        mvsl_map_get_pair(&inference->passers, parameter.function, (uint64_t)parameter.index);
    for (int i = 0; passers && i < passers->count; i++)
      want(inference, passers->items[i]);
  }
}

// The work on one caller.
typedef struct Caller {
  MvslArena arena;
  MvslLiveness *livenesses; // by root; filled for those whose lifetimes may change
  MvslAccesses given;
} Caller;

static const MvslLiveness *liveness_of(Caller *caller, MvslRoot *root) {
  if (!caller->livenesses[root->index].root)
    caller->livenesses[root->index] = mvsl_liveness(&caller->arena, root);
  return &caller->livenesses[root->index];
}

static bool try_giving(MvslRewriter *rewriter, Caller *caller, const MvslAccess *argument) {
  const MvslNode *call = argument->node;
  if (argument->path->root->kind == MVSL_ROOT_BORROWED)
    return false;
  const MvslAccess *next = liveness_of(caller, argument->path->root)->next_use[argument->index];
  for (int i = 0; !next && i < call->access_count; i++)
    if (&call->accesses[i] != argument && mvsl_may_overlap(call->accesses[i].path, argument->path))
      next = &call->accesses[i];
  if (next)
    mvsl_remark(rewriter, call, "lent", mvsl_why_live(argument, next));
  return !next;
}

static Parameters owned_by(const MvslFunction *function) {
  Parameters owned = 0;
  for (int i = 0; i < function->parameter_count && i < MOST_PARAMETERS; i++)
    owned |= (Parameters)(function->conventions[i] == MVSL_OWNED) << i;
  return owned;
}

// Null past the bound on growth.
static MvslFunction *version_owning(Inference *inference, MvslFunction *callee, Parameters given) {
  MvslRewriter *rewriter = inference->rewriter;
  Parameters owned = owned_by(callee) | given;
  bool is_new = false;
  MvslFunction *version =
      mvsl_version(&inference->specialiser, callee, &owned, sizeof owned, &is_new);
  if (is_new) {
    for (; given; given &= given - 1)
      mvsl_set_convention(version, __builtin_ctzll(given), MVSL_OWNED);
    MVSL_PUSH(&rewriter->arena, inference->queue, version);
    mvsl_count(rewriter, VERSIONS);
  }
  return version;
}

static void plan_call(Inference *inference, Caller *caller, MvslNode *call, MvslFunction **target) {
  Parameters wanted = inference->wanted[mvsl_origin(&inference->specialiser, call->callee)->index];
  Parameters given = 0;
  int planned = caller->given.count;
  for (MvslAccess *access = call->accesses; access < call->accesses + call->access_count;
       access++) {
    if (is_lent(access) && wanted >> access->operand & 1 &&
        try_giving(inference->rewriter, caller, access)) {
      given |= (Parameters)1 << access->operand;
      MVSL_PUSH(&caller->arena, caller->given, access);
    }
  }
  *target = given ? version_owning(inference, call->callee, given) : NULL;
  if (given && !*target) {
    mvsl_remark(inference->rewriter, call, "lent",
                (MvslReason){.text = "the function has too many versions"});
    caller->given.count = planned;
  }
}

static void give(MvslRewriter *rewriter, MvslAccess *argument) {
  MvslBuilder builder = mvsl_before(argument->node->op);
  MlirValue value = mvsl_build_path(&builder, argument->path);
  if (mvsl_is_place_type(mlirValueGetType(value)))
    value = mvsl_build_transfer(&builder, MVSL_OP_MOVE, value, MVSL_NO_NAME);
  mvsl_set_operand(rewriter, argument->node, argument->operand, value);
  argument->kind = MVSL_ACCESS_MOVE;
  mvsl_count(rewriter, GIVEN);
}

// All versions are made before the first rewrite, since the caller may be cloned for one.
static void rewrite_caller(Inference *inference, MvslFunction *function) {
  MvslRewriter *rewriter = inference->rewriter;
  MvslBody *body = mvsl_body(function);
  Caller caller = {0};
  caller.livenesses = MVSL_NEW_ARRAY(&caller.arena, MvslLiveness, body->roots.count);
  MvslFunction **targets = MVSL_NEW_ARRAY(&caller.arena, MvslFunction *, body->calls.count);
  MVSL_EACH (call, body->calls) {
    if (call->kind == MVSL_OP_CALL)
      plan_call(inference, &caller, call, &targets[call_at]);
  }
  bool *must_end = MVSL_NEW_ARRAY(&caller.arena, bool, body->roots.count);
  MVSL_EACH (root, body->roots) {
    must_end[root_at] = function->index >= inference->specialiser.first_new && !root->definition &&
                        root->kind == MVSL_ROOT_OWNED;
  }
  MVSL_EACH (argument, caller.given) {
    give(rewriter, argument);
    must_end[argument->path->root->index] = true;
  }
  MVSL_EACH (call, body->calls) {
    if (targets[call_at])
      mvsl_redirect_call(rewriter, call, targets[call_at]);
  }
  MVSL_EACH (root, body->roots) {
    if (must_end[root_at])
      mvsl_end_lifetimes(rewriter, liveness_of(&caller, root));
  }
  mvsl_arena_release(&caller.arena);
  mvsl_commit(rewriter);
}

static void run(MvslRewriter *rewriter) {
  Inference inference = {
      .rewriter = rewriter,
      .specialiser = mvsl_specialiser(rewriter, "owned"),
      .wanted = MVSL_NEW_ARRAY(&rewriter->arena, Parameters, rewriter->module->functions.count)};
  infer_wants(&inference);
  if (!inference.newly_wanted.count)
    return;
  MVSL_EACH (function, inference.specialiser.graph.bottom_up) {
    rewrite_caller(&inference, function);
  }
  MVSL_EACH (version, inference.queue) {
    rewrite_caller(&inference, version);
  }
  mvsl_erase_orphans(&inference.specialiser);
}

const MvslPass mvsl_conventions = {
    .name = "conventions",
    .summary =
        "lets functions own the parameters that they would copy, where callers can give them",
    .run = run,
    .statistics = {[GIVEN] = {"given", "arguments given instead of lent"},
                   [VERSIONS] = {"versions", "functions specialised to own parameters"}},
};
