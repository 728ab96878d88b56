#include "passes/analysis/escape.h"

#include "dialect/arguments.h"
#include "dialect/path.h"
#include "passes/analysis/assumptions.h"
#include "passes/analysis/following.h"

enum { MOST_ACCESSES = 4096, MOST_HOLDERS = 128, DEEPEST_PATH = 16 };

// A path that may hold the buffer.
typedef struct Holder {
  MvslPath *path;
  bool is_in_callee;
} Holder;

typedef enum Quarry { ESCAPE, EXIT, SECOND_HOLDER, WRITE } Quarry;

typedef struct Search {
  MvslArena arena;
  Quarry quarry;
  const MvslCallGraph *graph; // for a write, which may be in a caller
  const MvslRoot *origin;
  MVSL_VECTOR(Holder) holders;
  MvslMap seen;
  const MvslNode *found;
  bool has_grown;
} Search;

static MvslPath *every(const MvslPath *path) { return mvsl_graft_every(path->root->path, path, 0); }

static void add(Search *search, MvslPath *path, bool is_in_callee) {
  void **slot = mvsl_map_slot_pair(&search->arena, &search->seen, path, is_in_callee);
  if (search->holders.count == MOST_HOLDERS)
    search->found = MVSL_LAST(path->root->body->nodes);
  if (!*slot)
    MVSL_PUSH(&search->arena, search->holders, (Holder){path, is_in_callee});
  *slot = path;
}

// The buffer leaves its block, or goes where it cannot be followed.
static void lose(Search *search, const MvslNode *node) {
  if (search->quarry != WRITE)
    search->found = node;
}

// The buffer goes to `target`, which stands for the first `depth` steps of the holder.
static void hand(Search *search, Holder holder, int depth, MvslPath *target, const MvslNode *node) {
  const MvslRoot *root = target->root;
  const MvslRegion *block = search->origin->region;
  bool is_local = root->kind != MVSL_ROOT_INOUT &&
                  (holder.is_in_callee || (root->region->start >= block->start &&
                                           root->region->end <= block->end && root->definition));
  if (!is_local)
    lose(search, node);
  add(search, mvsl_graft_every(target, holder.path, depth), holder.is_in_callee);
}

static MvslPath *result_of(const MvslNode *node) {
  return mvsl_result_root(node->region->body, node)->path;
}

// A returned value, or an inout, goes on in each caller.
static void hand_to_callers(Search *search, Holder holder, int parameter) {
  MVSL_EACH (call, search->graph->callers[holder.path->root->body->function->index].calls) {
    MvslPath *target =
        parameter < 0 ? result_of(call) : every(mvsl_access_at(call, parameter)->path);
    add(search, mvsl_graft_every(target, holder.path, 0), false);
  }
}

static bool is_temporary(const MvslRoot *root) {
  return root->kind == MVSL_ROOT_OWNED && root->definition && !mvsl_root_name(root).ptr;
}

static void grow(Search *search, const MvslNode *node) {
  search->has_grown = true;
  if (search->quarry == ESCAPE)
    search->found = node;
}

static void follow_copy(Search *search, Holder holder, const MvslAccess *copy) {
  bool is_handed_on = is_temporary(copy->path->root);
  if (search->quarry == SECOND_HOLDER || (search->quarry == EXIT && !is_handed_on))
    lose(search, copy->node);
  else if (search->quarry != WRITE || is_handed_on)
    hand(search, holder, copy->path->depth, result_of(copy->node), copy->node);
}

static void follow_return(Search *search, Holder holder, const MvslNode *node) {
  lose(search, node);
  if (search->quarry == WRITE)
    hand_to_callers(search, holder, -1);
}

