#include "passes/analysis/overwrites.h"

#include "dialect/path.h"

enum { MOST_EVENTS = 256 };

typedef enum Fate { PENDING, OVERWRITTEN, READ } Fate;

typedef struct Search {
  const MvslOverwrites *overwrites;
  MvslPath *path; // numbered
  bool allows_swap;
  int fuel;
  const MvslAccess *reader;
} Search;

MvslOverwrites mvsl_overwrites(MvslArena *arena, MvslNumbering *numbering, MvslRoot *root) {
  MvslOverwrites overwrites = {numbering, root, mvsl_flow(arena, root, &root->accesses),
                               MVSL_NEW_ARRAY(arena, int, root->accesses.count)};
  MVSL_EACH (event, overwrites.flow) {
    if (event.access)
      overwrites.events[event.access->index] = event_at;
  }
  return overwrites;
}

static Fate fate_after(Search *search, const MvslAccess *access);

// The store that a value goes straight to, or null.
static const MvslNode *store_of(const MvslNode *node) {
  const MvslRoot *root = mvsl_result_root(node->region->body, node);
  if (!root || root->accesses.count != 1)
    return NULL;
  const MvslNode *user = root->accesses.items[0]->node;
  if (user->region != node->region)
    return NULL;
  if (user->kind == MVSL_OP_MOVE)
    return store_of(user);
  return user->kind == MVSL_OP_STORE ? user : NULL;
}

// In `t = a[i]; a[i] = a[j]; a[j] = t`, reading a[j] sees a[i] only if i is j. It then goes back to
// where it was, which is overwritten in turn, so it does not count as a read.
static bool is_half_of_swap(const Search *search, const MvslAccess *read) {
  MvslNumbering *numbering = search->overwrites->numbering;
  if (!search->allows_swap ||
      (read->kind != MVSL_ACCESS_COPY && read->node->kind != MVSL_OP_TAKE) ||
      read->path->depth != search->path->depth)
    return false;
  const MvslNode *store = store_of(read->node);
  if (!store || mvsl_numbered_path(numbering, store->accesses[1].path) != search->path)
    return false;
  MvslPath *other = mvsl_numbered_path(numbering, read->path);
  Search rest = {search->overwrites, other, false, MOST_EVENTS, NULL};
  return other != search->path && fate_after(&rest, read) == OVERWRITTEN &&
         fate_after(&rest, &store->accesses[1]) == OVERWRITTEN;
}

static Fate meet(Search *search, const MvslAccess *access) {
  MvslPath *path = search->path;
  if (!mvsl_may_overlap(access->path, path))
    return PENDING;
  int depth = access->path->depth;
  if (access->kind == MVSL_ACCESS_STORE || access->kind == MVSL_ACCESS_DESTROY) {
    // A number outlasts the destroy of the struct around it.
    bool spares = access->kind == MVSL_ACCESS_DESTROY && mvsl_is_fixed(path);
    if (depth <= path->depth)
      return !spares && mvsl_numbered_path(search->overwrites->numbering, access->path) ==
                            mvsl_prefix(path, depth)
                 ? OVERWRITTEN
                 : PENDING;
  }
  bool is_shallow = access->kind == MVSL_ACCESS_PEEK || access->kind == MVSL_ACCESS_UNIQUE ||
                    access->kind == MVSL_ACCESS_BORROW;
  if (!access->borrow && ((is_shallow && depth < path->depth) || is_half_of_swap(search, access)))
    return PENDING;
  search->reader = access;
  return READ;
}

// Follows the events from `*at` to the end of their region, and leaves `*at` there.
static Fate follow(Search *search, int *at) {
  const MvslFlow *flow = &search->overwrites->flow;
  for (; *at < flow->count; ++*at) {
    const MvslEvent *event = &flow->items[*at];
    if (--search->fuel < 0)
      return READ;
    if (event->kind == MVSL_EVENT_MIDDLE || event->kind == MVSL_EVENT_CLOSE)
      break;
    Fate fate =
        event->access ? meet(search, event->access) : follow(search, &(int){event->open + 1});
    if (!event->access && fate != READ) {
      Fate second = follow(search, &(int){event->middle + 1});
      bool is_sure = event->node->kind == MVSL_OP_IF && fate == OVERWRITTEN;
      fate = second == READ || is_sure ? second : PENDING;
      *at = event->close;
    }
    if (fate != PENDING)
      return fate;
  }
  return PENDING;
}

static Fate fate_after(Search *search, const MvslAccess *access) {
  const MvslOverwrites *overwrites = search->overwrites;
  for (int at = overwrites->events[access->index] + 1;; at = overwrites->flow.items[at].close + 1) {
    Fate fate = follow(search, &at);
    if (fate != PENDING)
      return fate;
    if (at == overwrites->flow.count)
      return overwrites->root->kind == MVSL_ROOT_INOUT ? READ : OVERWRITTEN;
    if (overwrites->flow.items[at].node->kind == MVSL_OP_WHILE)
      return READ;
  }
}

bool mvsl_is_overwritten(const MvslOverwrites *overwrites, const MvslAccess *access,
                         const MvslAccess **reader) {
  Search search = {overwrites, mvsl_numbered_path(overwrites->numbering, access->path),
                   !access->path->is_trivial, MOST_EVENTS, NULL};
  bool is_overwritten = fate_after(&search, access) == OVERWRITTEN;
  *reader = search.reader;
  return is_overwritten;
}
