// Under --inout=copy, only the leaves that a function may change are copied back. A function that
// writes the elements of a unique array, for one, leaves the reference to it as it was.
#include "dialect/path.h"
#include "lowering/to_java/lowering.h"

#define ALL_LEAVES (~(MvslJavaLeafSet)0)

// Whether the path lies in the buffer of an array, and not in the leaves of its root.
static bool is_in_array(const MvslPath *path) { return mvsl_enclosing_array(path) != NULL; }

static bool does_nothing(const MvslJavaTarget *target, const MvslNode *node) {
  return node->kind == MVSL_OP_ASSUME_UNIQUE ||
         (node->kind == MVSL_OP_MAKE_UNIQUE && !target->options->is_cow);
}

static bool is_passed_on(const MvslAccess *write) {
  return write->node->kind == MVSL_OP_CALL && write->kind == MVSL_ACCESS_UPDATE;
}

// Adds where the leaves of a fixed path begin among those of its first `depth` steps.
static void add_offsets(MvslJavaTarget *target, const MvslPath *path, int depth, int *offsets) {
  for (const MvslPath *step = path; step->depth > depth; step = step->parent) {
    MvslJavaField field = mvsl_java_layout(target, step->parent->type)->fields.items[step->number];
    for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++)
      offsets[kind] += field.offsets[kind];
  }
}

bool mvsl_java_may_replace(MvslJavaTarget *target, const MvslAccess *write, const MvslPath *array) {
  const MvslJavaLayout *whole = mvsl_java_layout(target, write->path->type);
  if (!is_passed_on(write) || whole->is_large)
    return !does_nothing(target, write->node);
  int offsets[MVSL_JAVA_KINDS] = {0};
  add_offsets(target, array, write->path->depth, offsets);
  int bit = mvsl_java_leaf_bit(whole, MVSL_JAVA_BUFFER, offsets[MVSL_JAVA_BUFFER]);
  return target->written[write->node->callee->index][write->operand] >> bit & 1;
}

static MvslJavaLeafSet written_by(MvslJavaTarget *target, MvslJavaLeafSet **written,
                                  const MvslAccess *write) {
  const MvslNode *node = write->node;
  if (does_nothing(target, node) || is_in_array(write->path))
    return 0;
  MvslJavaLeafSet of_part =
      is_passed_on(write) ? written[node->callee->index][write->operand] : ALL_LEAVES;

  const MvslPath *path = write->path->fixed;
  int offsets[MVSL_JAVA_KINDS] = {0};
  add_offsets(target, path, 0, offsets);
  const MvslJavaLayout *whole = mvsl_java_layout(target, path->root->path->type);
  const MvslJavaLayout *part = mvsl_java_layout(target, path->type);
  MvslJavaLeafSet leaves = 0;
  MVSL_JAVA_EACH_LEAF (kind, at, part)
    leaves |= (of_part >> mvsl_java_leaf_bit(part, kind, at) & 1)
              << mvsl_java_leaf_bit(whole, kind, offsets[kind] + at);
  return leaves;
}

// Says whether any set grew.
static bool update(MvslJavaTarget *target, MvslJavaLeafSet **written, MvslFunction *function) {
  bool has_grown = false;
  for (int i = 0; i < function->parameter_count; i++) {
    const MvslRoot *root = mvsl_body(function)->parameters[i];
    if (function->conventions[i] != MVSL_INOUT ||
        mvsl_java_layout(target, root->path->type)->is_large)
      continue;
    MvslJavaLeafSet *leaves = &written[function->index][i], before = *leaves;
    MVSL_EACH (write, root->writes)
      *leaves |= written_by(target, written, write);
    has_grown |= *leaves != before;
  }
  return has_grown;
}

MvslJavaLeafSet **mvsl_java_find_written(MvslJavaTarget *target, const MvslCallGraph *graph) {
  MvslArena *arena = &target->arena;
  int count = target->source->functions.count;
  MvslJavaLeafSet **written = MVSL_NEW_ARRAY(arena, MvslJavaLeafSet *, count);
  bool *is_waiting = MVSL_NEW_ARRAY(arena, bool, count);
  MvslFunctions waiting = {0};
  MVSL_EACH (function, graph->bottom_up) {
    written[function->index] =
        MVSL_NEW_ARRAY(arena, MvslJavaLeafSet, function->parameter_count + 1);
    is_waiting[function->index] = true;
    MVSL_PUSH(arena, waiting, function);
  }
  MVSL_EACH (function, waiting) {
    is_waiting[function->index] = false;
    if (!update(target, written, function))
      continue;
    MVSL_EACH (call, graph->callers[function->index].calls) {
      MvslFunction *caller = mvsl_function_of(call);
      if (!is_waiting[caller->index])
        MVSL_PUSH(arena, waiting, caller);
      is_waiting[caller->index] = true;
    }
  }
  return written;
}