// `access` reaches the buffer or something that holds it.
static void follow(Search *search, Holder holder, const MvslAccess *access) {
  const MvslNode *node = access->node;
  int depth = access->path->depth;
  bool is_inside = depth < holder.path->depth;
  bool is_value = access->kind == MVSL_ACCESS_MOVE;
  switch (node->kind) {
  case MVSL_OP_COPY:
    follow_copy(search, holder, access);
    break;
  case MVSL_OP_MOVE:
  case MVSL_OP_TAKE:
  case MVSL_OP_OPAQUE:
    hand(search, holder, depth, result_of(node), node);
    break;
  case MVSL_OP_INTERN: // any other may give the buffer too
    lose(search, node);
    hand(search, holder, depth, result_of(node), node);
    break;
  case MVSL_OP_POP:
    if (is_inside)
      hand(search, holder, depth + 1, result_of(node), node);
    break;
  case MVSL_OP_STRUCT:
    hand(search, holder, depth, mvsl_field_path(result_of(node), access->operand), node);
    break;
  case MVSL_OP_ARRAY:
  case MVSL_OP_REPEAT:
  case MVSL_OP_REFILL:
    if (is_value && node->kind == MVSL_OP_REPEAT &&
        (search->quarry == EXIT || search->quarry == SECOND_HOLDER))
      lose(search, node);
    else if (is_value)
      hand(search, holder, depth, mvsl_element_path(result_of(node), MVSL_NO_VALUE), node);
    else if (!is_inside)
      hand(search, holder, depth, result_of(node), node);
    break;
  case MVSL_OP_RETIRE:
    if (is_value && !is_inside)
      hand(search, holder, depth, every(node->accesses[1].path), node);
    break;
  case MVSL_OP_MAKE_UNIQUE:
    if (access->operand && !is_inside)
      hand(search, holder, depth, every(node->accesses[0].path), node);
    break;
  case MVSL_OP_CLOSURE:
    hand(search, holder, depth, mvsl_inside_path(result_of(node), access->path->type), node);
    break;
  case MVSL_OP_STORE:
    if (is_value)
      hand(search, holder, depth, every(node->accesses[1].path), node);
    break;
  case MVSL_OP_APPEND:
    if (is_value)
      hand(search, holder, depth, mvsl_element_path(every(node->accesses[1].path), MVSL_NO_VALUE),
           node);
    else if (!is_inside)
      grow(search, node);
    break;
  case MVSL_OP_RESERVE:
    if (!is_inside)
      grow(search, node);
    break;
  case MVSL_OP_CALL:
    add(search,
        mvsl_graft_every(mvsl_body(node->callee)->parameters[access->operand]->path, holder.path,
                         depth),
        true);
    break;
  case MVSL_OP_APPLY:
    // Code sees its captures, but not the buffer that they are in.
    if (access->operand || is_inside)
      lose(search, node);
    break;
  case MVSL_OP_BOX:
    lose(search, node);
    break;
  case MVSL_OP_RETURN:
    follow_return(search, holder, node);
    break;
  case MVSL_OP_LOAD:
  case MVSL_OP_LOAD_AT:
  case MVSL_OP_STORE_AT:
  case MVSL_OP_BORROW: // its uses are accesses of their own
  case MVSL_OP_DESTROY:
  case MVSL_OP_ASSUME_UNIQUE:
  case MVSL_OP_IS_UNIQUE:
  case MVSL_OP_COUNT:
  case MVSL_OP_CHECK_INDEX:
  case MVSL_OP_HAS_CODE:
  case MVSL_OP_CHECK_CAST:
  case MVSL_OP_EQUAL:
  case MVSL_OP_PRINT:
  MVSL_CASES_WITHOUT_ACCESSES:
    break;
  }
}

static void visit(Search *search, Holder holder, const MvslAccess *access) {
  if (access->path->depth > DEEPEST_PATH || holder.path->depth > DEEPEST_PATH) {
    search->found = access->node;
    return;
  }
  if (!mvsl_may_overlap(access->path, holder.path))
    return;
  const MvslPath *written =
      access->kind == MVSL_ACCESS_UNIQUE || access->node->kind == MVSL_OP_RESERVE
          ? access->path
          : mvsl_written_array(access);
  if (search->quarry == WRITE && written && written->depth >= holder.path->depth)
    search->found = access->node;
  else if (access->path->depth <= holder.path->depth)
    follow(search, holder, access);
  // A part that is handed on is followed for its own arrays.
  if (search->quarry == WRITE && access->path->depth > holder.path->depth &&
      !access->path->is_trivial)
    add(search, every(access->path), holder.is_in_callee);
}

static Search search_for(Quarry quarry, const MvslCallGraph *graph, MvslRoot *origin) {
  Search search = {.quarry = quarry, .graph = graph, .origin = origin};
  int looked_at = 0;
  add(&search, origin->path, false);
  MVSL_EACH (holder, search.holders) {
    const MvslRoot *root = holder.path->root;
    looked_at += root->accesses.count + 1;
    if (looked_at > MOST_ACCESSES)
      search.found = root->accesses.count ? root->accesses.items[0]->node : origin->definition;
    if (search.found || looked_at > MOST_ACCESSES)
      break;
    for (int i = 0; i < root->accesses.count && !search.found; i++)
      visit(&search, holder, root->accesses.items[i]);
    if (quarry == WRITE && root->kind == MVSL_ROOT_INOUT)
      hand_to_callers(&search, holder, root->parameter);
  }
  mvsl_arena_release(&search.arena);
  return (Search){.found = search.found, .has_grown = search.has_grown};
}

const MvslNode *mvsl_find_escape(MvslRoot *root) {
  MVSL_CHECK(root);
  return search_for(ESCAPE, NULL, root).found;
}

const MvslNode *mvsl_find_exit(MvslRoot *root) {
  MVSL_CHECK(root);
  return search_for(EXIT, NULL, root).found;
}

const MvslNode *mvsl_find_second_holder(MvslRoot *root, bool *grows) {
  MVSL_CHECK(root, grows);
  Search search = search_for(SECOND_HOLDER, NULL, root);
  *grows = search.has_grown;
  return search.found;
}

const MvslNode *mvsl_find_write(const MvslCallGraph *graph, MvslRoot *root) {
  MVSL_CHECK(graph, root);
  return search_for(WRITE, graph, root).found;
}
