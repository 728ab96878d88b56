// A forward walk with a hole: the place whose value is in question. Each element step of the hole
// has an index, of which the walk knows only its offsets from other numbers.
#include "passes/analysis/overwrites.h"

#include "dialect/arguments.h"
#include "dialect/path.h"
#include "passes/analysis/following.h"
#include "passes/analysis/offsets.h"
#include "passes/analysis/order.h"

#include <stdlib.h>

enum { MOST_EVENTS = 1024, MOST_VARIABLES = 8, DEEPEST_HOLE = 16, MOST_CROSSINGS = 32 };

// A variable is followed only if it is not used far more often than the root.
enum { USES_PER_ACCESS = 16, FREE_USES = 64 };

typedef struct Search {
  int fuel, crossings, index_count;
  bool has_failed;
  const MvslAccess *reader;
} Search;

// The hole as it lies in one root.
typedef struct Hole {
  Search *search;
  const MvslOverwrites *in;
  MvslPath *path;
  int indices[DEEPEST_HOLE]; // by the depth of an element step, less one
} Hole;

typedef struct State {
  bool is_open; // on some way here it has not been overwritten
  MvslOffsets offsets;
} State;

typedef struct Variables {
  int count;
  MvslRoot *items[MOST_VARIABLES];
} Variables;

static void note_variable(Variables *variables, MvslRoot *variable) {
  for (int i = 0; variable && i < variables->count; i++)
    variable = variables->items[i] == variable ? NULL : variable;
  if (variable && variables->count < MOST_VARIABLES)
    variables->items[variables->count++] = variable;
}

static int by_position(const void *a, const void *b) {
  const MvslAccess *one = *(MvslAccess *const *)a, *other = *(MvslAccess *const *)b;
  int order = one->node->position - other->node->position;
  // An op has its indices before it writes their variables.
  order = order ? order : one->path->root->path->is_trivial - other->path->root->path->is_trivial;
  return order ? order : one->operand - other->operand;
}

static MvslAccesses with_index_variables(MvslArena *arena, MvslRoot *root) {
  Variables variables = {0};
  MVSL_EACH (access, root->accesses) {
    for (const MvslPath *step = access->path; !mvsl_is_fixed(step); step = step->parent)
      if (step->step == MVSL_STEP_ELEMENT && !step->is_trivial)
        note_variable(&variables, mvsl_variable_behind(root->body, step->index));
  }
  if (!variables.count)
    return root->accesses;
  MvslAccesses all = {0};
  int first = mvsl_statement_in(root->region, root->accesses.items[0]->node)->position;
  int last = mvsl_statement_in(root->region, MVSL_LAST(root->accesses)->node)->end;
  for (int i = -1; i < variables.count; i++) {
    MvslAccesses uses =
        i < 0 ? root->accesses : mvsl_accesses_between(&variables.items[i]->accesses, first, last);
    for (int at = 0;
         at < uses.count && uses.count <= (USES_PER_ACCESS * root->accesses.count) + FREE_USES;
         at++)
      MVSL_PUSH(arena, all, uses.items[at]);
  }
  qsort((void *)all.items, (size_t)all.count, sizeof(MvslAccess *), by_position);
  return all;
}

MvslOverwrites mvsl_overwrites(MvslArena *arena, MvslNumbering *numbering, MvslRoot *root) {
  MVSL_CHECK(arena, numbering, root);
  MVSL_REQUIRE(root->body == numbering->body, "`root` is of another function");
  MvslAccesses accesses = with_index_variables(arena, root);
  MvslOverwrites overwrites = {numbering,
                               root,
                               mvsl_flow(arena, root, &accesses),
                               MVSL_NEW_ARRAY(arena, int, root->accesses.count),
                               arena,
                               MVSL_NEW(arena, MvslMap)};
  MVSL_EACH (event, overwrites.flow) {
    if (event.access && event.access->path->root == root)
      overwrites.events[event.access->index] = event_at;
  }
  return overwrites;
}

static MvslNumbering *numbering_of(const MvslOverwrites *from, MvslBody *body) {
  if (body == from->numbering->body)
    return from->numbering;
  MvslNumbering *numbering = MVSL_MAP_ENSURE(from->arena, from->others, MvslNumbering, body, 0);
  numbering->body = body;
  return numbering;
}

static const MvslOverwrites *prepare(const MvslOverwrites *from, MvslRoot *root) {
  MvslOverwrites *other = MVSL_MAP_ENSURE(from->arena, from->others, MvslOverwrites, root, 0);
  if (!other->root) {
    *other = mvsl_overwrites(from->arena, numbering_of(from, root->body), root);
    other->others = from->others;
  }
  return other;
}

static void fail(Search *search, const MvslAccess *reader) {
  if (!search->has_failed)
    search->reader = reader;
  search->has_failed = true;
}

