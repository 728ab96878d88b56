#include "passes/buffers/flat_arrays/survey.h"

#include "dialect/borrows.h"
#include "dialect/path.h"
#include "passes/analysis/assumptions.h"
#include "passes/analysis/growth.h"

// A loop or a recursion counts as 2^3 runs, and no op as more than 2^12.
enum { BITS_PER_LOOP = 3, MOST_BITS = 12 };
enum { MOST_WRITES = 256, DEEPEST_ORIGIN = 16 };

typedef struct Surveyor {
  MvslSurvey *survey;
  MvslConstants *constants;
  int *bits; // by function: the logarithm of how often it runs
  MvslKins found;
  MvslInstance *instance;
} Surveyor;

static MvslKin *kin_for(Surveyor *surveyor, const MvslFamily *family, MlirType type) {
  MvslSurvey *survey = surveyor->survey;
  MvslKin *kin = MVSL_MAP_ENSURE(survey->arena, &survey->by_family, MvslKin, family, 0);
  if (!kin->family) {
    *kin = (MvslKin){.family = family, .type = type};
    MVSL_PUSH(survey->arena, surveyor->found, kin);
  }
  return kin;
}

static MvslKin *kin_at(Surveyor *surveyor, const MvslPath *path) {
  return kin_for(surveyor,
                 mvsl_family_in_run(surveyor->survey->families, surveyor->instance->index, path),
                 path->type);
}

static void hide(MvslKin *kin, const char *text, const MvslNode *cause) {
  if (!kin->is_hidden)
    kin->obstacle = (MvslReason){text, NULL, cause};
  kin->is_hidden = true;
}

static int bits_of(const Surveyor *surveyor, const MvslNode *node) {
  int bits = surveyor->bits[mvsl_function_of(node)->index] + (BITS_PER_LOOP * mvsl_heat(node));
  return bits < MOST_BITS ? bits : MOST_BITS;
}

static void guess_frequencies(Surveyor *surveyor) {
  const MvslCallGraph *graph = surveyor->survey->graph;
  MVSL_EACH_REVERSED (function, graph->bottom_up) {
    const MvslCallers *callers = &graph->callers[function->index];
    int *bits = &surveyor->bits[function->index];
    MVSL_EACH (call, callers->calls)
      *bits = bits_of(surveyor, call) > *bits ? bits_of(surveyor, call) : *bits;
    if (callers->is_code || mvsl_may_recurse(graph, function))
      *bits = MOST_BITS;
  }
}

static int64_t frequency(const Surveyor *surveyor, const MvslNode *node) {
  return (int64_t)1 << bits_of(surveyor, node);
}

static void note_maker(Surveyor *surveyor, const MvslNode *node, MvslKin *kin) {
  MvslSpread count = mvsl_greatest_count(surveyor->constants, surveyor->instance, node);
  MVSL_PUSH(surveyor->survey->arena, kin->makers, node);
  *(mvsl_has_attribute(node->op, "constant") && !surveyor->instance->fillings[node->position]
        ? &kin->constant_makings
        : &kin->makings) += frequency(surveyor, node);
  if (count.level != MVSL_ONE_NUMBER)
    mvsl_obstruct(kin, "the count is not a constant", node);
  else if (count.number < 1)
    mvsl_obstruct(kin, "the array may be empty, as it is made", node);
  else if (kin->count && kin->count != count.number)
    mvsl_obstruct(kin, "arrays of two counts meet, one of them made", node);
  kin->count = count.number;
}

static void note_result(Surveyor *surveyor, const MvslNode *node, MvslKin *kin) {
  if (node->kind == MVSL_OP_ARRAY || node->kind == MVSL_OP_REPEAT)
    note_maker(surveyor, node, kin);
  else if (node->kind == MVSL_OP_STATIC)
    hide(kin, "it may be the static array", node);
  else if (node->kind == MVSL_OP_INTERN)
    hide(kin, "it is interned", node);
  else if (node->kind == MVSL_OP_OPAQUE)
    hide(kin, "nothing may be assumed of what is made opaque", node);
  else if (node->kind == MVSL_OP_EMPTY && !mvsl_has_attribute(node->op, "unread"))
    hide(kin, "it may be the empty placeholder", node);
}

