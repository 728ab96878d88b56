#include "passes/analysis/boxes.h"

#include "dialect/path.h"
#include "dialect/sizes.h"

enum { MOST_WORDS = 16, MOST_FIELDS = 32, MOST_WAITING = 4, DEEPEST_PATH = 8 };

// Bounds on looking back over accesses and moves, and ahead over ops.
enum { MOST_ACCESSES = 48, MOST_MOVES = 16, MOST_OPS = 128 };

enum { MOST_PARAMETERS = 64 };

typedef struct Waiting {
  MvslBox *items[MOST_WAITING];
  int count;
} Waiting;

typedef struct Planner {
  MvslArena *arena;
  const MvslCallGraph *graph;
  MvslViews views;
  MlirType *wanted; // by function: the type of a box that it would take from its caller
  bool *is_handed;  // by function
  MvslBody *body;
  MvslBoxPlan plan;
  MlirType lacked;    // of the first box outside loops for which none waits
  int *reentries;     // by position, and one past the last: how many earlier ops may recurse
  uint64_t shrinking; // a bit for each parameter that a recursion only takes apart
} Planner;

static MvslBoxStep *step_of(const Planner *planner, const MvslNode *node) {
  return &planner->plan.steps[node->position];
}

static bool is_small_struct(MlirType type) {
  return mvsl_shape(type) == MVSL_SHAPE_STRUCT && mvsl_field_count(type) <= MOST_FIELDS &&
         mvsl_words_of(type) > 0 && mvsl_words_of(type) <= MOST_WORDS;
}

// Boxes that die ---------------------------------------------------------------------------------

static bool is_prefix(const MvslPath *whole, MvslPath *part) {
  return mvsl_prefix(part, whole->depth) == whole;
}

// Whether `part` is in a box of `whole`, with only small structs and their boxes on the way.
static bool is_in_box_of(const MvslPath *whole, MvslPath *part) {
  if (!part->is_read_only || part->depth > DEEPEST_PATH || !is_prefix(whole, part))
    return false;
  for (; part != whole; part = part->parent) {
    bool is_payload = mvsl_shape(part->parent->type) == MVSL_SHAPE_ANY;
    if (!is_small_struct(is_payload ? part->type : part->parent->type))
      return false;
  }
  return true;
}

// An older borrow may point into a box that the take would replace with a duplicate.
static bool is_left_alone(const MvslAccess *take, const MvslAccess *destroy) {
  for (int i = take->index + 1; i < destroy->index; i++) {
    const MvslAccess *later = take->path->root->accesses.items[i];
    bool is_outside = later->kind == MVSL_ACCESS_PEEK && later->path->depth < take->path->depth;
    if ((later->borrow && later->borrow->position < take->node->position) ||
        (later->kind != MVSL_ACCESS_BORROW && !is_outside &&
         mvsl_may_overlap(later->path, take->path)))
      return false;
  }
  return true;
}

// The owned parameter that the root's value is, or was a part of. Null if there is none.
static const MvslRoot *parameter_in(const MvslRoot *root, int moves) {
  if (!root->definition)
    return root->kind == MVSL_ROOT_OWNED ? root : NULL;
  if (!moves || root->writes.count > MOST_ACCESSES)
    return NULL;
  if (root->definition->kind == MVSL_OP_MOVE || root->definition->kind == MVSL_OP_TAKE)
    return parameter_in(root->definition->accesses[0].path->root, moves - 1);
  const MvslNode *store = NULL;
  MVSL_EACH (write, root->writes) {
    bool only_empties = write->kind == MVSL_ACCESS_MOVE || write->kind == MVSL_ACCESS_DESTROY ||
                        write->node->kind == MVSL_OP_TAKE;
    if (only_empties)
      continue;
    if (store || write->kind != MVSL_ACCESS_STORE)
      return NULL;
    store = write->node;
  }
  return store ? parameter_in(store->accesses[0].path->root, moves - 1) : NULL;
}

static bool is_shrinking(const Planner *planner, const MvslRoot *parameter) {
  return parameter && parameter->parameter < MOST_PARAMETERS &&
         planner->shrinking >> parameter->parameter & 1;
}

