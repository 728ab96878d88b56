// A plugin that breaks each precondition of the interface in turn, on misuse.mvs. Each breach is
// made in a process of its own, which must exit 1 after the message that is given with it.
#include <mvsl/pass.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// What the breaches are made with.
static MvslRewriter *rewriter;
static MvslArena *arena;
static MvslFunction *function, *other;
static MvslBody *body;
static MvslNode *copy, *count, *print, *call, *loop, *popping_loop, *branch, *check;
static MvslPath *a, *b, *pair, *foreign;
static MvslBuilder at;
static MlirValue one, real, array, record, variable;
static MlirType integer;
static MlirAttribute name, no_string;
static MvslNumbering numbering;
static MvslCounted counted, refuted;
static MvslCallGraph graph;
static MvslUniqueness *unique;
static MvslSpecialiser specialiser;

static int tried, missed;

// Gives true in the child, which is to make the breach and then let the pass end.
static bool is_child(const char *expected) {
  int ends[2];
  fflush(NULL);
  pid_t child = pipe(ends) == 0 ? fork() : -1;
  if (child < 0)
    abort();
  if (child == 0)
    return dup2(ends[1], STDERR_FILENO) >= 0;
  close(ends[1]);
  char said[8192] = "";
  ssize_t got;
  for (size_t size = 0; (got = read(ends[0], said + size, sizeof said - 1 - size)) > 0;)
    size += (size_t)got;
  close(ends[0]);
  int status = 0;
  waitpid(child, &status, 0);
  tried++;
  if (!WIFEXITED(status) || WEXITSTATUS(status) != 1 ||
      !strstr(said, mvsl_format(arena, "error: the pass 'misuse' misused %s", expected))) {
    missed++;
    printf("expected: %s\nfound, with wait status %d: %.300s\n", expected, status, said);
  }
  return false;
}

#define BREACH(expected, ...)                                                                      \
  do {                                                                                             \
    if (is_child(expected)) {                                                                      \
      __VA_ARGS__;                                                                                 \
      return true;                                                                                 \
    }                                                                                              \
  } while (0)

static MvslNode *find(MvslOpKind kind, int skipped) {
  MVSL_EACH (node, body->nodes)
    if (node->kind == kind && skipped-- == 0)
      return node;
  abort();
}

static MvslPath *path_named(const char *text) {
  MVSL_EACH (root, body->roots)
    if (strcmp(mvsl_path_text(arena, root->path), text) == 0)
      return root->path;
  abort();
}

static void prepare(void) {
  MvslModule *module = rewriter->module;
  arena = &rewriter->arena;
  function = mvsl_function_named(module, mvsl_string("subject"));
  other = mvsl_function_named(module, mvsl_string("size"));
  body = mvsl_body(function);
  copy = find(MVSL_OP_COPY, 1); // of `a` to `b`
  count = find(MVSL_OP_COUNT, 0);
  print = find(MVSL_OP_PRINT, 0);
  call = find(MVSL_OP_CALL, 0);
  loop = find(MVSL_OP_WHILE, 0);
  popping_loop = find(MVSL_OP_WHILE, 1);
  branch = find(MVSL_OP_IF, 0);
  check = find(MVSL_OP_MAKE_UNIQUE, 0);
  a = path_named("`a`");
  b = path_named("`b`");
  pair = path_named("`pair`");
  foreign = mvsl_body(other)->parameters[0]->path;
  at = mvsl_before(count->op);
  one = mvsl_result(find(MVSL_OP_CONSTANT, 0)->op);
  array = a->root->value;
  record = pair->root->value;
  variable = path_named("`i`")->root->value;
  integer = mvsl_int_type(module->context);
  name = mvsl_name(module->context, "size");
  no_string = mlirUnitAttrGet(module->context);
  numbering = (MvslNumbering){.body = body};
  if (!mvsl_find_counter(&counted, &numbering, loop) ||
      mvsl_find_counter(&refuted, &numbering, popping_loop))
    abort();
  graph = mvsl_call_graph(arena, module);
  unique = mvsl_uniqueness(arena, true);
  specialiser = mvsl_specialiser(rewriter, "again");
}