// Whether a value, or a field that it is made of, plainly comes from a copy.
static bool is_made_of_copy(const MvslPath *path, int depth) {
  const MvslNode *node = path->root->definition;
  if (!node || depth == DEEPEST_ORIGIN)
    return false;
  for (int i = 0; (node->kind == MVSL_OP_MOVE || node->kind == MVSL_OP_STRUCT) &&
                  i < node->access_count && i < DEEPEST_ORIGIN;
       i++)
    if (is_made_of_copy(node->accesses[i].path, depth + 1))
      return true;
  return node->kind == MVSL_OP_COPY;
}

// For a value that an op consumes.
static void note_handing(Surveyor *surveyor, const MvslAccess *access, MvslKin *kin) {
  const MvslNode *node = access->node;
  if (node->kind != MVSL_OP_MOVE && node->kind != MVSL_OP_CALL)
    kin->handings += frequency(surveyor, node);
  if (node->kind == MVSL_OP_BOX && mvsl_shape(kin->type) == MVSL_SHAPE_ARRAY)
    mvsl_obstruct(kin, "it would need a box of its own in the Any", node);
  if (node->kind == MVSL_OP_RETIRE)
    mvsl_obstruct(kin, "its buffer is recycled", node);
  if (node->kind == MVSL_OP_REPEAT) {
    kin->is_copied = true;
    kin_at(surveyor, mvsl_result_root(node->region->body, node)->path)->repeater = node;
  }
  const MvslPath *array = NULL;
  if (node->kind == MVSL_OP_APPEND)
    array = node->accesses[1].path;
  else if (node->kind == MVSL_OP_STORE)
    array = mvsl_enclosing_array(node->accesses[1].path);
  if (array && is_made_of_copy(access->path, 0))
    kin_at(surveyor, array)->sharer = node;
}

static void note_update(Surveyor *surveyor, const MvslNode *node, MvslKin *kin) {
  bool is_filling = surveyor->instance->fillings[node->position] != NULL;
  if (mvsl_has_trait(node->kind, MVSL_RESIZES) && !is_filling)
    mvsl_obstruct(kin, "the count changes", node);
  else if (!mvsl_has_trait(node->kind, MVSL_RESIZES | MVSL_CALLS | MVSL_TRANSFERS))
    mvsl_obstruct(kin, "its buffer is recycled", node);
}

// An access to a part of a flat array counts as one to all of it, which a borrow must survive.
static void note_borrowed(Surveyor *surveyor, const MvslAccess *use) {
  MvslAccesses writes = mvsl_accesses_between(&use->path->root->writes, use->borrow->position,
                                              mvsl_reach(use->borrow, use->node));
  int lent_depth = use->borrow->accesses[0].path->depth;
  for (MvslPath *array = mvsl_enclosing_array(use->path);
       writes.count && array && array->depth > lent_depth; array = mvsl_enclosing_array(array)) {
    MVSL_EACH (write, writes) {
      if (write_at < MOST_WRITES &&
          (write->path->depth <= array->depth || !mvsl_may_overlap(write->path, array)))
        continue;
      mvsl_obstruct(kin_at(surveyor, array), "one part is borrowed while another is written",
                    write->node);
      break;
    }
  }
}

static void note_access(Surveyor *surveyor, const MvslAccess *access) {
  if (access->borrow)
    note_borrowed(surveyor, access);
  if (access->path->is_trivial)
    return;
  MvslKin *kin = kin_at(surveyor, access->path);
  if (access->kind == MVSL_ACCESS_COPY)
    kin->is_copied = true;
  else if (access->kind == MVSL_ACCESS_MOVE)
    note_handing(surveyor, access, kin);
  else if (access->kind == MVSL_ACCESS_UPDATE)
    note_update(surveyor, access->node, kin);
  if (access->kind != MVSL_ACCESS_UNIQUE || surveyor->instance->fillings[access->node->position])
    return;
  kin->writings += frequency(surveyor, access->node);
  if (access->node->kind == MVSL_OP_MAKE_UNIQUE)
    MVSL_PUSH(surveyor->survey->arena, kin->checks, access->node);
}