// The parameters to which an op that may recurse gives only what is left of shrinking ones.
static uint64_t shrunk_by(const Planner *planner, const MvslNode *node) {
  uint64_t parameters = 0;
  bool calls_itself = node->kind == MVSL_OP_CALL && node->callee == planner->body->function;
  for (int i = 0; calls_itself && i < node->access_count; i++) {
    const MvslAccess *argument = &node->accesses[i];
    if (argument->kind == MVSL_ACCESS_MOVE && argument->operand < MOST_PARAMETERS &&
        is_shrinking(planner, parameter_in(argument->path->root, MOST_MOVES)))
      parameters |= (uint64_t)1 << argument->operand;
  }
  return parameters;
}

// All parameters are taken to shrink, until that is refuted.
static void study_recursion(Planner *planner) {
  const MvslBody *body = planner->body;
  MVSL_VECTOR(const MvslNode *) recursions = {0};
  planner->reentries = MVSL_NEW_ARRAY(planner->arena, int, body->nodes.count + 1);
  MVSL_EACH (node, body->nodes) {
    if (mvsl_may_reenter(planner->graph, node))
      MVSL_PUSH(planner->arena, recursions, node);
    planner->reentries[node_at + 1] = recursions.count;
  }
  planner->shrinking = UINT64_MAX;
  for (uint64_t before = 0; before != planner->shrinking;) {
    before = planner->shrinking;
    MVSL_EACH (node, recursions)
      planner->shrinking &= shrunk_by(planner, node);
  }
}

// If each frame of a recursion kept a duplicate of one shared box, the heap would grow with the
// depth. One that descends into its argument meets other boxes at each level, which exist already.
static bool may_duplicate(const Planner *planner, const MvslAccess *take, const MvslNode *destroy) {
  const MvslRoot *parameter = parameter_in(take->path->root, MOST_MOVES);
  int end = parameter ? planner->body->nodes.count : destroy->position;
  return is_shrinking(planner, parameter) ||
         planner->reentries[take->node->position] == planner->reentries[end];
}

static MvslBox *add_box(Planner *planner, MlirType type) {
  MvslBox *box = MVSL_NEW(planner->arena, MvslBox);
  *box = (MvslBox){.type = type, .index = planner->plan.boxes.count};
  MVSL_PUSH(planner->arena, planner->plan.boxes, box);
  return box;
}

static MvslBox *box_at(Planner *planner, MvslDismantling *dismantling, MvslPath *payload) {
  MvslBox *box = mvsl_map_get(&dismantling->boxes, payload->parent);
  if (box)
    return box;
  box = add_box(planner, payload->type);
  box->dismantling = dismantling;
  box->payload = payload;
  box->is_of_parameter = parameter_in(payload->root, MOST_MOVES) != NULL;
  mvsl_map_put(planner->arena, &dismantling->boxes, payload->parent, box);
  return box;
}

// Takes are added from the last to the first.
static void add_take(Planner *planner, MvslDismantling *dismantling, const MvslAccess *take) {
  for (const MvslPath *path = take->path; path->parent; path = path->parent) {
    const MvslBox *box = mvsl_map_get(&dismantling->boxes, path->parent);
    if (box && box->payload != path)
      return;
  }
  step_of(planner, take->node)->dismantling = dismantling;
  mvsl_set_add(planner->arena, &dismantling->taken, take->path);
  for (MvslPath *path = take->path; path->parent; path = path->parent) {
    mvsl_set_add(planner->arena, &dismantling->hollow, path->parent);
    if (path->step == MVSL_STEP_INSIDE)
      box_at(planner, dismantling, path)->opener = take->node;
  }
}

static void add_dying_boxes(Planner *planner, const MvslNode *node) {
  const MvslAccess *destroy = &node->accesses[0];
  MvslPath *whole = destroy->path, *seen = NULL;
  if (!mvsl_is_fixed(whole) || mvsl_is_of_view(planner->views, node))
    return;
  MvslDismantling *dismantling = NULL;
  for (int i = destroy->index - 1; i >= 0 && i >= destroy->index - MOST_ACCESSES; i--) {
    const MvslAccess *access = whole->root->accesses.items[i];
    bool is_take = access->node->kind == MVSL_OP_TAKE;
    // An arm that has ended the value is not one that leads here.
    bool leads_here = access->node->region->end >= node->position ||
                      access->node->position >= node->region->start;
    if (mvsl_is_write(access) && !is_take && leads_here && mvsl_may_overlap(access->path, whole))
      break;
    if (!is_in_box_of(whole, access->path))
      continue;
    if (!dismantling) {
      dismantling = step_of(planner, node)->dismantling = MVSL_NEW(planner->arena, MvslDismantling);
      dismantling->destroy = node;
      seen = mvsl_prefix(access->path, whole->depth + 1);
    }
    if (is_take && access->node->region == node->region && is_left_alone(access, destroy) &&
        may_duplicate(planner, access, node))
      add_take(planner, dismantling, access);
  }
  if (seen && seen->step == MVSL_STEP_INSIDE && !dismantling->taken.count)
    box_at(planner, dismantling, seen);
}

