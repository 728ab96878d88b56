// Branches and loops.
#include "lowering/to_java/lowering.h"
#include "passes/analysis/counted_loops.h"

#include <inttypes.h>

// Gives the local that a number will arrive in.
static const char *declare_number(MvslJavaFrame *frame, MlirValue number, const char *value) {
  MvslJavaType type = mvsl_java_number_type(number);
  const char *local =
      mvsl_java_variable(&frame->method, type, NULL, value ? value : mvsl_java_zero(type));
  mvsl_java_bind(frame, number, mvsl_java_single(frame, mvsl_java_layout_of(frame, number), local));
  return local;
}

static const char **declare_results(MvslJavaFrame *frame) {
  int count = (int)mlirOperationGetNumResults(frame->op);
  const char **locals = MVSL_NEW_ARRAY(&frame->arena, const char *, count + 1);
  for (int i = 0; i < count; i++)
    locals[i] = declare_number(frame, mlirOperationGetResult(frame->op, i), NULL);
  return locals;
}

// Assigns the operands of the current op, from `first` on. They are all read first, since an
// iteration may trade the numbers that it carries.
static void pass_numbers(MvslJavaFrame *frame, const char **locals, int first) {
  int count = mvsl_operand_count(frame->op) - first;
  const char **values = MVSL_NEW_ARRAY(&frame->arena, const char *, count + 1);
  for (int i = 0; i < count; i++)
    values[i] =
        mvsl_java_define(&frame->method, mvsl_java_number_type(mvsl_operand(frame->op, first + i)),
                         "%s", mvsl_java_scalar(frame, first + i));
  for (int i = count - 1; i >= 0; i--)
    mvsl_java_assign(&frame->method, locals[i], values[i]);
}

void mvsl_java_emit_if(MvslJavaFrame *frame, const MvslNode *node) {
  const char **results = declare_results(frame);
  mvsl_java_if(&frame->method, "%s", mvsl_java_scalar(frame, 0));
  for (int arm = 0; arm < 2 && node->regions[arm].block.ptr; arm++) {
    if (arm)
      mvsl_java_else(&frame->method);
    mvsl_java_emit_region(frame, &node->regions[arm]);
    pass_numbers(frame, results, 0);
  }
  mvsl_java_end(&frame->method);
}

static void emit_loop(MvslJavaFrame *frame, const MvslNode *node) {
  const MvslRegion *test = &node->regions[0], *iteration = &node->regions[1];
  int count = mvsl_operand_count(node->op);
  const char **carried = MVSL_NEW_ARRAY(&frame->arena, const char *, count + 1);
  for (int i = 0; i < count; i++)
    carried[i] =
        declare_number(frame, mlirBlockGetArgument(test->block, i), mvsl_java_scalar(frame, i));
  const char **results = declare_results(frame);
  mvsl_java_loop(&frame->method);
  mvsl_java_emit_region(frame, test);
  pass_numbers(frame, results, 1);
  for (int i = 1; i < mvsl_operand_count(frame->op); i++)
    mvsl_java_bind(frame, mlirBlockGetArgument(iteration->block, i - 1),
                   mvsl_java_operand(frame, i));
  mvsl_java_exit(&frame->method, "if (!%s) break;", mvsl_java_scalar(frame, 0));
  mvsl_java_emit_region(frame, iteration);
  pass_numbers(frame, carried, 0);
  mvsl_java_end(&frame->method);
}

static bool indexes_numbers(const MvslNode *node) {
  if (node->kind == MVSL_OP_ELEMENT)
    return mvsl_is_number_type(mvsl_held_type(mvsl_result(node->op)));
  if (node->kind != MVSL_OP_LOAD_AT && node->kind != MVSL_OP_STORE_AT)
    return false;
  MlirAttribute steps = mvsl_attribute(node->op, "steps");
  MlirValue part =
      node->kind == MVSL_OP_LOAD_AT ? mvsl_result(node->op) : mvsl_operand(node->op, 0);
  return mvsl_is_number_type(mlirValueGetType(part)) &&
         mlirDenseI64ArrayGetElement(steps, mlirDenseArrayGetNumElements(steps) - 1) ==
             MVSL_BY_INDEX;
}

