// Facts go backwards along the edges of a graph in which values flow from root to root. It tells
// neither the parts of a root apart, nor the calls of a function.
//
// A write to a copy whose source is still there duplicates the buffer in any case, and so says
// nothing of the source. To see that, a root has the position of its last write, and a copy that
// at which its source may let go.
#include "passes/buffers/memoize/futures.h"

#include "dialect/claims.h"
#include "dialect/path.h"
#include "passes/analysis/assumptions.h"
#include "passes/analysis/call_graph.h"

#include <limits.h>

enum { NEVER = -1, ANY_TIME = INT_MAX };

// Past these a source is taken to let go, and a root to be written at any time.
enum { MOST_WRITES_SEARCHED = 64, MOST_RAISES = 8 };

typedef struct Holder Holder;

typedef struct Edge {
  Holder *from;
  MlirType type;
  bool keeps_order; // what follows it in time follows it in position
  int kept_until;   // for a copy, and otherwise NEVER
} Edge;

// A root, the result of a function, or all that passes through calls of function values.
struct Holder {
  MVSL_VECTOR(Edge) sources;
  MvslFuture future;
  int last_write, raises;
  bool is_waiting;
};

struct MvslFutures {
  MvslArena *arena;
  MvslModule *module;
  MvslMap by_key, holding;
  MVSL_VECTOR(Holder *) holders, waiting;
  MlirType array;
};

static Holder *holder_of(MvslFutures *futures, const void *key) {
  void **slot = mvsl_map_slot_pair(futures->arena, &futures->by_key, key, 0);
  if (!*slot)
    MVSL_PUSH(futures->arena, futures->holders, *slot = MVSL_NEW(futures->arena, Holder));
  return *slot;
}

static void add_edge(MvslFutures *futures, const void *to, Edge edge) {
  Holder *holder = holder_of(futures, to);
  MVSL_PUSH(futures->arena, holder->sources, edge);
}

// From one function to another.
static void cross(MvslFutures *futures, const void *from, const void *to, MlirType type) {
  add_edge(futures, to, (Edge){holder_of(futures, from), type, false, NEVER});
}

static void pass(MvslFutures *futures, const MvslAccess *argument, const void *parameter) {
  const MvslPath *path = argument->path;
  cross(futures, path->root, parameter, path->type);
  if (argument->kind == MVSL_ACCESS_UPDATE)
    cross(futures, parameter, path->root, path->type);
}

// An array keeps its elements when it is duplicated or grows.
static bool may_let_go(const MvslAccess *write, MvslPath *source) {
  MvslOpKind kind = write->node->kind;
  bool extends =
      write->kind == MVSL_ACCESS_UPDATE && (kind == MVSL_OP_APPEND || kind == MVSL_OP_RESERVE);
  bool keeps_elements = extends || write->kind == MVSL_ACCESS_UNIQUE;
  return mvsl_may_overlap(write->path, source) &&
         !(keeps_elements && write->path->depth < source->depth);
}

static int kept_until(const MvslAccess *copy) {
  const MvslAccesses *writes = &copy->path->root->writes;
  int position = copy->node->position, first = mvsl_first_access_from(writes, position);
  for (int i = first; i < writes->count; i++) {
    const MvslNode *end = writes->items[i]->node;
    if (i - first < MOST_WRITES_SEARCHED && !may_let_go(writes->items[i], copy->path))
      continue;
    while (end->region->loop && !mvsl_encloses(end->region->loop, position))
      end = end->region->loop;
    return end->position;
  }
  return ANY_TIME;
}

static void hand(MvslFutures *futures, const MvslAccess *access, const MvslRoot *to) {
  const MvslNode *loop = access->node->region->loop;
  add_edge(futures, to,
           (Edge){holder_of(futures, access->path->root), access->path->type,
                  !loop || !mvsl_begins_before(to, loop),
                  access->kind == MVSL_ACCESS_COPY ? kept_until(access) : NEVER});
}

static void add_access(MvslFutures *futures, const MvslAccess *access) {
  const MvslNode *node = access->node;
  const MvslBody *body = node->region->body;
  const MvslRoot *result = mvsl_result_root(body, node);
  bool is_spare = mvsl_makes_array(node->kind) && access->kind == MVSL_ACCESS_UPDATE;
  bool is_stored = node->kind == MVSL_OP_STORE || node->kind == MVSL_OP_APPEND;
  if (node->kind == MVSL_OP_CALL)
    pass(futures, access, mvsl_body(node->callee)->parameters[access->operand]);
  else if (node->kind == MVSL_OP_APPLY)
    pass(futures, access, futures);
  else if (node->kind == MVSL_OP_RETURN)
    cross(futures, access->path->root, body->function, access->path->type);
  else if (is_stored && access->kind == MVSL_ACCESS_MOVE)
    hand(futures, access, mvsl_access_at(node, 1)->path->root);
  else if (result && !is_spare)
    hand(futures, access, result);
}

static void add_root(MvslFutures *futures, const MvslRoot *root, bool is_in_code) {
  const MvslNode *node = root->definition;
  holder_of(futures, root);
  if (node && mvsl_has_trait(node->kind, MVSL_CALLS))
    cross(futures, node->kind == MVSL_OP_CALL ? (void *)node->callee : futures, root,
          root->path->type);
  if (!node && is_in_code)
    cross(futures, futures, root, root->path->type);
  if (root->kind == MVSL_ROOT_INOUT && is_in_code)
    cross(futures, root, futures, root->path->type);
  MVSL_EACH (access, root->accesses)
    if (!access->path->is_trivial)
      add_access(futures, access);
}

