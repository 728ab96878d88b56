#include "passes/analysis/productions.h"

#include "dialect/path.h"
#include "passes/analysis/order.h"

#include <stdlib.h>

enum { MOST_HOLDERS = 32 };

bool mvsl_only_reads_array(const MvslAccess *access) {
  MvslOpKind kind = access->node->kind;
  if (mvsl_is_write(access) || kind == MVSL_OP_IS_UNIQUE)
    return false;
  return access->path->parent || access->kind == MVSL_ACCESS_PEEK || kind == MVSL_OP_EQUAL ||
         kind == MVSL_OP_CALL;
}

// The root that an access hands the whole array to, and that never holds anything else.
static MvslRoot *next_holder(const MvslAccess *access) {
  const MvslNode *node = access->node;
  if (access->path->parent)
    return NULL;
  if (node->kind == MVSL_OP_MOVE || node->kind == MVSL_OP_COPY)
    return mvsl_result_root(node->region->body, node);
  const MvslAccess *target =
      node->kind == MVSL_OP_STORE && !access->operand ? &node->accesses[1] : NULL;
  MvslRoot *root = target ? target->path->root : NULL;
  if (!root || root->kind != MVSL_ROOT_VAR || target->path->parent || target->index ||
      root->region != node->region)
    return NULL;
  MVSL_EACH (write, root->writes) {
    if (write != target && write->kind == MVSL_ACCESS_STORE && !write->path->parent)
      return NULL;
  }
  return root;
}

static void follow(MvslArena *arena, MvslProduction *production, const MvslRoot *root, int from) {
  mvsl_set_add(arena, &production->holders, root);
  for (int i = from; i < root->accesses.count && !production->escape; i++) {
    MvslAccess *access = root->accesses.items[i];
    const MvslRoot *next = production->holders.count < MOST_HOLDERS ? next_holder(access) : NULL;
    bool is_idle = access->kind == MVSL_ACCESS_DESTROY || access->kind == MVSL_ACCESS_BORROW;
    if (next || (is_idle && !access->path->parent))
      MVSL_PUSH(arena, production->plumbing, access->node);
    else if (mvsl_only_reads_array(access))
      MVSL_PUSH(arena, production->uses, access);
    else
      production->escape = access;
    if (next)
      follow(arena, production, next, next->kind == MVSL_ROOT_VAR);
  }
}

static int by_position(const void *a, const void *b) {
  const MvslAccess *left = *(MvslAccess *const *)a, *right = *(MvslAccess *const *)b;
  return left->node == right->node ? left->operand - right->operand
                                   : left->node->position - right->node->position;
}

static bool is_giver(const MvslProduction *production, const MvslAccess *access) {
  if (production->maker->kind == MVSL_OP_REPEAT)
    return access->kind == MVSL_ACCESS_STORE && access->path->depth == 1;
  return access->node->kind == MVSL_OP_APPEND && access->kind == MVSL_ACCESS_UPDATE &&
         !access->path->parent;
}

static bool may_go_with_givers(const MvslProduction *production, const MvslAccess *access) {
  MvslOpKind kind = access->node->kind;
  return !access->path->parent && access->node->access_count == 1 &&
         (access->kind == MVSL_ACCESS_UNIQUE || kind == MVSL_OP_COUNT ||
          (kind == MVSL_OP_CHECK_INDEX && production->maker->kind == MVSL_OP_REPEAT));
}

// Takes the accesses to the variable up to the last giver. Gives the index of the next, or 0.
static int find_givers(MvslArena *arena, MvslProduction *production) {
  const MvslAccesses *all = &production->variable->accesses;
  for (int i = 1; i < all->count && (is_giver(production, all->items[i]) ||
                                     may_go_with_givers(production, all->items[i]));
       i++) {
    if (!is_giver(production, all->items[i]))
      continue;
    production->last = mvsl_statement_in(production->variable->region, all->items[i]->node);
    production->first = production->first ? production->first : production->last;
  }
  int next = 1;
  for (; production->last && next < all->count &&
         all->items[next]->node->position <= production->last->end;
       next++) {
    MvslAccess *access = all->items[next];
    if (is_giver(production, access))
      MVSL_PUSH(arena, production->givers, access->node);
    else if (may_go_with_givers(production, access))
      MVSL_PUSH(arena, production->meanwhile, access);
    else
      return 0;
  }
  return production->last ? next : 0;
}

MvslNode *mvsl_first_loop(const MvslProduction *production) {
  MvslNode *loop = production->first, *const *givers = production->givers.items;
  if (loop->kind != MVSL_OP_WHILE || givers[0]->region != &loop->regions[1])
    return NULL;
  return production->givers.count == 1 || givers[1]->position > loop->end ? loop : NULL;
}