// Compares as many steps as the two have.
static MvslSameness compare(const Hole *hole, const State *state, MvslPath *path) {
  MvslSameness sameness = MVSL_SAME;
  MvslPath *own = mvsl_prefix(hole->path, path->depth);
  for (path = mvsl_prefix(path, own->depth); path->parent; path = path->parent, own = own->parent) {
    MvslSameness step = MVSL_SAME;
    if (path->step != own->step || !mlirTypeEqual(path->parent->type, own->parent->type) ||
        (path->step == MVSL_STEP_INSIDE && !mlirTypeEqual(path->type, own->type)))
      step = MVSL_MAYBE_SAME;
    else if (path->step == MVSL_STEP_ELEMENT)
      step = mvsl_compare_index(&state->offsets, hole->in->numbering,
                                hole->indices[path->depth - 1], path->index);
    else if (path->number != own->number)
      step = MVSL_DIFFERENT;
    sameness = step < sameness ? step : sameness;
  }
  return sameness;
}

// Gives the element steps of `path` their indices: one that is known to be the same, or a new one.
static void name_indices(Hole *hole, State *state, const MvslPath *path) {
  for (; path->parent; path = path->parent) {
    if (path->step != MVSL_STEP_ELEMENT)
      continue;
    int index = 0;
    while (index < hole->search->index_count &&
           mvsl_compare_index(&state->offsets, hole->in->numbering, index, path->index) !=
               MVSL_SAME)
      index++;
    hole->search->index_count += index == hole->search->index_count;
    hole->indices[path->depth - 1] = index;
    mvsl_set_index(&state->offsets, hole->in->numbering, index, path->index);
  }
}

static bool walk_on(const Hole *hole, int at, State state);

// The hole goes with the value at `access` to `base`: a result, a parameter, or a place that
// `store` fills. Gives whether it may be open at the end of that root.
static bool cross(const Hole *from, State state, const MvslAccess *access, MvslPath *base,
                  const MvslAccess *store) {
  Search *search = from->search;
  int depth = access->path->depth;
  // Each caller prepares a callee afresh.
  if (access->node->kind == MVSL_OP_CALL)
    search->fuel -= base->root->accesses.count;
  if (search->fuel < 0 || base->depth + from->path->depth - depth > DEEPEST_HOLE ||
      !mlirTypeEqual(access->path->type, mvsl_prefix(from->path, depth)->type) ||
      ++search->crossings > MOST_CROSSINGS) {
    fail(search, access);
    return true;
  }
  Hole hole = {search, prepare(from->in, base->root), mvsl_graft(base, from->path, depth), {0}};
  // It goes there only if the access reaches it.
  for (const MvslPath *step = access->path; step->parent; step = step->parent)
    if (step->step == MVSL_STEP_ELEMENT)
      mvsl_set_index(&state.offsets, from->in->numbering, from->indices[step->depth - 1],
                     step->index);
  mvsl_forget_offsets(&state.offsets, NULL);
  bool is_call = access->node->kind == MVSL_OP_CALL;
  if (is_call)
    state.offsets = mvsl_offsets_in_callee(&state.offsets, from->in->numbering, access->node,
                                           hole.in->numbering);
  if (store)
    name_indices(&hole, &state, base);
  for (int i = depth; i < from->path->depth; i++)
    hole.indices[base->depth + i - depth] = from->indices[i];
  bool is_open = walk_on(&hole, store ? hole.in->events[store->index] + 1 : 0, state);
  if (is_open && store && base->root->kind == MVSL_ROOT_INOUT)
    fail(search, NULL);
  // The search has ended at the first failure, so this one is inside the callee.
  if (search->has_failed && is_call)
    search->reader = access;
  return is_open;
}

// Follows the hole to where an op takes the value that holds it. Gives whether it is still open
// where it was, if the access did reach it.
static bool follow_value(const Hole *hole, const State *state, const MvslAccess *access) {
  const MvslNode *node = access->node;
  const MvslRoot *result = mvsl_result_root(node->region->body, node);
  bool stays = access->kind != MVSL_ACCESS_MOVE;
  if (node->kind == MVSL_OP_COPY || node->kind == MVSL_OP_MOVE || node->kind == MVSL_OP_TAKE) {
    cross(hole, *state, access, result->path, NULL);
  } else if (node->kind == MVSL_OP_STRUCT) {
    cross(hole, *state, access, mvsl_field_path(result->path, access->operand), NULL);
  } else if (node->kind == MVSL_OP_STORE) {
    cross(hole, *state, access, node->accesses[1].path, &node->accesses[1]);
  } else if (node->kind == MVSL_OP_CALL) {
    bool is_open = cross(hole, *state, access,
                         mvsl_body(node->callee)->parameters[access->operand]->path, NULL);
    return access->kind == MVSL_ACCESS_UPDATE ? is_open : stays;
  } else {
    fail(hole->search, access);
  }
  return stays;
}

