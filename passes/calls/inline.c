// Inlines small functions and those with one call, so that the other passes see through them.
//
//   %r = func.call @set(%a, %i)      %b = mvsl.copy %a
//                               =>   ...
//
// Legal for any function. Recursive ones and those marked `noinline` are left. A call grows by at
// most SMALL ops, or more where its caller falls back on an argument or it is a stage of a
// pipeline, from the caller's budget of growth. Inlining a function's only call adds none.
//
// The limit is LARGEST_ATTEMPT where the result may be an optional and a later branch falls back on
// an argument, which `thread-branches` can then see through, and for two calls of which one passes
// an array to the other, which `fuse` may then do without. A function that may recurse, whose every
// frame would grow, gets only small callees with no stack buffer and no large value. LLVM inlines
// too, but only after copies and checks have been decided.
#include "passes/rewrites/budget.h"
#include "passes/rewrites/specialise.h"

enum { SMALL_INLINED, ONLY_CALL_INLINED };

// In ops. LLVM's time grows faster than a function does, so none is made larger than LARGEST_HOST
// by moving others into it.
enum {
  SMALL = 80,
  LARGEST_ATTEMPT = 400,
  MOST_LOOKED_AT = 16,
  LARGEST_MOVED = 1000,
  LARGEST_HOST = 4000
};

static bool is_in_array(MlirValue place) {
  MlirOperation step = mvsl_definition(place);
  while (mvsl_kind(step) == MVSL_OP_FIELD)
    step = mvsl_definition(mvsl_operand(step, 0));
  return mvsl_kind(step) == MVSL_OP_ELEMENT;
}

// Whether an inout, or a field of it, is ever empty for longer than an element may be.
static bool lingers_empty(const MvslRoot *inout) {
  MVSL_EACH (access, inout->accesses) {
    bool is_ending = access->kind == MVSL_ACCESS_MOVE || access->kind == MVSL_ACCESS_DESTROY;
    if (!is_ending || !mvsl_is_fixed(access->path))
      continue;
    const MvslAccess *next = inout->accesses.items[access_at + 1];
    if (next->kind != MVSL_ACCESS_STORE || next->path != access->path ||
        next->node->region != access->node->region)
      return true;
  }
  return false;
}

// Lends an element to the inlined code through a variable, which may be emptied freely.
static MlirValue lend_through_var(MlirOperation call, MlirValue place, MlirAttribute name) {
  MvslBuilder builder = mvsl_before(call);
  MlirValue var = mvsl_build_var(&builder, mvsl_held_type(place), name);
  MlirValue value = mvsl_build_transfer(&builder, MVSL_OP_MOVE, place, MVSL_NO_NAME);
  MVSL_BUILD(&builder, MVSL_OP_STORE, value, var);
  builder = mvsl_after(call);
  value = mvsl_build_transfer(&builder, MVSL_OP_MOVE, var, MVSL_NO_NAME);
  MVSL_BUILD(&builder, MVSL_OP_STORE, value, place);
  return var;
}

// For messages only: to the passes it stays a temporary.
static void name_argument(MlirValue argument, const MvslRoot *parameter) {
  MlirOperation op = mvsl_definition(argument);
  MlirAttribute name = parameter ? mvsl_root_name(parameter) : MVSL_NO_NAME;
  bool is_temporary = (mvsl_kind(op) == MVSL_OP_COPY || mvsl_kind(op) == MVSL_OP_MOVE) &&
                      !mvsl_has_attribute(op, "name");
  if (name.ptr && is_temporary)
    mvsl_set_attribute(op, MVSL_NAME, name);
}

// Moves the ops of `code`, which is the callee or a clone of it, to the call.
static void splice(MvslRewriter *rewriter, MvslFunction *host, MlirOperation call,
                   MvslFunction *callee, MlirOperation code) {
  MlirBlock block = mvsl_block(code, 0);
  for (int i = 0; i < callee->parameter_count; i++) {
    MlirValue argument = mvsl_operand(call, i);
    const MvslRoot *parameter = mvsl_body(callee)->parameters[i];
    if (callee->conventions[i] == MVSL_INOUT && is_in_array(argument) && lingers_empty(parameter))
      argument = lend_through_var(call, argument, mvsl_root_name(parameter));
    name_argument(argument, parameter);
    mlirValueReplaceAllUsesOfWith(mlirBlockGetArgument(block, i), argument);
  }
  MlirOperation exit = mlirBlockGetTerminator(block);
  for (MlirOperation op; op = mlirBlockGetFirstOperation(block), op.ptr != exit.ptr;)
    mlirOperationMoveBefore(op, call);
  if (mvsl_operand_count(exit))
    mlirValueReplaceAllUsesOfWith(mvsl_result(call), mvsl_operand(exit, 0));
  mlirOperationDestroy(exit);
  mvsl_erase_op(rewriter, host, call);
}

static bool may_inline(const MvslCallGraph *graph, const MvslFunction *callee) {
  return !graph->callers[callee->index].is_recursive &&
         !mvsl_has_attribute(callee->op, MVSL_NOINLINE);
}

static bool has_flag(MlirType type) {
  for (int i = 0; mvsl_shape(type) == MVSL_SHAPE_STRUCT && i < mvsl_field_count(type); i++)
    if (mvsl_shape(mvsl_field_type(type, i)) == MVSL_SHAPE_INT)
      return !mvsl_is_trivial(type);
  return mvsl_shape(type) == MVSL_SHAPE_ANY;
}

