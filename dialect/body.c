#include "dialect/body.h"

#include "dialect/arguments.h"
#include "dialect/path.h"
#include "dialect/stale.h"

#include <stdlib.h>

// What a place or value stands for.
typedef struct Reference {
  MvslPath *path;
  MvslNode *borrow;
} Reference;

static void refer(MvslBody *body, MlirValue value, Reference reference) {
  Reference *kept = MVSL_NEW(&body->arena, Reference);
  *kept = reference;
  mvsl_map_put(&body->arena, &body->references, value.ptr, kept);
}

static const Reference *reference_to(const MvslBody *body, const MvslNode *user, MlirValue value) {
  const Reference *reference = mvsl_map_get(&body->references, value.ptr);
  if (!reference)
    mvsl_misuse("mvsl_body", user->op, "an operand is no place or value that is defined before it");
  return reference;
}

static MvslRoot *add_root(MvslBody *body, MvslRootKind kind, MlirValue value, MvslNode *node) {
  MvslRoot *root = MVSL_NEW(&body->arena, MvslRoot);
  MvslPath *path = MVSL_NEW(&body->arena, MvslPath);
  MlirType type = mvsl_held_type(value);
  *path = (MvslPath){.root = root, .fixed = path, .type = type};
  path->is_trivial = mvsl_is_trivial(type);
  *root =
      (MvslRoot){.kind = kind == MVSL_ROOT_OWNED && path->is_trivial ? MVSL_ROOT_BORROWED : kind,
                 .index = body->roots.count,
                 .parameter = -1,
                 .value = value,
                 .definition = node,
                 .region = node ? node->region : &body->region,
                 .body = body,
                 .path = path};
  MVSL_PUSH(&body->arena, body->roots, root);
  refer(body, value, (Reference){path, NULL});
  return root;
}

// Says what an op does to an operand that is a place or a non-trivial value.
static MvslAccessKind access_kind(const MvslNode *node, int operand) {
  bool is_place = mvsl_is_place_type(mlirValueGetType(mvsl_operand(node->op, operand)));
  switch (mvsl_operand_role(node->kind)) {
  case MVSL_ROLE_BORROWS:
    return MVSL_ACCESS_BORROW;
  case MVSL_ROLE_PEEKS:
    return MVSL_ACCESS_PEEK;
  case MVSL_ROLE_COPIES:
    return MVSL_ACCESS_COPY;
  case MVSL_ROLE_MOVES:
    return MVSL_ACCESS_MOVE;
  case MVSL_ROLE_DESTROYS:
    return MVSL_ACCESS_DESTROY;
  case MVSL_ROLE_STORES:
    return operand == 0 ? MVSL_ACCESS_MOVE : MVSL_ACCESS_STORE;
  case MVSL_ROLE_UNIQUES:
    return operand == 0 ? MVSL_ACCESS_UNIQUE : MVSL_ACCESS_UPDATE;
  case MVSL_ROLE_CONSUMES:
    return is_place || node->kind == MVSL_OP_TAKE ? MVSL_ACCESS_UPDATE : MVSL_ACCESS_MOVE;
  case MVSL_ROLE_PASSES:
    if (is_place)
      return MVSL_ACCESS_UPDATE;
    return node->callee && node->callee->conventions[operand] == MVSL_OWNED ? MVSL_ACCESS_MOVE
                                                                            : MVSL_ACCESS_READ;
  case MVSL_ROLE_READS:
  case MVSL_ROLE_NONE:
    break;
  }
  return MVSL_ACCESS_READ;
}

static void add_accesses(MvslBody *body, MvslNode *node) {
  int count = mvsl_operand_count(node->op);
  for (int i = 0; i < count; i++) {
    MlirValue operand = mvsl_operand(node->op, i);
    if (mvsl_is_trivial(mlirValueGetType(operand)))
      continue;
    if (!node->accesses)
      node->accesses = MVSL_NEW_ARRAY(&body->arena, MvslAccess, count - i);
    const Reference *reference = reference_to(body, node, operand);
    MvslRoot *root = reference->path->root;
    MvslAccess *access = &node->accesses[node->access_count++];
    *access = (MvslAccess){.kind = access_kind(node, i),
                           .operand = i,
                           .index = root->accesses.count,
                           .node = node,
                           .path = reference->path,
                           .borrow = reference->borrow};
    MVSL_PUSH(&body->arena, root->accesses, access);
    if (mvsl_is_write(access))
      MVSL_PUSH(&body->arena, root->writes, access);
  }
}

