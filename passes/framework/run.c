// Running passes, with the verifier after each. The indices of the functions that a pass leaves
// alone are kept for the next, and those functions are not verified again.
#include "dialect/counters.h"
#include "dialect/report.h"
#include "dialect/verify.h"
#include "passes/analysis/escape.h"
#include "passes/framework/added_counters.h"
#include "passes/framework/crashes.h"
#include "passes/framework/erasures.h"
#include "passes/framework/omissions.h"

static bool verify_changes(MvslModule *module, bool is_trusted) {
  MVSL_EACH (function, module->functions) {
    if (!function->op.ptr || !function->is_changed)
      continue;
    function->is_changed = false;
    bool is_well_formed =
        is_trusted || (mlirOperationVerify(function->op) && mvsl_verify_structure(function));
    if (!is_well_formed || !mvsl_verify_ownership(function))
      return false;
  }
  return true;
}

// IR written by hand may keep a buffer within its block only by duplicating it, and passes remove
// duplicates. A pass may also hand a buffer to a holder that lives longer. So around the early
// passes a buffer stays on the stack only if it cannot escape whatever they remove.
static void move_doubtful_buffers_to_heap(MvslModule *module) {
  MVSL_EACH (function, module->functions) {
    for (int i = 0; function->op.ptr && i < mvsl_body(function)->roots.count; i++) {
      MvslRoot *root = mvsl_body(function)->roots.items[i];
      const MvslNode *node = root->definition;
      if (node && mvsl_has_trait(node->kind, MVSL_ALLOCATES) &&
          mvsl_has_attribute(node->op, "stack") && mvsl_find_escape(root))
        mlirOperationRemoveAttributeByName(node->op, mvsl_string("stack"));
    }
  }
}

static bool has_changes(const MvslModule *module) {
  MVSL_EACH (function, module->functions) {
    if (function->is_changed)
      return true;
  }
  return false;
}

static bool run_pass(MvslModule *module, const MvslPass *pass, const MvslObserver *observer) {
  if (!mvsl_list_counters_of(pass, module->op))
    return false;
  MvslRewriter rewriter = {.module = module, .pass = pass, .observer = observer};
  MvslRunning outer = *mvsl_running();
  *mvsl_running() = (MvslRunning){pass->name, .is_thorough = !mvsl_is_built_in(pass)};
  pass->run(&rewriter);
  mvsl_commit(&rewriter);
  mvsl_destroy_erased(&rewriter);
  if (mvsl_running()->is_thorough)
    mvsl_check_omissions(module);
  if (observer->after_pass)
    observer->after_pass(observer->state, pass, rewriter.statistics);
  bool may_move_buffers = pass->timing == MVSL_EARLY && has_changes(module);
  bool is_valid = verify_changes(module, observer->trusts_passes && mvsl_is_built_in(pass));
  if (!is_valid) {
    MlirLocation where = mlirOperationGetLocation(module->op);
    mvsl_emit(true, where,
              mvsl_format(&rewriter.arena, "the pass '%s' made invalid IR", pass->name), where,
              NULL);
  } else if (may_move_buffers) {
    move_doubtful_buffers_to_heap(module);
  }
  *mvsl_running() = outer;
  mvsl_arena_release(&rewriter.arena);
  return is_valid && !rewriter.has_failed;
}

static bool drop_unwanted_tallies(MvslModule *module, const MvslObserver *observer) {
  return !observer->drops_tallies || !mvsl_added_counter_count(module->op) ||
         run_pass(module, &mvsl_drop_tallies, observer);
}

bool mvsl_run_passes(MlirOperation op, const MvslPass *const *passes, int count,
                     const MvslObserver *observer) {
  static const MvslObserver nobody = {0};
  MVSL_REQUIRE_OP(op);
  MVSL_REQUIRE_OF(op, !mlirModuleIsNull(mlirModuleFromOperation(op)), "it is no module");
  for (int i = 0; i < count; i++)
    MVSL_REQUIRE(passes && passes[i] && passes[i]->run, "a pass is null, or has no .run");
  observer = observer ? observer : &nobody;
  MVSL_EACH_OP (child, mvsl_block(op, 0)) {
    if (!observer->trusts_passes && !mlirOperationVerify(child))
      return false;
  }
  MvslModule *module = mvsl_module_open(op);
  bool is_valid = mvsl_verify_module(module, false) && drop_unwanted_tallies(module, observer);
  if (is_valid && count && passes[0]->timing == MVSL_EARLY)
    move_doubtful_buffers_to_heap(module);
  void *watch = mvsl_watch_for_crashes();
  for (int i = 0; is_valid && i < count; i++)
    is_valid = run_pass(module, passes[i], observer) && drop_unwanted_tallies(module, observer);
  mvsl_stop_watching(watch);
  mvsl_module_close(module);
  return is_valid;
}
