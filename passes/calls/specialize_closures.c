// Gives a closure's code a version for what is known of its captures, so that closures which are
// built from closures, as by parser combinators, call each other directly.
//
//   %p = mvsl.closure @both(%digit, %comma)       %r = func.call @both.formed(%s, captures of %p)
//   %r = mvsl.apply %p(%s)                   =>
//   @both: mvsl.apply captures.first(%s)          @both.formed: func.call @digit(%s)
//
// Legal when the form of the closure is known: see passes/analysis/forms.h. A version calls known
// closures directly, and has the constants for the numbers that they captured. It takes the
// arguments of its origin, and then borrows the few captures that are holes, however deep those
// lie. Every closure is made as before, with its identity and its captures, until dead-closures
// finds that nothing needs it any more.
#include "dialect/sizes.h"
#include "passes/analysis/forms.h"
#include "passes/rewrites/parameters.h"
#include "passes/rewrites/specialise.h"

enum { DIRECT, VERSIONS, DECIDED };

// The versions have as many ops as the module, plus FREE_OPS. Following calls may cost FUEL times
// that.
enum { MOST_VERSIONS = 96, FREE_OPS = 8000, FUEL = 4 };

// Of a parameter that is searched for holes.
enum { MOST_WORDS = 128 };

// A function, for what is known of its arguments. With nothing known, it is the function itself.
typedef struct Instance Instance;

typedef struct Call {
  Instance *target;
  MvslHoles holes;
} Call;

struct Instance {
  MvslFunction *origin, *function;
  const MvslForm *arguments;
  Instance *parent; // the first to call it
  MvslStudy study;
  Call **calls;    // by position
  MvslHoles holes; // as one of the calls has them
  MVSL_VECTOR(Instance *) callers;
  bool is_useful; // it, or an instance that it calls, knows what a function value is
};

typedef struct Codes {
  MVSL_VECTOR(MvslFunction *) functions;
  bool is_applied; // where the code is not known
} Codes;

typedef struct Planner {
  MvslRewriter *rewriter;
  MvslSpecialiser specialiser;
  MvslForms forms;
  MvslMap by_arguments, codes, environments;
  MVSL_VECTOR(Instance *) instances;
  bool *dispatches; // by function: it, or one that it calls, looks at a closure's code
  int *versions;    // by function
  int64_t ops_left;
} Planner;

static bool is_part(MvslArena *arena, MvslMap *seen, const MvslForm *part, const MvslForm *whole) {
  if (!whole || whole->depth <= part->depth || !mvsl_set_add(arena, seen, whole))
    return false;
  for (int i = 0; i < whole->count; i++)
    if (whole->parts[i] == part || is_part(arena, seen, part, whole->parts[i]))
      return true;
  return false;
}

// A recursion that wraps its argument in one more closure each time would never run out of forms.
static bool keeps_growing(const Instance *caller, const MvslFunction *callee,
                          const MvslForm *arguments) {
  MvslArena arena = {0};
  bool grows = false;
  for (; caller && !grows; caller = caller->parent) {
    const MvslForm *earlier =
        caller->origin == callee && caller->arguments ? caller->arguments->skeleton : NULL;
    for (int i = 0; earlier && arguments->skeleton && i < earlier->count; i++)
      grows |= earlier->parts[i] &&
               is_part(&arena, &(MvslMap){0}, earlier->parts[i], arguments->skeleton->parts[i]);
  }
  mvsl_arena_release(&arena);
  return grows;
}

static Instance *instance_of(Planner *planner, Instance *caller, MvslFunction *function,
                             const MvslForm *arguments) {
  MvslArena *arena = &planner->rewriter->arena;
  Instance *instance = mvsl_map_get_pair(&planner->by_arguments, function, (uintptr_t)arguments);
  if (instance)
    return instance;
  if (arguments) {
    int size = mvsl_body(function)->nodes.count;
    if (planner->versions[function->index] == MOST_VERSIONS || size > planner->ops_left ||
        keeps_growing(caller, function, arguments))
      return instance_of(planner, caller, function, NULL);
    planner->versions[function->index]++;
    planner->ops_left -= size;
  }
  instance =
      MVSL_MAP_ENSURE(arena, &planner->by_arguments, Instance, function, (uintptr_t)arguments);
  *instance = (Instance){.origin = function,
                         .function = arguments ? NULL : function,
                         .arguments = arguments,
                         .parent = arguments ? caller : NULL};
  MVSL_PUSH(arena, planner->instances, instance);
  return instance;
}