static void meet(const Hole *hole, State *state, const MvslAccess *access) {
  MvslSameness sameness = compare(hole, state, access->path);
  int depth = access->path->depth;
  bool is_shallow = access->kind == MVSL_ACCESS_PEEK || access->kind == MVSL_ACCESS_UNIQUE ||
                    mvsl_grows_array(access);
  if (sameness == MVSL_DIFFERENT || access->kind == MVSL_ACCESS_BORROW ||
      (is_shallow && depth < hole->path->depth))
    return;
  bool stays = true;
  if (depth <= hole->path->depth &&
      (access->kind == MVSL_ACCESS_STORE || access->kind == MVSL_ACCESS_DESTROY))
    stays = false;
  else if (depth <= hole->path->depth && !hole->path->is_trivial)
    stays = follow_value(hole, state, access);
  else
    fail(hole->search, access);
  // A number outlasts the move or destroy of the struct around it.
  bool ends = access->kind == MVSL_ACCESS_MOVE || access->kind == MVSL_ACCESS_DESTROY;
  stays |= ends && mvsl_is_fixed(hole->path) &&
           (hole->path->is_trivial || mvsl_shape(hole->path->type) == MVSL_SHAPE_STRUCT);
  state->is_open = stays || sameness != MVSL_SAME;
}

static void join(State *state, const State *other) {
  if (!state->is_open)
    *state = *other;
  else if (other->is_open)
    mvsl_join_offsets(&state->offsets, &other->offsets, false);
}

static int walk(const Hole *hole, int at, State *state);

// From the head of a loop to its exit.
static void walk_loop(const Hole *hole, const MvslEvent *loop, State *state) {
  for (State head = *state; !hole->search->has_failed;) {
    *state = head;
    walk(hole, loop->open + 1, state);
    State back = *state;
    walk(hole, loop->middle + 1, &back);
    mvsl_forget_offsets(&back.offsets, loop->node);
    if (!back.is_open || !mvsl_join_offsets(&head.offsets, &back.offsets, true))
      return;
  }
}

static void walk_branch(const Hole *hole, const MvslEvent *branch, State *state) {
  State other = *state;
  walk(hole, branch->open + 1, state);
  walk(hole, branch->middle + 1, &other);
  join(state, &other);
}

// Follows the events from `at`, and gives the one that ends their region, unless the hole closes.
static int walk(const Hole *hole, int at, State *state) {
  const MvslFlow *flow = &hole->in->flow;
  for (; at < flow->count && state->is_open && !hole->search->has_failed; at++) {
    const MvslEvent *event = &flow->items[at];
    if (--hole->search->fuel < 0)
      fail(hole->search, NULL);
    else if (event->kind == MVSL_EVENT_MIDDLE || event->kind == MVSL_EVENT_CLOSE)
      break;
    else if (!event->access)
      (event->node->kind == MVSL_OP_IF ? walk_branch : walk_loop)(hole, event, state);
    else if (event->access->path->root == hole->in->root)
      meet(hole, state, event->access);
    else
      mvsl_follow_variable(&state->offsets, hole->in->numbering, event->access);
    at = event->access ? at : event->close;
  }
  return at;
}

// From any event to the end of the root. Gives whether the hole may be open there.
static bool walk_on(const Hole *hole, int at, State state) {
  for (;;) {
    at = walk(hole, at, &state);
    if (!state.is_open || hole->search->has_failed || at == hole->in->flow.count)
      return state.is_open;
    const MvslEvent *end = &hole->in->flow.items[at];
    if (end->node->kind == MVSL_OP_WHILE) {
      State round = state;
      state.is_open = end->kind == MVSL_EVENT_MIDDLE;
      if (end->kind == MVSL_EVENT_MIDDLE)
        walk(hole, at + 1, &round);
      mvsl_forget_offsets(&round.offsets, end->node);
      walk_loop(hole, end, &round);
      join(&state, &round);
    }
    at = end->close + 1;
  }
}

// Only a variable whose accesses are in the flow can be followed.
static void recall_variables(const Hole *hole, State *state, int start) {
  enum { FARTHEST = 128 };
  const MvslFlow *flow = &hole->in->flow;
  Variables variables = {0};
  for (int at = start > FARTHEST ? start - FARTHEST : 0; at < flow->count && at < start + FARTHEST;
       at++) {
    const MvslAccess *access = flow->items[at].access;
    if (access && access->path->root != hole->in->root)
      note_variable(&variables, access->path->root);
  }
  for (const MvslPath *step = hole->path; !mvsl_is_fixed(step); step = step->parent)
    for (int i = 0; step->step == MVSL_STEP_ELEMENT && i < variables.count; i++)
      mvsl_recall_variable(&state->offsets, hole->in->numbering, variables.items[i], step->index,
                           flow->items[start].node);
}

bool mvsl_is_overwritten(const MvslOverwrites *overwrites, const MvslAccess *access,
                         const MvslAccess **reader) {
  MVSL_CHECK(overwrites, access, reader);
  MVSL_REQUIRE_OF(access->node->op, access->path->root == overwrites->root,
                  "`access` is of another root");
  *reader = NULL;
  if (access->path->depth > DEEPEST_HOLE)
    return false;
  Search search = {.fuel = MOST_EVENTS};
  Hole hole = {&search, overwrites, access->path, {0}};
  State state = {.is_open = true};
  int start = overwrites->events[access->index];
  name_indices(&hole, &state, access->path);
  recall_variables(&hole, &state, start);
  bool is_open = walk_on(&hole, start + 1, state);
  *reader = search.reader;
  return !search.has_failed && !(is_open && overwrites->root->kind == MVSL_ROOT_INOUT);
}
