#include "passes/rewrites/taking.h"

#include "dialect/borrows.h"
#include "passes/rewrites/redirect.h"

// A take is a write, so a borrow that lives across one starts afresh at each of its uses.
static void renew_borrows(MvslRewriter *rewriter, const MvslRoot *root, const MvslAccesses *takes) {
  MvslArena arena = {0};
  MvslMap crossed = {0};
  MVSL_EACH (use, root->accesses) {
    if (use->borrow &&
        mvsl_accesses_between(takes, use->borrow->position, mvsl_reach(use->borrow, use->node))
            .count)
      mvsl_set_add(&arena, &crossed, use->borrow);
  }
  MVSL_EACH (access, root->accesses) {
    if (mvsl_map_get(&crossed, access->borrow ? access->borrow : access->node))
      mvsl_redirect(rewriter, access, root->value, 0);
  }
  mvsl_arena_release(&arena);
}

void mvsl_take_copies(MvslRewriter *rewriter, const MvslAccesses *copies) {
  const MvslRoot *root = copies->items[0]->path->root;
  if (root->kind == MVSL_ROOT_OWNED)
    mvsl_spill(rewriter, root);
  else
    renew_borrows(rewriter, root, copies);
  MVSL_EACH (copy, *copies)
    mvsl_become(rewriter, copy->node, MVSL_OP_TAKE, mvsl_operand(copy->node->op, 0));
}
