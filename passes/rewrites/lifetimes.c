#include "passes/rewrites/lifetimes.h"

#include "dialect/arguments.h"

static bool is_fixed_destroy(const MvslAccess *access) {
  return access->kind == MVSL_ACCESS_DESTROY && mvsl_is_fixed(access->path);
}

// A destroy that is as good as one at the death, so that IR which needs no change gets none.
static MvslAccess *destroy_near(const MvslRoot *root, MvslDeath death) {
  enum { FARTHEST = 64 };
  if (death.position > death.region->end)
    return NULL;
  MvslAccess *found = NULL;
  for (int i = mvsl_first_access_from(&root->accesses, death.position);
       !found && i < root->accesses.count; i++) {
    MvslAccess *access = root->accesses.items[i];
    if (access->node->position > death.position + FARTHEST || access->node->region != death.region)
      return NULL;
    if (is_fixed_destroy(access) && access->path == death.path)
      found = access;
    else if (mvsl_may_overlap(access->path, death.path) && !access->path->is_trivial)
      return NULL;
  }
  for (int at = death.position; found && at < found->node->position; at++) {
    const MvslNode *node = root->body->nodes.items[at];
    if (mvsl_is_sensitive(node) || mvsl_has_trait(node->kind, MVSL_HAS_REGIONS))
      return NULL;
  }
  return found;
}

static void build_destroy(MvslRewriter *rewriter, const MvslRoot *root, MvslDeath death) {
  MvslBuilder builder;
  if (death.after)
    builder = mvsl_after(death.after->op);
  else if (death.region->owner)
    builder =
        mvsl_inside(death.region->owner->op, (int)(death.region - death.region->owner->regions));
  else
    builder = mvsl_inside(root->body->function->op, 0);
  MlirValue place = mvsl_build_path(&builder, death.path);
  MVSL_BUILD(&builder, MVSL_OP_DESTROY, place);
  mvsl_changed(rewriter, root->body->function);
}

int mvsl_end_lifetimes(MvslRewriter *rewriter, const MvslLiveness *liveness) {
  MVSL_CHECK(rewriter, liveness, liveness->root);
  MVSL_REQUIRE(!liveness->is_partial, "`liveness` is from mvsl_liveness_by, and has no deaths");
  const MvslRoot *root = liveness->root;
  bool *stays = MVSL_NEW_ARRAY(liveness->arena, bool, root->accesses.count);
  int built = 0;
  MVSL_EACH (death, liveness->deaths) {
    if (death.last_use && death.last_use->kind == MVSL_ACCESS_MOVE &&
        mvsl_is_fixed(death.last_use->path))
      continue;
    const MvslAccess *existing = destroy_near(root, death);
    if (existing) {
      stays[existing->index] = true;
    } else {
      build_destroy(rewriter, root, death);
      built++;
    }
  }
  MVSL_EACH (write, root->writes) {
    if (is_fixed_destroy(write) && !stays[write->index])
      mvsl_erase(rewriter, write->node);
  }
  return built;
}

static bool move_if_last(MvslRewriter *rewriter, const MvslLiveness *liveness, MvslAccess *copy) {
  if (copy->path->root->kind == MVSL_ROOT_BORROWED) {
    mvsl_keep(rewriter, copy->node, (MvslReason){"{} is only borrowed", copy->path, NULL});
    return false;
  }
  const MvslAccess *next = liveness->next_use[copy->index];
  if (next) {
    mvsl_keep(rewriter, copy->node, mvsl_why_live(copy, next));
    return false;
  }
  mvsl_remark(rewriter, copy->node, "moved",
              (MvslReason){"this is the last use of {}", copy->path, NULL});
  MvslBuilder builder = mvsl_before(copy->node->op);
  mvsl_become(rewriter, copy->node, MVSL_OP_MOVE,
              copy->borrow ? mvsl_build_path(&builder, copy->path)
                           : mvsl_operand(copy->node->op, 0));
  copy->kind = MVSL_ACCESS_MOVE;
  return true;
}

bool mvsl_move_last_uses(MvslRewriter *rewriter, MvslRoot *root,
                         bool (*is_candidate)(const MvslAccess *), int statistic) {
  MVSL_CHECK(rewriter, root);
  MVSL_REQUIRE(is_candidate, "`is_candidate` is null");
  MvslArena arena = {0};
  MvslLiveness liveness = {0};
  bool has_moved = false;
  MVSL_EACH (access, root->accesses) {
    if (!is_candidate(access))
      continue;
    MVSL_REQUIRE_OF(access->node->op,
                    access->kind == MVSL_ACCESS_COPY && mvsl_is_fixed(access->path),
                    "the candidate is no copy of the root or of a field");
    if (!liveness.root)
      liveness = mvsl_liveness(&arena, root);
    if (move_if_last(rewriter, &liveness, access)) {
      mvsl_count(rewriter, statistic);
      has_moved = true;
    }
  }
  if (has_moved)
    mvsl_end_lifetimes(rewriter, &liveness);
  mvsl_arena_release(&arena);
  return has_moved;
}