static void make_real(void) { real = mvsl_build_float(&at, 1); }

static void drop_index(void) {
  mvsl_changed(rewriter, function);
  mvsl_commit(rewriter);
}

// Gives an op that has been erased and committed.
static MlirOperation dead_op(void) {
  MlirOperation op = mvsl_definition(mvsl_build_int(&at, 7));
  mvsl_erase_op(rewriter, function, op);
  mvsl_commit(rewriter);
  return op;
}

static MvslAccesses accesses_of(const MvslNode *first, const MvslNode *second) {
  MvslAccesses accesses = {0};
  MVSL_PUSH(arena, accesses, &first->accesses[0]);
  if (second)
    MVSL_PUSH(arena, accesses, &second->accesses[0]);
  return accesses;
}

static void find_conflict(const MvslNode *start, MvslPath *source, MvslAccesses uses) {
  mvsl_find_conflict(start, source, &uses, MVSL_HEED_ENDINGS);
}

static bool is_anything(const MvslAccess *access) { return access != NULL; }

static bool misuse_rewriter(void) {
  BREACH("mvsl_erase on 'mvsl.copy': it is erased, but still used by the 'mvsl.store' at 6:",
         mvsl_erase(rewriter, copy));
  BREACH("mvsl_erase on 'mvsl.count': it is erased, but still used by the 'func.return'",
         mvsl_erase(rewriter, count));
  BREACH("mvsl_erase_op on 'mvsl.copy': it is erased, but still used",
         mvsl_erase_op(rewriter, function, copy->op));
  BREACH("mvsl_erase on 'scf.while': it is erased, but still used",
         MvslBuilder in = mvsl_inside(loop->op, 1);
         mvsl_set_operand(rewriter, print, 0, mvsl_build_int(&in, 1)); mvsl_erase(rewriter, loop));
  BREACH("mvsl_become on 'mvsl.copy': it has been erased already, by mvsl_erase",
         mvsl_erase(rewriter, copy);
         mvsl_become(rewriter, copy, MVSL_OP_MOVE, array));
  BREACH("mvsl_become on 'mvsl.count': it has been erased already, by mvsl_replace",
         mvsl_replace(rewriter, count, one);
         mvsl_become(rewriter, count, MVSL_OP_LOAD, variable));
  BREACH("mvsl_erase_op on 'arith.constant': `op` has been erased",
         mvsl_erase_op(rewriter, function, dead_op()));
  BREACH("mvsl_erase_op on 'mvsl.print': it does not lie inside `function`",
         mvsl_erase_op(rewriter, other, print->op));
  BREACH("mvsl_erase: `node` is null", mvsl_erase(rewriter, NULL));
  BREACH("mvsl_erase: `rewriter` is null", mvsl_erase(NULL, print));
  BREACH("mvsl_replace: `value` is null", mvsl_replace(rewriter, count, MVSL_NO_VALUE));
  BREACH("mvsl_replace on 'mvsl.make_unique': it has no one result",
         mvsl_replace(rewriter, check, one));
  BREACH("mvsl_replace on 'mvsl.count': `value` is its own result",
         mvsl_replace(rewriter, count, mvsl_result(count->op)));
  BREACH("mvsl_replace on 'mvsl.count': its result is of type Int, and the new value of type [Int]",
         mvsl_replace(rewriter, count, array));
  BREACH("mvsl_become on 'mvsl.copy': its result is of type [Int], and the new value of type Pair",
         mvsl_become(rewriter, copy, MVSL_OP_MOVE, record));
  BREACH("mvsl_become on 'mvsl.copy': it has a result",
         mvsl_become(rewriter, copy, MVSL_OP_DESTROY, array));
  BREACH("mvsl_become on 'scf.while': it has regions",
         mvsl_become(rewriter, loop, MVSL_OP_DESTROY, array));
  BREACH("mvsl_set_operand on 'mvsl.count': it has no operand 1",
         mvsl_set_operand(rewriter, count, 1, array));
  BREACH("mvsl_changed on 'arith.constant': the IR was changed here", mvsl_build_int(&at, 1));
  BREACH("mvsl_changed on 'mvsl.count': the IR was changed here",
         mlirOperationSetOperand(count->op, 0, b->root->value));
  BREACH("mvsl_each_body: `visit` is null", mvsl_each_body(rewriter, NULL));
  BREACH("mvsl_mark: `attribute` is null", mvsl_mark(rewriter, copy, NULL));
  BREACH("mvsl_count: the pass has no statistic -1", mvsl_count(rewriter, -1));
  BREACH("mvsl_count: the pass has no statistic 6", mvsl_count(rewriter, MVSL_MAX_STATISTICS));
  BREACH("mvsl_option: the pass has no option -1", mvsl_option(rewriter, -1));
  BREACH("mvsl_remark on 'mvsl.copy': the outcome or the reason's text is null",
         mvsl_keep(rewriter, copy, (MvslReason){0}));
  return false;
}

