// Replaces a number that is the same in every run with a constant, wherever it has travelled: in
// captures, parameters, results, fields or the count of an array.
//
//   let rows = 6 in                                let rows = 6 in
//   fun isFull(h: Int) -> Int { h == rows }   =>   fun isFull(h: Int) -> Int { h == 6 }
//
// Always legal. An op that may fail or has effects stays, and only its uses change.
#include "passes/analysis/assumptions.h"
#include "passes/analysis/constants.h"
#include "passes/framework/rewriter.h"

#include <string.h>

enum { REPLACED };

typedef struct Found {
  MvslBody *body;
  MvslNode *node; // null for a parameter
  MlirValue value;
  int64_t number;
} Found;

typedef MVSL_VECTOR(Found) Findings;

static void consider(MvslArena *arena, MvslConstants *constants, MvslInstance *instance,
                     Found found, Findings *all) {
  MvslShape shape = mvsl_shape(mlirValueGetType(found.value));
  if ((shape != MVSL_SHAPE_INT && shape != MVSL_SHAPE_FLOAT) || mvsl_is_unused(found.value))
    return;
  MvslSpread spread = mvsl_spread_of(constants, instance, found.value);
  found.number = spread.number;
  if (spread.level == MVSL_ONE_NUMBER)
    MVSL_PUSH(arena, *all, found);
}

static void collect(MvslArena *arena, MvslConstants *constants, MvslInstance *instance,
                    Findings *all) {
  MvslBody *body = instance->body;
  for (int i = 0; i < body->function->parameter_count; i++)
    consider(arena, constants, instance, (Found){body, NULL, mvsl_parameter(body->function, i), 0},
             all);
  MVSL_EACH (node, body->nodes) {
    if (node->kind != MVSL_OP_CONSTANT && mlirOperationGetNumResults(node->op) == 1)
      consider(arena, constants, instance, (Found){body, node, mvsl_result(node->op), 0}, all);
  }
}

static void replace(MvslRewriter *rewriter, Found found) {
  MvslNode *node = found.node;
  MvslBuilder builder = mvsl_before(node ? node->op : found.body->nodes.items[0]->op);
  double real = 0;
  memcpy(&real, &found.number, sizeof real);
  mlirValueReplaceAllUsesOfWith(found.value,
                                mvsl_shape(mlirValueGetType(found.value)) == MVSL_SHAPE_INT
                                    ? mvsl_build_int(&builder, found.number)
                                    : mvsl_build_float(&builder, real));
  mvsl_changed(rewriter, found.body->function);
  mvsl_count(rewriter, REPLACED);
  if (node && node->access_count && node->kind != MVSL_OP_CALL && node->kind != MVSL_OP_APPLY)
    mvsl_remark(
        rewriter, node, "constant",
        (MvslReason){"{} gives the same number in every run", node->accesses[0].path, NULL});
  if (node && mvsl_has_trait(node->kind, MVSL_REMOVABLE))
    mvsl_erase(rewriter, node);
}

// What no public function leads to is left as it is. It never runs, so its arguments do not count.
static void run(MvslRewriter *rewriter) {
  MvslArena *arena = &rewriter->arena;
  MvslCallGraph graph = mvsl_call_graph(arena, rewriter->module);
  MvslConstants *constants = mvsl_constants(arena, rewriter->module, &graph, 0);
  if (!constants)
    return;
  bool has_assumptions = mvsl_has_assumptions(rewriter->module);
  MvslInstances instances = mvsl_instances(constants);
  Findings all = {0};
  MVSL_EACH (instance, instances) {
    if (!has_assumptions || !mvsl_proves_by_indices(instance->body))
      collect(arena, constants, instance, &all);
  }
  MVSL_EACH (found, all)
    replace(rewriter, found);
}

const MvslPass mvsl_propagate_constants = {
    .name = "propagate-constants",
    .summary = "replaces the numbers that are the same in every run, captured ones too",
    .run = run,
    .statistics = {[REPLACED] = {"replaced", "numbers replaced by constants"}},
};
