#include "passes/analysis/constants.h"

#include "passes/analysis/folding.h"

enum {
  MOST_BY_INTS = 24,   // instances of a function, past which only counts tell calls apart
  MOST_INSTANCES = 48, // past which nothing does
  DEEPEST_CALLS = 200, // past which a callee waits in the queue
  VISITS_PER_OP = 64,
  FREE_VISITS = 400000,
};

// With a closure's type, the other numbers are those of its parameters.
enum { RESULT = -1, HELD = -2 };

typedef struct Run Run;
typedef MVSL_VECTOR(Run *) Runs;

// An outline that functions share.
typedef struct Cell {
  const MvslOutline *outline;
  Runs readers;
} Cell;

struct Run {
  MvslInstance instance;
  const MvslOutline **roots, **numbers, **parameters; // by index, by position, by number
  const MvslOutline *result;
  Runs callers;
  bool is_stale, is_active, is_queued, has_news, is_listed;
  bool has_read_nothing; // from a variable, which a later store may yet fill
};

// What all the instances of a function share.
typedef struct Subject {
  MvslNumbering numbering;
  const MvslFilling **fillings;
  MvslFillings *ending; // by position
  int run_count;
  Run *open;
} Subject;

struct MvslConstants {
  MvslArena *arena;
  MvslOutlines outlines;
  const MvslCallGraph *graph;
  int64_t longest, fuel;
  int depth;
  bool loses_holders;
  Subject *subjects; // by function
  MvslMap cells, runs, links, plain_types;
  Runs queue;
  MvslInstances instances;
};

// One visit to the ops of an instance.
typedef struct Walk {
  MvslConstants *all;
  Run *run;
} Walk;

static void wake(MvslConstants *all, Run *run) {
  run->is_stale = true;
  if (!run->is_active && !run->is_queued)
    MVSL_PUSH(all->arena, all->queue, run);
  run->is_queued |= !run->is_active;
}

static bool widen(MvslConstants *all, const MvslOutline **outline, const MvslOutline *more) {
  const MvslOutline *old = *outline;
  *outline = mvsl_join_outlines(&all->outlines, old, more);
  return *outline != old;
}

static void link_to(MvslConstants *all, Runs *listeners, Run *run) {
  void **slot = mvsl_map_slot_pair(all->arena, &all->links, listeners, (uintptr_t)run);
  if (!*slot)
    MVSL_PUSH(all->arena, *listeners, run);
  *slot = run;
}

static const MvslOutline *read_cell(Walk *walk, MlirType type, int number) {
  MvslConstants *all = walk->all;
  // A placeholder holds an Int that no op has boxed.
  if (all->loses_holders || mvsl_is_number_type(type))
    return &mvsl_unknown;
  Cell *cell = MVSL_MAP_ENSURE(all->arena, &all->cells, Cell, type.ptr, (uint64_t)number);
  link_to(all, &cell->readers, walk->run);
  return cell->outline;
}

static void write_cell(MvslConstants *all, MlirType type, int number, const MvslOutline *outline) {
  Cell *cell = MVSL_MAP_ENSURE(all->arena, &all->cells, Cell, type.ptr, (uint64_t)number);
  if (!widen(all, &cell->outline, outline))
    return;
  MVSL_EACH (reader, cell->readers)
    wake(all, reader);
}

// The numbers in arrays are data, and are not followed.
static const MvslOutline *read_path(Walk *walk, const MvslPath *path) {
  if (path->step == MVSL_STEP_ELEMENT && path->is_trivial)
    return &mvsl_unknown;
  if (!path->parent) {
    const MvslOutline *whole = walk->run->roots[path->root->index];
    walk->run->has_read_nothing |= !whole && path->root->kind == MVSL_ROOT_VAR;
    return whole;
  }
  if (path->step == MVSL_STEP_INSIDE)
    return read_cell(walk, path->type, HELD);
  return mvsl_outline_part(read_path(walk, path->parent),
                           path->step == MVSL_STEP_FIELD ? (int)path->number : 0);
}

