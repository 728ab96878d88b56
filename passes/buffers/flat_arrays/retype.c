// The ops are taken in order, so the operands of each have their new types already.
#include "passes/buffers/flat_arrays/retype.h"

#include "dialect/claims.h"
#include "passes/rewrites/loop_entry.h"

// A place below an index into a flat array, which no IR value can stand for.
typedef struct Indexed {
  MVSL_VECTOR(MlirValue) operands; // the array, and then the indices
  MVSL_VECTOR(int64_t) steps;
} Indexed;

typedef struct Retyper {
  MvslArena *arena;
  MvslRewriter *rewriter;
  MvslChoice *choice;
  const MvslInstance *instance;
  MvslBody *body;
  const MlirType *types;
  MvslMap indexed; // by the place that it was
  MvslMap counts;  // by a filling: the variable with its count so far
} Retyper;

static MlirType place_of(MlirType type) { return mvsl_outer_type(MVSL_SHAPE_PLACE, type); }

static void set_held_type(MlirValue value, MlirType type) {
  mlirValueSetType(value, mvsl_is_place_type(mlirValueGetType(value)) ? place_of(type) : type);
}

static MlirType operand_type(const MvslNode *node, int operand) {
  return mvsl_held_type(mvsl_operand(node->op, operand));
}

static void replace(Retyper *retyper, MvslNode *node, MlirValue value) {
  if (value.ptr)
    mlirValueReplaceAllUsesOfWith(mvsl_result(node->op), value);
  mvsl_erase(retyper->rewriter, node);
}

static const Indexed *indexed_at(const Retyper *retyper, const MvslNode *node, int operand) {
  return mvsl_map_get(&retyper->indexed, mvsl_operand(node->op, operand).ptr);
}

// `index` is null for a field.
static Indexed *step_from(Retyper *retyper, MlirValue base, int64_t step, MlirValue index) {
  const Indexed *outer = mvsl_map_get(&retyper->indexed, base.ptr);
  Indexed *inner = MVSL_NEW(retyper->arena, Indexed);
  for (int i = 0; i < (outer ? outer->operands.count : 1); i++)
    MVSL_PUSH(retyper->arena, inner->operands, outer ? outer->operands.items[i] : base);
  for (int i = 0; outer && i < outer->steps.count; i++)
    MVSL_PUSH(retyper->arena, inner->steps, outer->steps.items[i]);
  MVSL_PUSH(retyper->arena, inner->steps, step);
  if (index.ptr)
    MVSL_PUSH(retyper->arena, inner->operands, index);
  return inner;
}

static void set_steps(MlirOperation op, const Indexed *place) {
  mvsl_set_attribute(
      op, "steps",
      mlirDenseI64ArrayGet(mlirOperationGetContext(op), place->steps.count, place->steps.items));
}

static MlirValue load_at(MvslBuilder *builder, const Indexed *place, MlirType type) {
  MlirOperation op =
      mvsl_build(builder, MVSL_OP_LOAD_AT, type, place->operands.count, place->operands.items);
  set_steps(op, place);
  return mvsl_result(op);
}

static void store_at(Retyper *retyper, MvslBuilder *builder, MlirValue value,
                     const Indexed *place) {
  MlirValue *operands = MVSL_NEW_ARRAY(retyper->arena, MlirValue, place->operands.count + 1);
  operands[0] = value;
  MVSL_EACH (operand, place->operands)
    operands[operand_at + 1] = operand;
  set_steps(
      mvsl_build(builder, MVSL_OP_STORE_AT, MVSL_NO_TYPE, place->operands.count + 1, operands),
      place);
}

static bool is_within(MlirValue index, MlirType flat, int64_t *number) {
  return mvsl_is_constant(index, number) && *number >= 0 && *number < mvsl_field_count(flat);
}