// All that closures and Anys hold, take and give.
static void hide_holders(Surveyor *surveyor, const MvslNode *node) {
  static const char text[] = "it passes through a closure or an Any, and one of those is opaque";
  bool is_shared =
      node->kind == MVSL_OP_APPLY || node->kind == MVSL_OP_BOX || node->kind == MVSL_OP_CLOSURE;
  for (int i = 0; i < node->access_count; i++) {
    const MvslPath *path = node->accesses[i].path;
    while (!is_shared && path->parent && path->step != MVSL_STEP_INSIDE)
      path = path->parent;
    if (!path->is_trivial && (is_shared || path->parent))
      hide(kin_at(surveyor, path), text, NULL);
  }
  const MvslRoot *result = mvsl_result_root(node->region->body, node);
  if (is_shared && result && !result->path->is_trivial)
    hide(kin_at(surveyor, result->path), text, NULL);
}

static void hide_signature(Surveyor *surveyor, const char *text) {
  const MvslBody *body = surveyor->instance->body;
  for (int i = 0; i < body->function->parameter_count; i++)
    if (body->parameters[i] && !body->parameters[i]->path->is_trivial)
      hide(kin_at(surveyor, body->parameters[i]->path), text, NULL);
  const MvslNode *exit = MVSL_LAST(body->nodes);
  if (exit->access_count)
    hide(kin_at(surveyor, exit->accesses[0].path), text, NULL);
}

static void note_instance(Surveyor *surveyor, bool has_assumptions, bool loses_holders) {
  const MvslBody *body = surveyor->instance->body;
  MvslFunction *function = body->function;
  bool is_exposed = function->is_public ? !mvsl_is_main(function) : loses_holders;
  if (surveyor->instance->is_open && is_exposed)
    hide_signature(surveyor, "it passes to or from callers that cannot be seen");
  bool keeps_indices = has_assumptions && mvsl_proves_by_indices(body);
  MVSL_EACH (root, body->roots) {
    MVSL_EACH (access, root->accesses)
      note_access(surveyor, access);
    if (root->path->is_trivial)
      continue;
    MvslKin *kin = kin_at(surveyor, root->path);
    if (root->definition)
      note_result(surveyor, root->definition, kin);
    if (keeps_indices)
      hide(kin, "what is assumed to be unique may rest on how indices are computed", NULL);
  }
  for (int at = 0; loses_holders && at < body->nodes.count; at++)
    hide_holders(surveyor, body->nodes.items[at]);
}

static bool mentions_flat(MvslArena *arena, MvslMap *seen, MlirType type) {
  if (!type.ptr || !mvsl_set_add(arena, seen, type.ptr))
    return false;
  bool is_signature = mlirTypeIsAFunction(type), is_found = mvsl_is_flat(type);
  for (int i = 0; mvsl_shape(type) == MVSL_SHAPE_STRUCT && i < mvsl_field_count(type); i++)
    is_found = is_found || mentions_flat(arena, seen, mvsl_field_type(type, i));
  for (int i = 0; is_signature && i < mlirFunctionTypeGetNumInputs(type); i++)
    is_found = is_found || mentions_flat(arena, seen, mlirFunctionTypeGetInput(type, i));
  return is_found ||
         mentions_flat(arena, seen,
                       is_signature ? mlirFunctionTypeGetResult(type, 0) : mvsl_inner_type(type));
}