static const MvslOutline *read_value(Walk *walk, MlirValue value) {
  MvslBody *body = walk->run->instance.body;
  if (!mvsl_is_number_type(mlirValueGetType(value)))
    return read_path(walk, mvsl_path_of(body, value));
  const MvslNode *node = mvsl_node_of(body, value);
  if (node)
    return mlirOperationGetNumResults(node->op) == 1 ? walk->run->numbers[node->position]
                                                     : &mvsl_unknown;
  return mlirBlockEqual(mlirBlockArgumentGetOwner(value), body->region.block)
             ? walk->run->parameters[mlirBlockArgumentGetArgNumber(value)]
             : &mvsl_unknown;
}

static const MvslOutline *operand(Walk *walk, const MvslNode *node, int index) {
  return read_value(walk, mvsl_operand(node->op, index));
}

static MvslSpread spread_of(void *walk, MlirValue value) {
  return mvsl_spread(read_value(walk, value));
}

static void write_path(Walk *walk, const MvslPath *path, const MvslOutline *outline) {
  Run *run = walk->run;
  const MvslOutline **whole = &run->roots[path->root->index], *old = *whole;
  *whole = mvsl_join_at(&walk->all->outlines, old, path, outline);
  // The first store to a variable comes before its reads, but that may have been of a placeholder.
  run->is_stale |=
      *whole != old && (old || path->root->kind != MVSL_ROOT_VAR || run->has_read_nothing);
  run->has_news |= *whole != old && path->root->kind == MVSL_ROOT_INOUT;
}

static const MvslOutline *array_of(Walk *walk, MlirType type, MvslSpread count,
                                   const MvslOutline *element) {
  return mvsl_outline(&walk->all->outlines, type, count, &element);
}

static void grow(Walk *walk, const MvslPath *array, MvslSpread count, const MvslOutline *element) {
  write_path(walk, array, array_of(walk, array->type, count, element));
}

// Calls ------------------------------------------------------------------------------------------

static void solve(MvslConstants *all, Run *run);

static void find_fillings(MvslArena *arena, Subject *subject) {
  MvslBody *body = subject->numbering.body;
  subject->fillings = MVSL_NEW_ARRAY(arena, const MvslFilling *, body->nodes.count);
  MvslFillings fillings = mvsl_find_fillings(arena, body);
  if (fillings.count)
    subject->ending = MVSL_NEW_ARRAY(arena, MvslFillings, body->nodes.count);
  MVSL_EACH (filling, fillings) {
    subject->fillings[filling->literal->position] = filling;
    subject->fillings[filling->start->position] = filling;
    MVSL_PUSH(arena, subject->ending[filling->last->end], filling);
    MvslAccesses accesses = mvsl_filling_accesses(filling);
    MVSL_EACH (access, accesses) {
      if (!access->path->parent)
        subject->fillings[access->node->position] = filling;
    }
  }
}

static Run *new_run(MvslConstants *all, MvslFunction *function) {
  MvslArena *arena = all->arena;
  Subject *subject = &all->subjects[function->index];
  MvslBody *body = subject->numbering.body = mvsl_body(function);
  if (!subject->run_count++)
    find_fillings(arena, subject);
  Run *run = MVSL_NEW(arena, Run);
  *run = (Run){.instance = {.body = body,
                            .callees = MVSL_NEW_ARRAY(arena, MvslInstance *, body->nodes.count),
                            .fillings = subject->fillings},
               .roots = MVSL_NEW_ARRAY(arena, const MvslOutline *, body->roots.count),
               .numbers = MVSL_NEW_ARRAY(arena, const MvslOutline *, body->nodes.count),
               .parameters = MVSL_NEW_ARRAY(arena, const MvslOutline *, function->parameter_count),
               .is_stale = true};
  return run;
}

static Run *open_run(MvslConstants *all, MvslFunction *function) {
  Subject *subject = &all->subjects[function->index];
  if (!subject->open) {
    subject->open = new_run(all, function);
    subject->open->instance.is_open = true;
  }
  return subject->open;
}