static bool use_what_is_stale(void) {
  BREACH("mvsl_erase on 'mvsl.print': `node` is stale", drop_index(); mvsl_erase(rewriter, print));
  BREACH("mvsl_build_path on 'mvsl.var': `path` is stale", drop_index(); mvsl_build_path(&at, a));
  BREACH("mvsl_liveness on 'mvsl.var': `root` is stale", drop_index();
         mvsl_liveness(arena, a->root));
  BREACH("mvsl_written_array on 'mvsl.copy': `access` is stale", drop_index();
         mvsl_written_array(&copy->accesses[0]));
  BREACH("mvsl_path_of: `body` is stale", drop_index(); mvsl_path_of(body, array));
  BREACH("mvsl_before: `op` is null, or the op of a stale node", drop_index();
         mvsl_before(copy->op));
  BREACH("mvsl_operand: the op is null, or that of a stale node", drop_index();
         mvsl_operand(copy->op, 0));
  BREACH("mvsl_encloses: `outer` is null or stale", drop_index(); mvsl_encloses(loop, 0));
  BREACH("mvsl_function_of: `node` is null or stale", drop_index(); mvsl_function_of(loop));
  BREACH("mvsl_constant_step on 'scf.while': `counted->loop` is stale", drop_index();
         mvsl_constant_step(&counted));
  BREACH("mvsl_reason_text on 'mvsl.copy': `reason.cause` is stale", drop_index();
         mvsl_reason_text(arena, (MvslReason){"", NULL, copy}));
  BREACH("mvsl_add_to on 'arith.constant': `value` is the result of an op that has been erased",
         mvsl_add_to(&at, mvsl_result(dead_op()), 1));
  BREACH("mvsl_build_int on 'mvsl.count': `builder` stands before an op that has been erased",
         mvsl_replace(rewriter, count, one);
         mvsl_commit(rewriter); mvsl_build_int(&at, 1));
  BREACH("mvsl_body: `function` has been erased", mvsl_module_erase(other); mvsl_body(other));
  return false;
}

static bool misuse_borrows(void) {
  MvslNode *inner = body->nodes.items[branch->position + 1];
  BREACH("mvsl_find_conflict on 'mvsl.count': `uses` has an access of another root: it is of `a`, "
         "and must be of `b`",
         find_conflict(copy, b, accesses_of(count, NULL)));
  BREACH("mvsl_find_conflict on 'mvsl.count': the use is not in the scope of `start`",
         find_conflict(inner, a, accesses_of(count, NULL)));
  BREACH("mvsl_find_conflict on 'mvsl.copy': the use is not in the scope of `start`",
         find_conflict(loop, a, accesses_of(copy, count)));
  BREACH("mvsl_find_conflict on 'mvsl.make_unique': `uses` is not in order",
         find_conflict(copy, a, accesses_of(count, check)));
  BREACH("mvsl_find_conflict on 'mvsl.copy': `start` is of another function",
         find_conflict(copy, foreign, (MvslAccesses){0}));
  BREACH("mvsl_find_conflict: `uses` is null",
         mvsl_find_conflict(copy, a, NULL, MVSL_HEED_ENDINGS));
  BREACH("mvsl_find_conflict on 'mvsl.copy': `endings` is out of range",
         mvsl_find_conflict(copy, a, &(MvslAccesses){0}, MVSL_HEED_ENDINGS + tried));
  BREACH("mvsl_reach on 'mvsl.count': the use is not in the scope", mvsl_reach(inner, count));
  return false;
}

