// Removes the moves by which an array only changes its name, as it does into and out of code that
// was inlined. The passes on loops then see one variable or value where there were several.
//
//   %b = mvsl.move %a, a value                               =>   %a
//   mvsl.store %a to %v; %b = mvsl.move %v                   =>   %a
//   var out = move acc; append(&out, x); acc = move out      =>   append(&acc, x)
//
// Legal when nothing touches the first holder while the second has the array.
#include "passes/framework/rewriter.h"

enum { VALUES, VARIABLES };

static bool is_array(const MvslPath *path) { return mvsl_shape(path->type) == MVSL_SHAPE_ARRAY; }

// The move by which a value came, if its one use is `use`.
static MvslNode *move_into(const MvslAccess *use) {
  const MvslRoot *root = use->path->root;
  MvslNode *move = root->definition;
  bool is_moved = move && move->kind == MVSL_OP_MOVE && !move->is_erased &&
                  root->accesses.count == 1 && move->region == use->node->region;
  return is_moved ? move : NULL;
}

// A value without a name takes that of the constant or parameter which it becomes, for messages.
static void hand_name_back(const MvslNode *move) {
  MlirOperation source = mvsl_definition(mvsl_operand(move->op, 0));
  MlirAttribute name = mvsl_attribute(move->op, "name");
  name = name.ptr ? name : mvsl_attribute(move->op, MVSL_NAME);
  if (name.ptr && source.ptr && !mvsl_has_attribute(source, "name") &&
      !mvsl_has_attribute(source, MVSL_NAME))
    mvsl_set_attribute(source, MVSL_NAME, name);
}

static void forward_values(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    const MvslPath *source = node->kind == MVSL_OP_MOVE ? node->accesses[0].path : NULL;
    if (!source || source->parent || source->root->kind != MVSL_ROOT_OWNED || !is_array(source))
      continue;
    hand_name_back(node);
    mvsl_remark(rewriter, node, "removed", (MvslReason){"it only renames {}", source, NULL});
    mvsl_count(rewriter, VALUES);
    mvsl_replace(rewriter, node, mvsl_operand(node->op, 0));
  }
}

// The store to a whole array variable that `use`, of all of it, follows directly in its region.
static MvslNode *store_before(const MvslAccess *use) {
  const MvslRoot *root = use->path->root;
  if (root->kind != MVSL_ROOT_VAR || !is_array(root->path) || use->path->parent || !use->index)
    return NULL;
  const MvslAccess *store = root->accesses.items[use->index - 1];
  bool is_whole_store = store->kind == MVSL_ACCESS_STORE && !store->path->parent;
  return is_whole_store && store->node->region == use->node->region ? store->node : NULL;
}

static void forward_stores(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (root, body->roots) {
    MVSL_EACH (move, root->accesses) {
      MvslNode *store = move->node->kind == MVSL_OP_MOVE ? store_before(move) : NULL;
      if (!store)
        continue;
      mvsl_remark(rewriter, move->node, "removed",
                  (MvslReason){"{} was given its value just before", root->path, store});
      mvsl_count(rewriter, VARIABLES);
      mvsl_replace(rewriter, move->node, mvsl_operand(store->op, 0));
      mvsl_erase(rewriter, store);
    }
  }
}

// A variable that is given a placeholder only to be destroyed would look changed.
static void drop_placeholders(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (root, body->roots) {
    MVSL_EACH (end, root->accesses) {
      MvslNode *store = end->kind == MVSL_ACCESS_DESTROY ? store_before(end) : NULL;
      if (!store)
        continue;
      const MvslRoot *value = store->accesses[0].path->root;
      if (!value->definition || value->definition->kind != MVSL_OP_EMPTY ||
          value->accesses.count != 1 || value->definition->region != store->region)
        continue;
      mvsl_count(rewriter, VARIABLES);
      mvsl_erase(rewriter, end->node);
      mvsl_erase(rewriter, store);
      mvsl_erase(rewriter, value->definition);
    }
  }
}

// The store that gives `home` back what `away` moved out of it, if nothing touches it in between.
static MvslNode *find_return(const MvslAccess *away) {
  enum { MOST_ACCESSES = 64 };
  const MvslAccesses *all = &away->path->root->accesses;
  for (int i = away->index + 1; i < all->count && i < away->index + MOST_ACCESSES; i++) {
    const MvslAccess *next = all->items[i];
    if (mvsl_may_overlap(next->path, away->path))
      return next->kind == MVSL_ACCESS_STORE && next->path == away->path &&
                     next->node->region == away->node->region
                 ? next->node
                 : NULL;
  }
  return NULL;
}

static void join_variable(MvslRewriter *rewriter, const MvslRoot *guest) {
  MvslNode *fill = guest->accesses.items[0]->node, *empty = MVSL_LAST(guest->accesses)->node;
  MvslNode *away = move_into(&fill->accesses[0]);
  const MvslPath *home = away ? away->accesses[0].path : NULL;
  if (!home || !mvsl_is_fixed(home) || home->root->kind == MVSL_ROOT_OWNED || home->root == guest ||
      fill->region != guest->region ||
      mvsl_is_projected_by(guest->body, guest->value, fill->position))
    return;
  MvslNode *back = find_return(&away->accesses[0]);
  if (!back || move_into(&back->accesses[0]) != empty || MVSL_LAST(guest->accesses)->path->parent)
    return;
  mvsl_remark(rewriter, away, "removed", (MvslReason){"{} gets its array back", home, back});
  mvsl_count(rewriter, VARIABLES);
  mlirValueReplaceAllUsesOfWith(guest->value, mvsl_operand(away->op, 0));
  MvslNode *erased[] = {guest->definition, away, fill, empty, back};
  for (int i = 0; i < MVSL_COUNT(erased); i++)
    mvsl_erase(rewriter, erased[i]);
}

static void join_variables(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (root, body->roots) {
    if (root->kind == MVSL_ROOT_VAR && is_array(root->path) && root->accesses.count)
      join_variable(rewriter, root);
  }
}

static void run(MvslRewriter *rewriter) {
  void (*steps[])(MvslRewriter *, MvslBody *) = {forward_values, forward_stores, join_variables,
                                                 drop_placeholders};
  for (int i = 0; i < MVSL_COUNT(steps); i++) {
    mvsl_each_body(rewriter, steps[i]);
    mvsl_commit(rewriter);
  }
}

const MvslPass mvsl_coalesce = {
    .name = "coalesce",
    .summary = "removes the moves by which an array only changes its name",
    .run = run,
    .statistics = {[VALUES] = {"values", "moves from one value to another"},
                   [VARIABLES] = {"variables", "passages through a variable"}},
};