static Codes *codes_of(Planner *planner, MlirValue closure) {
  return MVSL_MAP_ENSURE(&planner->rewriter->arena, &planner->codes, Codes,
                         mlirValueGetType(closure).ptr, 0);
}

// Only now may the codes themselves run, so only now are they worth versions of what they call.
static void apply_unknown(Planner *planner, Codes *codes) {
  for (int i = 0; !codes->is_applied && i < codes->functions.count; i++)
    instance_of(planner, NULL, codes->functions.items[i], NULL);
  codes->is_applied = true;
}

// A hole that no closure has captured stays where it is, from where the callee may come to move it.
static bool has_loose_hole(const MvslForm *form) {
  bool has_one = form && form->hole.ptr;
  for (int i = 0; form && !has_one && !form->code && form->skeleton != form && i < form->count; i++)
    has_one = has_loose_hole(form->parts[i]);
  return has_one;
}

static bool may_pass_holes(const MvslFunction *callee, int parameter, const MvslForm *form,
                           bool is_environment) {
  bool is_small = mvsl_words_of(mlirValueGetType(mvsl_parameter(callee, parameter))) <= MOST_WORDS;
  return callee->conventions[parameter] == MVSL_BORROWED && !form->hole.ptr && is_small &&
         (is_environment || !has_loose_hole(form));
}

static void plan_call(Planner *planner, Instance *caller, const MvslNode *call) {
  const MvslForm **each = NULL;
  MvslFunction *callee = mvsl_form_of_call(&planner->forms, &caller->study, call, &each);
  if (!callee) {
    apply_unknown(planner, codes_of(planner, mvsl_operand(call->op, 0)));
    return;
  }
  bool is_of_closure = caller->arguments || call->kind == MVSL_OP_APPLY;
  for (int i = 0; i < callee->parameter_count; i++) {
    bool is_environment =
        mvsl_map_get(&planner->environments, mlirValueGetType(mvsl_parameter(callee, i)).ptr);
    bool may_decide = each[i] && each[i]->has_code && planner->dispatches[callee->index];
    if (!may_decide && !(is_environment && is_of_closure))
      each[i] = NULL;
    else if (each[i] && !may_pass_holes(callee, i, each[i], is_environment))
      each[i] = each[i]->skeleton;
  }
  Call *planned = caller->calls[call->position] = MVSL_NEW(&planner->rewriter->arena, Call);
  const MvslForm *arguments = mvsl_form_of_parts(&planner->forms, callee->parameter_count, each);
  Instance *target = planned->target = instance_of(
      planner, caller, callee, mvsl_number_holes(&planner->forms, arguments, &planned->holes));
  if (!target->arguments) {
    planned->holes.count = 0;
    return;
  }
  target->holes = planned->holes;
  MVSL_PUSH(&planner->rewriter->arena, target->callers, caller);
}

static void plan(Planner *planner, Instance *instance) {
  instance->study = mvsl_study(&planner->forms, instance->origin, instance->arguments);
  const MvslBody *body = instance->study.body;
  instance->calls = MVSL_NEW_ARRAY(&planner->rewriter->arena, Call *, body->nodes.count);
  MVSL_EACH (node, body->nodes) {
    if (!instance->study.is_reached[node_at])
      continue;
    if (mvsl_has_trait(node->kind, MVSL_CALLS))
      plan_call(planner, instance, node);
    instance->is_useful |= mvsl_known_arm(&instance->study, node) >= 0 ||
                           (node->kind == MVSL_OP_APPLY && instance->calls[node_at]);
  }
}

