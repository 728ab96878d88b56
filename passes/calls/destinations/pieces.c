#include "passes/calls/destinations/pieces.h"

#include "dialect/path.h"
#include "passes/analysis/order.h"

enum { MOST_CARRIERS = 64, MOST_ACCESSES = 256, LONGEST_GAP = 1000, LARGEST_LOOP = 32 };

static bool is_append_to(const MvslAccess *access) {
  return access->node->kind == MVSL_OP_APPEND && access->kind == MVSL_ACCESS_UPDATE &&
         mvsl_is_unused(mvsl_result(access->node->op));
}

// Whether the access passes an array to an inout that the callee only appends to.
static bool is_for_appending(const MvslAccess *access, int *fuel);

// Whether the accesses from that index on begin with a check and the append that it is for.
static bool is_checked_append(const MvslRoot *root, int index) {
  if (index < 0 || index + 1 >= root->accesses.count)
    return false;
  const MvslNode *check = root->accesses.items[index]->node;
  const MvslAccess *append = root->accesses.items[index + 1];
  return check->kind == MVSL_OP_MAKE_UNIQUE && check->access_count == 1 && is_append_to(append) &&
         append->node->region == check->region;
}

// A destination may be shared where a new array is not. An append without a check would then change
// the other holder, and a check without an append would duplicate it for nothing.
static bool only_appends(const MvslAccess *access, int *fuel) {
  const MvslRoot *root = access->path->root;
  return is_checked_append(root, access->index) || is_checked_append(root, access->index - 1) ||
         is_for_appending(access, fuel);
}

static bool is_for_appending(const MvslAccess *access, int *fuel) {
  if (access->node->kind != MVSL_OP_CALL || access->kind != MVSL_ACCESS_UPDATE)
    return false;
  const MvslRoot *inout = mvsl_body(access->node->callee)->parameters[access->operand];
  for (int i = 0; inout != access->path->root && i < inout->accesses.count; i++)
    if (--*fuel < 0 || inout->accesses.items[i]->path->parent ||
        !only_appends(inout->accesses.items[i], fuel))
      return false;
  return true;
}

static bool is_moved_on(const MvslAccess *access) {
  MvslOpKind kind = access->node->kind;
  return access->kind == MVSL_ACCESS_MOVE &&
         (kind == MVSL_OP_MOVE || kind == MVSL_OP_STORE || kind == MVSL_OP_RETURN);
}

// Whether a root could carry the array, by what is done with it.
static bool may_carry(const MvslRoot *root) {
  bool is_move =
      root->kind == MVSL_ROOT_OWNED && root->definition && root->definition->kind == MVSL_OP_MOVE;
  if (!is_move && root->kind != MVSL_ROOT_VAR)
    return false;
  MVSL_EACH (access, root->accesses) {
    bool is_fit = access->kind == MVSL_ACCESS_STORE || is_moved_on(access) ||
                  only_appends(access, &(int){MOST_ACCESSES});
    if (!is_fit || access->path->parent)
      return false;
  }
  return true;
}

MvslNode *mvsl_maker_of_entry(const MvslAccess *entry) {
  const MvslRoot *root = entry->path->root;
  MvslNode *maker = root->accesses.count == 1 && !entry->path->parent ? root->definition : NULL;
  return maker && (maker->kind == MVSL_OP_CALL ||
                   (maker->kind == MVSL_OP_ARRAY && !mvsl_operand_count(maker->op)))
             ? maker
             : NULL;
}

static void take_from(MvslArena *arena, MvslAssembly *found, MvslMap *seen, MvslAccess *move) {
  MvslRoot *root = move->path->root;
  if (!move->path->parent && may_carry(root)) {
    if (mvsl_set_add(arena, seen, root))
      MVSL_PUSH(arena, found->carriers, root);
    return;
  }
  MVSL_PUSH(arena, found->entries, move);
  const MvslNode *maker = mvsl_maker_of_entry(move);
  found->appends |= maker && maker->kind == MVSL_OP_CALL;
}

// Whether what a carrier gives up goes to another.
static bool stays_on_way(const MvslMap *seen, const MvslAccess *access) {
  const MvslNode *node = access->node;
  if (!is_moved_on(access) || node->kind == MVSL_OP_RETURN)
    return !is_moved_on(access);
  const MvslPath *target = node->kind == MVSL_OP_STORE
                               ? node->accesses[1].path
                               : mvsl_result_root(node->region->body, node)->path;
  return mvsl_map_get(seen, target->root) != NULL;
}