// The instance for the dimensions of a call's arguments, unless that would be one past `most`.
static Run *run_by_key(Walk *walk, const MvslNode *call, bool keeps_ints, int most) {
  MvslConstants *all = walk->all;
  MvslFunction *callee = call->callee;
  MvslArena arena = {0};
  const void **key = MVSL_NEW_ARRAY(&arena, const void *, callee->parameter_count + 1);
  key[callee->parameter_count] = callee;
  for (int i = 0; i < callee->parameter_count; i++)
    key[i] = mvsl_dimensions(&all->outlines, operand(walk, call, i),
                             mvsl_held_type(mvsl_operand(call->op, i)), all->longest,
                             keeps_ints && callee->conventions[i] != MVSL_INOUT);
  void **slot = mvsl_map_slot_text(all->arena, &all->runs, (const void *)key,
                                   sizeof *key * (size_t)(callee->parameter_count + 1));
  mvsl_arena_release(&arena);
  if (!*slot && all->subjects[callee->index].run_count < most)
    *slot = new_run(all, callee);
  return *slot;
}

static Run *run_for(Walk *walk, const MvslNode *call) {
  MvslConstants *all = walk->all;
  bool gives_arrays = mlirOperationGetNumResults(call->op) &&
                      !mvsl_is_trivial(mlirValueGetType(mvsl_result(call->op)));
  Run *run = NULL;
  if (all->longest && gives_arrays && !all->graph->callers[call->callee->index].is_recursive)
    run = run_by_key(walk, call, true, MOST_BY_INTS);
  if (all->longest && !run)
    run = run_by_key(walk, call, false, MOST_INSTANCES);
  return run ? run : open_run(all, call->callee);
}

static const MvslOutline **parameter_of(Run *run, int index) {
  const MvslRoot *root = run->instance.body->parameters[index];
  return root ? &run->roots[root->index] : &run->parameters[index];
}

static void pass_to(MvslConstants *all, Run *callee, int index, const MvslOutline *argument) {
  if (!widen(all, parameter_of(callee, index), argument))
    return;
  callee->is_stale = true;
  callee->has_news |= callee->instance.body->function->conventions[index] == MVSL_INOUT;
}

static void enter(Walk *walk, const MvslNode *node, Run *callee) {
  MvslConstants *all = walk->all;
  walk->run->instance.callees[node->position] = &callee->instance;
  if (callee->is_stale && !callee->is_active && all->depth < DEEPEST_CALLS)
    solve(all, callee);
  else if (callee->is_stale)
    wake(all, callee);
  link_to(all, &callee->callers, walk->run);
}

static const MvslOutline *visit_call(Walk *walk, const MvslNode *call) {
  Run *callee = run_for(walk, call);
  for (int i = 0; i < call->callee->parameter_count; i++)
    pass_to(walk->all, callee, i, operand(walk, call, i));
  enter(walk, call, callee);
  for (int i = 0; i < call->access_count; i++)
    if (call->accesses[i].kind == MVSL_ACCESS_UPDATE)
      write_path(walk, call->accesses[i].path, *parameter_of(callee, call->accesses[i].operand));
  return callee->result;
}

// An op that names a closure's code stands for all the calls of closures of that type.
static void visit_code(Walk *walk, const MvslNode *node, MlirType type) {
  MvslConstants *all = walk->all;
  const MvslFunction *code = node->callee;
  Run *callee = open_run(all, node->callee);
  int count = (int)mlirFunctionTypeGetNumInputs(mvsl_inner_type(type));
  for (int i = 0; i < code->parameter_count; i++)
    pass_to(all, callee, i,
            i < count ? read_cell(walk, type, i)
                      : read_cell(walk, mlirValueGetType(mvsl_parameter(code, i)), HELD));
  enter(walk, node, callee);
  for (int i = 0; i < count; i++)
    if (code->conventions[i] == MVSL_INOUT)
      write_cell(all, type, i, *parameter_of(callee, i));
  write_cell(all, type, RESULT, callee->result);
}

