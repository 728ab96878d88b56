#include "passes/analysis/effects.h"

#include "dialect/borrows.h"
#include "dialect/path.h"
#include "passes/analysis/fillings.h"

enum { MOST_LOOPS = 4, MOST_WRITES = 256, MOST_PARTS = 32, MOST_OPS = 4000 };

static const MvslCallGraph *graph_of(MvslEffects *effects) {
  if (!effects->graph.callers)
    effects->graph = mvsl_call_graph(effects->arena, effects->module);
  return &effects->graph;
}

static bool is_count(MvslBody *body, MlirValue value) {
  const MvslNode *node = mvsl_node_of(body, value);
  return node && node->kind == MVSL_OP_COUNT;
}

bool mvsl_counts_up(const MvslNode *loop, const MvslBound *bound, int64_t *first) {
  MvslBody *body = loop->region->body;
  const MvslNode *read = mvsl_node_of(body, bound->low);
  if (!read || bound->step != 1 || bound->relation == MVSL_UP_TO || !read->access_count ||
      !mvsl_encloses(loop, read->position))
    return false;
  MvslInduction induction;
  MvslPath *path = read->accesses[0].path;
  MlirValue start = mvsl_find_induction(&(MvslNumbering){.body = body}, loop, path, &induction)
                        ? mvsl_value_on_entry(loop, path)
                        : MVSL_NO_VALUE;
  const MvslNode *store =
      start.ptr ? path->root->writes
                      .items[mvsl_first_access_from(&path->root->writes, loop->position) - 1]
                      ->node
                : NULL;
  const MvslNode *literal = store && !path->is_trivial ? mvsl_origin_of_stored(store) : NULL;
  if (literal && literal->kind == MVSL_OP_ARRAY)
    *first = mvsl_operand_count(literal->op);
  else if (!start.ptr || !mvsl_is_constant(start, first))
    return false;
  return *first >= 0 && (bound->relation == MVSL_BELOW || (!*first && is_count(body, bound->high)));
}

// Whether `limit` is the count that the check compares with.
static bool is_limit_of(MvslNumbering *numbering, const MvslNode *check, MlirValue limit) {
  if (check->kind == MVSL_OP_CHECK_RANGE)
    return mvsl_number(numbering, limit) == mvsl_number(numbering, mvsl_operand(check->op, 1));
  const MvslNode *count = mvsl_node_of(numbering->body, limit);
  MvslPath *array = check->accesses[0].path;
  if (!is_count(numbering->body, limit) || mvsl_numbered_path(numbering, count->accesses[0].path) !=
                                               mvsl_numbered_path(numbering, array))
    return false;
  const MvslNode *start = check->position <= count->region->end ? count : count->region->owner;
  int last = start == count ? mvsl_reach(count, check) : start->end;
  MvslAccesses writes = mvsl_accesses_between(&array->root->writes, start->position, last);
  MVSL_EACH (write, writes) {
    if (write_at == MOST_WRITES ||
        (write->kind != MVSL_ACCESS_UNIQUE && mvsl_may_contain(write->path, array)))
      return false;
  }
  return true;
}

static bool is_sure_to_pass(MvslNumbering *numbering, const MvslNode *check) {
  MlirValue index = mvsl_operand(check->op, check->kind == MVSL_OP_CHECK_INDEX);
  const MvslNode *loop = check->region->loop;
  for (int depth = 0; loop && depth < MOST_LOOPS; depth++, loop = loop->region->loop) {
    MvslTrips trips = {0};
    bool is_counted =
        check->position > loop->regions[0].end && mvsl_find_trips(numbering, loop, &trips);
    for (const MvslBound *bound = trips.bounds; is_counted && bound < trips.bounds + trips.count;
         bound++)
      if (mvsl_number(numbering, bound->low) == mvsl_number(numbering, index) &&
          mvsl_counts_up(loop, bound, &(int64_t){0}) && is_limit_of(numbering, check, bound->high))
        return true;
  }
  return false;
}

static bool is_sure_to_end(MvslNumbering *numbering, const MvslNode *loop) {
  MvslTrips trips;
  const MvslBound *bound = &trips.bounds[0];
  return mvsl_find_trips(numbering, loop, &trips) &&
         ((bound->relation == MVSL_BELOW && bound->step == 1) ||
          mvsl_counts_up(loop, bound, &(int64_t){0}));
}

static bool is_quiet_function(MvslEffects *effects, MvslFunction *function) {
  enum Verdict { UNSEEN, QUIET, LOUD };
  enum Verdict *verdict =
      MVSL_MAP_ENSURE(effects->arena, &effects->quiet_functions, enum Verdict, function, 0);
  if (*verdict != UNSEEN)
    return *verdict == QUIET;
  *verdict = LOUD; // which is the answer to a recursive call
  MvslNumbering numbering = {.body = mvsl_body(function)};
  MVSL_EACH (node, numbering.body->nodes) {
    if (!mvsl_is_quiet(effects, &numbering, node))
      return false;
  }
  *verdict = QUIET;
  return true;
}

