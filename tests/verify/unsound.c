// mvsl-unsound: `mvsl` with passes that are wrong on purpose. If the variable UNSOUND names one of
// them, it alone is added, and otherwise they all are.
#include "dialect/verify.h"
#include "passes/rewrites/checks.h"
#include "tools/mvsl/command_line.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

typedef void Rewrite(MvslRewriter *rewriter, MvslNode *node);

static void skip_check(MvslRewriter *rewriter, MvslNode *check) {
  mvsl_assume_check(rewriter, check->region->body->function, check->op);
}

static bool copies_variable(const MvslNode *copy) {
  const MvslPath *path = copy->accesses[0].path;
  return path->root->kind == MVSL_ROOT_VAR && path->step == MVSL_STEP_NONE;
}

static void move_live(MvslRewriter *rewriter, MvslNode *copy) {
  if (copies_variable(copy))
    mvsl_become(rewriter, copy, MVSL_OP_MOVE, mvsl_operand(copy->op, 0));
}

// Refilling the variable satisfies the verifier, so only the output shows the move.
static void move_and_refill(MvslRewriter *rewriter, MvslNode *copy) {
  MlirValue source = mvsl_operand(copy->op, 0);
  MlirType type = mlirValueGetType(mvsl_result(copy->op));
  if (!copies_variable(copy) || mvsl_shape(type) != MVSL_SHAPE_ARRAY)
    return;
  MvslBuilder builder = mvsl_after(copy->op);
  MVSL_BUILD(&builder, MVSL_OP_STORE, mvsl_build_empty(&builder, type), source);
  move_live(rewriter, copy);
}

// Right in all but that it does not look for writes to the source.
static void borrow_blindly(MvslRewriter *rewriter, MvslNode *copy) {
  const MvslRoot *root = mvsl_result_root(copy->region->body, copy);
  if (!copies_variable(copy) || root->writes.count != 1 ||
      root->writes.items[0]->kind != MVSL_ACCESS_DESTROY)
    return;
  mvsl_erase(rewriter, root->writes.items[0]->node);
  mvsl_become(rewriter, copy, MVSL_OP_BORROW, mvsl_operand(copy->op, 0));
}

// The variable that an arm of a branch copies into another, if that is what the store does.
static MvslPath *variable_copied_by(const MvslAccess *store) {
  MvslNode *copy = mvsl_node_of(store->node->region->body, mvsl_operand(store->node->op, 0));
  MvslPath *path = copy && copy->kind == MVSL_OP_COPY ? copy->accesses[0].path : NULL;
  return path && path->step == MVSL_STEP_NONE && path->root->kind != MVSL_ROOT_OWNED ? path : NULL;
}

// Finds `if k ? a ! b` behind a constant. Its arms fill a temporary, which is then moved from.
static MvslNode *find_choice(const MvslRoot *constant, MvslPath *sources[2]) {
  const MvslRoot *root = constant;
  while (root->definition &&
         (root->definition->kind == MVSL_OP_COPY || root->definition->kind == MVSL_OP_MOVE))
    root = root->definition->accesses[0].path->root;
  if (constant->kind != MVSL_ROOT_OWNED || root->kind != MVSL_ROOT_VAR || root->writes.count != 3)
    return NULL;
  MvslNode *branch = root->writes.items[0]->node->region->owner;
  for (int arm = 0; arm < 2; arm++) {
    const MvslAccess *store = root->writes.items[arm];
    if (!branch || store->kind != MVSL_ACCESS_STORE || store->node->region != &branch->regions[arm])
      return NULL;
    sources[arm] = variable_copied_by(store);
    if (!sources[arm] || !mvsl_begins_before(sources[arm]->root, branch))
      return NULL;
  }
  return branch;
}

// Reads an element of `let c = if k ? a ! b` from `a` or `b`, and does not look for writes to them.
static void read_through_choice(MvslRewriter *rewriter, MvslNode *load) {
  const MvslPath *path = load->access_count ? load->accesses[0].path : NULL;
  MvslPath *sources[2];
  MvslNode *choice = path && path->depth ? find_choice(path->root, sources) : NULL;
  if (!choice)
    return;
  MvslBuilder builder = mvsl_before(load->op);
  MlirOperation branch = mvsl_build_if(&builder, mvsl_operand(choice->op, 0), path->type);
  for (int arm = 0; arm < 2; arm++) {
    builder = mvsl_inside(branch, arm);
    MlirValue place = mvsl_build_path(&builder, mvsl_graft(sources[arm], path, 0));
    mvsl_build_yield(&builder, mvsl_build_transfer(&builder, MVSL_OP_LOAD, place, MVSL_NO_NAME));
  }
  mvsl_replace(rewriter, load, mvsl_result(branch));
}

static void copy_again(MvslRewriter *rewriter, MvslNode *copy) {
  MvslBuilder builder = mvsl_after(copy->op);
  MVSL_BUILD(&builder, MVSL_OP_DESTROY,
             mvsl_build_transfer(&builder, MVSL_OP_COPY, mvsl_result(copy->op), MVSL_NO_NAME));
  mvsl_changed(rewriter, copy->region->body->function);
}

static void destroy_twice(MvslRewriter *rewriter, MvslNode *destroy) {
  MvslBuilder builder = mvsl_after(destroy->op);
  MVSL_BUILD(&builder, MVSL_OP_DESTROY, mvsl_operand(destroy->op, 0));
  mvsl_changed(rewriter, destroy->region->body->function);
}