static bool misuse_ops_and_types(void) {
  BREACH("mvsl_operand on 'mvsl.copy': it has no operand 1", mvsl_operand(copy->op, 1));
  BREACH("mvsl_result on 'scf.while': it has no result", mvsl_result(loop->op));
  BREACH("mvsl_block on 'mvsl.copy': it has no region 0", mvsl_block(copy->op, 0));
  BREACH("mvsl_int_attribute on 'mvsl.copy': it has no integer attribute 'x'",
         mvsl_int_attribute(copy->op, "x"));
  BREACH("mvsl_set_attribute on 'mvsl.copy': `value` is null",
         mvsl_set_attribute(copy->op, "x", MVSL_NO_NAME));
  BREACH("mvsl_arithmetic on 'mvsl.copy': the op is not arithmetic", mvsl_arithmetic(copy->op));
  BREACH("mvsl_destroy_op on 'mvsl.copy': its result is still used", mvsl_destroy_op(copy->op));
  BREACH("mvsl_op_name: `kind` is out of range", mvsl_op_name(MVSL_OP_CONSTANT + tried));
  BREACH("mvsl_has_trait: `kind` is out of range",
         mvsl_has_trait(MVSL_OP_CONSTANT + tried, MVSL_CALLS));
  BREACH("mvsl_is_unused: `value` is null", mvsl_is_unused(MVSL_NO_VALUE));
  BREACH("mvsl_string: `text` is null", mvsl_string(NULL));
  BREACH("mvsl_shape: `type` is null", mvsl_shape(mvsl_inner_type(integer)));
  BREACH("mvsl_field_count: `type` is no struct", mvsl_field_count(integer));
  BREACH("mvsl_field_type: the struct has no field 2", mvsl_field_type(pair->type, 2));
  BREACH("mvsl_struct_type: `name` is no string attribute",
         mvsl_struct_type(no_string, 0, NULL, NULL));
  BREACH("mvsl_struct_type: a name is no string attribute",
         mvsl_struct_type(name, 1, &no_string, &integer));
  BREACH("mvsl_struct_type: the fields are missing", mvsl_struct_type(name, 1, NULL, NULL));
  BREACH("mvsl_words_of: `type` is null", mvsl_words_of(MVSL_NO_TYPE));
  BREACH("mvsl_buffer_words on 'mvsl.copy': it makes no array or closure",
         mvsl_buffer_words(copy->op));
  BREACH("mvsl_emit: a location or the message is null",
         mvsl_emit(true, at.location, NULL, at.location, NULL));
  return false;
}