static void retype_projection(Retyper *retyper, MvslNode *node) {
  MlirValue base = mvsl_operand(node->op, 0), result = mvsl_result(node->op);
  MlirType outer = mvsl_held_type(base);
  if (mvsl_shape(outer) != MVSL_SHAPE_STRUCT) {
    set_held_type(result, node->kind == MVSL_OP_ELEMENT
                              ? mvsl_inner_type(outer)
                              : mvsl_new_held_type(retyper->choice, mvsl_held_type(result)));
    return;
  }
  int64_t field = node->kind == MVSL_OP_FIELD ? mvsl_int_attribute(node->op, "field") : 0;
  bool is_field =
      node->kind == MVSL_OP_FIELD || is_within(mvsl_operand(node->op, 1), outer, &field);
  set_held_type(result, mvsl_field_type(outer, is_field ? (int)field : 0));
  MvslBuilder builder = mvsl_before(node->op);
  if (!is_field || indexed_at(retyper, node, 0)) {
    mvsl_map_put(retyper->arena, &retyper->indexed, result.ptr,
                 is_field ? step_from(retyper, base, field, MVSL_NO_VALUE)
                          : step_from(retyper, base, MVSL_BY_INDEX, mvsl_operand(node->op, 1)));
    mvsl_erase(retyper->rewriter, node);
  } else if (node->kind == MVSL_OP_ELEMENT) {
    replace(retyper, node, mvsl_build_field(&builder, base, (int)field));
  }
}

static void retype_transfer(Retyper *retyper, MvslNode *node) {
  MlirValue source = mvsl_operand(node->op, 0);
  MlirType type = mvsl_held_type(source);
  MvslBuilder builder = mvsl_before(node->op);
  if (indexed_at(retyper, node, 0))
    replace(retyper, node, load_at(&builder, indexed_at(retyper, node, 0), type));
  else if (!mvsl_is_trivial(type) || node->kind == MVSL_OP_LOAD)
    mlirValueSetType(mvsl_result(node->op), type);
  else if (mvsl_is_place_type(mlirValueGetType(source)))
    replace(retyper, node, mvsl_build_transfer(&builder, MVSL_OP_LOAD, source, MVSL_NO_NAME));
  else
    replace(retyper, node, source);
}

// The variable with the count of a flat array that is being filled, or null.
static MlirValue count_so_far(const Retyper *retyper, const MvslNode *node) {
  const MvslFilling *filling = retyper->instance->fillings[node->position];
  return (MlirValue){filling ? mvsl_map_get(&retyper->counts, filling) : NULL};
}

static MlirValue build_count(const Retyper *retyper, MvslBuilder *builder, const MvslNode *node) {
  MlirValue counter = count_so_far(retyper, node);
  return counter.ptr ? mvsl_build_transfer(builder, MVSL_OP_LOAD, counter, MVSL_NO_NAME)
                     : mvsl_build_int(builder, mvsl_field_count(operand_type(node, 0)));
}

static void retype_store(Retyper *retyper, MvslNode *node) {
  const MvslFilling *filling = retyper->instance->fillings[node->position];
  MvslBuilder builder = mvsl_before(node->op);
  if (indexed_at(retyper, node, 1)) {
    store_at(retyper, &builder, mvsl_operand(node->op, 0), indexed_at(retyper, node, 1));
    replace(retyper, node, MVSL_NO_VALUE);
  } else if (filling && mvsl_is_flat(operand_type(node, 0))) {
    const MvslNode *literal = retyper->body->nodes.items[filling->literal->position];
    mvsl_map_put(retyper->arena, &retyper->counts, filling,
                 mvsl_build_counter(&builder, mvsl_operand_count(literal->op)).ptr);
  }
}

// The elements that a filling is yet to append start as zeros.
static MlirValue build_flat(Retyper *retyper, const MvslNode *node, MlirType type) {
  MvslBuilder builder = mvsl_before(node->op);
  int count = mvsl_field_count(type);
  int given = node->kind == MVSL_OP_REPEAT ? 0 : mvsl_operand_count(node->op);
  MlirValue rest = node->kind == MVSL_OP_REPEAT ? mvsl_operand(node->op, 0) : MVSL_NO_VALUE;
  if (!rest.ptr && !given)
    return mvsl_build_empty(&builder, type);
  if (!rest.ptr && given < count)
    rest = mvsl_build_empty(&builder, mvsl_field_type(type, 0));
  MlirValue *elements = MVSL_NEW_ARRAY(retyper->arena, MlirValue, count);
  for (int i = 0; i < count; i++)
    elements[i] = i < given ? mvsl_operand(node->op, i) : rest;
  return mvsl_result(mvsl_build(&builder, MVSL_OP_STRUCT, type, count, elements));
}