static void add_projection(MvslBody *body, const MvslNode *node) {
  Reference reference = *reference_to(body, node, mvsl_operand(node->op, 0));
  MlirValue result = mvsl_result(node->op);
  if (node->kind == MVSL_OP_FIELD)
    reference.path = mvsl_field_path(reference.path, (int)mvsl_int_attribute(node->op, "field"));
  else if (node->kind == MVSL_OP_ELEMENT)
    reference.path = mvsl_element_path(reference.path, mvsl_operand(node->op, 1));
  else
    reference.path = mvsl_inside_path(reference.path, mvsl_held_type(result));
  refer(body, result, reference);
}

static void add_result(MvslBody *body, MvslNode *node) {
  if (mlirOperationGetNumResults(node->op) != 1)
    return;
  MlirValue result = mvsl_result(node->op);
  if (node->kind == MVSL_OP_BORROW) {
    const Reference *source = reference_to(body, node, mvsl_operand(node->op, 0));
    refer(body, result, (Reference){source->path, source->borrow ? source->borrow : node});
  } else if (node->kind == MVSL_OP_VAR) {
    add_root(body, MVSL_ROOT_VAR, result, node);
  } else if (!mvsl_is_number_type(mlirValueGetType(result))) {
    add_root(body, node->kind == MVSL_OP_STATIC ? MVSL_ROOT_BORROWED : MVSL_ROOT_OWNED, result,
             node);
  }
}

static void add_region(MvslBody *body, MvslRegion *region);

static void add_node(MvslBody *body, MvslRegion *region, MlirOperation op) {
  MvslNode *node = MVSL_NEW(&body->arena, MvslNode);
  *node =
      (MvslNode){.op = op, .kind = mvsl_kind(op), .position = body->nodes.count, .region = region};
  MVSL_PUSH(&body->arena, body->nodes, node);
  if (mvsl_names_function(node->kind)) {
    node->callee = mvsl_callee(body->function->module, op);
    if (!node->callee)
      mvsl_misuse("mvsl_body", op, "the function that it names is not listed in the module");
    MVSL_PUSH(&body->arena, body->calls, node);
  }
  if (mvsl_has_trait(node->kind, MVSL_HAS_REGIONS)) {
    node->regions = MVSL_NEW_ARRAY(&body->arena, MvslRegion, 2);
    for (int i = 0; i < 2; i++) {
      node->regions[i] = (MvslRegion){.owner = node,
                                      .loop = node->kind == MVSL_OP_WHILE ? node : region->loop,
                                      .block = mvsl_block(op, i)};
      add_region(body, &node->regions[i]);
    }
  } else if (mvsl_is_projection(node->kind)) {
    add_projection(body, node);
  } else if (node->kind != MVSL_OP_ARITHMETIC && node->kind != MVSL_OP_CONSTANT) {
    add_accesses(body, node);
    add_result(body, node);
  }
  node->end = body->nodes.count - 1;
}

static void add_region(MvslBody *body, MvslRegion *region) {
  region->body = body;
  region->start = body->nodes.count;
  if (region->block.ptr) {
    MVSL_EACH_OP (op, region->block) {
      add_node(body, region, op);
    }
  }
  region->end = body->nodes.count - 1;
}

MvslBody *mvsl_body(MvslFunction *function) {
  MVSL_CHECK(function);
  static const MvslRootKind kinds[] = {[MVSL_BORROWED] = MVSL_ROOT_BORROWED,
                                       [MVSL_OWNED] = MVSL_ROOT_OWNED,
                                       [MVSL_INOUT] = MVSL_ROOT_INOUT};
  if (function->body)
    return function->body;
  MvslBody *body = function->body = mvsl_checked(calloc(1, sizeof *body));
  body->function = function;
  mvsl_map_reserve(&body->arena, &body->references, function->reference_count);
  mvsl_map_reserve(&body->arena, &body->paths, function->path_count);
  body->region.block = mvsl_block(function->op, 0);
  body->parameters = MVSL_NEW_ARRAY(&body->arena, MvslRoot *, function->parameter_count);
  for (int i = 0; i < function->parameter_count; i++) {
    MlirValue parameter = mvsl_parameter(function, i);
    if (mvsl_is_number_type(mlirValueGetType(parameter)))
      continue;
    body->parameters[i] = add_root(body, kinds[function->conventions[i]], parameter, NULL);
    body->parameters[i]->parameter = i;
  }
  add_region(body, &body->region);
  function->reference_count = body->references.count;
  function->path_count = body->paths.count;
  return body;
}

