#include "passes/rewrites/loop_interior.h"

// Between numbers of less than this magnitude, a difference does not wrap, nor does either in the
// course of the loop.
#define LARGEST_VALUE ((int64_t)1 << 61)

// A shorter loop would not repay the test.
enum { FEWEST_ITERATIONS = 6 };

static void require(MvslBuilder *builder, int predicate, MlirValue left, MlirValue right) {
  *builder = mvsl_build_when(builder, mvsl_build_compare(builder, predicate, left, right));
}

static MlirValue value_of(MvslInteriorTest *test, const MvslTerm *term);

static MlirValue build_division(MvslBuilder *builder, MvslOpKind kind, MlirValue dividend,
                                MlirValue divisor) {
  require(builder, MVSL_CMPI_GT, divisor, mvsl_build_int(builder, 0));
  return MVSL_BUILD_VALUE(builder, kind, mlirValueGetType(divisor), dividend, divisor);
}

static MlirValue build_period(MvslInteriorTest *test, const MvslTerm *term) {
  const MvslTerm *dividend = term->operands[0];
  MlirValue period = value_of(test, term->operands[1]);
  MvslBuilder *builder = &test->builder;
  MlirValue half = mvsl_combine(builder, MVSL_SHRUI, test->iterations, mvsl_build_int(builder, 1));
  MlirValue middle = mvsl_combine(builder, dividend->slope > 0 ? MVSL_ADDI : MVSL_SUBI,
                                  value_of(test, dividend), half);
  mvsl_require_below(builder, middle, mvsl_build_int(builder, LARGEST_VALUE));
  MlirValue remainder = build_division(builder, MVSL_OP_REM, middle, period);
  return mvsl_combine(builder, MVSL_SUBI, middle, remainder);
}

static MlirValue build_term(MvslInteriorTest *test, const MvslTerm *term) {
  MvslBuilder *builder = &test->builder;
  MlirValue operands[MVSL_COUNT(term->operands)] = {0};
  int count = 0;
  for (; term->kind != MVSL_TERM_PERIOD && count < MVSL_COUNT(operands) && term->operands[count];
       count++)
    operands[count] = value_of(test, term->operands[count]);
  switch (term->kind) {
  case MVSL_TERM_CONSTANT:
    return mlirTypeEqual(term->type, mvsl_bit_type(builder->context))
               ? mvsl_build_bit(builder, term->number)
               : mvsl_build_int(builder, term->number);
  case MVSL_TERM_OUTSIDE:
    return term->value;
  case MVSL_TERM_COUNTER:
    return test->start;
  case MVSL_TERM_ARITHMETIC:
    return term->arithmetic == MVSL_CMPI
               ? mvsl_build_compare(builder, (int)term->number, operands[0], operands[1])
               : mvsl_build_arithmetic(builder, term->arithmetic, term->type, count, operands);
  case MVSL_TERM_QUOTIENT:
    return build_division(builder, MVSL_OP_DIV, operands[0], operands[1]);
  case MVSL_TERM_REMAINDER:
    return build_division(builder, MVSL_OP_REM, operands[0], operands[1]);
  case MVSL_TERM_PERIOD:
    return build_period(test, term);
  case MVSL_TERM_FIELD:
    return mvsl_build_field(builder, operands[0], (int)term->number);
  case MVSL_TERM_ELEMENT:
    mvsl_require_below(builder, operands[1], mvsl_build_count(builder, operands[0]));
    return mvsl_build_element(builder, operands[0], operands[1]);
  case MVSL_TERM_INSIDE:
    return mvsl_build_inside(builder, operands[0], term->type);
  case MVSL_TERM_LOAD:
    return mvsl_build_transfer(builder, MVSL_OP_LOAD, operands[0], MVSL_NO_NAME);
  case MVSL_TERM_COUNT:
    return mvsl_build_count(builder, operands[0]);
  }
  return MVSL_NO_VALUE;
}

// It moves the builder to where the term's provisos hold.
static MlirValue value_of(MvslInteriorTest *test, const MvslTerm *term) {
  MlirValue value = {mvsl_map_get(&test->values, term)};
  if (!value.ptr) {
    value = build_term(test, term);
    mvsl_map_put(test->arena, &test->values, term, value.ptr);
  }
  return value;
}