static const MvslOutline *visit_apply(Walk *walk, const MvslNode *apply) {
  MlirType type = apply->accesses[0].path->type;
  for (int i = 1; i < mvsl_operand_count(apply->op); i++)
    write_cell(walk->all, type, i - 1, operand(walk, apply, i));
  for (int i = 0; i < apply->access_count; i++)
    if (apply->accesses[i].kind == MVSL_ACCESS_UPDATE)
      write_path(walk, apply->accesses[i].path,
                 read_cell(walk, type, apply->accesses[i].operand - 1));
  return read_cell(walk, type, RESULT);
}

// Ops --------------------------------------------------------------------------------------------

static const MvslOutline *visit_struct(Walk *walk, const MvslNode *node) {
  MvslArena arena = {0};
  int count = mvsl_operand_count(node->op);
  const MvslOutline **fields = MVSL_NEW_ARRAY(&arena, const MvslOutline *, count);
  for (int i = 0; i < count; i++)
    fields[i] = operand(walk, node, i);
  const MvslOutline *outline = mvsl_outline(
      &walk->all->outlines, mlirValueGetType(mvsl_result(node->op)), MVSL_VARIES, fields);
  mvsl_arena_release(&arena);
  return outline;
}

static const MvslOutline *visit_array(Walk *walk, const MvslNode *node) {
  int count = mvsl_operand_count(node->op);
  const MvslOutline *element = NULL;
  for (int i = 0; i < count; i++)
    widen(walk->all, &element, operand(walk, node, i));
  bool is_filled = walk->run->instance.fillings[node->position] != NULL;
  return array_of(walk, mlirValueGetType(mvsl_result(node->op)),
                  is_filled ? MVSL_UNREACHED : mvsl_exactly(count), element);
}

static const MvslOutline *visit_number(Walk *walk, const MvslNode *node) {
  MvslSpread operands[MVSL_MOST_FOLDED] = {0};
  for (int i = 0; i < mvsl_operand_count(node->op); i++)
    operands[i] = spread_of(walk, mvsl_operand(node->op, i));
  return mvsl_number_outline(&walk->all->outlines, mvsl_fold(node, operands));
}

static const MvslOutline *visit_branch(Walk *walk, const MvslNode *branch) {
  const MvslOutline *outline = NULL;
  for (int arm = 0; mlirOperationGetNumResults(branch->op) && arm < 2; arm++)
    widen(walk->all, &outline,
          operand(walk, branch->region->body->nodes.items[branch->regions[arm].end], 0));
  return outline;
}

// Nothing is known of what the op gives, or of the places that it updates.
static const MvslOutline *visit_unknown(Walk *walk, const MvslNode *node) {
  for (int i = 0; i < node->access_count; i++)
    if (node->accesses[i].kind == MVSL_ACCESS_UPDATE)
      write_path(walk, node->accesses[i].path, &mvsl_unknown);
  return &mvsl_unknown;
}

