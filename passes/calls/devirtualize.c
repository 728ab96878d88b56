// Calls a known function value directly, and specialises a function on known function arguments.
//
//   %f = mvsl.closure @add(%e)       %f = mvsl.closure @add(%e)
//   %r = mvsl.apply %f(%x)      =>   %c = mvsl.borrow (mvsl.environment %f)
//                                    %r = func.call @add(%x, %c)
//
// Legal when every closure that can reach the call has that code. If a few can, the call tests
// which it is. The closure itself stays as it is, with its identity and its captures. A version of
// a function is only a copy that fewer calls reach, so that its parameter is known in the next
// round.
//
// A run so carries a known argument up to MOST_ROUNDS calls deep. All values of one struct or array
// type share an answer for each field or for their elements, and nothing is known of a value that
// has been through `opaque` or an Any, or of a placeholder that may be called.
#include "passes/analysis/callees.h"
#include "passes/rewrites/dispatch.h"
#include "passes/rewrites/specialise.h"

enum { DIRECT, VERSIONS, DISPATCHED };

// Each round carries a known argument one call deeper.
enum { MOST_ROUNDS = 6 };

static void resolve(MvslRewriter *rewriter, MvslNode *apply, MvslCodes codes) {
  if (!codes.count) {
    mvsl_remark(rewriter, apply, "indirect",
                (MvslReason){"{} may be one of many functions", apply->accesses[0].path, NULL});
    return;
  }
  mvsl_dispatch(rewriter, apply, codes.items, codes.count, true);
  mvsl_count(rewriter, codes.count == 1 ? DIRECT : DISPATCHED);
}

// Sends the call to a version for its known arguments, if it knows one that the callee does not.
static bool specialise(MvslSpecialiser *specialiser, MvslCallees *callees, MvslNode *call) {
  MvslRewriter *rewriter = specialiser->rewriter;
  int count = call->callee->parameter_count;
  MvslFunction **codes = NULL;
  bool gains = false;
  for (const MvslAccess *access = call->accesses; access < call->accesses + call->access_count;
       access++) {
    MvslFunction *code = mvsl_known_code(callees, access->path);
    if (!code)
      continue;
    const MvslRoot *parameter = mvsl_body(call->callee)->parameters[access->operand];
    gains |= parameter->accesses.count && !mvsl_known_code(callees, parameter->path);
    codes = codes ? codes : MVSL_NEW_ARRAY(&rewriter->arena, MvslFunction *, count);
    codes[access->operand] = code;
  }
  bool is_new = false;
  MvslFunction *version = gains ? mvsl_version(specialiser, call->callee, (const void *)codes,
                                               sizeof *codes * (size_t)count, &is_new)
                                : NULL;
  if (!version || version == call->callee)
    return false;
  mvsl_redirect_call(rewriter, call, version);
  if (is_new)
    mvsl_count(rewriter, VERSIONS);
  return true;
}

static bool has_apply(MvslModule *module) {
  MVSL_EACH (function, module->functions) {
    if (!function->op.ptr)
      continue;
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      if (node->kind == MVSL_OP_APPLY)
        return true;
    }
  }
  return false;
}

static bool specialise_calls(MvslSpecialiser *specialiser) {
  MvslModule *module = specialiser->rewriter->module;
  MvslArena arena = {0};
  MvslCallees *callees = mvsl_callees(&arena, module);
  bool has_changed = false;
  for (int i = 0, count = module->functions.count; i < count; i++) {
    if (!module->functions.items[i]->op.ptr)
      continue;
    MVSL_EACH (call, mvsl_body(module->functions.items[i])->calls) {
      has_changed |= call->kind == MVSL_OP_CALL && specialise(specialiser, callees, call);
    }
  }
  mvsl_arena_release(&arena);
  mvsl_commit(specialiser->rewriter);
  return has_changed;
}

static void resolve_applies(MvslRewriter *rewriter) {
  MvslArena arena = {0};
  MvslCallees *callees = mvsl_callees(&arena, rewriter->module);

  MVSL_EACH (function, rewriter->module->functions) {
    if (!function->op.ptr)
      continue;
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      if (node->kind == MVSL_OP_APPLY)
        resolve(rewriter, node, mvsl_possible_codes(callees, node->accesses[0].path));
    }
  }
  mvsl_arena_release(&arena);
  mvsl_commit(rewriter);
}

static void run(MvslRewriter *rewriter) {
  if (!has_apply(rewriter->module))
    return;
  MvslSpecialiser specialiser = mvsl_specialiser(rewriter, "known");
  // Calls are made direct only at the end. Until then all versions of a function are the same
  // code, so any call may be sent to any of them.
  for (int round = 0; round < MOST_ROUNDS && specialise_calls(&specialiser);)
    round++;
  resolve_applies(rewriter);
  mvsl_erase_orphans(&specialiser);
}

const MvslPass mvsl_devirtualize = {
    .name = "devirtualize",
    .summary = "calls known function values directly, and specialises on known function arguments",
    .run = run,
    .statistics = {[DIRECT] = {"direct", "calls of function values made direct"},
                   [VERSIONS] = {"versions", "functions specialised on an argument"},
                   [DISPATCHED] = {"dispatched", "calls made a choice among a few direct ones"}},
};
