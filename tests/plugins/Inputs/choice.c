// A pass that reads an element of `let c = if k ? a ! b` straight from `a` or `b`. It is unsound,
// unless the option `careful` makes it look for writes to them in between.
#include <mvsl/pass.h>

// The variable that the store copies, if that is what it does.
static MvslPath *variable_stored_by(const MvslAccess *store) {
  MvslNode *copy = mvsl_node_of(store->node->region->body, mvsl_operand(store->node->op, 0));
  MvslPath *path = copy && copy->kind == MVSL_OP_COPY ? copy->accesses[0].path : NULL;
  return path && !path->parent && path->root->kind == MVSL_ROOT_VAR ? path : NULL;
}

// The arms of the choice each fill a temporary, which the constant is then a copy of.
static MvslNode *find_choice(const MvslRoot *constant, MvslPath *sources[2]) {
  const MvslRoot *root = constant;
  while (root->definition && mvsl_has_trait(root->definition->kind, MVSL_TRANSFERS)) {
    if (root->definition->accesses[0].path->parent)
      return NULL;
    root = root->definition->accesses[0].path->root;
  }
  if (constant->kind != MVSL_ROOT_OWNED || root->kind != MVSL_ROOT_VAR || root->writes.count != 3)
    return NULL;
  MvslNode *branch = root->writes.items[0]->node->region->owner;
  for (int arm = 0; arm < 2; arm++) {
    const MvslAccess *store = root->writes.items[arm];
    if (!branch || store->kind != MVSL_ACCESS_STORE || store->node->region != &branch->regions[arm])
      return NULL;
    sources[arm] = variable_stored_by(store);
    if (!sources[arm] || !mvsl_begins_before(sources[arm]->root, branch))
      return NULL;
  }
  return branch;
}

static bool is_written(const MvslNode *choice, const MvslAccess *read, MvslPath *source) {
  MvslAccess moved = *read, *use = &moved;
  moved.path = mvsl_graft(source, read->path, 0);
  MvslAccesses uses = {.items = &use, .count = 1};
  return mvsl_find_conflict(choice, source, &uses, MVSL_HEED_ENDINGS).write != NULL;
}

static void read_from_source(MvslRewriter *rewriter, const MvslAccess *read) {
  MvslPath *sources[2];
  MvslNode *choice = read->path->parent ? find_choice(read->path->root, sources) : NULL;
  if (!choice || read->node->position > choice->region->end)
    return;
  if (mvsl_option(rewriter, 0) &&
      (is_written(choice, read, sources[0]) || is_written(choice, read, sources[1])))
    return;
  MvslBuilder builder = mvsl_before(read->node->op);
  MlirOperation branch = mvsl_build_if(&builder, mvsl_operand(choice->op, 0), read->path->type);
  for (int arm = 0; arm < 2; arm++) {
    builder = mvsl_inside(branch, arm);
    MlirValue place = mvsl_build_path(&builder, mvsl_graft(sources[arm], read->path, 0));
    mvsl_build_yield(&builder, mvsl_build_transfer(&builder, MVSL_OP_LOAD, place, MVSL_NO_NAME));
  }
  mvsl_replace(rewriter, read->node, mvsl_result(branch));
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes)
    if (node->kind == MVSL_OP_LOAD && node->access_count)
      read_from_source(rewriter, &node->accesses[0]);
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

static const MvslPass choice = {.name = "choice",
                                .summary = "reads a chosen array from its source",
                                .run = run,
                                .options = {{"careful", "whether to heed writes", 0}}};

MVSL_PLUGIN({.pass = &choice, .before = "move-temporaries"});
