#include "passes/buffers/view_slices/holders.h"

#include "dialect/borrows.h"
#include "passes/rewrites/loop_entry.h"

enum { MOST_HOLDERS = 32 };

// Where the access moves the whole array to, if that is a value or a variable.
static MvslRoot *receiver_of(const MvslAccess *access) {
  const MvslNode *node = access->node;
  if (access->kind != MVSL_ACCESS_MOVE || access->path->parent)
    return NULL;
  if (node->kind == MVSL_OP_MOVE)
    return mvsl_result_root(node->region->body, node);
  const MvslPath *target = node->kind == MVSL_OP_STORE ? node->accesses[1].path : NULL;
  return target && !target->parent && target->root->kind == MVSL_ROOT_VAR ? target->root : NULL;
}

static bool is_plumbing(const MvslAccess *access) {
  return !access->path->parent &&
         (access->kind == MVSL_ACCESS_STORE || access->kind == MVSL_ACCESS_DESTROY ||
          access->kind == MVSL_ACCESS_BORROW || receiver_of(access));
}

static void add(MvslArena *arena, MvslHolders *holders, MvslRoot *root) {
  if (root && mvsl_set_add(arena, &holders->set, root))
    MVSL_PUSH(arena, holders->roots, root);
}

const MvslAccess *mvsl_find_holders(MvslArena *arena, const MvslViewer *viewer, MvslRoot *first,
                                    int from, MvslHolders *holders) {
  *holders = (MvslHolders){.first = INT32_MAX};
  add(arena, holders, first);
  MVSL_EACH (root, holders->roots) {
    for (int i = root_at ? 0 : from; i < root->accesses.count; i++) {
      const MvslAccess *access = root->accesses.items[i];
      bool only_reads = mvsl_only_reads_array(access) &&
                        !mvsl_times_rebuilt(viewer, access, access->node->region->loop);
      if (root_at == MOST_HOLDERS || (!only_reads && !is_plumbing(access)))
        return access;
      add(arena, holders, receiver_of(access));
      int position = access->node->position, reach = mvsl_reach(root->definition, access->node);
      holders->first = position < holders->first ? position : holders->first;
      holders->last = reach > holders->last ? reach : holders->last;
    }
  }
  return NULL;
}

static void set_window(MvslBuilder *builder, const MvslWindow *variables, MvslWindow loaded) {
  for (int i = 0; i < MVSL_WINDOW_NUMBERS; i++)
    MVSL_BUILD(builder, MVSL_OP_STORE, loaded.numbers[i], variables->numbers[i]);
}

// The window of what an access moves, just before it does.
static MvslWindow window_of(const MvslMap *windows, MvslBuilder *builder, const MvslAccess *move) {
  const MvslWindow *known = move->path->parent ? NULL : mvsl_map_get(windows, move->path->root);
  if (known)
    return mvsl_load_window(builder, known);
  MlirValue array = mvsl_operand(move->node->op, move->operand);
  return (MvslWindow){
      array,
      {mvsl_build_int(builder, 0), mvsl_build_int(builder, 1), mvsl_build_count(builder, array)}};
}

static MvslWindow compose(MvslBuilder *builder, const MvslWindow *outer, MvslWindow inner) {
  inner.numbers[MVSL_OFFSET] = mvsl_build_index(builder, outer, inner.numbers[MVSL_OFFSET]);
  inner.numbers[MVSL_STRIDE] =
      mvsl_combine(builder, MVSL_MULI, outer->numbers[MVSL_STRIDE], inner.numbers[MVSL_STRIDE]);
  return inner;
}

// A variable of the group takes the window of each array that it is given. A value keeps its own.
static void follow_moves(const MvslMap *windows, const MvslRoot *root, const MvslNode *slicing,
                         const MvslWindow *slice) {
  const MvslWindow *own = mvsl_map_get(windows, root);
  if (root->kind != MVSL_ROOT_VAR) {
    MvslBuilder builder = mvsl_before(root->definition->op);
    set_window(&builder, own, window_of(windows, &builder, &root->definition->accesses[0]));
  }
  MVSL_EACH (write, root->writes) {
    if (write->kind != MVSL_ACCESS_STORE)
      continue;
    MvslBuilder builder = mvsl_before(write->node->op);
    MvslWindow given = window_of(windows, &builder, &write->node->accesses[0]);
    if (write->node == slicing)
      given = compose(&builder, &given, mvsl_load_window(&builder, slice));
    set_window(&builder, own, given);
  }
}

void mvsl_give_windows(MvslViewer *viewer, MvslNode *store, const MvslWindow *slice) {
  MvslRewriter *rewriter = viewer->specialiser.rewriter;
  MvslArena *arena = &rewriter->arena;
  MvslHolders holders;
  MvslMap windows = {0};
  mvsl_find_holders(arena, viewer, store->accesses[1].path->root, 0, &holders);
  MVSL_EACH (root, holders.roots) {
    MvslWindow *window = MVSL_MAP_ENSURE(arena, &windows, MvslWindow, root, 0);
    MvslBuilder builder = mvsl_before(root->definition->op);
    window->base = root->value;
    for (int i = 0; i < MVSL_WINDOW_NUMBERS; i++)
      window->numbers[i] = mvsl_build_var(&builder, mvsl_int_type(builder.context), MVSL_NO_NAME);
  }
  MVSL_EACH (root, holders.roots) {
    follow_moves(&windows, root, store, slice);
    MVSL_EACH (access, root->accesses) {
      if (!is_plumbing(access))
        mvsl_view_through(viewer, access, mvsl_map_get(&windows, root));
    }
  }
  mvsl_changed(rewriter, mvsl_function_of(store));
}