MvslFutures *mvsl_futures(MvslArena *arena, MvslModule *module) {
  MvslFutures *futures = MVSL_NEW(arena, MvslFutures);
  *futures = (MvslFutures){.arena = arena, .module = module};
  MvslCallGraph graph = mvsl_call_graph(arena, module);
  MVSL_EACH (function, graph.bottom_up) {
    bool is_code = graph.callers[function->index].is_code;
    MlirType type = mvsl_function_type(function);
    if (is_code && mlirFunctionTypeGetNumResults(type))
      cross(futures, function, futures, mlirFunctionTypeGetResult(type, 0));
    MVSL_EACH (root, mvsl_body(function)->roots)
      if (!root->path->is_trivial)
        add_root(futures, root, is_code);
  }
  return futures;
}

static bool may_hold(MvslFutures *futures, MlirType type) {
  MvslShape shape = mvsl_shape(type);
  if (type.ptr == futures->array.ptr || shape == MVSL_SHAPE_ANY || shape == MVSL_SHAPE_CLOSURE)
    return true;
  if (mvsl_is_trivial(type) || (shape != MVSL_SHAPE_ARRAY && shape != MVSL_SHAPE_STRUCT))
    return false;
  const bool *known = mvsl_map_get(&futures->holding, type.ptr);
  if (known)
    return *known;
  bool holds = shape == MVSL_SHAPE_ARRAY && may_hold(futures, mvsl_inner_type(type));
  for (int i = 0; !holds && shape == MVSL_SHAPE_STRUCT && i < mvsl_field_count(type); i++)
    holds = may_hold(futures, mvsl_field_type(type, i));
  return *MVSL_MAP_ENSURE(futures->arena, &futures->holding, bool, type.ptr, 0) = holds;
}

static void note(MvslFutures *futures, Holder *holder, MvslFuture future, int last_write) {
  bool is_later = last_write > holder->last_write;
  if (!is_later && future.is_compared <= holder->future.is_compared)
    return;
  holder->future.is_compared |= future.is_compared;
  if (is_later) {
    holder->future.write = future.write;
    holder->last_write = last_write;
  }
  if (!holder->is_waiting)
    MVSL_PUSH(futures->arena, futures->waiting, holder);
  holder->is_waiting = true;
}

static void note_write(MvslFutures *futures, const MvslPath *array, const MvslNode *node) {
  if (array && array->type.ptr == futures->array.ptr)
    note(futures, holder_of(futures, array->root), (MvslFuture){.write = node}, node->position);
}

static void note_claims(MvslFutures *futures, MlirAttribute claims, MvslPath *whole,
                        const MvslNode *node) {
  for (int i = 0; i < mvsl_claim_count(claims); i++)
    note_write(futures, mvsl_claimed_path(claims, i, whole), node);
}

static void note_root(MvslFutures *futures, const MvslRoot *root) {
  const MvslFunction *function = root->body->function;
  MVSL_EACH (access, root->accesses) {
    const MvslNode *node = access->node;
    bool is_to_whole = access->kind == MVSL_ACCESS_UNIQUE || node->kind == MVSL_OP_RESERVE;
    note_write(futures, is_to_whole ? access->path : mvsl_written_array(access), node);
    if (node->kind == MVSL_OP_EQUAL && may_hold(futures, access->path->type))
      note(futures, holder_of(futures, root), (MvslFuture){.is_compared = true}, NEVER);
    if (node->kind == MVSL_OP_RETURN)
      note_claims(futures, mvsl_attribute(function->op, MVSL_SUMMARY), access->path, node);
  }
  static const char *const claims[] = {MVSL_PREMISES, MVSL_SUMMARY};
  for (int i = 0; !root->definition && i < MVSL_COUNT(claims); i++)
    note_claims(futures, mvsl_parameter_attribute(function, root->parameter, claims[i]), root->path,
                MVSL_LAST(root->body->nodes));
}

static void spread(MvslFutures *futures, Holder *holder) {
  holder->is_waiting = false;
  if (++holder->raises > MOST_RAISES && holder->last_write != NEVER)
    holder->last_write = ANY_TIME;
  MVSL_EACH (edge, holder->sources) {
    if (!may_hold(futures, edge.type))
      continue;
    int write = edge.keeps_order || holder->last_write == NEVER ? holder->last_write : ANY_TIME;
    note(futures, edge.from, holder->future, write < edge.kept_until ? NEVER : write);
  }
}

void mvsl_foresee(MvslFutures *futures, MlirType array) {
  futures->array = array;
  futures->holding = (MvslMap){0};
  futures->waiting.count = 0;
  MVSL_EACH (holder, futures->holders)
    *holder = (Holder){holder->sources, .last_write = NEVER};
  MVSL_EACH (function, futures->module->functions) {
    for (int i = 0; function->op.ptr && i < mvsl_body(function)->roots.count; i++)
      if (!mvsl_body(function)->roots.items[i]->path->is_trivial)
        note_root(futures, mvsl_body(function)->roots.items[i]);
  }
  for (int i = 0; i < futures->waiting.count; i++)
    spread(futures, futures->waiting.items[i]);
}

MvslFuture mvsl_future_of(const MvslFutures *futures, const MvslRoot *root) {
  const Holder *holder = mvsl_map_get_pair(&futures->by_key, root, 0);
  return holder ? holder->future : (MvslFuture){0};
}
