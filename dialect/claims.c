#include "dialect/claims.h"

#include "dialect/arguments.h"
#include "dialect/path.h"
#include "dialect/report.h"

#include <mlir-c/Dialect/Func.h>

enum { EVERY_ELEMENT = -1 };

int mvsl_claim_count(MlirAttribute claims) {
  MVSL_REQUIRE(!claims.ptr || mlirAttributeIsAArray(claims), "`claims` is no list");
  return claims.ptr ? (int)mlirArrayAttrGetNumElements(claims) : 0;
}

static MlirAttribute with_claim(MlirContext context, MlirAttribute claims, const MvslPath *path) {
  MvslArena arena = {0};
  int64_t *steps = MVSL_NEW_ARRAY(&arena, int64_t, path->depth);
  for (const MvslPath *step = path; step->parent; step = step->parent)
    steps[step->depth - 1] = step->step == MVSL_STEP_FIELD ? step->number : EVERY_ELEMENT;
  MlirAttribute claim = mlirDenseI64ArrayGet(context, path->depth, steps);
  MVSL_VECTOR(MlirAttribute) all = {0};
  for (int i = 0; i < mvsl_claim_count(claims); i++)
    if (!mlirAttributeEqual(mlirArrayAttrGetElement(claims, i), claim))
      MVSL_PUSH(&arena, all, mlirArrayAttrGetElement(claims, i));
  MVSL_PUSH(&arena, all, claim);
  claims = mlirArrayAttrGet(context, all.count, all.items);
  mvsl_arena_release(&arena);
  return claims;
}

static void add_claim(MvslFunction *function, int parameter, const char *name,
                      const MvslPath *path) {
  MlirContext context = function->module->context;
  if (parameter == MVSL_RESULT)
    mvsl_set_attribute(function->op, name,
                       with_claim(context, mvsl_attribute(function->op, name), path));
  else
    mlirFuncSetArgAttr(
        function->op, parameter, mvsl_string(name),
        with_claim(context, mvsl_parameter_attribute(function, parameter, name), path));
  function->is_changed = true;
}

static bool has_convention(const MvslFunction *function, int parameter, MvslConvention convention) {
  return parameter >= 0 && parameter < function->parameter_count &&
         function->conventions[parameter] == convention;
}

void mvsl_claim_premise(MvslFunction *function, int parameter, const MvslPath *path) {
  MVSL_CHECK(function, path);
  MVSL_REQUIRE_OF(function->op,
                  has_convention(function, parameter, MVSL_OWNED) ||
                      has_convention(function, parameter, MVSL_INOUT),
                  "it has no owned or inout parameter %d", parameter);
  add_claim(function, parameter, MVSL_PREMISES, path);
}

void mvsl_claim_summary(MvslFunction *function, int parameter, const MvslPath *path) {
  MVSL_CHECK(function, path);
  MVSL_REQUIRE_OF(function->op,
                  parameter == MVSL_RESULT || has_convention(function, parameter, MVSL_INOUT),
                  "it has no inout parameter %d", parameter);
  add_claim(function, parameter, MVSL_SUMMARY, path);
}

MvslPath *mvsl_claimed_path(MlirAttribute claims, int index, MvslPath *whole) {
  MVSL_CHECK(whole);
  MVSL_REQUIRE(index >= 0 && index < mvsl_claim_count(claims), "`index` is out of range");
  MlirAttribute steps = mlirArrayAttrGetElement(claims, index);
  for (intptr_t i = 0; i < mlirDenseArrayGetNumElements(steps); i++) {
    int64_t step = mlirDenseI64ArrayGetElement(steps, i);
    whole = step == EVERY_ELEMENT ? mvsl_element_path(whole, MVSL_NO_VALUE)
                                  : mvsl_field_path(whole, (int)step);
  }
  return whole;
}

static bool leads_to_array(MlirAttribute steps, MlirType type) {
  if (!mlirAttributeIsADenseI64Array(steps))
    return false;
  for (intptr_t i = 0; i < mlirDenseArrayGetNumElements(steps); i++) {
    int64_t step = mlirDenseI64ArrayGetElement(steps, i);
    if (mvsl_shape(type) == MVSL_SHAPE_ARRAY && step == EVERY_ELEMENT)
      type = mvsl_inner_type(type);
    else if (mvsl_shape(type) == MVSL_SHAPE_STRUCT && step >= 0 && step < mvsl_field_count(type))
      type = mvsl_field_type(type, (int)step);
    else
      return false;
  }
  return mvsl_shape(type) == MVSL_SHAPE_ARRAY;
}

// `type` is null where there may be no claim.
static bool verify(const MvslFunction *function, const char *name, MlirAttribute claims,
                   MlirType type, const char *subject) {
  bool is_valid = !claims.ptr || (type.ptr && mlirAttributeIsAArray(claims));
  for (int i = 0; is_valid && i < mvsl_claim_count(claims); i++)
    is_valid = leads_to_array(mlirArrayAttrGetElement(claims, i), type);
  return is_valid ||
         mvsl_op_error(function->op, "needs '%s' to list paths to arrays of %s", name, subject);
}

bool mvsl_verify_claims(const MvslFunction *function) {
  MVSL_CHECK(function);
  for (int i = 0; i < function->parameter_count; i++) {
    MlirType type = mvsl_held_type(mvsl_parameter(function, i));
    MvslConvention convention = function->conventions[i];
    if (!verify(function, MVSL_PREMISES, mvsl_parameter_attribute(function, i, MVSL_PREMISES),
                convention == MVSL_BORROWED ? MVSL_NO_TYPE : type, "an owned or inout parameter") ||
        !verify(function, MVSL_SUMMARY, mvsl_parameter_attribute(function, i, MVSL_SUMMARY),
                convention == MVSL_INOUT ? type : MVSL_NO_TYPE, "an inout parameter"))
      return false;
  }
  MlirType type = mvsl_function_type(function);
  return verify(function, MVSL_SUMMARY, mvsl_attribute(function->op, MVSL_SUMMARY),
                mlirFunctionTypeGetNumResults(type) ? mlirFunctionTypeGetResult(type, 0)
                                                    : MVSL_NO_TYPE,
                "the result");
}
