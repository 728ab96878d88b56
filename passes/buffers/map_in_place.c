// Builds an array over the one that it is computed from, where that one ends anyway.
//
//   var out = [] in                                    var out = move xs in
//   while i < count(xs) { append(&out, f(xs[i])) }  => while i < count(out) { out[i] = f(out[i]) }
//   destroy xs
//
// More may be appended afterwards, and an element that is handed on as it is stays where it is. So
// `all = concat(all, piece)` costs only the piece, even if it begins by copying `all`.
//
// Legal when the two have one type, the loop goes once through all of the source, and it reads only
// the current element, before it gives the new one. It is done where the source is known to be
// unique, so nothing is duplicated for it, and where its buffer cannot be on the stack. A module
// that assumes uniqueness is left as it is.
#include "passes/analysis/assumptions.h"
#include "passes/analysis/uniqueness.h"
#include "passes/rewrites/loop_entry.h"
#include "passes/rewrites/redirect.h"
#include "passes/rewrites/replay.h"

enum { OVERWRITTEN };

// A round takes every other stage of a pipeline.
enum { MOST_ROUNDS = 4 };

typedef struct Map {
  const MvslProduction *production;
  MvslNode *loop;
  MvslAccess *ending; // the destroy of the source
  MvslAccesses reads; // of the source, in the loop
} Map;

// The array to whose count the loop counts from 0, if it could hold the result.
static MvslPath *find_source(const MvslProduction *production, const MvslNode *loop,
                             MlirValue *index) {
  MvslTrips trips;
  int64_t first = 0;
  if (!mvsl_find_trips(production->numbering, loop, &trips) || trips.count > 1 ||
      !mvsl_counts_up(loop, &trips.bounds[0], &first) || first)
    return NULL;
  *index = trips.bounds[0].low;
  bool is_repeated = production->maker->kind == MVSL_OP_REPEAT;
  const MvslNode *count =
      mvsl_node_of(loop->region->body,
                   is_repeated ? mvsl_operand(production->maker->op, 1) : trips.bounds[0].high);
  MvslPath *source = count && count->kind == MVSL_OP_COUNT ? count->accesses[0].path : NULL;
  if (!source || !mvsl_is_fixed(source) || source->root == production->variable ||
      !mlirTypeEqual(source->type, production->variable->path->type) ||
      (count->region != loop->region && count->region != &loop->regions[0]))
    return NULL;
  int since = count->position < loop->position ? count->position : loop->position;
  return mvsl_accesses_between(&source->root->writes, since, loop->end).count ? NULL : source;
}

static bool sees_no_new_element(const Map *map, const MvslAccess *read, MlirValue index) {
  MvslNumbering *numbering = map->production->numbering;
  int depth = map->ending->path->depth;
  if (read->path->depth <= depth)
    return read->path->depth == depth &&
           (read->kind == MVSL_ACCESS_BORROW ||
            (read->kind == MVSL_ACCESS_PEEK && read->node->kind != MVSL_OP_IS_UNIQUE));
  MlirValue own = mvsl_prefix(read->path, depth + 1)->index;
  return mvsl_number(numbering, own) == mvsl_number(numbering, index) &&
         read->node->position > map->loop->regions[0].end &&
         read->node->position < map->production->givers.items[0]->position;
}

static bool find_map(MvslArena *arena, const MvslProduction *production, Map *map) {
  *map = (Map){production, mvsl_first_loop(production), NULL, {0}};
  MlirValue index = MVSL_NO_VALUE;
  MvslPath *source = map->loop ? find_source(production, map->loop, &index) : NULL;
  if (!source || (production->meanwhile.count &&
                  production->meanwhile.items[0]->node->position < map->loop->position))
    return false;
  const MvslAccesses *all = &source->root->accesses;
  int next = mvsl_first_access_from(all, map->loop->end);
  map->ending = next < all->count ? all->items[next] : NULL;
  if (!map->ending || map->ending->kind != MVSL_ACCESS_DESTROY || map->ending->path != source ||
      map->ending->node->region != map->loop->region)
    return false;
  MvslAccesses inside = mvsl_accesses_between(all, map->loop->position, map->loop->end);
  MVSL_EACH (read, inside) {
    if (!mvsl_may_overlap(read->path, source))
      continue;
    if (!sees_no_new_element(map, read, index))
      return false;
    MVSL_PUSH(arena, map->reads, read);
  }
  return true;
}

// The read of the source's element, if the append is all that it is for.
static MvslNode *find_handed_on(const Map *map) {
  MlirValue element = mvsl_operand(map->production->givers.items[0]->op, 0);
  MVSL_EACH (read, map->reads) {
    MvslNode *node = read->node;
    if ((node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_COPY) &&
        read->path->parent == map->ending->path && mlirValueEqual(mvsl_result(node->op), element) &&
        mvsl_has_one_use(element))
      return node;
  }
  return NULL;
}

