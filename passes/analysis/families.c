// Steensgaard's analysis: a union-find in which joining two values joins their parts too.
#include "passes/analysis/families.h"

typedef struct Part {
  uint64_t step; // the field, or 0 for the elements
  MvslFamily *family;
} Part;

struct MvslFamily {
  MvslFamily *leader; // null if it is its own
  MVSL_VECTOR(Part) parts;
};

struct MvslFamilies {
  MvslArena *arena;
  // By a root's value; by a family and a step; by a function, for its result; and by a type, for
  // what passes through the closures of that type or is held as that type in a closure or an Any.
  MvslMap by_key;
  int run;                // whose roots are meant
  const int *callee_runs; // of that; null if all are 0
};

enum { RESULT = MVSL_CLOSURE_RESULT, HELD = MVSL_HELD };

static MvslFamily *leader_of(MvslFamily *family) {
  MvslFamily *leader = family;
  while (leader->leader)
    leader = leader->leader;
  for (MvslFamily *next = NULL; family != leader; family = next) {
    next = family->leader;
    family->leader = leader;
  }
  return leader;
}

static MvslFamily *family_for(MvslFamilies *families, const void *key, int64_t number) {
  return leader_of(
      MVSL_MAP_ENSURE(families->arena, &families->by_key, MvslFamily, key, (uint64_t)number));
}

static MvslFamily *part_of(MvslFamilies *families, MvslFamily *whole, uint64_t step) {
  bool is_new = !mvsl_map_get_pair(&families->by_key, whole, step);
  MvslFamily *part = family_for(families, whole, (int64_t)step);
  if (is_new)
    MVSL_PUSH(families->arena, whole->parts, (Part){step, part});
  return part;
}

static MvslFamily *family_at(MvslFamilies *families, const MvslPath *path) {
  if (!path->parent)
    return family_for(families, path->root->value.ptr, families->run);
  if (path->step == MVSL_STEP_INSIDE)
    return family_for(families, path->type.ptr, HELD);
  return part_of(families, family_at(families, path->parent),
                 path->step == MVSL_STEP_FIELD ? (uint64_t)path->number : 0);
}

static void join(MvslFamilies *families, MvslFamily *a, MvslFamily *b) {
  a = leader_of(a);
  b = leader_of(b);
  if (a == b)
    return;
  MvslFamily *smaller = a->parts.count < b->parts.count ? a : b;
  smaller->leader = smaller == a ? b : a;
  MVSL_EACH (part, smaller->parts)
    join(families, part.family, part_of(families, leader_of(smaller), part.step));
}

static MvslFamily *result_of(MvslFamilies *families, const MvslNode *node) {
  return family_for(families, mvsl_result(node->op).ptr, families->run);
}

// Of the function that an op names: a parameter, or the RESULT.
static MvslFamily *in_callee(MvslFamilies *families, const MvslNode *node, int index) {
  const void *key = index == RESULT ? node->callee : mvsl_parameter(node->callee, index).ptr;
  return family_for(families, key,
                    families->callee_runs ? families->callee_runs[node->position] : 0);
}

static MvslFamily *last_operand(MvslFamilies *families, const MvslNode *node) {
  return family_at(families, node->accesses[node->access_count - 1].path);
}

// Where the op sends the buffers of an operand, or takes them from. Null for nowhere.
static MvslFamily *partner_of(MvslFamilies *families, const MvslAccess *access) {
  const MvslNode *node = access->node;
  bool is_consumed = access->kind == MVSL_ACCESS_MOVE;
  switch (node->kind) {
  case MVSL_OP_COPY:
  case MVSL_OP_MOVE:
  case MVSL_OP_TAKE:
  case MVSL_OP_OPAQUE:
  case MVSL_OP_INTERN:
    return result_of(families, node);
  case MVSL_OP_STORE:
  case MVSL_OP_RETIRE:
  case MVSL_OP_MAKE_UNIQUE:
    return last_operand(families, node);
  case MVSL_OP_ARRAY:
  case MVSL_OP_REPEAT:
  case MVSL_OP_REFILL:
    return is_consumed ? part_of(families, result_of(families, node), 0)
                       : result_of(families, node);
  case MVSL_OP_APPEND:
    return is_consumed ? part_of(families, last_operand(families, node), 0) : NULL;
  case MVSL_OP_STRUCT:
    return part_of(families, result_of(families, node), (uint64_t)access->operand);
  case MVSL_OP_CLOSURE:
  case MVSL_OP_BOX:
    return family_for(families, access->path->type.ptr, HELD);
  case MVSL_OP_CALL:
    return in_callee(families, node, access->operand);
  case MVSL_OP_APPLY:
    return access->operand
               ? family_for(families, node->accesses[0].path->type.ptr, access->operand - 1)
               : NULL;
  case MVSL_OP_RETURN:
    return family_for(families, node->region->body->function, families->run);
  case MVSL_OP_POP: // see join_result
  case MVSL_OP_LOAD:
  case MVSL_OP_LOAD_AT:
  case MVSL_OP_STORE_AT:
  case MVSL_OP_BORROW:
  case MVSL_OP_DESTROY:
  case MVSL_OP_ASSUME_UNIQUE:
  case MVSL_OP_IS_UNIQUE:
  case MVSL_OP_COUNT:
  case MVSL_OP_CHECK_INDEX:
  case MVSL_OP_RESERVE:
  case MVSL_OP_HAS_CODE:
  case MVSL_OP_CHECK_CAST:
  case MVSL_OP_EQUAL:
  case MVSL_OP_PRINT:
  MVSL_CASES_WITHOUT_ACCESSES:
    break;
  }
  return NULL;
}

