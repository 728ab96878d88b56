// Gives a new array the buffer of one of its type that has just died, across iterations too.
//
//   scf.while {                        %spare = mvsl.var, empty at first
//     %a = mvsl.repeat %x, %n          scf.while {
//     ...                         =>     %a = mvsl.repeat %x, %n in %spare
//     mvsl.destroy %a                    ...
//   }                                    mvsl.retire %a to %spare
//                                      }
//
// Always legal: mvsl.retire keeps a buffer only when it had the last reference, and a buffer of the
// wrong size is freed. A spare lives no longer than the loop, or the run of ops, that it
// serves. To bound the peak of memory, at most MOST_SPARES wait at a time, in all frames together.
//
// A literal becomes an mvsl.refill, and a mvsl.make_unique in a loop puts its duplicate in the
// spare. `[]` gets a spare only if it ends with its iteration, and a variable that restarts, as in
// `word = []`, uses the spare of the literal that it began as. No spare waits in a loop that may
// recurse. Outside loops the new array must follow within FARTHEST ops, with no call, branch, loop
// or large allocation between, since a buffer that waits could raise the peak.
//
// A new array takes a spare that is large enough and, with its header, at most twice as large as a
// new buffer would be. `[]` takes one of any size, to grow into. Neither retiring nor taking counts
// as an allocation, a free or a uniqueness check.
#include "passes/analysis/escape.h"
#include "passes/analysis/fillings.h"
#include "passes/framework/rewriter.h"

enum { ACROSS_ITERATIONS, IN_SEQUENCE };

// Bounds on looking for where a value came from, for a struct's arrays, and for the next new array.
enum { MOST_TRACED = 64, MOST_LEAVES = 32, FARTHEST = 64 };

enum { MOST_SPARES = 3 };

// An op that makes an array, or a check that may duplicate one.
typedef struct Maker {
  MvslNode *node;
  MlirValue spare;                  // the variable that serves it, if any
  MVSL_VECTOR(MvslNode *) restarts; // of `[]`: the other such literals that its variable is given
} Maker;

typedef struct Recycler {
  MvslRewriter *rewriter;
  MvslArena arena;
  MvslBody *body;
  MvslGreatest *waiting; // the spares that wait at once during a call
  MvslMap spares;        // by outermost loop: how many wait in it, or in what it calls
  bool serves_literals;  // which come second, being small
  MVSL_VECTOR(Maker *) served;
  MvslMap makers; // by node
  MvslMap first;  // by outermost loop and type
  MvslMap loops;  // by loop: the outermost around it
} Recycler;

static MvslNode *outermost_loop(Recycler *recycler, const MvslNode *node) {
  MvslNode *loop = node->region->loop;
  if (!loop)
    return NULL;
  MvslNode *outermost = mvsl_map_get(&recycler->loops, loop);
  if (!outermost) {
    outermost = loop->region->loop ? outermost_loop(recycler, loop) : loop;
    mvsl_map_put(&recycler->arena, &recycler->loops, loop, outermost);
  }
  return outermost;
}

static MlirType type_made_by(const MvslNode *node) {
  return mvsl_held_type(node->kind == MVSL_OP_MAKE_UNIQUE ? mvsl_operand(node->op, 0)
                                                          : mvsl_result(node->op));
}

static bool can_take_buffer(const MvslNode *node) {
  if (node->kind == MVSL_OP_MAKE_UNIQUE)
    return node->region->loop && mvsl_operand_count(node->op) == 1;
  bool is_plain = node->kind == MVSL_OP_ARRAY ||
                  (node->kind == MVSL_OP_REPEAT && mvsl_operand_count(node->op) == 2);
  return is_plain && !mvsl_has_attribute(node->op, "stack");
}

// The first check in `loop` that may duplicate the array at `path`, or null.
static const MvslNode *duplicator_of(MvslPath *path, const MvslNode *loop, int *fuel) {
  MvslAccesses writes = mvsl_writes_in(path->root, loop);
  for (int i = 0; i < writes.count && --*fuel > 0; i++) {
    const MvslAccess *write = writes.items[i];
    if (write->node->kind == MVSL_OP_MAKE_UNIQUE && write->kind == MVSL_ACCESS_UNIQUE &&
        write->path == path && mvsl_is_fixed(path))
      return write->node;
  }
  return NULL;
}