static bool misuse_module_and_index(void) {
  MvslModule *module = rewriter->module;
  BREACH("mvsl_parameter on 'func.func': it has no parameter 1", mvsl_parameter(function, 1));
  BREACH("mvsl_set_convention on 'func.func': no parameter can become inout",
         mvsl_set_convention(other, 0, MVSL_INOUT));
  BREACH("mvsl_callee on 'mvsl.copy': it names no function", mvsl_callee(module, copy->op));
  BREACH("mvsl_module_add on 'mvsl.copy': it is no function of the module",
         mvsl_module_add(module, copy->op));
  BREACH("mvsl_module_add on 'func.func': the module has a function 'size' already",
         mvsl_module_add(module, other->op));
  BREACH("mvsl_module_open on 'func.func': it is no module", mvsl_module_open(other->op));
  BREACH("mvsl_module_erase on 'func.call': the op still names the erased function",
         mvsl_module_erase(other));
  BREACH("mvsl_module_erase: the function had erasures pending", mvsl_erase(rewriter, print);
         mvsl_module_erase(function));
  BREACH("mvsl_body on 'func.call': the function that it names is not listed",
         mvsl_module_erase(other);
         drop_index(); mvsl_body(function));
  BREACH("mvsl_body on 'mvsl.count': an operand is no place or value that is defined before it",
         at = mvsl_inside(function->op, 0);
         mvsl_build_count(&at, array); drop_index(); mvsl_body(function));
  BREACH("mvsl_access_at: `node` is null", mvsl_access_at(NULL, 0));
  BREACH("mvsl_result_root on 'mvsl.copy': `node` is of another function",
         mvsl_result_root(mvsl_body(other), copy));
  BREACH("mvsl_writes_in on 'scf.while': `root` is of another index",
         mvsl_writes_in(foreign->root, loop));
  BREACH("mvsl_begins_before on 'scf.while': `root` is of another index",
         mvsl_begins_before(foreign->root, loop));
  BREACH("mvsl_first_access_from on 'mvsl.copy': `accesses` is not in order",
         MvslAccesses both = accesses_of(count, copy);
         mvsl_first_access_from(&both, 0));
  BREACH("mvsl_field_path on 'mvsl.var': expected a struct for `base`, found [Int]",
         mvsl_field_path(a, 0));
  BREACH("mvsl_field_path on 'mvsl.var': the struct has no field 2", mvsl_field_path(pair, 2));
  BREACH("mvsl_element_path on 'mvsl.var': expected an array", mvsl_element_path(pair, one));
  BREACH("mvsl_element_path on 'mvsl.var': expected an Int for `index`",
         mvsl_element_path(a, array));
  BREACH("mvsl_inside_path on 'mvsl.var': expected a closure", mvsl_inside_path(a, integer));
  BREACH("mvsl_prefix: `depth` is negative", mvsl_prefix(a, -1));
  BREACH("mvsl_may_overlap: `b` is null", mvsl_may_overlap(a, NULL));
  BREACH("mvsl_keeps_count on 'scf.while': `loop` is of another function",
         mvsl_keeps_count(foreign, loop));
  BREACH("mvsl_flow on 'mvsl.store': `accesses->items[0]->node` is of another function",
         mvsl_flow(arena, foreign->root, &b->root->accesses));
  BREACH("mvsl_can_take: `path` is null", mvsl_can_take(NULL));
  BREACH("mvsl_draw_for_ops on 'mvsl.copy': `last` is out of range",
         mvsl_draw_for_ops(&graph, copy, body->nodes.count));
  BREACH("mvsl_atoms_of: the path is of another root", MvslAtoms atoms = mvsl_atoms(arena, a->root);
         mvsl_atoms_of(&atoms, b));
  return false;
}