bool mvsl_is_quiet(MvslEffects *effects, MvslNumbering *numbering, const MvslNode *node) {
  int64_t number = 0;
  switch (node->kind) {
  case MVSL_OP_CHECK_INDEX:
  case MVSL_OP_CHECK_RANGE:
    return is_sure_to_pass(numbering, node);
  case MVSL_OP_DIV:
  case MVSL_OP_REM:
    return mvsl_is_constant(mvsl_operand(node->op, 1), &number) && number;
  case MVSL_OP_REPEAT:
    return is_count(numbering->body, mvsl_operand(node->op, 1)) ||
           (mvsl_is_constant(mvsl_operand(node->op, 1), &number) && number >= 0);
  case MVSL_OP_WHILE:
    return is_sure_to_end(numbering, node);
  case MVSL_OP_CALL:
    return is_quiet_function(effects, node->callee);
  default:
    return !mvsl_has_trait(node->kind, MVSL_MAY_FAIL | MVSL_OBSERVABLE | MVSL_CALLS);
  }
}

bool mvsl_may_run_again(MvslEffects *effects, const MvslNode *node) {
  return mvsl_has_trait(node->kind, MVSL_CALLS) && mvsl_may_reenter(graph_of(effects), node);
}

static int arrays_made_in(MvslEffects *effects, MvslFunction *function) {
  int *known = mvsl_map_get(&effects->arrays_made, function);
  if (known)
    return *known;
  known = MVSL_MAP_ENSURE(effects->arena, &effects->arrays_made, int, function, 0);
  int count = 0;
  MVSL_EACH (node, mvsl_body(function)->nodes) {
    if (count <= MVSL_MOST_MADE_MEANWHILE)
      count += mvsl_arrays_made(effects, node);
  }
  return *known = count;
}

int mvsl_arrays_made(MvslEffects *effects, const MvslNode *node) {
  if (node->kind == MVSL_OP_CALL)
    return arrays_made_in(effects, node->callee);
  return node->kind == MVSL_OP_REPEAT || node->kind == MVSL_OP_APPEND ||
         node->kind == MVSL_OP_COPY || node->kind == MVSL_OP_APPLY;
}

// The families of the arrays in a value. Past MOST_PARTS, and with a closure or an Any, any.
typedef struct Reach {
  int count, visits;
  const MvslFamily *arrays[MOST_PARTS];
} Reach;

static void gather(MvslFamilies *families, const MvslFamily *family, MlirType type, Reach *reach) {
  MvslShape shape = mvsl_shape(type);
  if (!family || mvsl_is_trivial(type) || ++reach->visits > MOST_PARTS)
    return;
  if (shape == MVSL_SHAPE_ARRAY) {
    reach->arrays[reach->count++] = family;
    gather(families, mvsl_family_of_part(families, family, 0), mvsl_inner_type(type), reach);
  } else if (shape != MVSL_SHAPE_STRUCT) {
    reach->visits = MOST_PARTS + 1;
  }
  for (int i = 0; shape == MVSL_SHAPE_STRUCT && i < mvsl_field_count(type); i++)
    gather(families, mvsl_family_of_part(families, family, i), mvsl_field_type(type, i), reach);
}

static bool holds_own_array(const MvslPath *path) {
  const MvslRoot *root = path->root;
  if (path->parent || root->kind != MVSL_ROOT_VAR || root->accesses.count > MOST_WRITES)
    return false;
  MVSL_EACH (access, root->accesses) {
    const MvslNode *origin = access->kind == MVSL_ACCESS_STORE && !access->path->parent
                                 ? mvsl_origin_of_stored(access->node)
                                 : NULL;
    bool may_share = access->kind == MVSL_ACCESS_STORE || access->kind == MVSL_ACCESS_COPY ||
                     mvsl_has_trait(access->node->kind, MVSL_CALLS);
    if (may_share && !access->path->parent && !(origin && mvsl_makes_array(origin->kind)))
      return false;
  }
  return true;
}

bool mvsl_minds_holder(MvslEffects *effects, const MvslAccess *access, const MvslPath *held) {
  MvslOpKind kind = access->node->kind;
  bool is_given = mvsl_has_trait(kind, MVSL_CALLS) && mvsl_is_write(access);
  if (access->path->is_trivial || (!is_given && !mvsl_has_trait(kind, MVSL_CHECKS_UNIQUE)) ||
      (!is_given && holds_own_array(access->path)))
    return false;
  if (!effects->families)
    effects->families = mvsl_families(effects->arena, effects->module);
  const MvslPath *tested = kind == MVSL_OP_TAKE ? access->path->fixed : access->path;
  const MvslPath *paths[] = {tested, held};
  Reach reaches[2] = {0};
  for (int i = 0; i < 2; i++)
    gather(effects->families, mvsl_family_of(effects->families, paths[i]), paths[i]->type,
           &reaches[i]);
  for (int i = 0; i < reaches[0].count; i++)
    for (int j = 0; j < reaches[1].count; j++)
      if (reaches[0].arrays[i] == reaches[1].arrays[j])
        return true;
  return reaches[0].visits > MOST_PARTS || reaches[1].visits > MOST_PARTS;
}

const MvslNode *mvsl_find_objection(MvslEffects *effects, const MvslPath *held, int first,
                                    int last) {
  for (int at = first, made = 0; at <= last; at++) {
    const MvslNode *node = held->root->body->nodes.items[at];
    made += mvsl_arrays_made(effects, node);
    if (at - first == MOST_OPS || made > MVSL_MOST_MADE_MEANWHILE ||
        mvsl_may_run_again(effects, node))
      return node;
    for (int i = 0; i < node->access_count; i++)
      if (mvsl_minds_holder(effects, &node->accesses[i], held))
        return node;
  }
  return NULL;
}