static void store_for_append(MvslRewriter *rewriter, const Map *map) {
  const MvslProduction *production = map->production;
  MvslNode *append = production->givers.items[0];
  MvslBuilder builder = mvsl_before(map->loop->op);
  MlirValue counter = mvsl_build_counter(&builder, 0);
  MVSL_EACH (access, production->meanwhile) {
    builder = mvsl_before(access->node->op);
    if (access->node->kind == MVSL_OP_COUNT && mvsl_encloses(map->loop, access->node->position))
      mvsl_replace(rewriter, access->node,
                   mvsl_build_transfer(&builder, MVSL_OP_LOAD, counter, MVSL_NO_NAME));
  }
  builder = mvsl_before(append->op);
  MlirValue index = mvsl_build_transfer(&builder, MVSL_OP_LOAD, counter, MVSL_NO_NAME);
  MvslNode *handed_on = find_handed_on(map);
  if (!handed_on) {
    MlirValue element = mvsl_build_element(&builder, production->variable->value, index);
    if (!mvsl_is_trivial(mvsl_held_type(element)))
      MVSL_BUILD(&builder, MVSL_OP_DESTROY, element);
    MVSL_BUILD(&builder, MVSL_OP_STORE, mvsl_operand(append->op, 0), element);
  }
  MlirValue count = mvsl_add_to(&builder, index, 1);
  MVSL_BUILD(&builder, MVSL_OP_STORE, count, counter);
  mvsl_replace(rewriter, append, count);
  if (handed_on)
    mvsl_erase(rewriter, handed_on);
}

static void overwrite(MvslRewriter *rewriter, const Map *map) {
  const MvslProduction *production = map->production;
  const MvslPath *source = map->ending->path;
  MlirValue out = production->variable->value;
  mvsl_remark(rewriter, production->maker, "in place",
              (MvslReason){"it overwrites {}, which would end", source, map->ending->node});
  mvsl_count(rewriter, OVERWRITTEN);
  MvslBuilder builder = mvsl_before(map->loop->op);
  MlirValue array =
      mvsl_build_transfer(&builder, MVSL_OP_MOVE, mvsl_build_path(&builder, source), MVSL_NO_NAME);
  MVSL_BUILD(&builder, MVSL_OP_STORE, array, out);
  MVSL_BUILD(&builder, MVSL_OP_MAKE_UNIQUE, out);
  MVSL_EACH (access, production->meanwhile) {
    if (access->kind == MVSL_ACCESS_UNIQUE && mvsl_encloses(map->loop, access->node->position))
      mvsl_erase(rewriter, access->node);
  }
  MVSL_EACH (read, map->reads)
    mvsl_redirect(rewriter, read, out, source->depth);
  if (production->maker->kind == MVSL_OP_ARRAY)
    store_for_append(rewriter, map);
  mvsl_erase(rewriter, map->ending->node);
  mvsl_erase_maker(rewriter, production);
}

typedef MVSL_VECTOR(Map) Maps;

// The result may grow, or outlive the block of such a buffer, which any caller may have passed in.
static MvslMap find_types_on_stack(MvslArena *arena, MvslModule *module) {
  MvslMap types = {0};
  MVSL_EACH (function, module->functions) {
    for (int at = 0; function->op.ptr && at < mvsl_body(function)->nodes.count; at++) {
      MlirOperation op = mvsl_body(function)->nodes.items[at]->op;
      if (mvsl_has_attribute(op, "stack"))
        mvsl_set_add(arena, &types, mlirValueGetType(mvsl_result(op)).ptr);
    }
  }
  return types;
}

static void plan(MvslRewriter *rewriter, MvslArena *arena, MvslUniqueness *uniqueness,
                 const MvslMap *types_on_stack, MvslFunction *function, Maps *maps) {
  MvslNumbering *numbering = MVSL_NEW(arena, MvslNumbering);
  numbering->body = mvsl_body(function);
  MvslProductions productions = mvsl_find_productions(arena, numbering);
  int taken = -1;
  MVSL_EACH (production, productions) {
    Map map;
    if (production->maker->position <= taken || !find_map(arena, production, &map))
      continue;
    if (mvsl_map_get(types_on_stack, map.ending->path->type.ptr)) {
      mvsl_keep(rewriter, production->maker,
                (MvslReason){"{}, which it could overwrite, may be on the stack", map.ending->path,
                             NULL});
      continue;
    }
    MvslFact *fact = mvsl_ask_before(uniqueness, map.ending, map.ending->path);
    mvsl_solve(uniqueness);
    if (mvsl_needs(fact)) {
      mvsl_keep(
          rewriter, production->maker,
          (MvslReason){"{}, which it could overwrite, may be shared", map.ending->path, NULL});
      continue;
    }
    MVSL_PUSH(arena, *maps, map);
    taken = map.loop->end;
  }
}

static void run(MvslRewriter *rewriter) {
  if (mvsl_has_assumptions(rewriter->module))
    return;
  MvslMap types_on_stack = find_types_on_stack(&rewriter->arena, rewriter->module);
  for (int round = 0, count = 1; count && round < MOST_ROUNDS; round++) {
    MvslArena arena = {0};
    MvslUniqueness *uniqueness = mvsl_uniqueness(&arena, true);
    Maps maps = {0};
    MVSL_EACH (function, rewriter->module->functions) {
      if (function->op.ptr)
        plan(rewriter, &arena, uniqueness, &types_on_stack, function, &maps);
    }
    // A later map may name values that an earlier one replaces.
    MVSL_EACH_REVERSED (map, maps)
      overwrite(rewriter, &map);
    count = maps.count;
    mvsl_commit(rewriter);
    mvsl_arena_release(&arena);
  }
}

const MvslPass mvsl_map_in_place = {
    .name = "map-in-place",
    .summary = "builds an array over the one that it is computed from, if that ends",
    .run = run,
    .statistics = {[OVERWRITTEN] = {"overwritten", "arrays built over their source"}},
};
