//   %s = mvsl.struct(%a, %n)
//   mvsl.print %s.0             =>   mvsl.print %a
//   mvsl.destroy %s                  mvsl.destroy %a
#include "passes/dissolve.h"

// A load of a field that is now a value. It may be an index of a path that is yet to be built, so
// it is replaced last.
typedef struct Load {
  MvslNode *node;
  MlirOperation aggregate;
  int operand;
} Load;

typedef MVSL_VECTOR(Load) Loads;

// The root that has the value after any moves that only name it.
static MvslRoot *final_holder(MvslRoot *root) {
  while (root->accesses.count == 1 && root->accesses.items[0]->node->kind == MVSL_OP_MOVE &&
         root->accesses.items[0]->path == root->path)
    root = mvsl_result_root(root->body, root->accesses.items[0]->node);
  return root;
}

static bool is_only_used_in_parts(const MvslNode *aggregate, const MvslRoot *holder) {
  MVSL_EACH (access, holder->accesses) {
    if (access->node->kind == MVSL_OP_IS_UNIQUE)
      return false;
    if (!access->path->parent && access->kind != MVSL_ACCESS_DESTROY &&
        access->kind != MVSL_ACCESS_BORROW)
      return false;
    // Hand-written IR could look into a closure with the wrong type.
    if (aggregate->kind == MVSL_OP_CLOSURE && access->path->parent &&
        (!mvsl_operand_count(aggregate->op) ||
         !mlirTypeEqual(mvsl_prefix(access->path, 1)->type,
                        mlirValueGetType(mvsl_operand(aggregate->op, 0)))))
      return false;
  }
  return true;
}

static int operand_for(const MvslPath *first_step) {
  return first_step->step == MVSL_STEP_FIELD ? (int)first_step->number : 0;
}

static MlirValue build_part(MvslBuilder *builder, const MvslNode *aggregate, const MvslPath *path) {
  if (path->depth == 1)
    return mvsl_operand(aggregate->op, operand_for(path));
  return mvsl_build_step(builder, build_part(builder, aggregate, path->parent), path);
}

static void redirect(MvslRewriter *rewriter, const MvslNode *aggregate, const MvslAccess *access,
                     Loads *loads) {
  MvslNode *node = access->node;
  MvslBuilder builder = mvsl_before(node->op);
  if (access->kind == MVSL_ACCESS_BORROW) {
    mvsl_erase(rewriter, node);
  } else if (!access->path->parent) {
    for (int i = 0; i < aggregate->access_count; i++)
      MVSL_BUILD(&builder, MVSL_OP_DESTROY,
                 mvsl_operand(aggregate->op, aggregate->accesses[i].operand));
    mvsl_erase(rewriter, node);
  } else if (node->kind == MVSL_OP_LOAD && access->path->depth == 1) {
    MVSL_PUSH(&rewriter->arena, *loads, (Load){node, aggregate->op, operand_for(access->path)});
  } else {
    MlirValue part = build_part(&builder, aggregate, access->path);
    if ((node->kind == MVSL_OP_CALL || node->kind == MVSL_OP_APPLY) && access->path->depth > 1)
      part = mvsl_build_transfer(&builder, MVSL_OP_BORROW, part, MVSL_NO_NAME);
    mvsl_set_operand(rewriter, node, access->operand, part);
  }
}

static void dissolve(MvslRewriter *rewriter, MvslRoot *root, MvslRoot *holder, Loads *loads) {
  MVSL_EACH (access, holder->accesses) {
    redirect(rewriter, root->definition, access, loads);
  }
  for (; holder != root; holder = holder->definition->accesses[0].path->root)
    mvsl_erase(rewriter, holder->definition);
  mvsl_erase(rewriter, root->definition);
}

static bool dissolve_in(MvslRewriter *rewriter, MvslBody *body, int statistic) {
  bool has_changed = false;

  Loads loads = {0};
  MVSL_EACH (root, body->roots) {
    const MvslNode *node = root->definition;
    if (root->kind != MVSL_ROOT_OWNED || !node ||
        (node->kind != MVSL_OP_STRUCT && node->kind != MVSL_OP_CLOSURE))
      continue;
    MvslRoot *holder = final_holder(root);
    if (!is_only_used_in_parts(node, holder))
      continue;
    dissolve(rewriter, root, holder, &loads);
    mvsl_count(rewriter, statistic);
    has_changed = true;
  }
  MVSL_EACH (load, loads) {
    mvsl_replace(rewriter, load.node, mvsl_operand(load.aggregate, load.operand));
  }
  return has_changed;
}

bool mvsl_dissolve_aggregates(MvslRewriter *rewriter, int statistic) {
  bool has_changed = false;
  mvsl_commit(rewriter);
  MVSL_EACH (function, rewriter->module->functions) {
    has_changed |= function->op.ptr && dissolve_in(rewriter, mvsl_body(function), statistic);
  }
  mvsl_commit(rewriter);
  return has_changed;
}
