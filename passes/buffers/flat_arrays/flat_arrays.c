// Keeps small arrays whose count never varies inline, like structs.
//
//   %v = mvsl.array [%x, %y]               %v = mvsl.struct(%x, %y) : !mvsl.flat<2 x f64>
//   mvsl.check_index %v[%i]          =>    mvsl.check_range %i, 2
//   %e = mvsl.load %v[%i]                  %e = mvsl.load_at %v[%i]
//   mvsl.destroy %v
//
// Legal when all the arrays of a family are made with one count, by a literal, by `repeat`, or by
// appends of which the number is known, and hold only trivial values or flat arrays. A function
// that is called with arrays of several counts gets a version for each. survey.c finds what stands
// in the way, choice.c weighs the rest, and retype.c rewrites.
//
// Flat arrays are copied as structs are, which no counter sees. Arrays are left if they are handed
// on much more often than they are made, or are elements of an array that may be duplicated, or
// whose elements visibly share one of more than 6 words.
#include "passes/buffers/flat_arrays/retype.h"
#include "passes/rewrites/specialise.h"

enum { FLATTENED, VERSIONS };

// The instances of a function that come out as the same code.
typedef struct Version {
  const MvslInstance *instance;
  const MlirType *types; // by root
  MvslFunction *function;
} Version;

typedef struct Plan {
  MvslArena *arena;
  MvslSurvey survey;
  MvslChoice choice;
  Version **versions; // by instance
  int version_count;
} Plan;

static Version *version_for(Plan *plan, MvslMap *known, const void **key, int length,
                            Version version) {
  void **slot =
      mvsl_map_slot_text(plan->arena, known, (const void *)key, sizeof *key * (size_t)length);
  if (!*slot) {
    *(Version *)(*slot = MVSL_NEW(plan->arena, Version)) = version;
    plan->version_count++;
  }
  return *slot;
}

static void group_by_types(Plan *plan) {
  MvslMap known = {0};
  plan->versions = MVSL_NEW_ARRAY(plan->arena, Version *, plan->survey.instances.count);
  MVSL_EACH (instance, plan->survey.instances) {
    int count = instance->body->roots.count;
    MlirType *types = MVSL_NEW_ARRAY(plan->arena, MlirType, count);
    const void **key = MVSL_NEW_ARRAY(plan->arena, const void *, count + 1);
    key[count] = instance->body;
    MVSL_EACH (root, instance->body->roots)
      key[root_at] = (types[root_at] = mvsl_new_root_type(&plan->choice, instance, root)).ptr;
    plan->versions[instance->index] =
        version_for(plan, &known, key, count + 1, (Version){instance, types, NULL});
  }
}

// Parts instances whose callees are apart. A round that parts none leaves the count as it was.
static void group_by_callees(Plan *plan) {
  MvslMap known = {0};
  Version **old = plan->versions;
  plan->versions = MVSL_NEW_ARRAY(plan->arena, Version *, plan->survey.instances.count);
  plan->version_count = 0;
  MVSL_EACH (instance, plan->survey.instances) {
    int count = instance->body->calls.count;
    const void **key = MVSL_NEW_ARRAY(plan->arena, const void *, count + 1);
    key[count] = old[instance->index];
    MVSL_EACH (call, instance->body->calls)
      key[call_at] = old[instance->callees[call->position]->index];
    plan->versions[instance->index] = version_for(
        plan, &known, key, count + 1, (Version){instance, old[instance->index]->types, NULL});
  }
}

// Whether the versions settle, and fit the bound on growth.
static bool find_versions(Plan *plan, int64_t ops_left) {
  enum { MOST_ROUNDS = 32 };
  group_by_types(plan);
  for (int round = 0, count = 0; count != plan->version_count; round++) {
    if (round == MOST_ROUNDS)
      return false;
    count = plan->version_count;
    group_by_callees(plan);
  }
  MvslMap seen = {0};
  MVSL_EACH (instance, plan->survey.instances) {
    if (plan->versions[instance->index]->instance == instance &&
        !mvsl_set_add(plan->arena, &seen, instance->body))
      ops_left -= instance->body->nodes.count;
  }
  return ops_left >= 0;
}

