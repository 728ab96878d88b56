#include "passes/buffers/view_slices/windows.h"

#include "passes/rewrites/cloning.h"
#include "passes/rewrites/parameters.h"
#include "passes/rewrites/stand_ins.h"

#include <stdlib.h>

enum {
  NEVER = MVSL_MOST_REBUILT + 1,
  MOST_WINDOWS = 3, // of a function, which so has at most 7 versions
  MOST_PARAMETERS = 64,
  MOST_ROUNDS = 16,
};

typedef struct Taking {
  MvslFunction *origin;
  uint64_t parameters;
} Taking;

static Taking taking_of(const MvslViewer *viewer, MvslFunction *function) {
  const Taking *taking = mvsl_map_get(&viewer->takings, function);
  return taking ? *taking : (Taking){function, 0};
}

int mvsl_times_rebuilt(const MvslViewer *viewer, const MvslAccess *use, const MvslNode *loop) {
  const MvslNode *node = use->node;
  if (use->path->parent || (node->kind != MVSL_OP_CALL && node->kind != MVSL_OP_COPY))
    return 0;
  int times = 1;
  if (node->kind == MVSL_OP_CALL) {
    Taking taking = taking_of(viewer, node->callee);
    bool is_base = use->operand < MOST_PARAMETERS && (taking.parameters >> use->operand & 1);
    times = is_base ? NEVER : viewer->rebuilt[taking.origin->index][use->operand];
  }
  return times && node->region->loop != loop ? NEVER : times;
}

static int times_rebuilt_in(const MvslViewer *viewer, const MvslRoot *parameter) {
  if (!parameter || parameter->kind != MVSL_ROOT_BORROWED ||
      mvsl_shape(parameter->path->type) != MVSL_SHAPE_ARRAY)
    return NEVER;
  int times = 0;
  MVSL_EACH (access, parameter->accesses) {
    bool is_plain = access->kind == MVSL_ACCESS_BORROW || access->kind == MVSL_ACCESS_COPY ||
                    mvsl_only_reads_array(access);
    times += is_plain ? mvsl_times_rebuilt(viewer, access, NULL) : NEVER;
    if (times >= NEVER)
      return NEVER;
  }
  return times;
}

// Gives whether an answer has risen. With `gives_up` it makes them all NEVER.
static bool weigh_parameters(MvslViewer *viewer, MvslFunction *function, bool gives_up) {
  bool has_risen = false;
  for (int i = 0, windows = 0; i < function->parameter_count; i++) {
    int *known = &viewer->rebuilt[function->index][i];
    int times = gives_up || i >= MOST_PARAMETERS || windows == MOST_WINDOWS
                    ? NEVER
                    : times_rebuilt_in(viewer, mvsl_body(function)->parameters[i]);
    has_risen |= times > *known;
    *known = times > *known ? times : *known;
    windows += *known < NEVER;
  }
  return has_risen;
}

MvslViewer mvsl_viewer(MvslRewriter *rewriter) {
  MvslViewer viewer = {
      .specialiser = mvsl_specialiser(rewriter, "view"),
      .rebuilt = MVSL_NEW_ARRAY(&rewriter->arena, int *, rewriter->module->functions.count)};
  const MvslFunctions *functions = &viewer.specialiser.graph.bottom_up;
  MVSL_EACH (function, *functions)
    viewer.rebuilt[function->index] =
        MVSL_NEW_ARRAY(&rewriter->arena, int, function->parameter_count);
  bool has_risen = true;
  for (int round = 0; has_risen; round++) {
    has_risen = false;
    MVSL_EACH (function, *functions)
      has_risen |= weigh_parameters(&viewer, function, round == MOST_ROUNDS);
  }
  return viewer;
}

void mvsl_keep_pattern(MvslViewer *viewer, MvslFunction *function) {
  bool may_take_window = false;
  for (int i = 0; function->index < viewer->specialiser.first_new && i < function->parameter_count;
       i++)
    may_take_window |= viewer->rebuilt[function->index][i] < NEVER;
  if (may_take_window && !mvsl_map_get(&viewer->patterns, function))
    mvsl_map_put(&viewer->specialiser.rewriter->arena, &viewer->patterns, function,
                 mvsl_clone_function(&viewer->specialiser, function));
}