// An op in `loop` that may have made the array at `path`, or null.
static const MvslNode *origin_of(MvslPath *path, const MvslNode *loop, int *fuel) {
  const MvslNode *node = path->root->definition;
  if (path->root->kind == MVSL_ROOT_VAR || path->root->kind == MVSL_ROOT_INOUT) {
    MvslAccesses writes = mvsl_writes_in(path->root, loop);
    for (int i = 0; i < writes.count && --*fuel > 0; i++) {
      const MvslAccess *store = writes.items[i];
      if (store->kind != MVSL_ACCESS_STORE || !mvsl_may_contain(store->path, path))
        continue;
      node = origin_of(mvsl_graft(store->node->accesses[0].path, path, store->path->depth), loop,
                       fuel);
      if (node && (mvsl_makes_array(node->kind) || node->kind == MVSL_OP_MAKE_UNIQUE))
        return node;
    }

    return duplicator_of(path, loop, &(int){MOST_TRACED});
  }
  if (!node || !mvsl_encloses(loop, node->position) || node->kind == MVSL_OP_EMPTY || --*fuel <= 0)
    return NULL;
  if (node->kind == MVSL_OP_MOVE || node->kind == MVSL_OP_TAKE)
    return origin_of(mvsl_graft(node->accesses[0].path, path, 0), loop, fuel);
  if (node->kind == MVSL_OP_STRUCT) {
    const MvslAccess *field = mvsl_access_at(node, (int)mvsl_prefix(path, 1)->number);
    return origin_of(mvsl_graft(field->path, path, 1), loop, fuel);
  }
  return path->depth ? NULL : node;
}

static int *spares_in(Recycler *recycler, const MvslNode *loop) {
  return MVSL_MAP_ENSURE(&recycler->arena, &recycler->spares, int, loop, 0);
}

static bool is_literal(const MvslNode *node) {
  return node->kind == MVSL_OP_ARRAY && mvsl_operand_count(node->op);
}

// The maker that the array dying at `path` should go to. That is the one that it came from, so that
// sizes match, or else any of its type.
static Maker *taker_of(Recycler *recycler, MvslPath *path, const MvslNode *loop) {
  Maker *maker = mvsl_map_get_pair(&recycler->first, loop, (uintptr_t)path->type.ptr);
  const MvslNode *origin = origin_of(path, loop, &(int){MOST_TRACED});
  if (origin && (mvsl_makes_array(origin->kind) || origin->kind == MVSL_OP_MAKE_UNIQUE))
    maker = mvsl_map_get(&recycler->makers, origin);
  if (!maker || maker->spare.ptr)
    return maker;
  bool is_due = recycler->serves_literals || !is_literal(maker->node);
  return is_due && *spares_in(recycler, loop) < MOST_SPARES ? maker : NULL;
}

// Makes the maker take its buffer from a new spare, which lives from `first` to `last`.
static void add_spare(Recycler *recycler, Maker *maker, MlirOperation first, MlirOperation last) {
  MlirType type = type_made_by(maker->node);
  MvslBuilder builder = mvsl_before(first);
  maker->spare = mvsl_build_var(&builder, type, MVSL_NO_NAME);
  MlirValue nothing = mvsl_build_empty(&builder, type);
  MVSL_BUILD(&builder, MVSL_OP_STORE, nothing, maker->spare);
  builder = mvsl_after(last);
  MVSL_BUILD(&builder, MVSL_OP_DESTROY, maker->spare);
  MVSL_PUSH(&recycler->arena, recycler->served, maker);
}

static void build_retire(MvslBuilder *builder, MlirValue source, MlirValue spare) {
  if (mvsl_is_place_type(mlirValueGetType(source)))
    source = mvsl_build_transfer(builder, MVSL_OP_MOVE, source, MVSL_NO_NAME);
  MVSL_BUILD(builder, MVSL_OP_RETIRE, source, spare);
}

// Whether some array at or, through fields, under `path` has a taker.
static bool has_taker(Recycler *recycler, MvslPath *path, const MvslNode *loop, int *fuel) {
  if (mvsl_shape(path->type) == MVSL_SHAPE_ARRAY)
    return taker_of(recycler, path, loop) != NULL;
  if (mvsl_shape(path->type) != MVSL_SHAPE_STRUCT || path->is_trivial || !mvsl_is_fixed(path))
    return false;
  for (int i = 0; i < mvsl_field_count(path->type) && --*fuel > 0; i++)
    if (has_taker(recycler, mvsl_field_path(path, i), loop, fuel))
      return true;
  return false;
}

// Builds what stands in for a destroy of `source`.
static void retire(Recycler *recycler, MvslBuilder *builder, MlirValue source, MvslPath *path,
                   const MvslNode *loop) {
  int fuel = MOST_LEAVES;
  if (!has_taker(recycler, path, loop, &fuel)) {
    MVSL_BUILD(builder, MVSL_OP_DESTROY, source);
  } else if (mvsl_shape(path->type) == MVSL_SHAPE_ARRAY) {
    Maker *taker = taker_of(recycler, path, loop);
    if (!taker->spare.ptr) {
      add_spare(recycler, taker, loop->op, loop->op);
      mvsl_note_greatest(recycler->waiting, recycler->body->function, ++*spares_in(recycler, loop));
      mvsl_count(recycler->rewriter, ACROSS_ITERATIONS);
    }
    build_retire(builder, source, taker->spare);
  } else {
    for (int i = 0; i < mvsl_field_count(path->type); i++)
      if (!mvsl_is_trivial(mvsl_field_type(path->type, i)))
        retire(recycler, builder, mvsl_build_field(builder, source, i), mvsl_field_path(path, i),
               loop);
  }
}

