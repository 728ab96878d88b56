// The checks that support/misuse.h promises of every argument, chosen by its type.
#ifndef MVSL_DIALECT_ARGUMENTS_H
#define MVSL_DIALECT_ARGUMENTS_H

#include "dialect/build.h"

// An argument, as a message names it.
typedef struct MvslArgumentName {
  const char *function, *name;
} MvslArgumentName;

// Checks up to five arguments of the function that it stands in.
#define MVSL_CHECK(...)                                                                            \
  MVSL_CHECK_SOME(__VA_ARGS__, MVSL_CHECK_5, MVSL_CHECK_4, MVSL_CHECK_3, MVSL_CHECK_2,             \
                  MVSL_CHECK_1, )(__VA_ARGS__)
#define MVSL_CHECK_SOME(a, b, c, d, e, chosen, ...) chosen
#define MVSL_CHECK_5(first, ...) (MVSL_CHECK_1(first), MVSL_CHECK_4(__VA_ARGS__))
#define MVSL_CHECK_4(first, ...) (MVSL_CHECK_1(first), MVSL_CHECK_3(__VA_ARGS__))
#define MVSL_CHECK_3(first, ...) (MVSL_CHECK_1(first), MVSL_CHECK_2(__VA_ARGS__))
#define MVSL_CHECK_2(first, ...) (MVSL_CHECK_1(first), MVSL_CHECK_1(__VA_ARGS__))
#define MVSL_CHECK_1(argument) MVSL_CHECK_FOR(__func__, argument)
#define MVSL_CHECK_FOR(function, argument)                                                         \
  _Generic((argument),                                                                             \
      MlirOperation: mvsl_require_op,                                                              \
      MlirValue: mvsl_require_value,                                                               \
      MlirType: mvsl_require_type,                                                                 \
      MlirAttribute: mvsl_require_string,                                                          \
      MvslBuilder *: mvsl_require_builder,                                                         \
      MvslFunction *: mvsl_require_function,                                                       \
      const MvslFunction *: mvsl_require_function,                                                 \
      MvslBody *: mvsl_require_body,                                                               \
      const MvslBody *: mvsl_require_body,                                                         \
      MvslNode *: mvsl_require_node,                                                               \
      const MvslNode *: mvsl_require_node,                                                         \
      MvslRoot *: mvsl_require_root,                                                               \
      const MvslRoot *: mvsl_require_root,                                                         \
      MvslPath *: mvsl_require_path,                                                               \
      const MvslPath *: mvsl_require_path,                                                         \
      MvslAccess *: mvsl_require_access,                                                           \
      const MvslAccess *: mvsl_require_access,                                                     \
      default: mvsl_require_pointer)((MvslArgumentName){function, #argument}, argument)

// The node is of that kind.
#define MVSL_CHECK_KIND(node, expected)                                                            \
  (MVSL_CHECK(node), MVSL_REQUIRE_OF((node)->op, (node)->kind == (expected), "`%s` is no '%s'",    \
                                     #node, mvsl_op_name(expected)))

// The value, or what the place holds, is of that shape.
#define MVSL_CHECK_HOLDS(value, shape)                                                             \
  mvsl_require_shape((MvslArgumentName){__func__, #value}, value, mvsl_held_type(value), shape)

// The value is of that shape itself.
#define MVSL_CHECK_IS(value, shape)                                                                \
  mvsl_require_shape((MvslArgumentName){__func__, #value}, value, mlirValueGetType(value), shape)

// The node is in the function that `of` is the index of.
#define MVSL_CHECK_IN(node, of)                                                                    \
  MVSL_REQUIRE_OF((node)->op, (node)->region->body == (of), "`%s` is of another function", #node)

// `node` is what the message is about, and may be null.
__attribute__((noreturn, cold)) void mvsl_report_stale(MvslArgumentName argument,
                                                       const MvslNode *node);

void mvsl_require_op(MvslArgumentName argument, MlirOperation op);
void mvsl_require_value(MvslArgumentName argument, MlirValue value);
void mvsl_require_string(MvslArgumentName argument, MlirAttribute name);
void mvsl_require_builder(MvslArgumentName argument, const MvslBuilder *builder);
void mvsl_require_shape(MvslArgumentName argument, MlirValue value, MlirType type, MvslShape shape);

// The accesses are in order, and of the root unless that is null.
void mvsl_require_accesses(MvslArgumentName argument, const MvslAccesses *accesses,
                           const MvslRoot *root);

static inline void mvsl_require_pointer(MvslArgumentName argument, const void *pointer) {
  if (!pointer)
    mvsl_misuse(argument.function, MVSL_NO_OP, "`%s` is null", argument.name);
}

static inline void mvsl_require_type(MvslArgumentName argument, MlirType type) {
  mvsl_require_pointer(argument, type.ptr);
}

static inline void mvsl_require_function(MvslArgumentName argument, const MvslFunction *function) {
  mvsl_require_pointer(argument, function);
  if (!function->op.ptr)
    mvsl_misuse(argument.function, MVSL_NO_OP, "`%s` has been erased", argument.name);
}

static inline void mvsl_require_body(MvslArgumentName argument, const MvslBody *body) {
  mvsl_require_pointer(argument, body);
  if (!body->function)
    mvsl_report_stale(argument, NULL);
}

static inline void mvsl_require_node(MvslArgumentName argument, const MvslNode *node) {
  mvsl_require_pointer(argument, node);
  if (!node->op.ptr)
    mvsl_report_stale(argument, node);
}

static inline void mvsl_require_root(MvslArgumentName argument, const MvslRoot *root) {
  mvsl_require_pointer(argument, root);
  if (!root->body->function)
    mvsl_report_stale(argument, root->definition);
}

static inline void mvsl_require_path(MvslArgumentName argument, const MvslPath *path) {
  mvsl_require_pointer(argument, path);
  mvsl_require_root(argument, path->root);
}

static inline void mvsl_require_access(MvslArgumentName argument, const MvslAccess *access) {
  mvsl_require_pointer(argument, access);
  mvsl_require_node(argument, access->node);
}

#endif
