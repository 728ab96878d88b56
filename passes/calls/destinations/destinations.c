// Has a function append its result to the array that its caller would append it to.
//
//   %r = func.call @f(%x)
//   while i < count(%r) { append(&out, %r[i]) }     =>    func.call @f.into(%x, &out)
//   mvsl.destroy %r
//
// Legal when the result is used for nothing else, nothing looks at `out` from the call to the loop,
// and the callee only moves and appends to what it returns. The same goes for an array that the
// caller puts together itself. Where either begins as the result of another such function, that is
// handed the destination too, so a recursion that concatenates fills one buffer. A module that
// assumes uniqueness is left as it is.
#include "passes/analysis/assumptions.h"
#include "passes/calls/destinations/pieces.h"
#include "passes/rewrites/cloning.h"
#include "passes/rewrites/parameters.h"
#include "passes/rewrites/redirect.h"
#include "passes/rewrites/specialise.h"
#include "passes/rewrites/stand_ins.h"

enum { CONCATENATIONS, VERSIONS };

// A round takes one level of concatenations that nest.
enum { MOST_ROUNDS = 8 };

typedef struct Dispatcher {
  MvslSpecialiser specialiser;
  MvslMap versions;         // by a function that was there; itself if it can have none
  MvslFunctions unfinished; // the versions that still return their result
} Dispatcher;

static MvslFunction *version_of(Dispatcher *dispatcher, MvslFunction *function);

// A function can be cloned only while it is unchanged, so this comes before any rewriting.
static void make_versions_for(Dispatcher *dispatcher, const MvslAssembly *assembly) {
  MVSL_EACH (entry, assembly->entries) {
    const MvslNode *maker = mvsl_maker_of_entry(entry);
    if (maker && maker->kind == MVSL_OP_CALL)
      version_of(dispatcher, maker->callee);
  }
}

static bool find_result(MvslArena *arena, MvslFunction *function, MvslAssembly *assembly) {
  return mvsl_find_assembly(arena, &MVSL_LAST(mvsl_body(function)->nodes)->accesses[0], assembly);
}

// Null if the function cannot append its result, or would gain nothing.
static MvslFunction *version_of(Dispatcher *dispatcher, MvslFunction *function) {
  MvslRewriter *rewriter = dispatcher->specialiser.rewriter;
  MvslFunction *version = mvsl_map_get(&dispatcher->versions, function);
  MvslAssembly assembly;
  if (version)
    return version == function ? NULL : version;
  mvsl_map_put(&rewriter->arena, &dispatcher->versions, function, function);
  if (!find_result(&rewriter->arena, function, &assembly) ||
      !mvsl_reserve_version(&dispatcher->specialiser, function))
    return NULL;
  version = mvsl_clone_function(&dispatcher->specialiser, function);
  MlirType result = mlirFunctionTypeGetResult(mvsl_function_type(function), 0);
  mvsl_add_parameter(version, mvsl_outer_type(MVSL_SHAPE_PLACE, result));
  mvsl_remove_result(version);
  mvsl_map_put(&rewriter->arena, &dispatcher->versions, function, version);
  MVSL_PUSH(&rewriter->arena, dispatcher->unfinished, version);
  mvsl_count(rewriter, VERSIONS);
  make_versions_for(dispatcher, &assembly);
  return version;
}

static void call_into(MvslRewriter *rewriter, MvslNode *call, const MvslFunction *version,
                      MlirValue destination) {
  MvslBuilder builder = mvsl_before(call->op);
  int count = mvsl_operand_count(call->op);
  MlirValue *operands = MVSL_NEW_ARRAY(&rewriter->arena, MlirValue, count + 1);
  for (int i = 0; i < count; i++)
    operands[i] = mvsl_operand(call->op, i);
  operands[count] = destination;
  mvsl_build_call(&builder, version->name, MVSL_NO_TYPE, count + 1, operands);
  mvsl_erase(rewriter, call);
}