static void recycle_in_loop(Recycler *recycler, MvslNode *destroy, const MvslNode *loop) {
  MvslPath *path = destroy->accesses[0].path;
  if (!has_taker(recycler, path, loop, &(int){MOST_LEAVES}))
    return;
  MvslBuilder builder = mvsl_before(destroy->op);
  retire(recycler, &builder, mvsl_operand(destroy->op, 0), path, loop);
  mvsl_erase(recycler->rewriter, destroy);
}

// Holding a dead buffer across a call, a loop or a large allocation could raise the peak of memory.
static void recycle_in_sequence(Recycler *recycler, MvslNode *destroy) {
  MlirType type = destroy->accesses[0].path->type;
  for (int at = destroy->position + 1;
       at < destroy->region->end && at <= destroy->position + FARTHEST; at++) {
    const MvslNode *node = recycler->body->nodes.items[at];
    Maker *maker = mvsl_map_get(&recycler->makers, node);
    bool is_taker = maker && !maker->spare.ptr && mvsl_operand_count(node->op) &&
                    mlirTypeEqual(mlirValueGetType(mvsl_result(node->op)), type);
    if (!is_taker && node->kind != MVSL_OP_ARRAY &&
        mvsl_has_trait(node->kind, MVSL_HAS_REGIONS | MVSL_CALLS | MVSL_ALLOCATES))
      return;
    if (!is_taker)
      continue;
    add_spare(recycler, maker, destroy->op, node->op);
    MvslBuilder builder = mvsl_before(destroy->op);
    build_retire(&builder, mvsl_operand(destroy->op, 0), maker->spare);
    mvsl_erase(recycler->rewriter, destroy);
    mvsl_count(recycler->rewriter, IN_SEQUENCE);
    return;
  }
}

static void take_spare(Recycler *recycler, MvslNode *node, MlirValue spare) {
  MlirOperation op = node->op;
  int count = mvsl_operand_count(op);
  MlirValue *operands = MVSL_NEW_ARRAY(&recycler->arena, MlirValue, count + 1);
  for (int i = 0; i < count; i++)
    operands[i] = mvsl_operand(op, i);
  operands[count] = spare;
  MvslBuilder builder = mvsl_before(op);
  if (node->kind == MVSL_OP_MAKE_UNIQUE) {
    mlirOperationSetOperands(op, count + 1, operands);
    return;
  }
  MlirOperation reusing =
      mvsl_build(&builder, node->kind == MVSL_OP_ARRAY ? MVSL_OP_REFILL : MVSL_OP_REPEAT,
                 mlirValueGetType(mvsl_result(op)), count + 1, operands);
  if (mvsl_has_attribute(op, "constant"))
    mvsl_set_attribute(reusing, "constant", mvsl_attribute(op, "constant"));
  if (mvsl_has_attribute(op, "unfilled"))
    mvsl_set_attribute(reusing, "unfilled", mvsl_attribute(op, "unfilled"));
  mvsl_remark(recycler->rewriter, node, "reuses",
              (MvslReason){.text = "it takes the buffer of an array that has died"});
  mvsl_replace(recycler->rewriter, node, mvsl_result(reusing));
}

// An empty array gains from a buffer only in a variable, where it can grow. Elsewhere it must have
// none: the uniqueness analysis counts on `repeat([], n)` sharing nothing.
static bool goes_to_variable(const MvslBody *body, const MvslNode *node) {
  const MvslRoot *root = mvsl_result_root(body, node);
  if (root->writes.count != 1)
    return false;
  const MvslNode *user = root->writes.items[0]->node;
  if (user->kind == MVSL_OP_MOVE || user->kind == MVSL_OP_STRUCT)
    return goes_to_variable(body, user);
  return user->kind == MVSL_OP_STORE;
}

// An empty array takes a spare of any size, so it must end with its iteration and give that back.
static bool may_start_in_spare(const Recycler *recycler, const MvslNode *node) {
  MvslRoot *root = mvsl_result_root(recycler->body, node);
  return node->region->loop && goes_to_variable(recycler->body, node) && !mvsl_find_exit(root);
}