static MvslFunction *version_for(MvslViewer *viewer, Taking taking) {
  MvslArena *arena = &viewer->specialiser.rewriter->arena;
  MvslFunction *version = mvsl_map_get_pair(&viewer->versions, taking.origin, taking.parameters);
  if (version)
    return version;
  MvslFunction *pattern = mvsl_map_get(&viewer->patterns, taking.origin);
  version = mvsl_clone_function(&viewer->specialiser, pattern ? pattern : taking.origin);
  for (int i = 0; i < MVSL_WINDOW_NUMBERS * __builtin_popcountll(taking.parameters); i++)
    mvsl_add_parameter(version, mvsl_int_type(version->module->context));
  *mvsl_map_slot_pair(arena, &viewer->versions, taking.origin, taking.parameters) = version;
  *MVSL_MAP_ENSURE(arena, &viewer->takings, Taking, version, 0) = taking;
  MVSL_PUSH(arena, viewer->unfinished, version);
  return version;
}

void mvsl_view_through(MvslViewer *viewer, MvslAccess *use, const MvslWindow *window) {
  MvslArena *arena = &viewer->specialiser.rewriter->arena;
  *MVSL_MAP_ENSURE(arena, &viewer->windows, MvslWindow, use, 0) = *window;
  MVSL_PUSH(arena, viewer->readers, use);
}

MvslWindow mvsl_load_window(MvslBuilder *builder, const MvslWindow *window) {
  MvslWindow loaded = *window;
  for (int i = 0; i < MVSL_WINDOW_NUMBERS; i++)
    if (mvsl_is_place_type(mlirValueGetType(window->numbers[i])))
      loaded.numbers[i] =
          mvsl_build_transfer(builder, MVSL_OP_LOAD, window->numbers[i], MVSL_NO_NAME);
  return loaded;
}

MlirValue mvsl_build_index(MvslBuilder *builder, const MvslWindow *loaded, MlirValue index) {
  int64_t stride = 0;
  if (!mvsl_is_constant(loaded->numbers[MVSL_STRIDE], &stride) || stride != 1)
    index = mvsl_combine(builder, MVSL_MULI, loaded->numbers[MVSL_STRIDE], index);
  return mvsl_combine(builder, MVSL_ADDI, loaded->numbers[MVSL_OFFSET], index);
}

static MlirValue build_element(void *state, MvslBuilder *builder, MlirValue index) {
  const MvslWindow *loaded = state;
  return mvsl_build_element(builder, loaded->base, mvsl_build_index(builder, loaded, index));
}

// Null unless the operand is to be a window as a whole.
static const MvslWindow *window_at(const MvslViewer *viewer, const MvslNode *node, int operand) {
  const MvslAccess *access = mvsl_access_at(node, operand);
  return access && !access->path->parent ? mvsl_map_get(&viewer->windows, access) : NULL;
}

static void pass_windows(MvslViewer *viewer, MvslNode *call) {
  MvslRewriter *rewriter = viewer->specialiser.rewriter;
  MvslBuilder builder = mvsl_before(call->op);
  Taking taking = taking_of(viewer, call->callee);
  int count = taking.origin->parameter_count;
  MVSL_VECTOR(MlirValue) operands = {0};
  for (int i = 0; i < count; i++)
    MVSL_PUSH(&rewriter->arena, operands, mvsl_operand(call->op, i));
  for (int i = 0, next = count; i < count && i < MOST_PARAMETERS; i++) {
    const MvslWindow *window = window_at(viewer, call, i);
    for (int j = 0; (taking.parameters >> i & 1) && j < MVSL_WINDOW_NUMBERS; j++)
      MVSL_PUSH(&rewriter->arena, operands, mvsl_operand(call->op, next++));
    if (!window)
      continue;
    taking.parameters |= (uint64_t)1 << i;
    MvslWindow loaded = mvsl_load_window(&builder, window);
    operands.items[i] =
        mvsl_is_place_type(mlirValueGetType(loaded.base))
            ? mvsl_build_transfer(&builder, MVSL_OP_BORROW, loaded.base, MVSL_NO_NAME)
            : loaded.base;
    for (int j = 0; j < MVSL_WINDOW_NUMBERS; j++)
      MVSL_PUSH(&rewriter->arena, operands, loaded.numbers[j]);
  }
  bool has_result = mlirOperationGetNumResults(call->op) > 0;
  MlirOperation op =
      mvsl_build_call(&builder, version_for(viewer, taking)->name,
                      has_result ? mlirValueGetType(mvsl_result(call->op)) : MVSL_NO_TYPE,
                      operands.count, operands.items);
  if (has_result)
    mlirValueReplaceAllUsesOfWith(mvsl_result(call->op), mvsl_result(op));
  mvsl_erase(rewriter, call);
}