static void destroy_before(MvslRewriter *rewriter, MvslNode *print) {
  MvslBuilder builder = mvsl_before(print->op);
  if (print->access_count && !print->accesses[0].path->is_trivial)
    MVSL_BUILD(&builder, MVSL_OP_DESTROY, mvsl_operand(print->op, 0));
  mvsl_changed(rewriter, print->region->body->function);
}

static void misplace(MvslRewriter *rewriter, MvslNode *check) {
  MvslFunction *function = check->region->body->function;
  mlirOperationSetLocation(check->op, mlirOperationGetLocation(function->op));
  mvsl_changed(rewriter, function);
}

// The error still comes, and where it should, unless the load crashes first.
static void check_late(MvslRewriter *rewriter, MvslNode *check) {
  MvslNode *const *nodes = check->region->body->nodes.items;
  int at = check->position + 1;
  while (at < check->region->end && mvsl_is_projection(nodes[at]->kind))
    at++;
  if (at == check->region->end || nodes[at]->kind != MVSL_OP_LOAD)
    return;
  mlirOperationMoveAfter(check->op, nodes[at]->op);
  mvsl_changed(rewriter, check->region->body->function);
}

static void loop_forever(MvslRewriter *rewriter, MvslNode *condition) {
  MvslBuilder builder = mvsl_before(condition->op);
  mlirOperationSetOperand(condition->op, 0, mvsl_build_bit(&builder, true));
  mvsl_changed(rewriter, condition->region->body->function);
}

static void crash(MvslRewriter *rewriter, MvslNode *node) {
  (void)rewriter, (void)node;
  raise(SIGTRAP);
}

static void hang(MvslRewriter *rewriter, MvslNode *node) {
  (void)node;
  for (;;)
    mvsl_count(rewriter, 0);
}

// Each rewrites every op of one kind.
static const struct Mistake {
  const char *name;
  Rewrite *rewrite;
  MvslOpKind kind;
  bool evades_verifier; // so that it is left to the audit
} mistakes[] = {
    {"skip-checks", skip_check, MVSL_OP_MAKE_UNIQUE, false},
    {"move-live", move_live, MVSL_OP_COPY, false},
    {"move-and-refill", move_and_refill, MVSL_OP_COPY, false},
    {"drop-destroys", mvsl_erase, MVSL_OP_DESTROY, false},
    {"borrow-blindly", borrow_blindly, MVSL_OP_COPY, false},
    {"read-through-choice", read_through_choice, MVSL_OP_LOAD, false},
    {"copy-more", copy_again, MVSL_OP_COPY, false},
    {"skip-bounds", mvsl_erase, MVSL_OP_CHECK_INDEX, false},
    {"check-late", check_late, MVSL_OP_CHECK_INDEX, false},
    {"misplace-errors", misplace, MVSL_OP_CHECK_INDEX, false},
    {"loop-forever", loop_forever, MVSL_OP_CONDITION, false},
    {"crash", crash, MVSL_OP_APPEND, false},
    {"crash-after-unique", crash, MVSL_OP_ASSUME_UNIQUE, false},
    {"hang", hang, MVSL_OP_APPEND, false},
    {"leak", mvsl_erase, MVSL_OP_DESTROY, true},
    {"free-twice", destroy_twice, MVSL_OP_DESTROY, true},
    {"free-early", destroy_before, MVSL_OP_PRINT, true},
};

static MvslPass passes[MVSL_COUNT(mistakes)];

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  const struct Mistake *mistake = &mistakes[rewriter->pass - passes];
  MVSL_EACH (node, body->nodes) {
    if (node->kind != mistake->kind || node->is_erased)
      continue;
    mvsl_count(rewriter, 0);
    mistake->rewrite(rewriter, node);
  }
}

// The whole module is verified again before the late passes. This takes the place of libmvsl's
// function, to leave that out once after a pass that evades the verifier.
static bool is_evading;

bool mvsl_verify_module(MvslModule *module, bool skip_foreign) {
  bool (*verify)(MvslModule *, bool) = NULL;
  *(void **)&verify = dlsym(RTLD_NEXT, "mvsl_verify_module");
  bool is_left_out = is_evading;
  is_evading = false;
  return is_left_out || verify(module, skip_foreign);
}

static void run(MvslRewriter *rewriter) {
  mvsl_each_body(rewriter, visit);
  mvsl_commit(rewriter);
  is_evading = mistakes[rewriter->pass - passes].evades_verifier;
  if (is_evading)
    MVSL_EACH (function, rewriter->module->functions)
      function->is_changed = false;
}

int main(int argc, char **argv) {
  const char *chosen = getenv("UNSOUND");
  for (int i = 0; i < MVSL_COUNT(mistakes); i++) {
    passes[i] = (MvslPass){mistakes[i].name, "is wrong on purpose", run,
                           .statistics = {{"seen", "ops seen"}}};
    passes[i].timing = getenv("UNSOUND_LATE") ? MVSL_LATE : MVSL_EARLY;
    if ((!chosen || strcmp(chosen, passes[i].name) == 0) && mvsl_register_pass(&passes[i], NULL))
      abort();
  }
  return mvsl_main(argc, argv);
}