// Whether an Any may hold a type that another could become, which a cast would tell.
static bool casts_flat(const MvslSurvey *survey) {
  MvslMap seen = {0};
  MVSL_EACH (instance, survey->instances) {
    MVSL_EACH (node, instance->body->nodes) {
      MlirType held = MVSL_NO_TYPE;
      if (node->kind == MVSL_OP_BOX)
        held = mlirValueGetType(mvsl_operand(node->op, 0));
      else if (node->kind == MVSL_OP_CHECK_CAST)
        held = mlirTypeAttrGetValue(mvsl_attribute(node->op, "held"));
      if (mentions_flat(survey->arena, &seen, held))
        return true;
    }
  }
  return false;
}

static void add_flows(MvslSurvey *survey, const MvslInstance *instance) {
  MvslBody *body = instance->body;
  int *callee_runs = MVSL_NEW_ARRAY(survey->arena, int, body->nodes.count);
  MVSL_EACH (call, body->calls)
    callee_runs[call->position] = instance->callees[call->position]->index;
  mvsl_add_run(survey->families, body, instance->index, callee_runs);
  MVSL_EACH (node, body->nodes) {
    if (node->kind != MVSL_OP_EQUAL || node->access_count < 2 || node->accesses[0].path->is_trivial)
      continue;
    mvsl_join_families(
        survey->families,
        mvsl_family_in_run(survey->families, instance->index, node->accesses[0].path),
        mvsl_family_in_run(survey->families, instance->index, node->accesses[1].path));
  }
}

static void list(Surveyor *surveyor, MvslKin *kin) {
  if (kin->is_listed)
    return;
  kin->is_listed = true;
  MvslSurvey *survey = surveyor->survey;
  MvslShape shape = mvsl_shape(kin->type);
  int count = shape == MVSL_SHAPE_STRUCT ? mvsl_field_count(kin->type) : shape == MVSL_SHAPE_ARRAY;
  for (int i = 0; i < count; i++) {
    const MvslFamily *family = mvsl_family_of_part(survey->families, kin->family, i);
    MlirType type =
        shape == MVSL_SHAPE_STRUCT ? mvsl_field_type(kin->type, i) : mvsl_inner_type(kin->type);
    if (!family || mvsl_is_trivial(type))
      continue;
    MVSL_PUSH(survey->arena, kin->parts, kin_for(surveyor, family, type));
    list(surveyor, MVSL_LAST(kin->parts));
  }
  MVSL_PUSH(survey->arena, survey->kins, kin);
}

static void pass_down(const MvslKin *whole) {
  enum { MOST_HANDINGS = 1 << 30 };
  MVSL_EACH (part, whole->parts) {
    if (whole->is_hidden)
      hide(part, whole->obstacle.text, whole->obstacle.cause);
    part->is_copied |= whole->is_copied;
    if (mvsl_shape(whole->type) == MVSL_SHAPE_STRUCT && part->handings < MOST_HANDINGS)
      part->handings += whole->handings;
  }
}

MvslSurvey mvsl_survey(MvslArena *arena, MvslModule *module, const MvslCallGraph *graph,
                       MvslConstants *constants) {
  MvslSurvey survey = {.arena = arena,
                       .graph = graph,
                       .instances = mvsl_instances(constants),
                       .families = mvsl_no_families(arena)};
  Surveyor surveyor = {.survey = &survey,
                       .constants = constants,
                       .bits = MVSL_NEW_ARRAY(arena, int, module->functions.count)};
  guess_frequencies(&surveyor);
  bool has_assumptions = mvsl_has_assumptions(module);
  bool loses_holders = mvsl_loses_holders(constants) || casts_flat(&survey);
  MVSL_EACH (instance, survey.instances)
    add_flows(&survey, instance);
  MVSL_EACH (instance, survey.instances) {
    surveyor.instance = instance;
    note_instance(&surveyor, has_assumptions, loses_holders);
  }
  MVSL_EACH (kin, surveyor.found)
    list(&surveyor, kin);
  MVSL_EACH_REVERSED (kin, survey.kins)
    pass_down(kin);
  return survey;
}
