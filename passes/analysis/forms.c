#include "passes/analysis/forms.h"

#include "dialect/sizes.h"

enum { DEEPEST_FORM = 96, MOST_PARTS = 32, DEEPEST_CALL = 16 };

enum { KEY_WORDS = 6 };

static const MvslForm *intern(MvslForms *forms, MvslForm form, const MvslForm **given);

static const MvslForm *with_parts(MvslForms *forms, const MvslForm *form, const MvslForm **parts) {
  if (!form->code)
    return mvsl_form_of_parts(forms, form->count, parts);
  return intern(
      forms, (MvslForm){.code = form->code, .environment = form->environment, .count = form->count},
      parts);
}

static const MvslForm *skeleton_of(MvslForms *forms, const MvslForm *form) {
  const MvslForm *parts[MOST_PARTS];
  bool has_holes = false;
  for (int i = 0; i < form->count; i++) {
    parts[i] = form->parts[i] ? form->parts[i]->skeleton : NULL;
    has_holes |= parts[i] != form->parts[i];
  }
  if (has_holes)
    return with_parts(forms, form, parts);
  return form->hole.ptr ? NULL : form;
}

static const MvslForm *intern(MvslForms *forms, MvslForm form, const MvslForm **given) {
  uintptr_t key[KEY_WORDS + MOST_PARTS] = {
      (uintptr_t)form.number.ptr, (uintptr_t)form.code,      (uintptr_t)form.environment.ptr,
      (uintptr_t)form.hole.ptr,   (uintptr_t)form.value.ptr, (uintptr_t)form.hole_number};
  form.has_code = form.code != NULL;
  for (int i = 0; i < form.count; i++) {
    const MvslForm *part = given[i];
    key[KEY_WORDS + i] = (uintptr_t)part;
    form.has_code |= part && part->has_code;
    form.depth = part && part->depth >= form.depth ? part->depth + 1 : form.depth;
  }
  if (form.depth > DEEPEST_FORM)
    return NULL;
  void **slot = mvsl_map_slot_text(forms->arena, &forms->interned, key,
                                   sizeof *key * (size_t)(KEY_WORDS + form.count));
  if (*slot)
    return *slot;
  const MvslForm **parts = MVSL_NEW_ARRAY(forms->arena, const MvslForm *, form.count);
  for (int i = 0; i < form.count; i++)
    parts[i] = given[i];
  form.parts = parts;
  MvslForm *made = *slot = MVSL_NEW(forms->arena, MvslForm);
  *made = form;
  made->skeleton = skeleton_of(forms, made);
  return made;
}

const MvslForm *mvsl_form_of_parts(MvslForms *forms, int count, const MvslForm **parts) {
  for (int i = 0; i < count && count <= MOST_PARTS; i++)
    if (parts[i])
      return intern(forms, (MvslForm){.count = count}, parts);
  return NULL;
}

typedef struct Numbering {
  MvslForms *forms;
  MvslHoles *holes;
  MvslArena arena;
  MvslMap numbered;
  bool has_failed;
} Numbering;

static const MvslForm *number_holes(Numbering *numbering, const MvslForm *form,
                                    const MvslRoute *route) {
  MvslForms *forms = numbering->forms;
  if (!form || form->skeleton == form || numbering->has_failed)
    return form;
  const MvslForm *numbered = mvsl_map_get(&numbering->numbered, form);
  if (numbered)
    return numbered;
  numbering->has_failed =
      --forms->fuel < 0 ||
      (form->hole.ptr && (numbering->holes->count == MVSL_MOST_HOLES ||
                          mvsl_words_of(form->hole) > MVSL_MOST_WORDS_IN_REGISTERS));
  if (numbering->has_failed)
    return form;
  const MvslForm *parts[MOST_PARTS];
  for (int i = 0; i < form->count; i++) {
    MvslRoute *next = MVSL_NEW(forms->arena, MvslRoute);
    *next = (MvslRoute){route, form->parts[i], i};
    parts[i] = number_holes(numbering, form->parts[i], next);
  }
  if (form->hole.ptr) {
    numbered =
        intern(forms, (MvslForm){.hole = form->hole, .hole_number = numbering->holes->count}, NULL);
    numbering->holes->routes[numbering->holes->count++] = route;
  } else {
    numbered = with_parts(forms, form, parts);
  }
  mvsl_map_put(&numbering->arena, &numbering->numbered, form, numbered);
  return numbered;
}