static void spread_usefulness(Planner *planner) {
  MVSL_VECTOR(Instance *) useful = {0};
  MVSL_EACH (instance, planner->instances) {
    if (instance->is_useful)
      MVSL_PUSH(&planner->rewriter->arena, useful, instance);
  }
  MVSL_EACH (instance, useful) {
    MVSL_EACH (caller, instance->callers) {
      if (!caller->is_useful)
        MVSL_PUSH(&planner->rewriter->arena, useful, caller);
      caller->is_useful = true;
    }
  }
}

static bool reads_capture(const Planner *planner, const MvslNode *node) {
  const MvslPath *path = node->accesses[0].path;
  return path->is_read_only || mvsl_map_get(&planner->environments, path->root->path->type.ptr);
}

// The parameter that a hole stands for. Null for any other form.
static MlirValue parameter_for(const Instance *instance, const MvslForm *form) {
  if (!form || !form->hole.ptr || form->value.ptr)
    return MVSL_NO_VALUE;
  return mvsl_parameter(instance->function, instance->origin->parameter_count + form->hole_number);
}

// What is to be done to an op, found while the origin's index is still good.
typedef enum EditKind { KEEP_ARM, REDIRECT, REPLACE_LOAD, READ_PARAMETER } EditKind;

typedef struct Edit {
  EditKind kind;
  int position;
  int which; // arm or operand
  const MvslForm *form;
} Edit;

typedef MVSL_VECTOR(Edit) Edits;

// Whether a borrowed value can stand for an operand that is the place of a field.
static bool only_reads(const MvslNode *node, int operand) {
  MlirValue source = mvsl_operand(node->op, operand);
  if (mvsl_kind(mvsl_definition(source)) != MVSL_OP_FIELD)
    return false;
  const MvslPath *path = mvsl_path_of(node->region->body, source);
  if (mvsl_is_projection(node->kind))
    return path->is_read_only || path->root->kind == MVSL_ROOT_BORROWED;
  const MvslAccess *access = mvsl_access_at(node, operand);
  return access && !mvsl_is_write(access) && node->kind != MVSL_OP_IS_UNIQUE;
}

static void add_edits(Planner *planner, const Instance *instance, const MvslNode *node,
                      Edits *edits) {
  MvslArena *arena = &planner->rewriter->arena;
  const Call *call = instance->calls[node->position];
  const MvslForm *form = instance->study.results[node->position];
  int arm = mvsl_known_arm(&instance->study, node);
  if (arm >= 0) {
    MVSL_PUSH(arena, *edits, (Edit){KEEP_ARM, node->position, arm, NULL});
  } else if (call) {
    if (call->target->function && (instance->is_useful || call->target->is_useful))
      MVSL_PUSH(arena, *edits, (Edit){REDIRECT, node->position, 0, NULL});
  } else if (node->kind == MVSL_OP_LOAD) {
    if (parameter_for(instance, form).ptr ||
        (form && form->number.ptr && reads_capture(planner, node)))
      MVSL_PUSH(arena, *edits, (Edit){REPLACE_LOAD, node->position, 0, form});
  } else {
    for (int i = 0; instance->holes.count && i < mvsl_operand_count(node->op); i++) {
      form = mvsl_form_of(&instance->study, mvsl_operand(node->op, i));
      if (parameter_for(instance, form).ptr && only_reads(node, i))
        MVSL_PUSH(arena, *edits, (Edit){READ_PARAMETER, node->position, i, form});
    }
  }
}

static void keep_only_arm(MvslRewriter *rewriter, MvslNode *branch, int arm) {
  MlirBlock block = branch->regions[arm].block;
  MlirOperation end = block.ptr ? mlirBlockGetTerminator(block) : MVSL_NO_OP;
  for (MlirOperation op; end.ptr && (op = mlirBlockGetFirstOperation(block)).ptr != end.ptr;)
    mlirOperationMoveBefore(op, branch->op);
  for (int i = 0; i < mlirOperationGetNumResults(branch->op); i++)
    mlirValueReplaceAllUsesOfWith(mlirOperationGetResult(branch->op, i), mvsl_operand(end, i));
  mvsl_erase(rewriter, branch);
  MvslNode *test = mvsl_node_of(branch->region->body, mvsl_operand(branch->op, 0));
  if (test && test->kind == MVSL_OP_HAS_CODE && !test->is_erased) {
    MvslBuilder builder = mvsl_before(test->op);
    mvsl_replace(rewriter, test, mvsl_build_bit(&builder, arm == 0));
  }
}

