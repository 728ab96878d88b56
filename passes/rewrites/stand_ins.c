#include "passes/rewrites/stand_ins.h"

#include "passes/rewrites/redirect.h"

static MlirValue load(MvslBuilder *builder, MlirValue place) {
  return mvsl_build_transfer(builder, MVSL_OP_LOAD, place, MVSL_NO_NAME);
}

// The loop ends early once the variable `goes_on`, if there is one, is 0.
static MvslBuilder build_loop(MvslBuilder *builder, MlirValue count, MlirValue goes_on,
                              MlirValue *index) {
  MlirValue counter = mvsl_build_counter(builder, 0);
  MlirOperation loop = mvsl_build_while(builder);
  MvslBuilder test = mvsl_inside(loop, 0), body = mvsl_inside(loop, 1);
  test.location = body.location = builder->location;
  MlirValue condition = mvsl_build_compare(&test, MVSL_CMPI_LT, load(&test, counter), count);
  if (goes_on.ptr)
    condition = mvsl_combine(&test, MVSL_ANDI, condition, mvsl_build_is_set(&test, goes_on));
  MVSL_BUILD(&test, MVSL_OP_CONDITION, condition);
  *index = load(&body, counter);
  mvsl_build_increment(&body, counter, *index);
  mvsl_build_yield(&body, MVSL_NO_VALUE);
  return mvsl_after(mvsl_definition(*index));
}

MvslBuilder mvsl_build_counting_loop(MvslBuilder *builder, MlirValue count, MlirValue *index) {
  return build_loop(builder, count, MVSL_NO_VALUE, index);
}

static MlirValue element_of(void *array, MvslBuilder *builder, MlirValue index) {
  return mvsl_build_element(builder, (MlirValue){array}, index);
}

static MlirValue widen(MvslBuilder *builder, MlirValue condition) {
  return mvsl_build_arithmetic(builder, MVSL_EXTUI, mvsl_int_type(builder->context), 1, &condition);
}

static MlirValue build_comparison(MvslBuilder *builder, const MvslStandIn *left,
                                  const MvslStandIn *right) {
  MlirValue are_equal = mvsl_build_counter(builder, 0), index = MVSL_NO_VALUE;
  MlirValue flag = mvsl_build_compare(builder, MVSL_CMPI_EQ, left->count, right->count);
  MVSL_BUILD(builder, MVSL_OP_STORE, widen(builder, flag), are_equal);
  MvslBuilder body = build_loop(builder, left->count, are_equal, &index);
  MlirValue first = left->build_element(left->state, &body, index);
  MlirValue second = right->build_element(right->state, &body, index);
  flag = MVSL_BUILD_VALUE(&body, MVSL_OP_EQUAL, mlirValueGetType(flag), first, second);
  MVSL_BUILD(&body, MVSL_OP_STORE, widen(&body, flag), are_equal);
  return mvsl_build_is_set(builder, are_equal);
}

static MlirValue build_array(MvslBuilder *builder, const MvslStandIn *stand_in, MlirType type,
                             MlirAttribute name) {
  MlirValue empty = mvsl_result(mvsl_build(builder, MVSL_OP_ARRAY, type, 0, NULL));
  MlirValue array = mvsl_build_var(builder, type, MVSL_NO_NAME), index = MVSL_NO_VALUE;
  MVSL_BUILD(builder, MVSL_OP_STORE, empty, array);
  MvslBuilder body = mvsl_build_counting_loop(builder, stand_in->count, &index);
  MlirValue element = stand_in->build_element(stand_in->state, &body, index);
  if (mvsl_is_place_type(mlirValueGetType(element)))
    element = mvsl_build_transfer(
        &body, mvsl_is_trivial(mvsl_inner_type(type)) ? MVSL_OP_LOAD : MVSL_OP_COPY, element,
        MVSL_NO_NAME);
  MVSL_BUILD(&body, MVSL_OP_MAKE_UNIQUE, array);
  MVSL_BUILD_VALUE(&body, MVSL_OP_APPEND, mlirValueGetType(index), element, array);
  return mvsl_build_transfer(builder, MVSL_OP_MOVE, array, name);
}

// Whether the operand comes from the borrow of an element, which is the access to rewrite.
static bool is_below_borrow(const MvslAccess *access) {
  MlirValue value = mvsl_operand(access->node->op, access->operand);
  for (int depth = access->path->depth; depth > 0; depth--) {
    if (!mvsl_is_projection(mvsl_kind(mvsl_definition(value))))
      return true;
    value = mvsl_operand(mvsl_definition(value), 0);
  }
  return false;
}

static void read_part(MvslRewriter *rewriter, const MvslAccess *access,
                      const MvslStandIn *stand_in) {
  MvslBuilder builder = mvsl_before(access->node->op);
  const MvslPath *step = mvsl_prefix(access->path, 1);
  MlirValue index = step->has_constant_index ? mvsl_build_int(&builder, step->number) : step->index;
  MlirValue part = mvsl_build_below(
      &builder, stand_in->build_element(stand_in->state, &builder, index), access->path, 1);
  if (access->node->kind == MVSL_OP_LOAD && !mvsl_is_place_type(mlirValueGetType(part)))
    mvsl_replace(rewriter, access->node, part);
  else
    mvsl_set_operand(rewriter, access->node, access->operand, part);
}

void mvsl_read_stand_in(MvslRewriter *rewriter, const MvslAccess *access,
                        const MvslStandIn *stand_in, const MvslStandIn *other) {
  MvslNode *node = access->node;
  if (node->is_erased)
    return;
  MvslBuilder builder = mvsl_before(node->op);
  if (access->path->parent) {
    if (!is_below_borrow(access))
      read_part(rewriter, access, stand_in);
  } else if (node->kind == MVSL_OP_CHECK_INDEX) {
    MVSL_BUILD(&builder, MVSL_OP_CHECK_RANGE, mvsl_operand(node->op, 1), stand_in->count);
    mvsl_erase(rewriter, node);
  } else if (node->kind == MVSL_OP_EQUAL) {
    MlirValue array = mvsl_operand(node->op, 1 - access->operand);
    MvslStandIn real = {other ? other->count : mvsl_build_count(&builder, array), element_of,
                        (void *)array.ptr};
    mvsl_replace(rewriter, node, build_comparison(&builder, stand_in, other ? other : &real));
  } else {
    mvsl_replace(rewriter, node,
                 node->kind == MVSL_OP_COUNT ? stand_in->count
                                             : build_array(&builder, stand_in, access->path->type,
                                                           mvsl_attribute(node->op, "name")));
  }
}