// The iterations from `first` up to `end`, counted from 0, are within the bounds so far. That is so
// only if no `magnitudes` has a bit set from that of 2 × LARGEST_VALUE on.
typedef struct Window {
  MlirValue first, end, magnitudes;
  MvslMap measured;
} Window;

static MlirValue measured_value(MvslInteriorTest *test, Window *window, const MvslTerm *term) {
  MlirValue value = value_of(test, term);
  if (mvsl_set_add(test->arena, &window->measured, term))
    window->magnitudes = mvsl_combine(&test->builder, MVSL_ORI, window->magnitudes,
                                      mvsl_add_to(&test->builder, value, LARGEST_VALUE));
  return value;
}

static MlirValue choose(MvslBuilder *builder, int predicate, MlirValue a, MlirValue b) {
  MlirValue is_first = mvsl_build_compare(builder, predicate, a, b);
  return mvsl_build_arithmetic(builder, MVSL_SELECT, mlirValueGetType(a),
                               MVSL_VALUES(is_first, a, b));
}

static void narrow(MvslInteriorTest *test, Window *window, MvslBound bound) {
  MvslBuilder *builder = &test->builder;
  MlirValue lower = measured_value(test, window, bound.lower);
  MlirValue upper = measured_value(test, window, bound.upper);
  bool closes = bound.lower->slope > bound.upper->slope;
  MlirValue gap = closes ? mvsl_combine(builder, MVSL_SUBI, upper, lower)
                         : mvsl_combine(builder, MVSL_SUBI, lower, upper);
  if (closes != bound.is_strict)
    gap = mvsl_add_to(builder, gap, 1);
  if (closes)
    window->end = choose(builder, MVSL_CMPI_LT, window->end, gap);
  else
    window->first = choose(builder, MVSL_CMPI_GT, window->first, gap);
}

static void open_test(MvslInteriorTest *test, const MvslCounted *counted) {
  MvslBuilder *builder = &test->builder;
  MvslRange range = mvsl_build_range(test->arena, counted, builder);
  test->start = range.start;
  test->exit = mvsl_build_counter(builder, 0);
  test->entry = mvsl_build_var(builder, mvsl_int_type(builder->context), MVSL_NO_NAME);
  MlirValue behind = mvsl_add_to(builder, range.start, counted->ascends ? -1 : 1);
  test->before = mvsl_before(MVSL_BUILD(builder, MVSL_OP_STORE, behind, test->entry));
  test->iterations =
      mvsl_add_to(builder, mvsl_combine(builder, MVSL_SUBI, range.high, range.low), 1);
  MlirValue surplus = mvsl_add_to(builder, test->iterations, -FEWEST_ITERATIONS);
  mvsl_require_below(builder, surplus, mvsl_build_int(builder, MVSL_LARGEST_SPAN));
}

MvslInteriorTest mvsl_build_interior_test(MvslArena *arena, const MvslCounted *counted,
                                          const MvslInterior *interior) {
  MvslInteriorTest test = {.arena = arena, .builder = mvsl_before(counted->loop->op)};
  MvslBuilder *builder = &test.builder;
  open_test(&test, counted);
  MVSL_EACH (requirement, interior->requirements) {
    MlirValue value = value_of(&test, requirement);
    if (mlirTypeEqual(requirement->type, mvsl_bit_type(builder->context)))
      *builder = mvsl_build_when(builder, value);
  }
  Window window = {.first = mvsl_build_int(builder, 0), .end = test.iterations};
  window.magnitudes = mvsl_add_to(builder, test.start, LARGEST_VALUE);
  MVSL_EACH (bound, interior->bounds) {
    narrow(&test, &window, bound);
  }
  mvsl_require_below(builder, window.magnitudes, mvsl_build_int(builder, 2 * LARGEST_VALUE));
  require(builder, MVSL_CMPI_LT, window.first, window.end);
  MvslArithmetic advance = counted->ascends ? MVSL_ADDI : MVSL_SUBI;
  MlirValue entry = mvsl_combine(builder, advance, test.start, window.first);
  MVSL_BUILD(builder, MVSL_OP_STORE, entry, test.entry);
  MlirValue exit = mvsl_combine(builder, advance, test.start, window.end);
  MVSL_BUILD(builder, MVSL_OP_STORE, exit, test.exit);
  return test;
}