// The buffer of a value whose only use was a copy may well live on in that copy.
static bool was_just_copied(const MvslNode *destroy) {
  const MvslAccesses *all = &destroy->accesses[0].path->root->accesses;
  return all->count == 2 && all->items[0]->kind == MVSL_ACCESS_COPY && !all->items[0]->path->parent;
}

static void list_maker(Recycler *recycler, MvslNode *node) {
  Maker *maker = MVSL_NEW(&recycler->arena, Maker);
  maker->node = node;
  mvsl_map_put(&recycler->arena, &recycler->makers, node, maker);
  const MvslNode *loop = outermost_loop(recycler, node);
  if (!loop || node->kind == MVSL_OP_MAKE_UNIQUE || !mvsl_operand_count(node->op))
    return;
  void **first = mvsl_map_slot_pair(&recycler->arena, &recycler->first, loop,
                                    (uintptr_t)mlirValueGetType(mvsl_result(node->op)).ptr);
  *first = *first ? *first : maker;
}

// In `word = []`, the literal can go only where the one that `word` began as can.
static void list_restart(Recycler *recycler, const MvslNode *store) {
  const MvslPath *target = mvsl_access_at(store, 1)->path;
  if (target->parent || target->root->kind != MVSL_ROOT_VAR ||
      mvsl_shape(target->type) != MVSL_SHAPE_ARRAY)
    return;
  MvslNode *literal = mvsl_origin_of_stored(store);
  const MvslNode *first = mvsl_origin_of_stored(target->root->accesses.items[0]->node);
  Maker *maker = first ? mvsl_map_get(&recycler->makers, first) : NULL;
  if (maker && !mvsl_operand_count(first->op) && literal && literal->kind == MVSL_OP_ARRAY &&
      !mvsl_operand_count(literal->op) && can_take_buffer(literal) &&
      goes_to_variable(recycler->body, literal) && !mvsl_map_get(&recycler->makers, literal))
    MVSL_PUSH(&recycler->arena, maker->restarts, literal);
}

static void count_waiting(Recycler *recycler, const MvslNode *node) {
  const MvslNode *loop = outermost_loop(recycler, node);
  int called = mvsl_greatest_called(recycler->waiting, node);
  mvsl_note_greatest(recycler->waiting, recycler->body->function, called);
  if (mvsl_may_reenter(recycler->waiting->graph, node))
    called = MOST_SPARES;
  if (loop && called > *spares_in(recycler, loop))
    *spares_in(recycler, loop) = called;
}

static void replace_destroys(Recycler *recycler) {
  MVSL_EACH (node, recycler->body->nodes) {
    if (node->kind != MVSL_OP_DESTROY || node->is_erased || was_just_copied(node))
      continue;
    const MvslNode *loop = outermost_loop(recycler, node);
    if (loop)
      recycle_in_loop(recycler, node, loop);
    else if (recycler->serves_literals)
      recycle_in_sequence(recycler, node);
  }
}

static void recycle_in(Recycler recycler) {
  MVSL_EACH (node, recycler.body->nodes) {
    count_waiting(&recycler, node);
    if (can_take_buffer(node) &&
        (mvsl_operand_count(node->op) || may_start_in_spare(&recycler, node)))
      list_maker(&recycler, node);
    else if (node->kind == MVSL_OP_STORE)
      list_restart(&recycler, node);
  }
  for (int round = 0; round < 2 && recycler.makers.count; round++) {
    recycler.serves_literals = round == 1;
    replace_destroys(&recycler);
  }
  MVSL_EACH (maker, recycler.served) {
    take_spare(&recycler, maker->node, maker->spare);
    MVSL_EACH (restart, maker->restarts)
      take_spare(&recycler, restart, maker->spare);
  }
  mvsl_arena_release(&recycler.arena);
}

static bool has_spares(const MvslCallGraph *graph) {
  MVSL_EACH (function, graph->bottom_up) {
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      if (node->kind == MVSL_OP_RETIRE && node->region->loop)
        return true;
    }
  }
  return false;
}

// A second run would not know how many spares wait in the callers.
static void run(MvslRewriter *rewriter) {
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  if (has_spares(&graph))
    return;
  MvslGreatest waiting = mvsl_greatest(&rewriter->arena, &graph);
  Recycler recycler = {.rewriter = rewriter, .waiting = &waiting};
  MVSL_EACH (function, graph.with_values.bottom_up) {
    recycler.body = mvsl_body(function);
    recycle_in(recycler);
  }
}

const MvslPass mvsl_recycle = {
    .name = "recycle",
    .summary = "gives a new array the buffer of one of its type that has just died",
    .run = run,
    .statistics = {[ACROSS_ITERATIONS] = {"in-loops", "arrays in loops that take a dead buffer"},
                   [IN_SEQUENCE] = {"in-sequence", "other arrays that take a dead buffer"}},
};