static bool misuse_builders(void) {
  BREACH("mvsl_build_int: `builder` lacks a context, a block or a location",
         mvsl_build_int(&(MvslBuilder){0}, 1));
  BREACH("mvsl_inside on 'mvsl.copy': it has no region 0", mvsl_inside(copy->op, 0));
  BREACH("mvsl_build: `operands[i]` is null", MVSL_BUILD(&at, MVSL_OP_DESTROY, MVSL_NO_VALUE));
  BREACH("mvsl_build: the operands are missing",
         mvsl_build(&at, MVSL_OP_DESTROY, MVSL_NO_TYPE, 1, NULL));
  BREACH("mvsl_build on 'mvsl.count': `kind` is no op of the table, or has regions",
         MVSL_BUILD(&at, MVSL_OP_IF, one));
  BREACH("mvsl_build_arithmetic on 'mvsl.var': operand 1 is no number",
         mvsl_build_arithmetic(&at, MVSL_ADDI, integer, MVSL_VALUES(one, array)));
  BREACH("mvsl_build_compare on 'arith.constant': `left` and `right` are not numbers of one type",
         make_real();
         mvsl_build_compare(&at, MVSL_CMPI_EQ, one, real));
  BREACH("mvsl_build_compare: `predicate` is out of range",
         mvsl_build_compare(&at, MVSL_CMPF_NE, one, one));
  BREACH("mvsl_build_var: no place can hold inout [Int]",
         mvsl_build_var(&at, mlirValueGetType(array), MVSL_NO_NAME));
  BREACH("mvsl_build_var: `name` is no string attribute", mvsl_build_var(&at, integer, no_string));
  BREACH("mvsl_build_field on 'mvsl.var': expected a struct for `base`",
         mvsl_build_field(&at, array, 0));
  BREACH("mvsl_build_field on 'mvsl.var': the struct has no field -1",
         mvsl_build_field(&at, record, -1));
  BREACH("mvsl_build_element on 'mvsl.var': expected an Int for `index`, found inout Int",
         mvsl_build_element(&at, array, variable));
  BREACH("mvsl_build_inside on 'mvsl.var': expected a closure",
         mvsl_build_inside(&at, array, integer));
  BREACH("mvsl_build_step on 'mvsl.var': `path` has no step",
         mvsl_build_step(&at, array, mvsl_field_path(pair, 0)));
  BREACH("mvsl_build_step: `path` stands for every element",
         mvsl_build_path(&at, mvsl_element_path(a, MVSL_NO_VALUE)));
  BREACH("mvsl_build_transfer on 'mvsl.var': `kind` is no load",
         mvsl_build_transfer(&at, MVSL_OP_COUNT, array, MVSL_NO_NAME));
  BREACH("mvsl_build_count on 'mvsl.var': expected an array for `array`, found Pair",
         mvsl_build_count(&at, record));
  BREACH("mvsl_build_call: `callee` is null", mvsl_build_call(&at, MVSL_NO_NAME, integer, 0, NULL));
  BREACH("mvsl_build_when on 'arith.constant': expected an i1", mvsl_build_when(&at, one));
  BREACH("mvsl_end_arms on 'scf.while': it is no scf.if without results", mvsl_end_arms(loop->op));
  BREACH("mvsl_end_arms on 'scf.if': an arm is ended already",
         mvsl_end_arms(
             mlirBlockGetParentOperation(mvsl_build_when(&at, mvsl_build_bit(&at, true)).block)));
  BREACH("mvsl_build_function: `type` is no function type",
         mvsl_build_function(&at, name, integer, NULL, false));
  BREACH("mvsl_build_function: a parameter has no attributes",
         mvsl_build_function(&at, name, mvsl_function_type(other), NULL, false));
  return false;
}

