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
#include "passes/analysis/callees.h"
#include "passes/rewrites/specialise.h"

enum { DIRECT, VERSIONS, DISPATCHED };

// Each round carries a known argument one call deeper.
enum { MOST_ROUNDS = 6 };

static MlirValue build_direct_call(MvslRewriter *rewriter, MvslBuilder *builder,
                                   MlirOperation apply, const MvslFunction *code) {
  int count = mvsl_operand_count(apply) - 1;
  MlirValue *arguments = MVSL_NEW_ARRAY(&rewriter->arena, MlirValue, code->parameter_count);
  for (int i = 0; i < count; i++)
    arguments[i] = mvsl_operand(apply, i + 1);
  if (code->parameter_count > count) {
    MlirType type = mlirValueGetType(mvsl_parameter(code, count));
    MlirValue place = mvsl_build_inside(builder, mvsl_operand(apply, 0), type);
    arguments[count] = mvsl_build_transfer(
        builder, mvsl_is_trivial(type) ? MVSL_OP_LOAD : MVSL_OP_BORROW, place, MVSL_NO_NAME);
  }
  return mvsl_result(mvsl_build_call(builder, code->name, mlirValueGetType(mvsl_result(apply)),
                                     code->parameter_count, arguments));
}

// Tests for each code but the last, and calls the one that it is.
static MlirValue build_dispatch(MvslRewriter *rewriter, MlirOperation apply, MvslCodes codes) {
  MlirType type = mlirValueGetType(mvsl_result(apply));
  MvslBuilder builder = mvsl_before(apply);
  MlirValue result = mvsl_build_var(&builder, type, MVSL_NO_NAME);
  MVSL_EACH (code, codes) {
    MvslBuilder arm = builder;
    if (code_at < codes.count - 1) {
      MlirValue test = MVSL_BUILD_VALUE(&builder, MVSL_OP_HAS_CODE, mvsl_bit_type(builder.context),
                                        mvsl_operand(apply, 0));
      mvsl_set_attribute(
          mvsl_definition(test), "code",
          mlirFlatSymbolRefAttrGet(builder.context, mlirStringAttrGetValue(code->name)));
      MlirOperation branch = mvsl_build_if(&builder, test, MVSL_NO_TYPE);
      arm = mvsl_end_arms(branch);
      builder = mvsl_inside(branch, 1);
    }
    MlirValue value = build_direct_call(rewriter, &arm, apply, code);
    MVSL_BUILD(&arm, MVSL_OP_STORE, value, result);
  }
  builder = mvsl_before(apply);
  return mvsl_build_transfer(&builder, mvsl_is_trivial(type) ? MVSL_OP_LOAD : MVSL_OP_MOVE, result,
                             MVSL_NO_NAME);
}

static void resolve(MvslRewriter *rewriter, MvslNode *apply, MvslCodes codes) {
  if (!codes.count) {
    mvsl_remark(rewriter, apply, "indirect",
                (MvslReason){"{} may be one of many functions", apply->accesses[0].path, NULL});
    return;
  }
  MvslBuilder builder = mvsl_before(apply->op);
  mvsl_replace(rewriter, apply,
               codes.count == 1 ? build_direct_call(rewriter, &builder, apply->op, codes.items[0])
                                : build_dispatch(rewriter, apply->op, codes));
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