MvslNode *mvsl_only_loop(const MvslProduction *production) {
  return production->givers.count == 1 ? mvsl_first_loop(production) : NULL;
}

// Whether the loop stores each element of the mvsl.repeat, in order, and checks no other index.
static bool stores_all(const MvslProduction *production) {
  MvslNumbering *numbering = production->numbering;
  const MvslNode *loop = mvsl_only_loop(production);
  MvslTrips trips;
  int64_t first = 0;
  if (!loop || !mvsl_find_trips(numbering, loop, &trips) || trips.count > 1 ||
      !mvsl_counts_up(loop, &trips.bounds[0], &first) || first)
    return false;
  const MvslNumber *index = mvsl_number(numbering, trips.bounds[0].low);
  MVSL_EACH (access, production->meanwhile) {
    if (access->node->kind == MVSL_OP_CHECK_INDEX &&
        (access->node->region != &loop->regions[1] ||
         mvsl_number(numbering, mvsl_operand(access->node->op, 1)) != index))
      return false;
  }
  const MvslPath *element = mvsl_access_at(production->givers.items[0], 1)->path;
  const MvslNode *limit = mvsl_node_of(numbering->body, trips.bounds[0].high);
  bool is_own_count = limit && limit->kind == MVSL_OP_COUNT &&
                      limit->accesses[0].path == production->variable->path;
  return element->is_trivial && mvsl_number(numbering, element->index) == index &&
         (is_own_count || mvsl_number(numbering, trips.bounds[0].high) ==
                              mvsl_number(numbering, mvsl_operand(production->maker->op, 1)));
}

static bool is_maker(const MvslNode *node) {
  return node && ((node->kind == MVSL_OP_ARRAY && !mvsl_operand_count(node->op)) ||
                  (node->kind == MVSL_OP_REPEAT && mvsl_operand_count(node->op) == 2));
}

static MvslProduction *find_production(MvslArena *arena, MvslNumbering *numbering,
                                       MvslRoot *variable) {
  MvslNode *start = variable->accesses.items[0]->node;
  MvslProduction found = {.numbering = numbering, .variable = variable, .start = start};
  if (start->kind != MVSL_OP_STORE || start->region != variable->region ||
      !is_maker(found.maker = mvsl_origin_of_stored(start)))
    return NULL;
  int next = find_givers(arena, &found);
  if (!next || (found.maker->kind == MVSL_OP_REPEAT && !stores_all(&found)))
    return NULL;
  MvslProduction *production = MVSL_NEW(arena, MvslProduction);
  *production = found;
  follow(arena, production, variable, next);
  if (production->uses.count)
    qsort((void *)production->uses.items, (size_t)production->uses.count, sizeof(MvslAccess *),
          by_position);
  return production;
}

static int by_first_op(const void *a, const void *b) {
  const MvslProduction *left = *(MvslProduction *const *)a, *right = *(MvslProduction *const *)b;
  return left->first == right->first ? left->start->position - right->start->position
                                     : left->first->position - right->first->position;
}

MvslProductions mvsl_find_productions(MvslArena *arena, MvslNumbering *numbering) {
  MvslProductions all = {0};
  MVSL_EACH (root, numbering->body->roots) {
    bool is_candidate = root->kind == MVSL_ROOT_VAR && root->accesses.count &&
                        mvsl_shape(root->path->type) == MVSL_SHAPE_ARRAY;
    MvslProduction *production = is_candidate ? find_production(arena, numbering, root) : NULL;
    if (production)
      MVSL_PUSH(arena, all, production);
  }
  if (all.count)
    qsort((void *)all.items, (size_t)all.count, sizeof(MvslProduction *), by_first_op);
  return all;
}

MvslNode *mvsl_last_user(const MvslProduction *production) {
  return production->uses.count
             ? mvsl_statement_in(production->variable->region, MVSL_LAST(production->uses)->node)
             : production->last;
}

MvslReason mvsl_why_needed(const MvslAccess *escape) {
  const char *text = "it is kept as a whole";
  if (escape->node->kind == MVSL_OP_RETURN)
    text = "it is returned";
  else if (escape->node->kind == MVSL_OP_PRINT)
    text = "it is printed";
  else if (mvsl_has_trait(escape->node->kind, MVSL_CALLS))
    text = "it is passed to a function";
  else if (mvsl_is_write(escape) && (escape->kind != MVSL_ACCESS_MOVE || escape->path->parent))
    text = "it is changed";
  return (MvslReason){text, NULL, escape->node};
}