const MvslForm *mvsl_number_holes(MvslForms *forms, const MvslForm *arguments, MvslHoles *holes) {
  Numbering numbering = {.forms = forms, .holes = holes};
  holes->count = 0;
  const MvslForm *numbered = number_holes(&numbering, arguments, NULL);
  mvsl_arena_release(&numbering.arena);
  if (!numbering.has_failed)
    return numbered;
  holes->count = 0;
  return arguments->skeleton;
}

static const MvslForm *part_of(const MvslForm *form, int64_t index) {
  return form && index < form->count ? form->parts[index] : NULL;
}

bool mvsl_holds_closure(MvslForms *forms, MlirType type) {
  if (mvsl_shape(type) != MVSL_SHAPE_STRUCT || mvsl_is_trivial(type))
    return mvsl_shape(type) == MVSL_SHAPE_CLOSURE;
  const bool *known = mvsl_map_get(&forms->holders, type.ptr);
  if (known)
    return *known;
  bool holds = false;
  for (int i = 0; !holds && i < mvsl_field_count(type); i++)
    holds = mvsl_holds_closure(forms, mvsl_field_type(type, i));
  return *MVSL_MAP_ENSURE(forms->arena, &forms->holders, bool, type.ptr, 0) = holds;
}

const MvslForm *mvsl_form_of(const MvslStudy *study, MlirValue value) {
  const MvslNode *node = mvsl_node_of(study->body, value);
  if (node)
    return study->results[node->position];
  bool is_parameter = mlirBlockEqual(mlirBlockArgumentGetOwner(value), study->body->region.block);
  return is_parameter ? part_of(study->arguments, mlirBlockArgumentGetArgNumber(value)) : NULL;
}

static const MvslForm *operand_of(const MvslStudy *study, const MvslNode *node, int operand) {
  return mvsl_form_of(study, mvsl_operand(node->op, operand));
}

// The values of a callee differ from call to call, so only those of the outermost study are holes.
static const MvslForm *operand_or_hole(MvslForms *forms, const MvslStudy *study,
                                       const MvslNode *node, int operand) {
  const MvslForm *form = operand_of(study, node, operand);
  MlirValue value = mvsl_operand(node->op, operand);
  if (form || forms->depth || !mvsl_is_value_type(mlirValueGetType(value)))
    return form;
  return intern(forms, (MvslForm){.hole = mlirValueGetType(value), .value = value}, NULL);
}

MvslFunction *mvsl_form_of_call(MvslForms *forms, const MvslStudy *study, const MvslNode *call,
                                const MvslForm ***arguments) {
  bool is_apply = call->kind == MVSL_OP_APPLY;
  const MvslForm *closure = is_apply ? operand_of(study, call, 0) : NULL;
  if (is_apply && !(closure && closure->code))
    return NULL;
  MvslFunction *callee = closure ? closure->code : call->callee;
  *arguments = MVSL_NEW_ARRAY(forms->arena, const MvslForm *, callee->parameter_count);
  for (int i = 0; i < callee->parameter_count; i++) {
    if (i + is_apply == mvsl_operand_count(call->op))
      (*arguments)[i] = part_of(closure, 0);
    else if (callee->conventions[i] != MVSL_INOUT)
      (*arguments)[i] = operand_or_hole(forms, study, call, i + is_apply);
  }
  return callee;
}

// While a call is under study, a recursive one finds nothing known of it.
static const MvslForm *result_of_call(MvslForms *forms, const MvslStudy *study,
                                      const MvslNode *call) {
  if (!mlirOperationGetNumResults(call->op) ||
      !mvsl_holds_closure(forms, mlirValueGetType(mvsl_result(call->op))))
    return NULL;
  const MvslForm **each = NULL;
  MvslFunction *callee = mvsl_form_of_call(forms, study, call, &each);
  if (!callee)
    return NULL;
  const MvslForm *arguments = mvsl_form_of_parts(forms, callee->parameter_count, each);
  bool is_new = !mvsl_map_get_pair(&forms->results, callee, (uintptr_t)arguments);
  const MvslForm **result = MVSL_MAP_ENSURE(forms->arena, &forms->results, const MvslForm *, callee,
                                            (uintptr_t)arguments);
  if (is_new && forms->fuel > 0 && forms->depth < DEEPEST_CALL) {
    forms->depth++;
    MvslStudy inner = mvsl_study(forms, callee, arguments);
    *result = operand_of(&inner, MVSL_LAST(inner.body->nodes), 0);
    forms->depth--;
  }
  return *result;
}