bool mvsl_find_assembly(MvslArena *arena, MvslAccess *last, MvslAssembly *found) {
  *found = (MvslAssembly){0};
  MvslMap seen = {0};
  take_from(arena, found, &seen, last);
  MVSL_EACH (root, found->carriers) {
    if (root_at == MOST_CARRIERS)
      return false;
    if (root->kind == MVSL_ROOT_OWNED)
      take_from(arena, found, &seen, &root->definition->accesses[0]);
    MVSL_EACH (write, root->writes) {
      found->appends |= write->kind == MVSL_ACCESS_UPDATE;
      if (write->kind == MVSL_ACCESS_STORE)
        take_from(arena, found, &seen, &write->node->accesses[0]);
    }
  }
  MVSL_EACH (root, found->carriers) {
    MVSL_EACH (access, root->accesses) {
      if (access != last && !stays_on_way(&seen, access))
        return false;
    }
  }
  return found->appends;
}

// A loop that counts through an array, in a variable that nothing needs afterwards.
typedef struct Sweep {
  MvslNumbering *numbering;
  const MvslNode *loop;
  MvslRoot *source;
  const MvslRoot *counter;
  const MvslNumber *index;
} Sweep;

static bool find_sweep(Sweep *sweep) {
  const MvslNode *loop = sweep->loop;
  MvslBody *body = loop->region->body;
  MvslTrips trips;
  int64_t first = 0;
  if (loop->end - loop->position > LARGEST_LOOP ||
      !mvsl_find_trips(sweep->numbering, loop, &trips) || trips.count > 1 ||
      !mvsl_counts_up(loop, &trips.bounds[0], &first) || first)
    return false;
  const MvslNode *limit = mvsl_node_of(body, trips.bounds[0].high);
  if (!limit || limit->kind != MVSL_OP_COUNT || limit->accesses[0].path->parent)
    return false;
  sweep->source = limit->accesses[0].path->root;
  sweep->counter = mvsl_node_of(body, trips.bounds[0].low)->accesses[0].path->root;
  sweep->index = mvsl_number(sweep->numbering, trips.bounds[0].low);
  return sweep->counter->path->is_trivial && sweep->counter->region == loop->region &&
         sweep->counter->kind == MVSL_ROOT_VAR &&
         MVSL_LAST(sweep->counter->accesses)->node->position < loop->end;
}

// Whether the op serves only to go through the array and to append to `destination`.
static bool is_overhead(const Sweep *sweep, const MvslNode *node, const MvslPath *destination) {
  const MvslPath *path = node->access_count ? node->accesses[0].path : NULL;
  if (node->kind == MVSL_OP_CHECK_INDEX)
    return path == sweep->source->path && node->region == &sweep->loop->regions[1] &&
           mvsl_number(sweep->numbering, mvsl_operand(node->op, 1)) == sweep->index;
  if (node->kind == MVSL_OP_MAKE_UNIQUE)
    return path == destination && node->access_count == 1;
  return mvsl_is_removable(node->op) || node->kind == MVSL_OP_CONDITION ||
         (node->kind == MVSL_OP_STORE && path && path->root == sweep->counter);
}

// The array to which the loop appends each element, if it does nothing else.
static MvslPath *find_destination(const Sweep *sweep) {
  MvslBody *body = sweep->numbering->body;
  const MvslNode *append = NULL;
  for (int at = sweep->loop->regions[1].start; at < sweep->loop->end && !append; at++)
    append = body->nodes.items[at]->kind == MVSL_OP_APPEND ? body->nodes.items[at] : NULL;
  const MvslNode *read = append ? mvsl_node_of(body, mvsl_operand(append->op, 0)) : NULL;
  if (!read || (read->kind != MVSL_OP_LOAD && read->kind != MVSL_OP_COPY) ||
      read->accesses[0].path->parent != sweep->source->path ||
      mvsl_number(sweep->numbering, read->accesses[0].path->index) != sweep->index)
    return NULL;
  const MvslAccess *target = mvsl_access_at(append, 1);
  for (int at = sweep->loop->position + 1; at < sweep->loop->end; at++) {
    const MvslNode *node = body->nodes.items[at];
    if (node != append && node != read && !is_overhead(sweep, node, target->path))
      return NULL;
  }
  return is_append_to(target) && mvsl_is_fixed(target->path) ? target->path : NULL;
}