static void read_window(MvslViewer *viewer, const MvslAccess *use) {
  MvslRewriter *rewriter = viewer->specialiser.rewriter;
  MvslBuilder builder = mvsl_before(use->node->op);
  const MvslWindow *windows[] = {
      mvsl_map_get(&viewer->windows, use),
      use->node->kind == MVSL_OP_EQUAL ? window_at(viewer, use->node, 1 - use->operand) : NULL};
  MvslWindow loaded[2];
  MvslStandIn stand_ins[2];
  for (int i = 0; i < 2 && windows[i]; i++) {
    loaded[i] = mvsl_load_window(&builder, windows[i]);
    stand_ins[i] = (MvslStandIn){loaded[i].numbers[MVSL_LENGTH], build_element, &loaded[i]};
    for (int j = 0; j < MVSL_WINDOW_NUMBERS; j++)
      mvsl_erase_if_unused(rewriter, mvsl_function_of(use->node), loaded[i].numbers[j]);
  }
  mvsl_read_stand_in(rewriter, use, &stand_ins[0], windows[1] ? &stand_ins[1] : NULL);
}

// An operand may be the result of an earlier use, so later ops go first. In one op, parts do.
static int by_turn(const void *a, const void *b) {
  const MvslAccess *left = *(MvslAccess *const *)a, *right = *(MvslAccess *const *)b;
  int order[] = {mvsl_function_of(left->node)->index - mvsl_function_of(right->node)->index,
                 right->node->position - left->node->position,
                 right->path->depth - left->path->depth, left->operand - right->operand};
  int at = 0;
  while (at + 1 < MVSL_COUNT(order) && !order[at])
    at++;
  return order[at];
}

void mvsl_rewrite_readers(MvslViewer *viewer) {
  if (viewer->readers.count)
    qsort((void *)viewer->readers.items, (size_t)viewer->readers.count, sizeof(MvslAccess *),
          by_turn);
  MVSL_EACH (use, viewer->readers) {
    if (use->node->is_erased)
      continue;
    if (use->node->kind == MVSL_OP_CALL && !use->path->parent)
      pass_windows(viewer, use->node);
    else
      read_window(viewer, use);
  }
  viewer->readers.count = 0;
  viewer->windows = (MvslMap){0};
}

static void open_parameters(MvslViewer *viewer, MvslFunction *version) {
  Taking taking = taking_of(viewer, version);
  const MvslBody *body = mvsl_body(version);
  int next = taking.origin->parameter_count;
  for (int i = 0; next < version->parameter_count; i++) {
    if (!(taking.parameters >> i & 1))
      continue;
    MvslWindow window = {.base = mvsl_parameter(version, i)};
    for (int j = 0; j < MVSL_WINDOW_NUMBERS; j++)
      window.numbers[j] = mvsl_parameter(version, next++);
    MVSL_EACH (access, body->parameters[i]->accesses) {
      if (access->kind != MVSL_ACCESS_BORROW || access->path->parent)
        mvsl_view_through(viewer, access, &window);
    }
  }
}

void mvsl_finish_versions(MvslViewer *viewer) {
  mvsl_commit(viewer->specialiser.rewriter);
  while (viewer->unfinished.count) {
    MvslFunction *version = MVSL_POP(viewer->unfinished);
    open_parameters(viewer, version);
    mvsl_rewrite_readers(viewer);
    mvsl_commit(viewer->specialiser.rewriter);
  }
}