static const MvslForm *struct_of(MvslForms *forms, const MvslStudy *study, const MvslNode *node) {
  const MvslForm *fields[MOST_PARTS];
  int count = mvsl_operand_count(node->op);
  for (int i = 0; i < count && i < MOST_PARTS; i++)
    fields[i] = operand_or_hole(forms, study, node, i);
  return mvsl_form_of_parts(forms, count, fields);
}

static const MvslForm *closure_of(MvslForms *forms, const MvslStudy *study, const MvslNode *node) {
  if (!mvsl_operand_count(node->op))
    return intern(forms, (MvslForm){.code = node->callee}, NULL);
  const MvslForm *captures = operand_of(study, node, 0);
  return intern(forms,
                (MvslForm){.code = node->callee,
                           .environment = mlirValueGetType(mvsl_operand(node->op, 0)),
                           .count = 1},
                &captures);
}

static const MvslForm *environment_of(const MvslStudy *study, const MvslNode *node) {
  const MvslForm *closure = operand_of(study, node, 0);
  bool has_type = closure && closure->environment.ptr == mvsl_held_type(mvsl_result(node->op)).ptr;
  return has_type ? closure->parts[0] : NULL;
}

static const MvslForm *result_of(MvslForms *forms, const MvslStudy *study, const MvslNode *node) {
  if (node->kind == MVSL_OP_CONSTANT)
    return intern(forms, (MvslForm){.number = mvsl_attribute(node->op, "value")}, NULL);
  if (node->kind == MVSL_OP_STRUCT)
    return struct_of(forms, study, node);
  if (node->kind == MVSL_OP_CLOSURE)
    return closure_of(forms, study, node);
  if (node->kind == MVSL_OP_FIELD)
    return part_of(operand_of(study, node, 0), mvsl_int_attribute(node->op, "field"));
  if (node->kind == MVSL_OP_ENVIRONMENT)
    return environment_of(study, node);
  if (mvsl_has_trait(node->kind, MVSL_TRANSFERS))
    return operand_or_hole(forms, study, node, 0);
  return mvsl_has_trait(node->kind, MVSL_CALLS) ? result_of_call(forms, study, node) : NULL;
}

// Whether the store is all that ever gives a variable, or a part of it, a value.
static bool is_only_store(const MvslAccess *store) {
  const MvslRoot *root = store->path->root;
  if (root->kind != MVSL_ROOT_VAR || store->path->parent || root->writes.items[0] != store ||
      store->node->region->loop != root->region->loop)
    return false;
  MVSL_EACH (write, root->writes) {
    if (write != store && write->kind != MVSL_ACCESS_MOVE && write->kind != MVSL_ACCESS_DESTROY)
      return false;
  }
  return true;
}

int mvsl_known_arm(const MvslStudy *study, const MvslNode *branch) {
  const MvslNode *test =
      branch->kind == MVSL_OP_IF ? mvsl_node_of(study->body, mvsl_operand(branch->op, 0)) : NULL;
  const MvslForm *closure =
      test && test->kind == MVSL_OP_HAS_CODE ? operand_of(study, test, 0) : NULL;
  return closure && closure->code ? closure->code != test->callee : -1;
}

static void study_region(MvslForms *forms, const MvslStudy *study, const MvslRegion *region) {
  for (int at = region->start; region->block.ptr && at <= region->end;
       at = study->body->nodes.items[at]->end + 1) {
    const MvslNode *node = study->body->nodes.items[at];
    study->is_reached[at] = true;
    study->results[at] = result_of(forms, study, node);
    const MvslAccess *store = node->kind == MVSL_OP_STORE ? mvsl_access_at(node, 1) : NULL;
    if (store && is_only_store(store))
      study->results[store->path->root->definition->position] = operand_of(study, node, 0);
    for (int i = 0; i < 2 && mvsl_has_trait(node->kind, MVSL_HAS_REGIONS); i++)
      if (mvsl_known_arm(study, node) != 1 - i)
        study_region(forms, study, &node->regions[i]);
  }
}

MvslStudy mvsl_study(MvslForms *forms, MvslFunction *function, const MvslForm *arguments) {
  MvslBody *body = mvsl_body(function);
  MvslStudy study = {body, arguments,
                     MVSL_NEW_ARRAY(forms->arena, const MvslForm *, body->nodes.count),
                     MVSL_NEW_ARRAY(forms->arena, bool, body->nodes.count)};
  forms->fuel -= body->nodes.count;
  study_region(forms, &study, &body->region);
  return study;
}