static MlirValue build_append(Retyper *retyper, MvslBuilder *builder, const MvslNode *node) {
  MlirValue index = build_count(retyper, builder, node);
  store_at(retyper, builder, mvsl_operand(node->op, 0),
           step_from(retyper, mvsl_operand(node->op, 1), MVSL_BY_INDEX, index));
  MlirValue count = mvsl_add_to(builder, index, 1);
  MVSL_BUILD(builder, MVSL_OP_STORE, count, count_so_far(retyper, node));
  return count;
}

// For an op on the header or the buffer of an array that has neither now.
static void drop_header(Retyper *retyper, MvslNode *node) {
  MvslBuilder builder = mvsl_before(node->op);
  MlirValue result = MVSL_NO_VALUE;
  if (node->kind == MVSL_OP_CHECK_INDEX &&
      (count_so_far(retyper, node).ptr ||
       !is_within(mvsl_operand(node->op, 1), operand_type(node, 0), &(int64_t){0})))
    MVSL_BUILD(&builder, MVSL_OP_CHECK_RANGE, mvsl_operand(node->op, 1),
               build_count(retyper, &builder, node));
  else if (node->kind == MVSL_OP_COUNT)
    result = build_count(retyper, &builder, node);
  else if (node->kind == MVSL_OP_IS_UNIQUE)
    result = mvsl_build_bit(&builder, true);
  else if (node->kind == MVSL_OP_APPEND)
    result = build_append(retyper, &builder, node);
  else if (node->kind == MVSL_OP_RESERVE)
    result = mvsl_build_int(&builder, 0);
  replace(retyper, node, result);
}

// An `inout` is copied in and back, which no callee can tell.
static void pass_indexed(Retyper *retyper, const MvslNode *node, int operand) {
  const Indexed *place = indexed_at(retyper, node, operand);
  MvslBuilder builder = mvsl_before(node->op);
  MlirValue value = load_at(&builder, place, operand_type(node, operand));
  if (mvsl_has_trait(node->kind, MVSL_CALLS)) {
    MlirValue var = mvsl_build_var(&builder, mlirValueGetType(value), MVSL_NO_NAME);
    MVSL_BUILD(&builder, MVSL_OP_STORE, value, var);
    builder = mvsl_after(node->op);
    store_at(retyper, &builder, mvsl_build_transfer(&builder, MVSL_OP_LOAD, var, MVSL_NO_NAME),
             place);
    value = var;
  }
  mlirOperationSetOperand(node->op, operand, value);
}

// For an op that indexes a flat array which was there before, and now lies in another.
static void lengthen_steps(Retyper *retyper, MvslNode *node, int base) {
  MlirAttribute steps = mvsl_attribute(node->op, "steps");
  Indexed *place = step_from(retyper, mvsl_operand(node->op, base), MVSL_BY_INDEX, MVSL_NO_VALUE);
  for (intptr_t i = 1; i < mlirDenseArrayGetNumElements(steps); i++)
    MVSL_PUSH(retyper->arena, place->steps, mlirDenseI64ArrayGetElement(steps, i));
  for (int i = base + 1; i < mvsl_operand_count(node->op); i++)
    MVSL_PUSH(retyper->arena, place->operands, mvsl_operand(node->op, i));
  MvslBuilder builder = mvsl_before(node->op);
  if (base)
    store_at(retyper, &builder, mvsl_operand(node->op, 0), place);
  replace(retyper, node,
          base ? MVSL_NO_VALUE : load_at(&builder, place, mlirValueGetType(mvsl_result(node->op))));
}

