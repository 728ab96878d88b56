// Closures flow along edges between cells. A cell gains codes until it has too many to list.
#include "passes/analysis/callees.h"

#include "dialect/arguments.h"

typedef struct Cell Cell;
struct Cell {
  MvslCodes codes;
  bool has_many;
  MVSL_VECTOR(Cell *) targets;
};

struct MvslCallees {
  MvslArena *arena;
  MvslMap cells, forgotten;
  Cell unknown;
  MVSL_VECTOR(Cell *) changed;
};

static bool is_closure(MlirType type) { return mvsl_shape(type) == MVSL_SHAPE_CLOSURE; }

// The key is a root, a function (for its result), or a type and a field.
static Cell *cell_for(MvslCallees *callees, const void *key, int64_t field) {
  return MVSL_MAP_ENSURE(callees->arena, &callees->cells, Cell, key, (uint64_t)field);
}

static Cell *cell_at(MvslCallees *callees, const MvslPath *path) {
  if (!path->parent)
    return cell_for(callees, path->root, 0);
  if (path->step == MVSL_STEP_INSIDE)
    return &callees->unknown;
  return cell_for(callees, path->parent->type.ptr,
                  path->step == MVSL_STEP_FIELD ? path->number : 0);
}

static void join(MvslCallees *callees, Cell *cell, const Cell *with) {
  if (cell->has_many)
    return;
  int before = cell->codes.count;
  cell->has_many = with->has_many;
  for (int i = 0; i < with->codes.count && !cell->has_many; i++) {
    int at = 0;
    while (at < cell->codes.count && cell->codes.items[at] != with->codes.items[i])
      at++;
    cell->has_many = at == MVSL_MOST_CODES;
    if (at == cell->codes.count && !cell->has_many)
      cell->codes.items[cell->codes.count++] = with->codes.items[i];
  }
  if (cell->has_many || cell->codes.count != before)
    MVSL_PUSH(callees->arena, callees->changed, cell);
}

static void flow(MvslCallees *callees, Cell *from, Cell *to) {
  MVSL_PUSH(callees->arena, from->targets, to);
  join(callees, to, from);
}

// Gives up on the closures inside values of a type that come from where we cannot see.
static void forget_inside(MvslCallees *callees, MlirType type) {
  if (mvsl_is_trivial(type) || mvsl_map_get(&callees->forgotten, type.ptr))
    return;
  mvsl_map_put(callees->arena, &callees->forgotten, type.ptr, callees);
  MvslShape shape = mvsl_shape(type);
  int count = shape == MVSL_SHAPE_STRUCT ? mvsl_field_count(type) : shape == MVSL_SHAPE_ARRAY;
  for (int i = 0; i < count; i++) {
    MlirType part = shape == MVSL_SHAPE_ARRAY ? mvsl_inner_type(type) : mvsl_field_type(type, i);
    if (is_closure(part))
      join(callees, cell_for(callees, type.ptr, i), &callees->unknown);
    forget_inside(callees, part);
  }
}

static void add_argument(MvslCallees *callees, const MvslAccess *access, Cell *cell) {
  const MvslNode *node = access->node;
  Cell *parameter =
      node->kind == MVSL_OP_APPLY
          ? &callees->unknown
          : cell_at(callees, mvsl_body(node->callee)->parameters[access->operand]->path);
  flow(callees, cell, parameter);
  if (access->kind == MVSL_ACCESS_UPDATE)
    flow(callees, parameter, cell);
}

// Adds where a closure that is an operand goes, unless that is the op's result.
static void add_operand(MvslCallees *callees, const MvslAccess *access) {
  const MvslNode *node = access->node;
  Cell *cell = cell_at(callees, access->path);
  if (mvsl_has_trait(node->kind, MVSL_CALLS))
    add_argument(callees, access, cell);
  else if (node->kind == MVSL_OP_STORE && !access->operand)
    flow(callees, cell, cell_at(callees, node->accesses[1].path));
  else if (node->kind == MVSL_OP_APPEND)
    flow(callees, cell, cell_for(callees, node->accesses[1].path->type.ptr, 0));
  else if (node->kind == MVSL_OP_RETURN)
    flow(callees, cell, cell_for(callees, mvsl_function_of(node), 0));
  else if (node->kind == MVSL_OP_STRUCT || mvsl_makes_array(node->kind))
    flow(callees, cell,
         cell_for(callees, mlirValueGetType(mvsl_result(node->op)).ptr,
                  node->kind == MVSL_OP_STRUCT ? access->operand : 0));
  else if (access->kind == MVSL_ACCESS_UPDATE && node->kind != MVSL_OP_TAKE)
    join(callees, cell, &callees->unknown);
}

