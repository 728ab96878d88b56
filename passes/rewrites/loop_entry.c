#include "passes/rewrites/loop_entry.h"

#include "dialect/arguments.h"

MlirValue mvsl_compute(const MvslNode *loop, MvslBuilder *builder, MlirValue value) {
  MVSL_CHECK(builder, value);
  MVSL_CHECK_KIND(loop, MVSL_OP_WHILE);
  MVSL_REQUIRE_OF(mvsl_definition(value), mvsl_can_compute(loop, value),
                  "it cannot be computed before the loop");
  const MvslNode *node = mvsl_node_of(loop->region->body, value);
  if (mvsl_is_in_scope(node, loop))
    return value;
  MlirOperation clone = mlirOperationClone(node->op);
  for (int i = 0; i < mvsl_operand_count(clone); i++)
    mlirOperationSetOperand(clone, i,
                            node->access_count
                                ? mvsl_build_path(builder, node->accesses[0].path)
                                : mvsl_compute(loop, builder, mvsl_operand(node->op, i)));
  mlirBlockInsertOwnedOperationBefore(builder->block, builder->before, clone);
  return mvsl_result(clone);
}

// If the copy fails, so would the first test have, at the same position.
MlirValue mvsl_repeat_test(MvslArena *arena, const MvslNode *loop, MvslBuilder *builder) {
  MVSL_CHECK(arena, builder);
  MVSL_CHECK_KIND(loop, MVSL_OP_WHILE);
  MVSL_REQUIRE_OF(loop->op, mvsl_can_repeat_test(loop), "its test has effects");
  MvslMap clones = {0};
  MVSL_EACH_OP (op, loop->regions[0].block) {
    if (mvsl_kind(op) == MVSL_OP_CONDITION) {
      MlirValue condition = {mvsl_map_get(&clones, mvsl_operand(op, 0).ptr)};
      return condition.ptr ? condition : mvsl_operand(op, 0);
    }
    MlirOperation clone = mlirOperationClone(op);
    for (int i = 0; i < mvsl_operand_count(op); i++) {
      MlirValue operand = {mvsl_map_get(&clones, mvsl_operand(op, i).ptr)};
      if (operand.ptr)
        mlirOperationSetOperand(clone, i, operand);
    }
    mlirBlockInsertOwnedOperationBefore(builder->block, builder->before, clone);
    if (mlirOperationGetNumResults(op))
      mvsl_map_put(arena, &clones, mvsl_result(op).ptr, mvsl_result(clone).ptr);
  }
  return MVSL_NO_VALUE;
}

MlirOperation mvsl_build_range_test(MvslBuilder *builder, MlirValue element, MlirType result) {
  MVSL_CHECK(builder, element);
  MVSL_REQUIRE_OF(mvsl_definition(element), mvsl_kind(mvsl_definition(element)) == MVSL_OP_ELEMENT,
                  "`element` is not the result of an mvsl.element");
  MlirOperation step = mvsl_definition(element);
  MlirValue count = mvsl_build_count(builder, mvsl_operand(step, 0));
  return mvsl_build_if(
      builder, mvsl_build_compare(builder, MVSL_CMPI_UNSIGNED_LT, mvsl_operand(step, 1), count),
      result);
}

void mvsl_build_set(MvslBuilder *builder, MlirValue counter, int64_t value) {
  MVSL_CHECK(builder, counter);
  MVSL_CHECK_IS(counter, MVSL_SHAPE_PLACE);
  MVSL_CHECK_HOLDS(counter, MVSL_SHAPE_INT);
  MlirValue number = mvsl_build_int(builder, value);
  MVSL_BUILD(builder, MVSL_OP_STORE, number, counter);
}

void mvsl_build_increment(MvslBuilder *builder, MlirValue counter, MlirValue loaded) {
  MVSL_CHECK(builder, counter, loaded);
  MVSL_CHECK_IS(counter, MVSL_SHAPE_PLACE);
  MVSL_CHECK_HOLDS(counter, MVSL_SHAPE_INT);
  MVSL_CHECK_IS(loaded, MVSL_SHAPE_INT);
  MlirValue one = mvsl_build_int(builder, 1);
  MlirValue sum =
      mvsl_build_arithmetic(builder, MVSL_ADDI, mlirValueGetType(one), MVSL_VALUES(loaded, one));
  MVSL_BUILD(builder, MVSL_OP_STORE, sum, counter);
}

MlirValue mvsl_build_counter(MvslBuilder *builder, int64_t initial) {
  MVSL_CHECK(builder);
  MlirValue counter = mvsl_build_var(builder, mvsl_int_type(builder->context), MVSL_NO_NAME);
  mvsl_build_set(builder, counter, initial);
  return counter;
}

MlirValue mvsl_build_is_set(MvslBuilder *builder, MlirValue counter) {
  MVSL_CHECK(builder, counter);
  MVSL_CHECK_IS(counter, MVSL_SHAPE_PLACE);
  MVSL_CHECK_HOLDS(counter, MVSL_SHAPE_INT);
  MlirValue number = mvsl_build_transfer(builder, MVSL_OP_LOAD, counter, MVSL_NO_NAME);
  return mvsl_build_compare(builder, MVSL_CMPI_NE, number, mvsl_build_int(builder, 0));
}

MlirValue mvsl_combine(MvslBuilder *builder, MvslArithmetic kind, MlirValue left, MlirValue right) {
  MVSL_CHECK(builder, left, right);
  MVSL_REQUIRE_OF(mvsl_definition(left),
                  mlirTypeEqual(mlirValueGetType(left), mlirValueGetType(right)),
                  "`left` and `right` are not of one type");
  return mvsl_build_arithmetic(builder, kind, mlirValueGetType(left), MVSL_VALUES(left, right));
}

MlirValue mvsl_add_to(MvslBuilder *builder, MlirValue value, int64_t constant) {
  MVSL_CHECK(builder, value);
  MVSL_CHECK_IS(value, MVSL_SHAPE_INT);
  return mvsl_combine(builder, MVSL_ADDI, value, mvsl_build_int(builder, constant));
}