static MlirValue build_loan(MvslBuilder *builder, MlirValue place) {
  MvslOpKind kind = mvsl_is_trivial(mvsl_held_type(place)) ? MVSL_OP_LOAD : MVSL_OP_BORROW;
  return mvsl_build_transfer(builder, kind, place, MVSL_NO_NAME);
}

static MlirValue build_route(MvslBuilder *builder, const MlirValue *arguments,
                             const MvslRoute *route) {
  if (!route->before)
    return arguments[route->part];
  MlirValue base = build_route(builder, arguments, route->before);
  const MvslForm *outer = route->before->form;
  return outer->code ? mvsl_build_inside(builder, base, outer->environment)
                     : mvsl_build_field(builder, base, route->part);
}

// A hole that the caller was given is handed on, so that the closures around it are not needed.
static void redirect(MvslRewriter *rewriter, const Instance *caller, MvslNode *node) {
  const Call *call = caller->calls[node->position];
  const MvslFunction *callee = call->target->function;
  if (node->kind == MVSL_OP_CALL && !call->holes.count) {
    mvsl_redirect_call(rewriter, node, call->target->function);
    return;
  }
  MvslBuilder builder = mvsl_before(node->op);
  MlirValue *arguments = MVSL_NEW_ARRAY(&rewriter->arena, MlirValue, callee->parameter_count);
  int count = 0;
  for (int i = node->kind == MVSL_OP_APPLY; i < mvsl_operand_count(node->op); i++)
    arguments[count++] = mvsl_operand(node->op, i);
  if (count < call->target->origin->parameter_count) {
    MlirType type = mlirValueGetType(mvsl_parameter(callee, count));
    arguments[count++] =
        build_loan(&builder, mvsl_build_inside(&builder, mvsl_operand(node->op, 0), type));
  }
  for (int i = 0; i < call->holes.count; i++) {
    const MvslRoute *route = call->holes.routes[i];
    MlirValue given = parameter_for(caller, route->form);
    arguments[count + i] =
        given.ptr ? given : build_loan(&builder, build_route(&builder, arguments, route));
  }
  if (node->kind == MVSL_OP_CALL) {
    mlirOperationSetOperands(node->op, callee->parameter_count, arguments);
    mvsl_redirect_call(rewriter, node, call->target->function);
    return;
  }
  mvsl_remark(rewriter, node, "direct",
              (MvslReason){"it is known how {} was made", node->accesses[0].path, NULL});
  mvsl_count(rewriter, DIRECT);
  MlirOperation direct =
      mvsl_build_call(&builder, callee->name, mlirValueGetType(mvsl_result(node->op)),
                      callee->parameter_count, arguments);
  mvsl_replace(rewriter, node, mvsl_result(direct));
}

static MlirValue build_number(const MvslNode *load, MlirAttribute number) {
  MvslBuilder builder = mvsl_before(load->op);
  MlirOperation constant =
      mvsl_build(&builder, MVSL_OP_CONSTANT, mlirAttributeGetType(number), 0, NULL);
  mvsl_set_attribute(constant, "value", number);
  return mvsl_result(constant);
}

static void carry_out(MvslRewriter *rewriter, const Instance *instance, Edit edit) {
  MvslNode *node = mvsl_body(instance->function)->nodes.items[edit.position];
  MlirValue parameter = parameter_for(instance, edit.form);
  switch (edit.kind) {
  case KEEP_ARM:
    keep_only_arm(rewriter, node, edit.which);
    mvsl_count(rewriter, DECIDED);
    break;
  case REDIRECT:
    redirect(rewriter, instance, node);
    break;
  case REPLACE_LOAD:
    mvsl_replace(rewriter, node, parameter.ptr ? parameter : build_number(node, edit.form->number));
    break;
  case READ_PARAMETER:
    mvsl_set_operand(rewriter, node, edit.which, parameter);
    break;
  }
}