static void retype_other(Retyper *retyper, MvslNode *node) {
  bool has_steps = node->kind == MVSL_OP_LOAD_AT || node->kind == MVSL_OP_STORE_AT;
  int base = node->kind == MVSL_OP_STORE_AT;
  if (has_steps && indexed_at(retyper, node, base)) {
    lengthen_steps(retyper, node, base);
    return;
  }
  for (int i = 0; node->access_count && i < mvsl_operand_count(node->op); i++)
    if (indexed_at(retyper, node, i))
      pass_indexed(retyper, node, i);
  MlirAttribute held = mvsl_attribute(node->op, "held");
  if (held.ptr)
    mvsl_set_attribute(
        node->op, "held",
        mlirTypeAttrGet(mvsl_new_held_type(retyper->choice, mlirTypeAttrGetValue(held))));
  const MvslRoot *root = mvsl_result_root(retyper->body, node);
  if (root && mvsl_makes_array(node->kind) && mvsl_is_flat(retyper->types[root->index]))
    replace(retyper, node, build_flat(retyper, node, retyper->types[root->index]));
  else if (root)
    set_held_type(root->value, retyper->types[root->index]);
}

// The operand whose header or buffer the op is about. -1 for any other op.
static int array_operand(MvslOpKind kind) {
  if (kind == MVSL_OP_APPEND || kind == MVSL_OP_RESERVE)
    return 1;
  MvslOperandRole role = mvsl_operand_role(kind);
  return role == MVSL_ROLE_PEEKS || role == MVSL_ROLE_UNIQUES || role == MVSL_ROLE_DESTROYS ? 0
                                                                                            : -1;
}

static void retype_node(Retyper *retyper, MvslNode *node) {
  int array = array_operand(node->kind);
  if (mvsl_is_projection(node->kind))
    retype_projection(retyper, node);
  else if (mvsl_has_trait(node->kind, MVSL_TRANSFERS))
    retype_transfer(retyper, node);
  else if (node->kind == MVSL_OP_STORE)
    retype_store(retyper, node);
  else if (array >= 0 && mvsl_is_trivial(operand_type(node, array)))
    drop_header(retyper, node);
  else
    retype_other(retyper, node);
}

// Claims about the old types go. None is needed.
static void retype_signature(Retyper *retyper) {
  MvslFunction *function = retyper->body->function;
  MlirContext context = function->module->context;
  int count = function->parameter_count;
  MlirType *inputs = MVSL_NEW_ARRAY(retyper->arena, MlirType, count);
  MlirAttribute *attributes = MVSL_NEW_ARRAY(retyper->arena, MlirAttribute, count);
  for (int i = 0; i < count; i++) {
    inputs[i] = mlirValueGetType(mvsl_parameter(function, i));
    if (mvsl_is_trivial(inputs[i]))
      function->conventions[i] = MVSL_BORROWED;
    attributes[i] = mvsl_parameter_attributes(
        inputs[i], mvsl_parameter_attribute(function, i, MVSL_NAME), function->conventions[i]);
  }
  MlirOperation exit = MVSL_LAST(retyper->body->nodes)->op;
  MlirType result =
      mvsl_operand_count(exit) ? mlirValueGetType(mvsl_operand(exit, 0)) : MVSL_NO_TYPE;
  MlirType type = mlirFunctionTypeGet(context, count, inputs, result.ptr != NULL, &result);
  if (mlirTypeEqual(type, mvsl_function_type(function)))
    return;
  mvsl_set_attribute(function->op, "function_type", mlirTypeAttrGet(type));
  mlirOperationRemoveAttributeByName(function->op, mvsl_string(MVSL_SUMMARY));
  if (count)
    mvsl_set_attribute(function->op, "arg_attrs", mlirArrayAttrGet(context, count, attributes));
}

void mvsl_retype(MvslRewriter *rewriter, MvslChoice *choice, const MvslInstance *instance,
                 MvslBody *body, const MlirType *types) {
  MvslArena arena = {0};
  Retyper retyper = {&arena, rewriter, choice, instance, body, types, {0}, {0}};
  MVSL_EACH (root, body->roots) {
    if (!root->definition)
      set_held_type(root->value, types[root->index]);
  }
  MVSL_EACH (node, body->nodes)
    retype_node(&retyper, node);
  retype_signature(&retyper);
  mvsl_changed(rewriter, body->function);
  mvsl_arena_release(&arena);
}