// Fields that stay -------------------------------------------------------------------------------

static bool gives_same_bits(const MvslNode *node) {
  return node && node->access_count &&
         (node->kind == MVSL_OP_MOVE || node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_TAKE);
}

// The path that a value was read from, through values, which never change. Sets who read it.
static MvslPath *source_of(MvslBody *body, MlirValue value, const MvslNode **reader) {
  *reader = mvsl_node_of(body, value);
  MvslPath *path = gives_same_bits(*reader) ? (*reader)->accesses[0].path : NULL;
  for (int i = 0; path && i < MOST_MOVES && mvsl_is_fixed(path); i++) {
    if (!gives_same_bits(path->root->definition))
      break;
    *reader = path->root->definition;
    path = mvsl_graft((*reader)->accesses[0].path, path, 0);
  }
  return path;
}

static bool is_in_other_arm(const MvslNode *node, const MvslNode *later) {
  const MvslRegion *region = node->region;
  for (int i = 0; i < DEEPEST_PATH && region->end < later->position; i++) {
    if (mvsl_encloses(region->owner, later->position))
      return region->owner->kind == MVSL_OP_IF;
    region = region->owner->region;
  }
  return false;
}

static bool is_unchanged(const Planner *planner, const MvslBox *box, int field, MlirValue value) {
  const MvslNode *reader = NULL, *destroy = box->dismantling->destroy;
  MvslPath *path = source_of(planner->body, value, &reader);
  if (path != mvsl_field_path(box->payload, field) || reader->position > destroy->position ||
      reader->region->loop != destroy->region->loop)
    return false;
  MvslAccesses writes =
      mvsl_accesses_between(&path->root->writes, reader->position, destroy->position - 1);
  MVSL_EACH (write, writes) {
    bool keeps_bits = step_of(planner, write->node)->dismantling == box->dismantling;
    if (write_at == MOST_ACCESSES || (!keeps_bits && !is_in_other_arm(write->node, destroy) &&
                                      mvsl_may_overlap(write->path, path)))
      return false;
  }
  return true;
}

static bool is_sure_at(const MvslBox *box, const MvslNode *node) {
  return box->opener && node->position <= box->dismantling->destroy->region->end;
}

static uint32_t unchanged_fields(const Planner *planner, const MvslBox *box, const MvslNode *node) {
  if (node->kind != MVSL_OP_BOX || !is_sure_at(box, node))
    return 0;
  const MvslNode *maker = mvsl_node_of(planner->body, mvsl_operand(node->op, 0));
  for (int i = 0; i < MOST_MOVES && maker && maker->kind == MVSL_OP_MOVE; i++)
    maker = maker->accesses[0].path->parent ? NULL : maker->accesses[0].path->root->definition;
  uint32_t fields = 0;
  for (int i = 0; maker && maker->kind == MVSL_OP_STRUCT && i < mvsl_operand_count(maker->op); i++)
    fields |= (uint32_t)is_unchanged(planner, box, i, mvsl_operand(maker->op, i)) << i;
  return fields;
}

// Matching ---------------------------------------------------------------------------------------

static int place_of(const Waiting *waiting, const MvslBox *box) {
  for (int i = 0; i < waiting->count; i++)
    if (waiting->items[i] == box)
      return i;
  return -1;
}

static MvslBox *remove_at(Waiting *waiting, int at) {
  MvslBox *box = waiting->items[at];
  for (waiting->count--; at < waiting->count; at++)
    waiting->items[at] = waiting->items[at + 1];
  return box;
}

static void free_before(Planner *planner, const MvslNode *node, MvslBox *box) {
  MVSL_PUSH(planner->arena, step_of(planner, node)->freed, box);
}