static bool is_uncalled(const MvslNode *node) {
  return node->kind == MVSL_OP_EMPTY && mvsl_has_attribute(node->op, "uncalled");
}

// Whether all the closures inside the op's result come from where the analysis sees them.
static bool is_inside_known(const MvslRoot *result) {
  const MvslNode *node = result->definition;
  if (node->kind == MVSL_OP_EMPTY)
    return is_uncalled(node) || mvsl_shape(result->path->type) == MVSL_SHAPE_ARRAY;
  return node->kind == MVSL_OP_VAR || node->kind == MVSL_OP_POP || node->kind == MVSL_OP_STATIC ||
         mvsl_has_trait(node->kind, MVSL_TRANSFERS | MVSL_WRAPS | MVSL_CALLS);
}

// Adds where a closure that is a result comes from.
static void add_result(MvslCallees *callees, const MvslRoot *root) {
  const MvslNode *node = root->definition;
  Cell *cell = cell_at(callees, root->path);
  if (node->kind == MVSL_OP_CLOSURE)
    join(callees, cell, &(Cell){.codes = {{node->callee}, 1}});
  else if (mvsl_has_trait(node->kind, MVSL_TRANSFERS))
    flow(callees, cell_at(callees, node->accesses[0].path), cell);
  else if (node->kind == MVSL_OP_POP)
    flow(callees, cell_for(callees, node->accesses[0].path->type.ptr, 0), cell);
  else if (node->kind == MVSL_OP_CALL)
    flow(callees, cell_for(callees, node->callee, 0), cell);
  else if (node->kind != MVSL_OP_VAR && !is_uncalled(node))
    join(callees, cell, &callees->unknown);
}

static void add_root(MvslCallees *callees, const MvslRoot *root, bool is_open) {
  const MvslNode *node = root->definition;
  if (node ? !is_inside_known(root) : root->body->function->is_public)
    forget_inside(callees, root->path->type);
  if (is_closure(root->path->type) && node)
    add_result(callees, root);
  else if (is_closure(root->path->type) && is_open)
    join(callees, cell_at(callees, root->path), &callees->unknown);
  MVSL_EACH (access, root->accesses) {
    if (is_closure(access->path->type))
      add_operand(callees, access);
  }
}

MvslCallees *mvsl_callees(MvslArena *arena, MvslModule *module) {
  MVSL_CHECK(arena, module);
  MvslCallees *callees = MVSL_NEW(arena, MvslCallees);
  *callees = (MvslCallees){.arena = arena, .unknown.has_many = true};
  MvslCallGraph graph = mvsl_call_graph(arena, module);
  MVSL_EACH (function, graph.bottom_up) {
    MVSL_EACH (root, mvsl_body(function)->roots) {
      add_root(callees, root, graph.callers[function->index].is_open);
    }
  }
  while (callees->changed.count) {
    const Cell *cell = MVSL_POP(callees->changed);
    MVSL_EACH (target, cell->targets) {
      join(callees, target, cell);
    }
  }
  return callees;
}

MvslCodes mvsl_possible_codes(MvslCallees *callees, const MvslPath *path) {
  MVSL_CHECK(callees, path);
  const Cell *cell = is_closure(path->type) ? cell_at(callees, path) : &callees->unknown;
  return cell->has_many ? (MvslCodes){0} : cell->codes;
}

MvslFunction *mvsl_known_code(MvslCallees *callees, const MvslPath *path) {
  MVSL_CHECK(callees, path);
  MvslCodes codes = mvsl_possible_codes(callees, path);
  return codes.count == 1 ? codes.items[0] : NULL;
}