static void join_code(MvslFamilies *families, const MvslNode *node) {
  MlirType type = node->kind == MVSL_OP_CLOSURE ? mlirValueGetType(mvsl_result(node->op))
                                                : node->accesses[0].path->type;
  const MvslFunction *code = node->callee;
  int count = (int)mlirFunctionTypeGetNumInputs(mvsl_inner_type(type));
  for (int i = 0; i < code->parameter_count; i++)
    join(families, in_callee(families, node, i),
         i < count ? family_for(families, type.ptr, i)
                   : family_for(families, mlirValueGetType(mvsl_parameter(code, i)).ptr, HELD));
  join(families, in_callee(families, node, RESULT), family_for(families, type.ptr, RESULT));
}

// For the results that are not simply made of operands.
static void join_result(MvslFamilies *families, const MvslNode *node) {
  if (node->kind == MVSL_OP_POP)
    join(families, result_of(families, node), part_of(families, last_operand(families, node), 0));
  else if (node->kind == MVSL_OP_CALL)
    join(families, result_of(families, node), in_callee(families, node, RESULT));
  else if (node->kind == MVSL_OP_INTERN) // its table holds buffers of the type, as a box does
    join(families, result_of(families, node),
         family_for(families, node->accesses[0].path->type.ptr, HELD));
  else if (node->kind == MVSL_OP_APPLY)
    join(families, result_of(families, node),
         family_for(families, node->accesses[0].path->type.ptr, RESULT));
}

MvslFamilies *mvsl_no_families(MvslArena *arena) {
  MvslFamilies *families = MVSL_NEW(arena, MvslFamilies);
  families->arena = arena;
  return families;
}

void mvsl_add_run(MvslFamilies *families, MvslBody *body, int run, const int *callee_runs) {
  families->run = run;
  families->callee_runs = callee_runs;
  MVSL_EACH (call, body->calls) {
    if (call->kind != MVSL_OP_CALL)
      join_code(families, call);
  }
  MVSL_EACH (root, body->roots) {
    if (root->definition && !root->path->is_trivial)
      join_result(families, root->definition);
    MVSL_EACH (access, root->accesses) {
      MvslFamily *partner = access->path->is_trivial ? NULL : partner_of(families, access);
      if (partner)
        join(families, family_at(families, access->path), partner);
    }
  }
}

MvslFamilies *mvsl_families(MvslArena *arena, MvslModule *module) {
  MvslFamilies *families = mvsl_no_families(arena);
  MVSL_EACH (function, module->functions) {
    if (function->op.ptr)
      mvsl_add_run(families, mvsl_body(function), 0, NULL);
  }
  return families;
}

void mvsl_join_families(MvslFamilies *families, const MvslFamily *a, const MvslFamily *b) {
  join(families, (MvslFamily *)a, (MvslFamily *)b);
}

const MvslFamily *mvsl_family_in_run(MvslFamilies *families, int run, const MvslPath *path) {
  families->run = run;
  return family_at(families, path);
}

const MvslFamily *mvsl_family_of(MvslFamilies *families, const MvslPath *array) {
  return mvsl_family_in_run(families, 0, array);
}

const MvslFamily *mvsl_family_of_result(MvslFamilies *families, int run,
                                        const MvslFunction *function) {
  return family_for(families, function, run);
}

const MvslFamily *mvsl_family_of_part(MvslFamilies *families, const MvslFamily *whole, int part) {
  MvslFamily *found = mvsl_map_get_pair(&families->by_key, whole, (uint64_t)part);
  return found ? leader_of(found) : NULL;
}

const MvslFamily *mvsl_family_of_type(MvslFamilies *families, MlirType type, int role) {
  return family_for(families, type.ptr, role);
}