static bool misuse_analyses(void) {
  MvslAccess *write = &check->accesses[0];
  BREACH("mvsl_may_reenter on 'func.func': the function was added after the graph was made",
         mvsl_redirect_call(rewriter, call, mvsl_clone_function(&specialiser, other));
         mvsl_may_reenter(&graph, call));
  BREACH("mvsl_can_repeat_test on 'mvsl.copy': `loop` is no 'scf.while'",
         mvsl_can_repeat_test(copy));
  BREACH("mvsl_number: `numbering->body` is null", mvsl_number(&(MvslNumbering){0}, one));
  BREACH("mvsl_numbered_path: `path` is of another function",
         mvsl_numbered_path(&numbering, foreign));
  BREACH("mvsl_is_counter on 'scf.while': mvsl_find_counter found no counter in it",
         mvsl_is_counter(&refuted, one));
  BREACH("mvsl_find_write: `graph` is null", mvsl_find_write(NULL, a->root));
  BREACH("mvsl_why_live: `next` is null", mvsl_why_live(write, NULL));
  BREACH("mvsl_overwrites: `root` is of another function",
         mvsl_overwrites(arena, &numbering, foreign->root));
  BREACH("mvsl_is_overwritten on 'mvsl.make_unique': `access` is of another root",
         MvslOverwrites of_b = mvsl_overwrites(arena, &numbering, b->root);
         mvsl_is_overwritten(&of_b, write, &(const MvslAccess *){NULL}));
  BREACH("mvsl_needs: mvsl_solve has not been called", mvsl_needs(mvsl_ask_check(unique, check)));
  BREACH("mvsl_why_shared: the fact is not known to be shared",
         mvsl_why_shared(mvsl_ask_check(unique, check)));
  BREACH("mvsl_ask_before on 'mvsl.make_unique': `path` is of another root",
         mvsl_ask_before(unique, write, b));
  BREACH("mvsl_ask_before on 'mvsl.copy': it is outside the loop",
         mvsl_ask_before(mvsl_loop_uniqueness(arena, unique, loop), &copy->accesses[0], a));
  BREACH(
      "mvsl_ask_before on 'mvsl.make_unique': `path` is not numbered",
      mvsl_number(mvsl_numbering_of(unique, function), mvsl_result(find(MVSL_OP_LOAD, 1)->op));
      mvsl_ask_before(unique, write, mvsl_element_path(a, mvsl_result(find(MVSL_OP_LOAD, 2)->op))));
  BREACH("mvsl_ask_at_loop_head on 'scf.while': the loop does nothing to the root",
         mvsl_ask_at_loop_head(unique, loop, b));
  BREACH("mvsl_ask_premise on 'func.call': the callee has no premise 0",
         mvsl_ask_premise(unique, call, 0));
  BREACH("mvsl_premise on 'func.func': it has no premise 0", mvsl_premise(unique, other, 0));
  BREACH("mvsl_claim_premise on 'func.func': it has no owned or inout parameter 0",
         mvsl_claim_premise(other, 0, foreign));
  BREACH("mvsl_claim_summary on 'func.func': it has no inout parameter 0",
         mvsl_claim_summary(other, 0, foreign));
  BREACH("mvsl_claimed_path: `index` is out of range", mvsl_claimed_path(MVSL_NO_NAME, 0, a));
  BREACH("mvsl_claim_count: `claims` is no list", mvsl_claim_count(name));
  BREACH("mvsl_loop_premise: the loop has no such premise", mvsl_loop_premise(unique, 0));
  BREACH("mvsl_loop_uniqueness on 'scf.while': `whole` is the analysis of a loop",
         mvsl_loop_uniqueness(arena, mvsl_loop_uniqueness(arena, unique, loop), loop));
  BREACH("mvsl_useful_premises: the graph has more functions",
         mvsl_useful_premises(unique, &graph, 1));
  return false;
}