static const MvslOutline *visit_op(Walk *walk, const MvslNode *node) {
  MvslConstants *all = walk->all;
  MlirOperation op = node->op;
  bool is_filling = walk->run->instance.fillings[node->position] != NULL;
  switch (node->kind) {
  case MVSL_OP_LOAD:
  case MVSL_OP_COPY:
  case MVSL_OP_MOVE:
  case MVSL_OP_TAKE:
    return operand(walk, node, 0);
  case MVSL_OP_STORE:
    write_path(walk, mvsl_access_at(node, 1)->path, operand(walk, node, 0));
    return NULL;
  case MVSL_OP_VAR:
    return NULL;
  case MVSL_OP_EMPTY:
    return mvsl_has_attribute(op, "unread") ? NULL : &mvsl_unknown;
  case MVSL_OP_ARRAY:
    return visit_array(walk, node);
  case MVSL_OP_REPEAT:
    visit_unknown(walk, node);
    return array_of(walk, mlirValueGetType(mvsl_result(op)), spread_of(walk, mvsl_operand(op, 1)),
                    operand(walk, node, 0));
  case MVSL_OP_COUNT:
    return is_filling ? &mvsl_unknown
                      : mvsl_number_outline(&all->outlines, mvsl_spread(operand(walk, node, 0)));
  case MVSL_OP_APPEND:
    grow(walk, mvsl_access_at(node, 1)->path, is_filling ? MVSL_UNREACHED : MVSL_VARIES,
         operand(walk, node, 0));
    return &mvsl_unknown;
  case MVSL_OP_RESERVE:
    return &mvsl_unknown;
  case MVSL_OP_POP:
    grow(walk, node->accesses[0].path, MVSL_VARIES, NULL);
    return mvsl_outline_part(operand(walk, node, 0), 0);
  case MVSL_OP_STRUCT:
    return visit_struct(walk, node);
  case MVSL_OP_BOX:
  case MVSL_OP_CLOSURE:
    if (mvsl_operand_count(op))
      write_cell(all, mlirValueGetType(mvsl_operand(op, 0)), HELD, operand(walk, node, 0));
    if (node->kind == MVSL_OP_CLOSURE)
      visit_code(walk, node, mlirValueGetType(mvsl_result(op)));
    return &mvsl_unknown;
  case MVSL_OP_HAS_CODE:
    visit_code(walk, node, node->accesses[0].path->type);
    return &mvsl_unknown;
  case MVSL_OP_APPLY:
    return visit_apply(walk, node);
  case MVSL_OP_CALL:
    return visit_call(walk, node);
  case MVSL_OP_RETURN:
    walk->run->has_news |=
        mvsl_operand_count(op) && widen(all, &walk->run->result, operand(walk, node, 0));
    return NULL;
  case MVSL_OP_IF:
    return visit_branch(walk, node);
  case MVSL_OP_CONSTANT:
  case MVSL_OP_ARITHMETIC:
  case MVSL_OP_DIV:
  case MVSL_OP_REM:
    return visit_number(walk, node);
  default:
    return visit_unknown(walk, node);
  }
}

static void end_fillings(Walk *walk, Subject *subject, int position) {
  MVSL_EACH (filling, subject->ending[position]) {
    MvslSpread count = mvsl_filled_count(filling, &subject->numbering, spread_of, walk);
    grow(walk, filling->variable->path, count, NULL);
    grow(walk, mvsl_result_root(subject->numbering.body, filling->literal)->path, count, NULL);
  }
}

static void visit_region(Walk *walk, Subject *subject, const MvslRegion *region) {
  for (int at = region->start; at <= region->end;) {
    const MvslNode *node = region->body->nodes.items[at];
    for (int i = 0; mvsl_has_trait(node->kind, MVSL_HAS_REGIONS) && i < 2; i++)
      visit_region(walk, subject, &node->regions[i]);
    if (!mvsl_is_projection(node->kind) && node->kind != MVSL_OP_BORROW) {
      const MvslOutline *outline = visit_op(walk, node);
      const MvslRoot *root = mvsl_result_root(region->body, node);
      widen(walk->all, root ? &walk->run->roots[root->index] : &walk->run->numbers[at], outline);
    }
    if (subject->ending && node->end == at)
      end_fillings(walk, subject, at);
    at = node->end + 1;
  }
}

static void solve(MvslConstants *all, Run *run) {
  const MvslBody *body = run->instance.body;
  run->is_active = true;
  all->depth++;
  while (run->is_stale && all->fuel > 0) {
    run->is_stale = false;
    all->fuel -= body->nodes.count;
    visit_region(&(Walk){all, run}, &all->subjects[body->function->index], &body->region);
    for (int i = 0; run->has_news && i < run->callers.count; i++)
      wake(all, run->callers.items[i]);
    run->has_news = false;
  }
  all->depth--;
  run->is_active = false;
}

// The module ------------------------------------------------------------------------------------

