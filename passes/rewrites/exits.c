// A loop must leave its variables as full as it found them, so the value goes into one, and the arm
// leaves a placeholder.
#include "passes/rewrites/exits.h"

#include "passes/analysis/exits.h"
#include "passes/rewrites/redirect.h"

typedef struct Exit {
  const MvslRegion *arm;
  const MvslRoot *root;
} Exit;

// A copy is better left for a borrow.
static bool is_candidate(const MvslRoot *root) {
  while (root->kind == MVSL_ROOT_OWNED && root->definition &&
         root->definition->kind == MVSL_OP_MOVE &&
         root->definition->accesses[0].path->root->kind == MVSL_ROOT_OWNED)
    root = root->definition->accesses[0].path->root;
  return root->kind == MVSL_ROOT_OWNED &&
         !(root->definition && root->definition->kind == MVSL_OP_COPY);
}

// It is whole throughout the loop if nothing but a destroy of all of it ever ends it.
static bool stays_whole(const MvslRoot *root) {
  MVSL_EACH (write, root->writes) {
    if (write->kind != MVSL_ACCESS_DESTROY || write->path->parent)
      return false;
  }
  return true;
}

void mvsl_end_at_exits(MvslRewriter *rewriter, MvslBody *body) {
  MvslNumbering numbering = {.body = body};
  MVSL_VECTOR(Exit) exits = {0};
  MVSL_EACH (root, body->roots) {
    MVSL_EACH (access, root->accesses) {
      bool is_lent =
          access->kind == MVSL_ACCESS_READ && mvsl_has_trait(access->node->kind, MVSL_CALLS);
      const MvslRegion *arm = access->kind == MVSL_ACCESS_COPY || is_lent
                                  ? mvsl_last_arm_for(&numbering, access->node, root->path)
                                  : NULL;
      bool is_new = !exits.count || MVSL_LAST(exits).arm != arm || MVSL_LAST(exits).root != root;
      if (arm && is_new && is_candidate(root) && stays_whole(root))
        MVSL_PUSH(&rewriter->arena, exits, (Exit){arm, root});
    }
  }
  MlirValue var = MVSL_NO_VALUE;
  MVSL_EACH (exit, exits) {
    if (!exit_at || exits.items[exit_at - 1].root != exit.root)
      var = mvsl_spill(rewriter, exit.root);
    MvslBuilder builder = mvsl_before(mlirBlockGetTerminator(exit.arm->block));
    MVSL_BUILD(&builder, MVSL_OP_DESTROY, var);
    MlirValue filler = mvsl_build_filler(&builder, exit.root->path->type);
    MVSL_BUILD(&builder, MVSL_OP_STORE, filler, var);
  }
}