static bool misuse_rewrites(void) {
  MvslGuard guard = {0};
  BREACH("mvsl_assume_check on 'mvsl.copy': it is no make_unique",
         mvsl_assume_check(rewriter, function, copy->op));
  BREACH("mvsl_assume_check on 'mvsl.take': it has been erased already, by mvsl_assume_check",
         MlirValue taken = mvsl_build_transfer(&at, MVSL_OP_TAKE, array, MVSL_NO_NAME);
         mvsl_assume_check(rewriter, function, mvsl_definition(taken));
         mvsl_assume_check(rewriter, function, mvsl_definition(taken)));
  BREACH("mvsl_move_last_uses on 'mvsl.store': the candidate is no copy",
         mvsl_move_last_uses(rewriter, a->root, is_anything, 0));
  BREACH("mvsl_end_lifetimes: `liveness` is from mvsl_liveness_by",
         MvslLiveness some = mvsl_liveness_by(arena, a->root, is_anything);
         mvsl_end_lifetimes(rewriter, &some));
  BREACH("mvsl_draw_growth on 'mvsl.copy': `ops` is negative", mvsl_draw_growth(copy, -1));
  BREACH("mvsl_draw_for_loop on 'scf.while': `copies` is negative",
         mvsl_draw_for_loop(&graph, loop, -1));
  BREACH("mvsl_draw_for_callee on 'mvsl.copy': `call` is no 'func.call'",
         mvsl_draw_for_callee(&graph, copy));
  BREACH("mvsl_compute on 'mvsl.pop': it cannot be computed",
         mvsl_compute(popping_loop, &at, mvsl_result(find(MVSL_OP_POP, 0)->op)));
  BREACH("mvsl_repeat_test on 'scf.while': its test has effects",
         mvsl_repeat_test(arena, popping_loop, &at));
  BREACH("mvsl_build_range_test on 'mvsl.var': `element` is not the result of an mvsl.element",
         mvsl_build_range_test(&at, array, MVSL_NO_TYPE));
  BREACH("mvsl_build_set on 'arith.constant': expected a place", mvsl_build_set(&at, one, 1));
  BREACH("mvsl_combine on 'arith.constant': `left` and `right` are not of one type", make_real();
         mvsl_combine(&at, MVSL_ADDI, one, real));
  BREACH("mvsl_build_total on 'scf.while': its step is no positive constant",
         counted.step = mvsl_parameter(function, 0);
         mvsl_build_total(&counted, &at, (MvslRange){one, one, one, one}, 1));
  BREACH("mvsl_close_guard: the guard is not open",
         mvsl_open_guard(rewriter, &graph, &counted, &guard);
         mvsl_close_guard(rewriter, &guard); mvsl_close_guard(rewriter, &guard));
  BREACH("mvsl_clone_function on 'mvsl.print': its erasure has not been committed",
         mvsl_erase(rewriter, print);
         mvsl_clone_function(&specialiser, function));
  BREACH("mvsl_version: `key` is null", mvsl_version(&specialiser, other, NULL, 1, &(bool){false}));
  BREACH("mvsl_redirect_call on 'mvsl.copy': `call` is no 'func.call'",
         mvsl_redirect_call(rewriter, copy, other));
  return false;
}

static bool misuse_table_and_containers(void) {
  MvslMap map = {0};
  MvslAccesses none = {0};
  BREACH("mvsl_pass_at: `index` is out of range", mvsl_pass_at(mvsl_pass_count()));
  BREACH("mvsl_schedule_at: `index` is out of range", mvsl_schedule_at(-1));
  BREACH("mvsl_register_pass: passes are running", mvsl_register_pass(rewriter->pass, NULL));
  BREACH("mvsl_run_group: the pass is no group", mvsl_run_group(rewriter));
  BREACH("mvsl_run_passes on 'func.func': it is no module",
         mvsl_run_passes(function->op, NULL, 0, NULL));
  BREACH("mvsl_run_passes: a pass is null",
         mvsl_run_passes(rewriter->module->op, &(const MvslPass *){NULL}, 1, NULL));
  BREACH("mvsl_arena_allocate: the size is negative", (void)MVSL_NEW_ARRAY(arena, int, -tried));
  BREACH("mvsl_map_slot_pair: the map or the key is null", mvsl_map_put(arena, &map, NULL, a));
  BREACH("mvsl_map_reserve: the map is null, or not empty", mvsl_set_add(arena, &map, a);
         mvsl_map_reserve(arena, &map, 9));
  BREACH("a map of pointers: the key is of the other kind", mvsl_set_add(arena, &map, a);
         mvsl_map_get_text(&map, "a", 1));
  BREACH("MVSL_POP: the vector is empty", (void)MVSL_POP(none));
  BREACH("MVSL_LAST: the vector is empty", (void)MVSL_LAST(none));
  return false;
}

static void run(MvslRewriter *given) {
  rewriter = given;
  prepare();
  if (misuse_rewriter() || use_what_is_stale() || misuse_borrows() || misuse_ops_and_types() ||
      misuse_module_and_index() || misuse_builders() || misuse_analyses() || misuse_rewrites() ||
      misuse_table_and_containers())
    return;
  printf("%d breaches, %d missed\n", tried, missed);
}

static const MvslPass misuse = {.name = "misuse", .summary = "breaks every rule", .run = run};

MVSL_PLUGIN({.pass = &misuse});