static void keep(Planner *planner, Waiting *waiting, MvslBox *box, const MvslNode *otherwise) {
  if (waiting->count < MOST_WAITING)
    waiting->items[waiting->count++] = box;
  else if (otherwise)
    free_before(planner, otherwise, box);
}

// Whether the ops that follow a call in its block need all the boxes of the type that wait.
static bool are_needed_later(const Waiting *waiting, const MvslNode *call, MlirType type) {
  int surplus = 0;
  for (int i = 0; i < waiting->count; i++)
    surplus += mlirTypeEqual(waiting->items[i]->type, type);
  const MvslRegion *region = call->region;
  for (int at = call->position; at < region->end && at < call->position + MOST_OPS;
       at = region->body->nodes.items[at]->end + 1) {
    const MvslNode *node = region->body->nodes.items[at];
    surplus -= node->kind == MVSL_OP_BOX &&
               mlirTypeEqual(mlirValueGetType(mvsl_operand(node->op, 0)), type);
  }
  return surplus <= 0;
}

// Gives the op the box that has most of its fields already, or else the last to die.
static void serve(Planner *planner, Waiting *waiting, const MvslNode *node, MlirType type) {
  MvslBoxStep *step = step_of(planner, node);
  int best = -1;
  bool may_take = node->kind == MVSL_OP_BOX || !are_needed_later(waiting, node, type);
  for (int i = 0; may_take && i < waiting->count; i++) {
    if (!mlirTypeEqual(waiting->items[i]->type, type))
      continue;
    uint32_t unchanged = unchanged_fields(planner, waiting->items[i], node);
    if (__builtin_popcount(unchanged) >= __builtin_popcount(step->unchanged)) {
      best = i;
      step->unchanged = unchanged;
    }
  }
  if (best < 0) {
    if (!planner->lacked.ptr && !node->region->loop)
      planner->lacked = type;
    return;
  }
  step->reused = remove_at(waiting, best);
  step->reused->is_reused = true;
  step->is_sure = is_sure_at(step->reused, node);
}

static const MvslNode *end_of(const MvslRegion *region) {
  return region->body->nodes.items[region->end];
}

static void walk(Planner *planner, const MvslRegion *region, Waiting *waiting);

// The box of the first arm that can stand for one of the second.
static MvslBox *take_twin(Waiting *first, const MvslBox *box) {
  for (int i = 0; i < first->count; i++)
    if (mlirTypeEqual(first->items[i]->type, box->type))
      return remove_at(first, i);
  return NULL;
}

// An arm may be missing, so a box that only the other takes is freed after the branch.
static void walk_branch(Planner *planner, const MvslNode *branch, Waiting *waiting) {
  const MvslNode *next = planner->body->nodes.items[branch->end + 1];
  Waiting arms[2] = {*waiting, *waiting}, before = *waiting;
  for (int arm = 0; arm < 2; arm++)
    if (branch->regions[arm].block.ptr)
      walk(planner, &branch->regions[arm], &arms[arm]);
  waiting->count = 0;
  for (int i = 0; i < before.count; i++) {
    int places[] = {place_of(&arms[0], before.items[i]), place_of(&arms[1], before.items[i])};
    if (places[0] >= 0 && places[1] >= 0)
      keep(planner, waiting, before.items[i], next);
    else if (places[0] >= 0 || places[1] >= 0)
      free_before(planner, next, before.items[i]);
    for (int arm = 0; arm < 2; arm++)
      if (places[arm] >= 0)
        remove_at(&arms[arm], places[arm]);
  }
  for (int i = 0; i < arms[1].count; i++) {
    MvslBox *box = arms[1].items[i], *twin = take_twin(&arms[0], box);
    if (twin) {
      twin->twin = box;
      box->is_of_parameter &= twin->is_of_parameter;
    }
    keep(planner, waiting, box, next);
  }
  for (int i = 0; i < arms[0].count; i++)
    keep(planner, waiting, arms[0].items[i], next);
}

static void walk_whole(Planner *planner, const MvslRegion *region, Waiting waiting) {
  walk(planner, region, &waiting);
  for (int i = 0; i < waiting.count; i++)
    free_before(planner, end_of(region), waiting.items[i]);
}

static bool may_recurse_in(const Planner *planner, const MvslNode *node) {
  return node->kind == MVSL_OP_WHILE ? mvsl_may_recurse(planner->graph, planner->body->function)
                                     : mvsl_may_reenter(planner->graph, node);
}