// Whether an argument's source is copied again after a call whose result may be an optional. Only
// with the callee's branches in sight can that be told to happen just where it wrote nothing.
static bool may_fall_back(const MvslNode *call) {
  if (!mlirOperationGetNumResults(call->op) || !has_flag(mlirValueGetType(mvsl_result(call->op))))
    return false;
  for (int i = 0; i < call->access_count; i++) {
    const MvslNode *copy = call->accesses[i].path->root->definition;
    if (!copy || copy->kind != MVSL_OP_COPY)
      continue;
    MvslPath *source = copy->accesses[0].path;
    MvslAccesses later =
        mvsl_accesses_between(&source->root->accesses, call->position, call->region->end);
    for (int at = 0; at < later.count && at < MOST_LOOKED_AT; at++) {
      const MvslAccess *access = later.items[at];
      if (access->kind == MVSL_ACCESS_COPY && access->node->region != call->region &&
          mvsl_may_contain(access->path, source))
        return true;
      if (mvsl_is_write(access) && mvsl_may_contain(access->path, source))
        break;
    }
  }
  return false;
}

static bool is_sequence(MlirType type) {
  return mvsl_shape(type) == MVSL_SHAPE_ARRAY && mvsl_is_trivial(mvsl_inner_type(type));
}

// The call whose result a value is, or is a copy of. Null if there is none.
static const MvslNode *call_behind(const MvslPath *path) {
  const MvslNode *node = path->parent ? NULL : path->root->definition;
  for (int i = 0; node && mvsl_has_trait(node->kind, MVSL_TRANSFERS) && i < MOST_LOOKED_AT; i++)
    node = node->accesses[0].path->parent ? NULL : node->accesses[0].path->root->definition;
  return node && node->kind == MVSL_OP_CALL ? node : NULL;
}

// The calls between which a sequence is passed, which only `fuse` in one function can do without.
static MvslMap find_stages(MvslArena *arena, const MvslCallGraph *graph, const MvslBody *body) {
  MvslMap stages = {0};
  MVSL_EACH (call, body->calls) {
    for (int i = 0; call->kind == MVSL_OP_CALL && i < call->access_count; i++) {
      const MvslPath *argument = call->accesses[i].path;
      const MvslNode *source = is_sequence(argument->type) ? call_behind(argument) : NULL;
      if (!source || source->region != call->region || !may_inline(graph, call->callee) ||
          !may_inline(graph, source->callee) ||
          mvsl_body(call->callee)->nodes.count > LARGEST_ATTEMPT ||
          mvsl_body(source->callee)->nodes.count > LARGEST_ATTEMPT)
        continue;
      mvsl_set_add(arena, &stages, source);
      mvsl_set_add(arena, &stages, call);
    }
  }
  return stages;
}

static bool is_small(const MvslMap *stages, const MvslNode *call) {
  int size = mvsl_body(call->callee)->nodes.count;
  return size <= SMALL || mvsl_map_get(stages, call) ||
         (size <= LARGEST_ATTEMPT && may_fall_back(call));
}

// Callees come first, so a function is judged by its size with all that it has inlined.
static void inline_small(MvslRewriter *rewriter, const MvslCallGraph *graph) {
  MVSL_EACH (host, graph->bottom_up) {
    MvslMap stages = find_stages(&rewriter->arena, graph, mvsl_body(host));
    MVSL_EACH (call, mvsl_body(host)->calls) {
      if (call->kind != MVSL_OP_CALL || !may_inline(graph, call->callee) ||
          !is_small(&stages, call) || !mvsl_draw_for_callee(graph, call))
        continue;
      MlirOperation clone = mlirOperationClone(call->callee->op);
      splice(rewriter, host, call->op, call->callee, clone);
      mlirOperationDestroy(clone);
      mvsl_count(rewriter, SMALL_INLINED);
    }
    mvsl_commit(rewriter);
  }
}

// Callers come first, so each op moves once.
static void inline_only_calls(MvslRewriter *rewriter) {
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  int count = rewriter->module->functions.count;
  MvslFunction **hosts = MVSL_NEW_ARRAY(&rewriter->arena, MvslFunction *, count);
  int *added = MVSL_NEW_ARRAY(&rewriter->arena, int, count);
  MVSL_EACH_REVERSED (callee, graph.bottom_up) {
    const MvslCallers *callers = &graph.callers[callee->index];
    if (callers->is_open || callers->calls.count != 1 || !may_inline(&graph, callee))
      continue;
    MvslFunction *host = mvsl_function_of(callers->calls.items[0]);
    host = hosts[host->index] ? hosts[host->index] : host;
    int size = mvsl_body(callee)->nodes.count;
    // A recursive function would carry the callee's locals in each of its frames.
    if (size > LARGEST_MOVED || mvsl_may_recurse(&graph, host) ||
        mvsl_body(host)->nodes.count + added[host->index] + size > LARGEST_HOST)
      continue;
    splice(rewriter, host, callers->calls.items[0]->op, callee, callee->op);
    mvsl_inherit_growth(host, callee);
    hosts[callee->index] = host;
    added[host->index] += size;
    mvsl_count(rewriter, ONLY_CALL_INLINED);
  }
  MVSL_EACH (callee, graph.bottom_up) {
    if (hosts[callee->index])
      mvsl_module_erase(callee);
  }
}

static void run(MvslRewriter *rewriter) {
  MvslSpecialiser specialiser = mvsl_specialiser(rewriter, NULL);
  inline_small(rewriter, &specialiser.graph);
  mvsl_erase_orphans(&specialiser);
  inline_only_calls(rewriter);
}

const MvslPass mvsl_inline = {
    .name = "inline",
    .summary = "inlines small and single-use functions, so that the other passes see through them",
    .run = run,
    .statistics = {[SMALL_INLINED] = {"small", "calls of small functions inlined"},
                   [ONLY_CALL_INLINED] = {"single-use", "functions moved to their only call"}},
};