// Appends what an op is about to move, and ends it instead.
static void append_all(MvslRewriter *rewriter, const MvslAccess *entry, MlirValue destination) {
  MvslBuilder builder = mvsl_before(entry->node->op);
  MlirValue array = mvsl_operand(entry->node->op, entry->operand), index = MVSL_NO_VALUE;
  MvslBuilder body = mvsl_build_counting_loop(&builder, mvsl_build_count(&builder, array), &index);
  MlirValue element = mvsl_build_element(&body, array, index);
  element = mvsl_build_transfer(
      &body, mvsl_is_trivial(mvsl_held_type(element)) ? MVSL_OP_LOAD : MVSL_OP_COPY, element,
      MVSL_NO_NAME);
  MVSL_BUILD(&body, MVSL_OP_MAKE_UNIQUE, destination);
  MVSL_BUILD_VALUE(&body, MVSL_OP_APPEND, mlirValueGetType(index), element, destination);
  MVSL_BUILD(&builder, MVSL_OP_DESTROY, array);
  mvsl_changed(rewriter, mvsl_function_of(entry->node));
}

// A value with no other use is sure to go the whole way, so it may be appended as it is made.
static void enter(Dispatcher *dispatcher, const MvslAccess *entry, MlirValue destination) {
  MvslRewriter *rewriter = dispatcher->specialiser.rewriter;
  MvslNode *maker = mvsl_maker_of_entry(entry);
  const MvslFunction *version = maker && maker->kind == MVSL_OP_CALL
                                    ? mvsl_map_get(&dispatcher->versions, maker->callee)
                                    : NULL;
  if (version && version != maker->callee)
    call_into(rewriter, maker, version, destination);
  else if (maker && maker->kind == MVSL_OP_ARRAY)
    mvsl_erase(rewriter, maker);
  else
    append_all(rewriter, entry, destination);
}

// The op of the last move is left to the caller.
static void divert(Dispatcher *dispatcher, const MvslAssembly *assembly, MlirValue destination) {
  MvslRewriter *rewriter = dispatcher->specialiser.rewriter;
  MVSL_EACH (entry, assembly->entries)
    enter(dispatcher, entry, destination);
  MVSL_EACH (root, assembly->carriers) {
    MVSL_EACH (access, root->accesses) {
      if (access->kind == MVSL_ACCESS_UPDATE || access->kind == MVSL_ACCESS_UNIQUE)
        mvsl_set_operand(rewriter, access->node, access->operand, destination);
      else if (access->node->kind != MVSL_OP_RETURN)
        mvsl_erase(rewriter, access->node);
    }
    if (root->kind == MVSL_ROOT_OWNED)
      mvsl_erase(rewriter, root->definition);
  }
}

static void finish(Dispatcher *dispatcher, MvslFunction *version) {
  MvslRewriter *rewriter = dispatcher->specialiser.rewriter;
  MvslAssembly assembly;
  find_result(&rewriter->arena, version, &assembly);
  divert(dispatcher, &assembly, mvsl_parameter(version, version->parameter_count - 1));
  mlirOperationSetOperands(MVSL_LAST(mvsl_body(version)->nodes)->op, 0, NULL);
  mvsl_changed(rewriter, version);
}

static bool is_carried(const MvslConcatenation *found, const MvslAccess *access) {
  MVSL_EACH (carrier, found->assembly.carriers) {
    if (carrier == access->path->root)
      return true;
  }
  return false;
}

// The destination is now written before these ops have let go of what may share its buffer.
static bool may_be_shared_longer(MvslEffects *effects, const MvslConcatenation *found) {
  const MvslBody *body = found->loop->region->body;
  MvslNode call = {.kind = MVSL_OP_CALL};
  MvslAccess write = {.kind = MVSL_ACCESS_UPDATE, .node = &call, .path = found->destination};
  for (int at = found->first->position; at < found->loop->position; at++) {
    const MvslNode *node = body->nodes.items[at];
    for (int i = 0; i < node->access_count; i++) {
      const MvslAccess *access = &node->accesses[i];
      bool ends = access->kind == MVSL_ACCESS_DESTROY || node->kind == MVSL_OP_RETIRE ||
                  (mvsl_is_write(access) && mvsl_has_trait(node->kind, MVSL_CALLS));
      if (ends && !is_carried(found, access) && mvsl_minds_holder(effects, &write, access->path))
        return true;
    }
  }
  return false;
}