void mvsl_forget_body(MvslFunction *function) {
  MVSL_REQUIRE(function, "`function` is null");
  if (function->body)
    mvsl_retire_body(function->body);
  function->body = NULL;
}

MvslPath *mvsl_path_of(const MvslBody *body, MlirValue value) {
  MVSL_CHECK(body, value.ptr);
  const Reference *reference = mvsl_map_get(&body->references, value.ptr);
  return reference ? reference->path : NULL;
}

MvslNode *mvsl_node_for(MvslBody *body, MlirOperation op) {
  MVSL_CHECK(body, op.ptr);
  if (!body->node_of.count) {
    mvsl_map_reserve(&body->arena, &body->node_of, (size_t)body->nodes.count);
    MVSL_EACH (node, body->nodes) {
      mvsl_map_put(&body->arena, &body->node_of, node->op.ptr, node);
    }
  }
  return mvsl_map_get(&body->node_of, op.ptr);
}

MvslNode *mvsl_node_of(MvslBody *body, MlirValue value) {
  MVSL_CHECK(body, value.ptr);
  MlirOperation op = mvsl_definition(value);
  return op.ptr ? mvsl_node_for(body, op) : NULL;
}

bool mvsl_is_projected_by(MvslBody *body, MlirValue value, int position) {
  MVSL_CHECK(body, value);
  for (MlirOpOperand use = mlirValueGetFirstUse(value); use.ptr;
       use = mlirOpOperandGetNextUse(use)) {
    MlirOperation user = mlirOpOperandGetOwner(use);
    const MvslNode *node =
        mvsl_is_projection(mvsl_kind(user)) ? mvsl_node_of(body, mvsl_result(user)) : NULL;
    if (node && node->position <= position)
      return true;
  }
  return false;
}

MvslRoot *mvsl_result_root(const MvslBody *body, const MvslNode *node) {
  MVSL_CHECK(body, node);
  MVSL_CHECK_IN(node, body);
  if (mlirOperationGetNumResults(node->op) != 1)
    return NULL;
  MvslPath *path = mvsl_path_of(body, mvsl_result(node->op));
  return path && path->root->definition == node ? path->root : NULL;
}

void mvsl_rename_value(MvslBody *body, MlirValue old_value, MlirValue new_value) {
  MVSL_CHECK(body, old_value.ptr, new_value);
  const Reference *reference = mvsl_map_get(&body->references, old_value.ptr);
  if (!reference)
    return;
  if (mlirValueEqual(reference->path->root->value, old_value))
    reference->path->root->value = new_value;
  if (!mvsl_map_get(&body->references, new_value.ptr))
    mvsl_map_put(&body->arena, &body->references, new_value.ptr, reference);
}

MvslAccess *mvsl_access_at(const MvslNode *node, int operand) {
  MVSL_CHECK(node);
  int low = 0;
  for (int high = node->access_count; low < high;) {
    int middle = (low + high) / 2;
    if (node->accesses[middle].operand < operand)
      low = middle + 1;
    else
      high = middle;
  }
  return low < node->access_count && node->accesses[low].operand == operand ? &node->accesses[low]
                                                                            : NULL;
}

MvslAccesses mvsl_accesses_between(const MvslAccesses *accesses, int first, int last) {
  MVSL_CHECK(accesses);
  int from = mvsl_first_access_from(accesses, first);
  int count = mvsl_first_access_from(accesses, last + 1) - from;
  return count > 0 ? (MvslAccesses){accesses->items + from, count, count} : (MvslAccesses){0};
}

int mvsl_first_access_from(const MvslAccesses *accesses, int position) {
  MVSL_CHECK(accesses);
  int low = 0;
  for (int high = accesses->count; low < high;) {
    int middle = (low + high) / 2;
    MVSL_CHECK(accesses->items[middle]);
    MVSL_REQUIRE_OF(accesses->items[middle]->node->op,
                    accesses->items[low]->node->position <= accesses->items[middle]->node->position,
                    "`accesses` is not in order");
    if (accesses->items[middle]->node->position < position)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}
