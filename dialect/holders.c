#include "dialect/holders.h"

#include "dialect/path.h"

// Keeps the work for all the parts of a deeply nested literal linear.
enum { MOST_STEPS = 16 };

static bool wraps(MvslOpKind kind) { return mvsl_has_trait(kind, MVSL_WRAPS); }

MvslHolder mvsl_holder_of(MvslRoot *value) {
  MvslHolder holder = {.root = value};
  for (int step = 0; step < MOST_STEPS; step++) {
    const MvslRoot *root = holder.root;
    if (mvsl_root_name(root).ptr || root->writes.count != 1)
      break;
    const MvslNode *consumer = root->writes.items[0]->node;
    if (consumer->kind == MVSL_OP_STORE || consumer->kind == MVSL_OP_APPEND) {
      const MvslAccess *target = mvsl_access_at(consumer, 1);
      bool is_part = holder.is_part || consumer->kind == MVSL_OP_APPEND || target->path->parent;
      return (MvslHolder){target->path->root, target, is_part};
    }
    if (!wraps(consumer->kind) && consumer->kind != MVSL_OP_MOVE &&
        consumer->kind != MVSL_OP_OPAQUE && consumer->kind != MVSL_OP_INTERN)
      break;
    holder.is_part |= wraps(consumer->kind);
    holder.root = mvsl_result_root(root->body, consumer);
  }
  return holder;
}

const MvslNode *mvsl_end_of_reading(const MvslRoot *value) {
  MVSL_EACH (write, value->writes) {
    if (write->node->kind == MVSL_OP_MOVE && value->writes.count == 1 && !write->path->parent)
      return mvsl_end_of_reading(mvsl_result_root(value->body, write->node));
    if (write->kind != MVSL_ACCESS_DESTROY)
      return NULL;
  }
  return value->accesses.count ? MVSL_LAST(value->accesses)->node : NULL;
}
