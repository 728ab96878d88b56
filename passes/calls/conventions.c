// Lets a function own a parameter that it would otherwise copy, for the calls that can give it.
//
//   %r = func.call @f(%a)            %m = mvsl.move %a
//   mvsl.destroy %a             =>   %r = func.call @f.owned(%m)
//
// A function wants a parameter if its last use of it, or of a part, is a copy, or an argument to a
// function that wants that. It also gets the copy that a call makes because an inout overlaps an
// argument, so that it can let go of it before it writes. A call gives an argument if the caller
// owns it and does not use it again. No copy is ever added: calls that cannot give keep a version
// that borrows. The passes that move then turn the callee's copy into a move.
//
// The call must pass nothing else that overlaps the argument. In `m[i] = f(m[i])` the element is
// taken. Lean 4 picks one convention for each function; like Lobster and Morphic, this pass makes a
// version for each kind of caller.
#include "passes/analysis/wants.h"
#include "passes/rewrites/exits.h"
#include "passes/rewrites/lifetimes.h"
#include "passes/rewrites/specialise.h"
#include "passes/rewrites/taking.h"

enum { GIVEN, VERSIONS };

typedef uint64_t Parameters; // a bit for each of the first 64
enum { MOST_PARAMETERS = 64 };

typedef struct Inference {
  MvslRewriter *rewriter;
  MvslSpecialiser specialiser;
  const MvslWants *wants; // of the origins
  MVSL_VECTOR(MvslFunction *) queue;
} Inference;

// The work on one caller.
typedef struct Caller {
  MvslArena arena;
  MvslLastUses uses;
  MvslAccesses given;
  MvslMap copies; // the ops that are to become takes
} Caller;

// Whether the argument is there only because an inout of the same call may change its source.
static bool shadows_inout(Inference *inference, const MvslAccess *argument) {
  const MvslNode *call = argument->node;
  const MvslRoot *root = argument->path->root;
  while (root->definition && root->definition->kind == MVSL_OP_MOVE)
    root = root->definition->accesses[0].path->root;
  bool is_copy = root->definition && root->definition->kind == MVSL_OP_COPY;
  bool was_given_so =
      !root->definition && root->kind == MVSL_ROOT_OWNED &&
      !mvsl_wants_parameter(inference->wants,
                            mvsl_origin(&inference->specialiser, root->body->function),
                            root->parameter);
  for (const MvslAccess *inout = call->accesses; inout < call->accesses + call->access_count;
       inout++)
    if (inout->kind == MVSL_ACCESS_UPDATE && !inout->path->is_trivial &&
        (was_given_so ||
         (is_copy && mvsl_may_overlap(inout->path, root->definition->accesses[0].path))))
      return true;
  return false;
}

static bool is_worth_giving(Inference *inference, const MvslAccess *argument) {
  const MvslFunction *origin = mvsl_origin(&inference->specialiser, argument->node->callee);
  return argument->kind == MVSL_ACCESS_READ && argument->operand < MOST_PARAMETERS &&
         argument->path->root->kind != MVSL_ROOT_BORROWED &&
         (mvsl_wants_parameter(inference->wants, origin, argument->operand) ||
          shadows_inout(inference, argument));
}

static bool try_giving(MvslRewriter *rewriter, Caller *caller, const MvslAccess *argument) {
  const MvslNode *call = argument->node;
  const MvslAccess *next = mvsl_use_after(&caller->uses, argument);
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
  Parameters given = 0;
  int planned = caller->given.count;
  for (MvslAccess *access = call->accesses; access < call->accesses + call->access_count;
       access++) {
    if (is_worth_giving(inference, access) && try_giving(inference->rewriter, caller, access)) {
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

// An element is copied for now, since taking it may move its root into a variable.
static void give(MvslRewriter *rewriter, Caller *caller, MvslAccess *argument) {
  MvslBuilder builder = mvsl_before(argument->node->op);
  MlirValue value = mvsl_build_path(&builder, argument->path);
  if (!mvsl_is_fixed(argument->path)) {
    value = mvsl_build_transfer(&builder, MVSL_OP_COPY, value, MVSL_NO_NAME);
    mvsl_set_add(&caller->arena, &caller->copies, mvsl_definition(value).ptr);
  } else {
    if (mvsl_is_place_type(mlirValueGetType(value)))
      value = mvsl_build_transfer(&builder, MVSL_OP_MOVE, value, MVSL_NO_NAME);
    argument->kind = MVSL_ACCESS_MOVE;
  }
  mvsl_set_operand(rewriter, argument->node, argument->operand, value);
  mvsl_count(rewriter, GIVEN);
}

static void take_elements(MvslRewriter *rewriter, Caller *caller, const MvslBody *body) {
  MVSL_EACH (root, body->roots) {
    MvslAccesses copies = {0};
    MVSL_EACH (access, root->accesses) {
      if (mvsl_map_get(&caller->copies, access->node->op.ptr))
        MVSL_PUSH(&caller->arena, copies, access);
    }
    if (copies.count)
      mvsl_take_copies(rewriter, &copies);
  }
  mvsl_commit(rewriter);
}

// All versions are made before the first rewrite, since the caller may be cloned for one.
static void rewrite_caller(Inference *inference, MvslFunction *function) {
  MvslRewriter *rewriter = inference->rewriter;
  MvslBody *body = mvsl_body(function);
  Caller caller = {0};
  caller.uses.arena = &caller.arena;
  MvslFunction **targets = MVSL_NEW_ARRAY(&caller.arena, MvslFunction *, body->calls.count);
  MVSL_EACH (call, body->calls) {
    if (call->kind == MVSL_OP_CALL)
      plan_call(inference, &caller, call, &targets[call_at]);
  }
  bool *must_end = MVSL_NEW_ARRAY(&caller.arena, bool, body->roots.count);
  MVSL_EACH (argument, caller.given) {
    give(rewriter, &caller, argument);
    must_end[argument->path->root->index] |= mvsl_is_fixed(argument->path);
  }
  MVSL_EACH (call, body->calls) {
    if (targets[call_at])
      mvsl_redirect_call(rewriter, call, targets[call_at]);
  }
  MVSL_EACH (root, body->roots) {
    if (must_end[root_at])
      mvsl_end_lifetimes(rewriter, mvsl_liveness_in(&caller.uses, root));
  }
  mvsl_commit(rewriter);
  if (caller.copies.count)
    take_elements(rewriter, &caller, mvsl_body(function));
  mvsl_arena_release(&caller.arena);
}

// A new version has yet to destroy the parameters that it owns.
static void end_parameters(MvslRewriter *rewriter, MvslFunction *version) {
  MvslArena arena = {0};
  MVSL_EACH (root, mvsl_body(version)->roots) {
    if (root->definition || root->kind != MVSL_ROOT_OWNED)
      continue;
    MvslLiveness liveness = mvsl_liveness(&arena, root);
    mvsl_end_lifetimes(rewriter, &liveness);
  }
  mvsl_arena_release(&arena);
  mvsl_commit(rewriter);
  mvsl_end_at_exits(rewriter, mvsl_body(version));
  mvsl_commit(rewriter);
}

static void run(MvslRewriter *rewriter) {
  Inference inference = {.rewriter = rewriter, .specialiser = mvsl_specialiser(rewriter, "owned")};
  inference.wants = mvsl_wants(&rewriter->arena, &inference.specialiser.graph, false);
  MVSL_EACH (function, inference.specialiser.graph.bottom_up) {
    rewrite_caller(&inference, function);
  }
  MVSL_EACH (version, inference.queue) {
    end_parameters(rewriter, version);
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
