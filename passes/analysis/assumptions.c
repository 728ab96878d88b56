#include "passes/analysis/assumptions.h"

#include "dialect/arguments.h"
#include "dialect/path.h"
#include "passes/analysis/facts.h"

struct MvslAssumptions {
  MvslArena *arena;
  MvslMap assumed; // types
  MvslMap searched;
};

MvslPath *mvsl_written_array(const MvslAccess *access) {
  MVSL_CHECK(access);
  MvslOpKind kind = access->node->kind;
  if (!mvsl_is_write(access) || kind == MVSL_OP_TAKE)
    return NULL;
  bool changes_count = access->kind == MVSL_ACCESS_UPDATE && mvsl_has_trait(kind, MVSL_RESIZES) &&
                       kind != MVSL_OP_RESERVE;
  return changes_count || kind == MVSL_OP_ASSUME_UNIQUE ? access->path
                                                        : mvsl_enclosing_array(access->path);
}

static void add_function(MvslAssumptions *assumptions, MvslFunction *function) {
  MvslArena arena = {0};
  MvslUniqueness *uniqueness = mvsl_uniqueness(&arena, false);
  uniqueness->doubts_assumptions = true;
  MvslNumbering *numbering = mvsl_numbering_of(uniqueness, function);
  MVSL_EACH (root, mvsl_body(function)->roots) {
    MVSL_EACH (write, root->writes) {
      MvslPath *array = mvsl_written_array(write);
      if (!array)
        continue;
      MvslFact *fact = mvsl_ask_before(uniqueness, write, mvsl_numbered_path(numbering, array));
      mvsl_solve(uniqueness);
      for (; array && mvsl_needs(fact); array = mvsl_enclosing_array(array))
        mvsl_set_add(assumptions->arena, &assumptions->assumed, array->type.ptr);
    }
  }
  mvsl_arena_release(&arena);
}

MvslAssumptions *mvsl_assumptions(MvslArena *arena, MvslModule *module) {
  MVSL_CHECK(arena, module);
  MvslAssumptions *assumptions = MVSL_NEW(arena, MvslAssumptions);
  assumptions->arena = arena;
  MVSL_EACH (function, module->functions) {
    if (function->op.ptr)
      add_function(assumptions, function);
  }
  return assumptions;
}

static bool has_assumed_part(MvslAssumptions *assumptions, MlirType type) {
  if (mvsl_shape(type) == MVSL_SHAPE_ARRAY)
    return mvsl_is_assumed_unique(assumptions, mvsl_inner_type(type));
  for (int i = 0; mvsl_shape(type) == MVSL_SHAPE_STRUCT && i < mvsl_field_count(type); i++)
    if (mvsl_is_assumed_unique(assumptions, mvsl_field_type(type, i)))
      return true;
  return false;
}

bool mvsl_is_assumed_unique(MvslAssumptions *assumptions, MlirType type) {
  MVSL_CHECK(assumptions, type);
  MvslArena *arena = assumptions->arena;
  if (assumptions->assumed.count && mvsl_set_add(arena, &assumptions->searched, type.ptr) &&
      has_assumed_part(assumptions, type))
    mvsl_set_add(arena, &assumptions->assumed, type.ptr);
  return mvsl_map_get(&assumptions->assumed, type.ptr) != NULL;
}

// A take that needs no check has become a move, and the store of a placeholder.
static bool is_assumption(const MvslNode *node) {
  if (node->kind == MVSL_OP_MOVE && !mvsl_is_fixed(node->accesses[0].path))
    return node->region->body->nodes.items[node->position + 1]->kind == MVSL_OP_EMPTY;
  return node->kind == MVSL_OP_ASSUME_UNIQUE;
}

bool mvsl_has_assumptions(MvslModule *module) {
  MVSL_CHECK(module);
  MVSL_EACH (function, module->functions) {
    for (int at = 0; function->op.ptr && at < mvsl_body(function)->nodes.count; at++)
      if (is_assumption(mvsl_body(function)->nodes.items[at]))
        return true;
  }
  return false;
}

bool mvsl_proves_by_indices(const MvslBody *body) {
  MVSL_CHECK(body);
  MVSL_EACH (root, body->roots) {
    MVSL_EACH (access, root->accesses) {
      bool bears = mvsl_is_write(access) || access->node->kind == MVSL_OP_IS_UNIQUE;
      if (bears && !access->path->is_trivial && !mvsl_is_fixed(access->path))
        return true;
    }
  }
  return false;
}