static void visit(Planner *planner, const MvslNode *node, Waiting *waiting) {
  for (int i = waiting->count - 1; i >= 0; i--)
    if (!waiting->items[i]->is_of_parameter && may_recurse_in(planner, node))
      free_before(planner, node, remove_at(waiting, i));
  if (node->kind == MVSL_OP_DESTROY) {
    int first = planner->plan.boxes.count;
    add_dying_boxes(planner, node);
    for (int i = first; i < planner->plan.boxes.count; i++)
      keep(planner, waiting, planner->plan.boxes.items[i], NULL);
  } else if (node->kind == MVSL_OP_BOX) {
    MlirType type = mlirValueGetType(mvsl_operand(node->op, 0));
    if (is_small_struct(type))
      serve(planner, waiting, node, type);
  } else if (node->kind == MVSL_OP_CALL && planner->wanted[node->callee->index].ptr) {
    serve(planner, waiting, node, planner->wanted[node->callee->index]);
    planner->is_handed[node->callee->index] |= step_of(planner, node)->reused != NULL;
  } else if (node->kind == MVSL_OP_IF) {
    walk_branch(planner, node, waiting);
  } else if (node->kind == MVSL_OP_WHILE) {
    walk_whole(planner, &node->regions[0], (Waiting){0});
    walk_whole(planner, &node->regions[1], (Waiting){0});
  }
}

static void walk(Planner *planner, const MvslRegion *region, Waiting *waiting) {
  for (int at = region->start; at < region->end; at = region->body->nodes.items[at]->end + 1)
    visit(planner, region->body->nodes.items[at], waiting);
}

static void plan_function(Planner *planner, MvslFunction *function, bool is_handed) {
  planner->body = mvsl_body(function);
  planner->lacked = MVSL_NO_TYPE;
  planner->plan = (MvslBoxPlan){
      .steps = MVSL_NEW_ARRAY(planner->arena, MvslBoxStep, planner->body->nodes.count)};
  study_recursion(planner);
  Waiting waiting = {0};
  if (is_handed) {
    planner->plan.received = add_box(planner, planner->wanted[function->index]);
    planner->plan.received->is_reused = true;
    keep(planner, &waiting, planner->plan.received, NULL);
  }
  walk_whole(planner, &planner->body->region, waiting);
  bool reuses = false;
  MVSL_EACH (box, planner->plan.boxes) {
    box->is_reused = mvsl_waiting_box(box)->is_reused;
    reuses |= box->is_reused;
    if (box->dismantling)
      box->dismantling->is_useful |= box->is_reused;
  }
  if (!reuses)
    planner->plan = (MvslBoxPlan){0};
}

static bool makes_boxes(const Planner *planner, MvslFunction *function) {
  MVSL_EACH (node, mvsl_body(function)->nodes) {
    if (node->kind == MVSL_OP_BOX ||
        (node->kind == MVSL_OP_CALL && planner->wanted[node->callee->index].ptr))
      return true;
  }
  return false;
}

// Callees first say what they would take. Callers then say whether any has it to give.
const MvslBoxPlan *mvsl_plan_boxes(MvslArena *arena, const MvslModule *module,
                                   const MvslCallGraph *graph, MvslViews views) {
  int count = module->functions.count;
  MvslArena scratch = {0};
  Planner planner = {.arena = &scratch,
                     .graph = graph,
                     .views = views,
                     .wanted = MVSL_NEW_ARRAY(arena, MlirType, count),
                     .is_handed = MVSL_NEW_ARRAY(arena, bool, count)};
  MVSL_EACH (function, graph->bottom_up) {
    if (graph->callers[function->index].is_open || mvsl_may_recurse(graph, function) ||
        !makes_boxes(&planner, function))
      continue;
    plan_function(&planner, function, false);
    planner.wanted[function->index] = planner.lacked;
  }
  mvsl_arena_release(&scratch);
  planner.arena = arena;
  planner.is_handed = MVSL_NEW_ARRAY(arena, bool, count);
  MvslBoxPlan *plans = MVSL_NEW_ARRAY(arena, MvslBoxPlan, count);
  MVSL_EACH_REVERSED (function, graph->bottom_up) {
    if (!makes_boxes(&planner, function))
      continue;
    plan_function(&planner, function, planner.is_handed[function->index]);
    plans[function->index] = planner.plan;
  }
  return plans;
}