typedef MVSL_VECTOR(MvslConcatenation) Concatenations;

static void collect(Dispatcher *dispatcher, MvslEffects *effects, MvslFunction *function,
                    Concatenations *all) {
  MvslRewriter *rewriter = dispatcher->specialiser.rewriter;
  MvslNumbering numbering = {.body = mvsl_body(function)};
  int taken = -1;
  MVSL_EACH (loop, numbering.body->nodes) {
    MvslConcatenation found;
    if (!mvsl_find_concatenation(effects->arena, &numbering, loop, &found) ||
        found.first->position <= taken)
      continue;
    const MvslNode *last = found.source->definition;
    if (may_be_shared_longer(effects, &found)) {
      mvsl_keep(rewriter, loop,
                (MvslReason){"{} may be shared until the loop", found.destination, NULL});
    } else if (last->kind == MVSL_OP_CALL && !version_of(dispatcher, last->callee)) {
      mvsl_keep(rewriter, loop,
                (MvslReason){"more than appending is done to the result of the call", NULL, last});
    } else {
      make_versions_for(dispatcher, &found.assembly);
      MVSL_PUSH(effects->arena, *all, found);
      taken = MVSL_LAST(found.source->accesses)->node->position;
    }
  }
}

static void concatenate(Dispatcher *dispatcher, const MvslConcatenation *found) {
  MvslRewriter *rewriter = dispatcher->specialiser.rewriter;
  MvslNode *last = found->source->definition;
  mvsl_remark(rewriter, found->loop, "in place",
              (MvslReason){"what it appends to {} is built there", found->destination, NULL});
  mvsl_count(rewriter, CONCATENATIONS);
  MVSL_EACH_REVERSED (node, found->prologue)
    mlirOperationMoveBefore(node->op, found->first->op);
  MvslBuilder builder = mvsl_before(found->first->op);
  MlirValue destination = mvsl_build_path(&builder, found->destination);
  if (last->kind == MVSL_OP_CALL)
    call_into(rewriter, last, version_of(dispatcher, last->callee), destination);
  else
    divert(dispatcher, &found->assembly, destination);
  mvsl_erase(rewriter, last);
  MVSL_EACH (access, found->source->accesses)
    mvsl_erase(rewriter, access->node);
  mvsl_erase_with_contents(rewriter, found->loop);
}

static void run(MvslRewriter *rewriter) {
  MvslModule *module = rewriter->module;
  if (mvsl_has_assumptions(module))
    return;
  Dispatcher dispatcher = {.specialiser = mvsl_specialiser(rewriter, "into")};
  for (int round = 0, found_count = 1; found_count && round < MOST_ROUNDS; round++) {
    MvslArena arena = {0};
    MvslEffects effects = {.arena = &arena, .module = module};
    Concatenations all = {0};
    for (int i = 0, count = module->functions.count; i < count; i++)
      if (module->functions.items[i]->op.ptr)
        collect(&dispatcher, &effects, module->functions.items[i], &all);
    MVSL_EACH (found, all)
      concatenate(&dispatcher, &found);
    while (dispatcher.unfinished.count)
      finish(&dispatcher, MVSL_POP(dispatcher.unfinished));
    found_count = all.count;
    mvsl_commit(rewriter);
    mvsl_arena_release(&arena);
  }
  if (module->functions.count > dispatcher.specialiser.first_new)
    mvsl_erase_orphans(&dispatcher.specialiser);
}

const MvslPass mvsl_destinations = {
    .name = "destinations",
    .summary = "has a function append its result to the array that its caller would",
    .run = run,
    .statistics = {[CONCATENATIONS] = {"concatenations", "results built where they are going"},
                   [VERSIONS] = {"versions", "functions given a destination"}},
};