// Whether it is a small innermost loop over arrays of numbers, with no call to hide what is gained.
// HotSpot does not vectorise a loop over structs, and only loses by preparing it.
static bool is_worth_two_versions(const MvslNode *loop) {
  enum { MOST_OPS = 200 };
  if (loop->end - loop->position > MOST_OPS || mvsl_is_fallback(loop))
    return false;
  bool has_index = false;
  for (int at = loop->position + 1; at <= loop->end; at++) {
    const MvslNode *node = loop->region->body->nodes.items[at];
    MvslOpKind kind = node->kind;
    if (kind == MVSL_OP_WHILE || mvsl_has_trait(kind, MVSL_CALLS))
      return false;
    has_index |= indexes_numbers(node);
  }
  return has_index;
}

// The largest limit and step of an int counter, whose sum cannot overflow.
enum { INT_LIMIT = 1 << 30, INT_STEP = 1 << 10 };

// Gives the local of the loop's counter if an int could stand for it, and otherwise null.
static const char *find_int_counter(MvslJavaFrame *frame, MvslNode *loop, MvslCounted *counted) {
  if (!is_worth_two_versions(loop) || !mvsl_find_counter(counted, &frame->numbering, loop) ||
      !counted->is_exact || !counted->ascends || !counted->step.ptr || counted->counter->depth ||
      !mvsl_begins_before(counted->counter->root, loop))
    return NULL;
  int64_t step = mvsl_constant_step(counted);
  MvslJavaPlace place = mvsl_java_place_of(frame, counted->counter->root->value);
  bool is_local = mvsl_java_is_named(place) && !place.has_boxes;
  return is_local && step && step <= INT_STEP ? mvsl_java_leaf(frame, place, MVSL_JAVA_LONG, 0)
                                              : NULL;
}

// HotSpot takes its own bounds checks out of a loop, and vectorises it, only if an int counts it.
//
//   while (i < n) body   =>   if (0 <= i <= n <= 2^30) for (int k = i; i = k, k < n; k++) body
//                             else while (i < n) body
void mvsl_java_emit_while(MvslJavaFrame *frame, const MvslNode *node) {
  MvslJavaMethod *method = &frame->method;
  MvslCounted counted;
  const char *counter =
      find_int_counter(frame, node->region->body->nodes.items[node->position], &counted);
  if (!counter) {
    int outer_headers = frame->headers.count;
    mvsl_java_read_headers(frame, node);
    emit_loop(frame, node);
    frame->headers.count = outer_headers;
    return;
  }
  mvsl_java_emit_region(frame, &node->regions[0]);
  const char *limit =
      mvsl_java_leaf(frame, mvsl_java_place_of(frame, counted.limit), MVSL_JAVA_LONG, 0);
  mvsl_java_if(method, "%s >= 0L && %s <= %s && %s <= %dL", counter, counter, limit, limit,
               INT_LIMIT);
  const char *end = mvsl_java_define(method, MVSL_JAVA_INT, "(int) %s", limit);
  const char *at = mvsl_java_define(method, MVSL_JAVA_INT, "(int) %s", counter);
  mvsl_java_loop(method);
  mvsl_java_assign(method, counter, at);
  mvsl_java_emit_region(frame, &node->regions[0]);
  mvsl_java_exit(method, "if (%s %s %s) break;", at, counted.is_inclusive ? ">" : ">=", end);
  mvsl_java_emit_region(frame, &node->regions[1]);
  mvsl_java_assign(method, at,
                   MVSL_JAVA_TEXT(frame, "%s + %" PRId64, at, mvsl_constant_step(&counted)));
  mvsl_java_end(method);
  mvsl_java_else(method);
  frame->op = node->op;
  emit_loop(frame, node);
  mvsl_java_end(method);
}
