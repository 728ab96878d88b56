#include "dialect/arguments.h"

#include "dialect/path.h"

void mvsl_report_stale(MvslArgumentName argument, const MvslNode *node) {
  MvslArena arena = {0};
  mvsl_report_misuse(NULL, argument.function, node ? mvsl_op_name(node->kind) : NULL,
                     mvsl_format(&arena, "`%s` is stale: a commit has dropped its function's index",
                                 argument.name));
}

void mvsl_require_op(MvslArgumentName argument, MlirOperation op) {
  if (!op.ptr)
    mvsl_misuse(argument.function, op, "`%s` is null, or the op of a stale node", argument.name);
  if (!mlirOperationGetBlock(op).ptr)
    mvsl_misuse(argument.function, op, "`%s` has been erased, or is in no block", argument.name);
}

void mvsl_require_value(MvslArgumentName argument, MlirValue value) {
  mvsl_require_pointer(argument, value.ptr);
  MlirOperation op = mvsl_running()->is_thorough ? mvsl_definition(value) : MVSL_NO_OP;
  if (op.ptr && !mlirOperationGetBlock(op).ptr)
    mvsl_misuse(argument.function, op,
                "`%s` is the result of an op that has been erased, or is in no block",
                argument.name);
}

void mvsl_require_string(MvslArgumentName argument, MlirAttribute name) {
  mvsl_require_pointer(argument, name.ptr);
  if (!mlirAttributeIsAString(name))
    mvsl_misuse(argument.function, MVSL_NO_OP, "`%s` is no string attribute", argument.name);
}

void mvsl_require_builder(MvslArgumentName argument, const MvslBuilder *builder) {
  mvsl_require_pointer(argument, builder);
  if (!builder->context.ptr || !builder->block.ptr || !builder->location.ptr)
    mvsl_misuse(argument.function, builder->before, "`%s` lacks a context, a block or a location",
                argument.name);
  if (builder->before.ptr && mlirOperationGetBlock(builder->before).ptr != builder->block.ptr)
    mvsl_misuse(argument.function, builder->before,
                "`%s` stands before an op that has been erased or moved", argument.name);
}

void mvsl_require_shape(MvslArgumentName argument, MlirValue value, MlirType type,
                        MvslShape shape) {
  static const char *const names[] = {
      [MVSL_SHAPE_INT] = "an Int",      [MVSL_SHAPE_FLOAT] = "a Float",
      [MVSL_SHAPE_BIT] = "an i1",       [MVSL_SHAPE_ARRAY] = "an array",
      [MVSL_SHAPE_STRUCT] = "a struct", [MVSL_SHAPE_CLOSURE] = "a closure",
      [MVSL_SHAPE_ANY] = "an Any",      [MVSL_SHAPE_PLACE] = "a place"};
  MvslArena arena = {0};
  if (mvsl_shape(type) != shape)
    mvsl_misuse(argument.function, mvsl_definition(value), "expected %s for `%s`, found %s",
                names[shape], argument.name, mvsl_type_text(&arena, type));
}

// Built-in passes ask about long lists many times, so only the ends of theirs are looked at.
void mvsl_require_accesses(MvslArgumentName argument, const MvslAccesses *accesses,
                           const MvslRoot *root) {
  mvsl_require_pointer(argument, accesses);
  int stride = mvsl_running()->is_thorough || accesses->count < 2 ? 1 : accesses->count - 1;
  MvslArena arena = {0};
  for (int i = 0; i < accesses->count; i += stride) {
    const MvslAccess *access = accesses->items[i];
    mvsl_require_access(argument, access);
    if (root && access->path->root != root)
      mvsl_misuse(argument.function, access->node->op,
                  "`%s` has an access of another root: it is of %s, and must be of %s",
                  argument.name, mvsl_path_text(&arena, access->path->root->path),
                  mvsl_path_text(&arena, root->path));
    if (i && access->node->position < accesses->items[i - stride]->node->position)
      mvsl_misuse(argument.function, access->node->op, "`%s` is not in order", argument.name);
  }
}