static bool is_only_for(const MvslRoot *source, const MvslNode *loop) {
  MVSL_EACH (access, source->accesses) {
    bool is_idle = access->kind == MVSL_ACCESS_DESTROY ||
                   (access->kind == MVSL_ACCESS_BORROW && !access->path->parent);
    if (!is_idle && !mvsl_encloses(loop, access->node->position))
      return false;
  }
  return source->kind == MVSL_ROOT_OWNED && source->definition && source->region == loop->region;
}

// The first position at which an assembly appends, or would.
static int start_of(const MvslAssembly *assembly) {
  int start = INT32_MAX;
  MVSL_EACH (entry, assembly->entries) {
    const MvslNode *node = mvsl_maker_of_entry(entry) ? mvsl_maker_of_entry(entry) : entry->node;
    start = node->position < start ? node->position : start;
  }
  return start;
}

// Whether the op may run before `first`, given that what gives its operands does.
static bool may_precede(const MvslNode *first, const MvslNode *node) {
  for (int i = 0; i < node->access_count; i++)
    if (!mvsl_is_fixed(node->accesses[i].path) ||
        mvsl_accesses_between(&node->accesses[i].path->root->accesses, first->position,
                              node->position - 1)
            .count)
      return false;
  return node->region == first->region &&
         (node->kind == MVSL_OP_STORE || node->kind == MVSL_OP_MOVE || node->kind == MVSL_OP_VAR ||
          node->kind == MVSL_OP_CONSTANT || node->kind == MVSL_OP_ARRAY);
}

// Finds what must run before the source is begun, for the destination to have its value by then.
static bool find_prologue(MvslArena *arena, MvslConcatenation *found) {
  const MvslRoot *root = found->destination->root;
  const MvslNode *first = found->first;
  MvslAccesses between =
      mvsl_accesses_between(&root->accesses, first->position, found->loop->position);
  if (!between.count)
    return mvsl_begins_before(root, first);
  const MvslNode *store = between.items[0]->node;
  if (between.count > 1 || between.items[0]->kind != MVSL_ACCESS_STORE || between.items[0]->index)
    return false;
  MvslMap needed = {0};
  for (int at = store->position; at >= first->position; at--) {
    MvslNode *node = root->body->nodes.items[at];
    bool is_needed = node == store;
    for (intptr_t i = 0; i < mlirOperationGetNumResults(node->op); i++)
      is_needed |= mvsl_map_get(&needed, mlirOperationGetResult(node->op, i).ptr) != NULL;
    if (!is_needed)
      continue;
    if (node == first || !may_precede(first, node))
      return false;
    MVSL_PUSH(arena, found->prologue, node);
    for (int i = 0; i < mvsl_operand_count(node->op); i++)
      mvsl_set_add(arena, &needed, mvsl_operand(node->op, i).ptr);
  }
  return true;
}

bool mvsl_find_concatenation(MvslArena *arena, MvslNumbering *numbering, MvslNode *loop,
                             MvslConcatenation *found) {
  Sweep sweep = {.numbering = numbering, .loop = loop};
  if (!find_sweep(&sweep) || !is_only_for(sweep.source, loop))
    return false;
  MvslNode *last = sweep.source->definition;
  *found = (MvslConcatenation){
      .loop = loop, .source = sweep.source, .destination = find_destination(&sweep)};
  bool is_assembled = found->destination && last->kind == MVSL_OP_MOVE &&
                      mvsl_find_assembly(arena, &last->accesses[0], &found->assembly);
  int start = is_assembled ? start_of(&found->assembly) : last->position;
  if (!found->destination || (!is_assembled && last->kind != MVSL_OP_CALL) ||
      start < loop->region->start || loop->position - start > LONGEST_GAP)
    return false;
  MVSL_EACH (carrier, found->assembly.carriers) {
    if (carrier->definition->position < loop->region->start ||
        MVSL_LAST(carrier->accesses)->node->position > last->position)
      return false;
  }
  found->first = mvsl_statement_in(loop->region, numbering->body->nodes.items[start]);
  return find_prologue(arena, found);
}