static bool has_holder(MvslConstants *all, MlirType type) {
  MvslShape shape = mvsl_shape(type);
  if (shape == MVSL_SHAPE_CLOSURE || shape == MVSL_SHAPE_ANY)
    return true;
  if (mvsl_is_trivial(type) || !mvsl_set_add(all->arena, &all->plain_types, type.ptr))
    return false;
  for (int i = 0; shape == MVSL_SHAPE_STRUCT && i < mvsl_field_count(type); i++)
    if (has_holder(all, mvsl_field_type(type, i)))
      return true;
  return shape != MVSL_SHAPE_STRUCT && has_holder(all, mvsl_inner_type(type));
}

// The result of `main` is only printed.
static bool loses_holders(MvslConstants *all, MvslFunction *function) {
  bool is_exposed = function->is_public && !mvsl_is_main(function);
  for (int i = 0; is_exposed && i < function->parameter_count; i++)
    if (has_holder(all, mvsl_held_type(mvsl_parameter(function, i))))
      return true;
  MVSL_EACH (node, mvsl_body(function)->nodes) {
    bool leaves = node->kind == MVSL_OP_OPAQUE || (is_exposed && node->kind == MVSL_OP_RETURN);
    if (leaves && node->access_count && has_holder(all, node->accesses[0].path->type))
      return true;
  }
  return false;
}

static void list(MvslConstants *all, MvslInstance *instance) {
  Run *run = (Run *)instance;
  if (run->is_listed)
    return;
  run->is_listed = true;
  instance->index = all->instances.count;
  MVSL_PUSH(all->arena, all->instances, instance);
}

MvslConstants *mvsl_constants(MvslArena *arena, MvslModule *module, const MvslCallGraph *graph,
                              int64_t longest) {
  MvslConstants *all = MVSL_NEW(arena, MvslConstants);
  *all = (MvslConstants){.arena = arena,
                         .outlines = {.arena = arena},
                         .graph = graph,
                         .longest = longest,
                         .fuel = FREE_VISITS,
                         .subjects = MVSL_NEW_ARRAY(arena, Subject, module->functions.count)};
  MVSL_EACH (function, graph->bottom_up) {
    all->fuel += (int64_t)VISITS_PER_OP * mvsl_body(function)->nodes.count;
    all->loses_holders = all->loses_holders || loses_holders(all, function);
    if (!function->is_public)
      continue;
    Run *run = open_run(all, function);
    for (int i = 0; i < function->parameter_count; i++)
      pass_to(all, run, i, &mvsl_unknown);
    wake(all, run);
    list(all, &run->instance);
  }
  MVSL_EACH (run, all->queue) {
    run->is_queued = false;
    solve(all, run);
    if (all->fuel <= 0)
      return NULL;
  }
  MVSL_EACH (instance, all->instances) {
    MVSL_EACH (call, instance->body->calls)
      list(all, instance->callees[call->position]);
  }
  return all;
}

MvslInstances mvsl_instances(const MvslConstants *constants) { return constants->instances; }

MvslSpread mvsl_spread_of(MvslConstants *constants, MvslInstance *instance, MlirValue value) {
  return spread_of(&(Walk){constants, (Run *)instance}, value);
}

static MvslSpread spread_if_reached(void *walk, MlirValue value) {
  MvslSpread spread = spread_of(walk, value);
  return spread.level == MVSL_NO_NUMBER ? MVSL_VARIES : spread;
}

MvslSpread mvsl_greatest_count(MvslConstants *constants, MvslInstance *instance,
                               const MvslNode *maker) {
  const MvslFilling *filling = instance->fillings[maker->position];
  if (!filling)
    return mvsl_spread_of(constants, instance, mvsl_result(maker->op));
  return mvsl_filled_count(filling, &constants->subjects[instance->body->function->index].numbering,
                           spread_if_reached, &(Walk){constants, (Run *)instance});
}

bool mvsl_loses_holders(const MvslConstants *constants) { return constants->loses_holders; }