static MvslFunction *make_version(Planner *planner, const Instance *instance) {
  MvslFunction *version = mvsl_clone_function(&planner->specialiser, instance->origin);
  for (int i = 0; i < instance->holes.count; i++)
    mvsl_add_parameter(version, instance->holes.routes[i]->form->hole);
  mvsl_count(planner->rewriter, VERSIONS);
  return version;
}

static bool is_worth_making(const Instance *instance) {
  bool is_worth = instance->is_useful;
  MVSL_EACH (caller, instance->callers)
    is_worth |= caller->is_useful;
  return is_worth;
}

// All versions are made before the first change to an origin.
static void rewrite(Planner *planner) {
  MvslRewriter *rewriter = planner->rewriter;
  Edits *edits = MVSL_NEW_ARRAY(&rewriter->arena, Edits, planner->instances.count);
  MVSL_EACH (instance, planner->instances) {
    if (instance->arguments && is_worth_making(instance))
      instance->function = make_version(planner, instance);
  }
  MVSL_EACH (instance, planner->instances) {
    bool is_edited = instance->arguments ? instance->function != NULL : instance->is_useful;
    for (int at = 0; is_edited && at < instance->study.body->nodes.count; at++)
      if (instance->study.is_reached[at])
        add_edits(planner, instance, instance->study.body->nodes.items[at], &edits[instance_at]);
  }
  MVSL_EACH (instance, planner->instances) {
    MVSL_EACH (edit, edits[instance_at])
      carry_out(rewriter, instance, edit);
  }
  mvsl_erase_orphans(&planner->specialiser);
}

// Gives false if no function looks at a closure's code.
static bool survey(Planner *planner) {
  MvslArena *arena = &planner->rewriter->arena;
  const MvslCallGraph *graph = &planner->specialiser.graph;
  MvslFunctions dispatchers = {0};
  MVSL_EACH (function, graph->bottom_up) {
    planner->ops_left += mvsl_body(function)->nodes.count;
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      planner->dispatches[function->index] |=
          node->kind == MVSL_OP_APPLY || node->kind == MVSL_OP_HAS_CODE;
      if (node->kind != MVSL_OP_CLOSURE)
        continue;
      Codes *codes = codes_of(planner, mvsl_result(node->op));
      MVSL_PUSH(arena, codes->functions, node->callee);
      if (mvsl_operand_count(node->op))
        mvsl_set_add(arena, &planner->environments,
                     mlirValueGetType(mvsl_operand(node->op, 0)).ptr);
    }
    if (planner->dispatches[function->index])
      MVSL_PUSH(arena, dispatchers, function);
  }
  MVSL_EACH (function, dispatchers) {
    MVSL_EACH (call, graph->callers[function->index].calls) {
      if (!planner->dispatches[mvsl_function_of(call)->index])
        MVSL_PUSH(arena, dispatchers, mvsl_function_of(call));
      planner->dispatches[mvsl_function_of(call)->index] = true;
    }
  }
  return dispatchers.count > 0;
}

static void run(MvslRewriter *rewriter) {
  int count = rewriter->module->functions.count;
  Planner planner = {.rewriter = rewriter,
                     .specialiser = mvsl_specialiser(rewriter, "formed"),
                     .dispatches = MVSL_NEW_ARRAY(&rewriter->arena, bool, count),
                     .versions = MVSL_NEW_ARRAY(&rewriter->arena, int, count),
                     .ops_left = FREE_OPS};
  if (!survey(&planner))
    return;
  planner.forms = (MvslForms){.arena = &rewriter->arena, .fuel = FUEL * planner.ops_left};
  MVSL_EACH (function, planner.specialiser.graph.bottom_up) {
    if (function->is_public)
      instance_of(&planner, NULL, function, NULL);
  }
  MVSL_EACH (instance, planner.instances)
    plan(&planner, instance);
  spread_usefulness(&planner);
  rewrite(&planner);
}

const MvslPass mvsl_specialize_closures = {
    .name = "specialize-closures",
    .summary = "gives a closure's code a version for what is known of its captures",
    .run = run,
    .statistics = {[DIRECT] = {"direct", "calls of function values made direct"},
                   [VERSIONS] = {"versions", "functions specialised on captures"},
                   [DECIDED] = {"decided", "tests of a closure's code that are gone"}},
};