static bool make_plan(Plan *plan, MvslSpecialiser *specialiser, int64_t longest) {
  MvslModule *module = specialiser->rewriter->module;
  MvslArena *arena = &specialiser->rewriter->arena;
  MvslConstants *constants = mvsl_constants(arena, module, &specialiser->graph, longest);
  if (!constants)
    return false;
  *plan =
      (Plan){.arena = arena, .survey = mvsl_survey(arena, module, &specialiser->graph, constants)};
  plan->choice = mvsl_choose_flat(&plan->survey);
  return find_versions(plan, specialiser->ops_left);
}

// Gives whether any array becomes flat.
static bool report(MvslRewriter *rewriter, const MvslSurvey *survey) {
  MvslMap flat = {0}, kept = {0};
  MVSL_EACH (kin, survey->kins) {
    MVSL_EACH (maker, kin->makers) {
      bool is_kept = kin->obstacle.text != NULL;
      if (!mvsl_set_add(&rewriter->arena, is_kept ? &kept : &flat, maker))
        continue;
      MvslReason reason = kin->obstacle;
      reason.cause = reason.cause == maker && kin->makers.count == 1 ? NULL : reason.cause;
      if (is_kept) {
        mvsl_keep(rewriter, maker, reason);
        continue;
      }
      const char *text =
          mvsl_format(&rewriter->arena, "its count is always %lld", (long long)kin->count);
      mvsl_remark(rewriter, maker, "flat", (MvslReason){text, NULL, NULL});
      mvsl_count(rewriter, FLATTENED);
    }
  }
  return flat.count > 0;
}

// The public instances are listed first, and so keep their functions.
static void assign_functions(Plan *plan, MvslSpecialiser *specialiser, MvslMap *used) {
  MVSL_EACH (instance, plan->survey.instances) {
    Version *version = plan->versions[instance->index];
    if (version->function)
      continue;
    version->function = instance->body->function;
    if (mvsl_set_add(plan->arena, used, version->function))
      continue;
    version->function = mvsl_clone_function(specialiser, version->function);
    mvsl_set_add(plan->arena, used, version->function);
    mvsl_body(version->function);
    mvsl_count(specialiser->rewriter, VERSIONS);
  }
}

static void carry_out(MvslRewriter *rewriter, Plan *plan, const Version *version) {
  MvslBody *body = mvsl_body(version->function);
  MVSL_EACH (call, body->calls) {
    const MvslFunction *callee =
        plan->versions[version->instance->callees[call->position]->index]->function;
    mvsl_set_attribute(
        call->op, call->kind == MVSL_OP_CALL ? "callee" : "code",
        mlirFlatSymbolRefAttrGet(rewriter->module->context, mlirStringAttrGetValue(callee->name)));
  }
  mvsl_retype(rewriter, &plan->choice, version->instance, body, version->types);
}

static void run(MvslRewriter *rewriter) {
  MvslSpecialiser specialiser = mvsl_specialiser(rewriter, "flat");
  Plan plan;
  if ((!make_plan(&plan, &specialiser, MVSL_LARGEST_FLAT) && !make_plan(&plan, &specialiser, 0)) ||
      !report(rewriter, &plan.survey))
    return;
  MvslMap used = {0};
  assign_functions(&plan, &specialiser, &used);
  MVSL_EACH (instance, plan.survey.instances) {
    if (plan.versions[instance->index]->instance == instance)
      carry_out(rewriter, &plan, plan.versions[instance->index]);
  }
  mvsl_commit(rewriter);
  // What no public function leads to would have the old types.
  MVSL_EACH (function, rewriter->module->functions) {
    if (function->op.ptr && !mvsl_map_get(&used, function))
      mvsl_module_erase(function);
  }
}

const MvslPass mvsl_flat_arrays = {
    .name = "flat-arrays",
    .summary = "keeps small arrays whose count never varies inline, like structs",
    .run = run,
    .statistics = {[FLATTENED] = {"flattened", "ops that make a flat array instead of a buffer"},
                   [VERSIONS] = {"versions", "functions specialised on counts"}},
};
