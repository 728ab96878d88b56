// Reads each place as a row of keys: its root, then its fields and indices. An index that is not a
// bare literal is a wildcard. Two places overlap unless their keys differ somewhere, with neither a
// wildcard, before the shorter one ends.
//
// A call may have too many arguments to compare each pair. So the search compares a set of earlier
// arguments with a set of later ones, a key at a time, and goes on only with the subsets that still
// match.
#include "frontend/exclusivity.h"

#include "support/map.h"

enum { WILDCARD = -1, ENDED = -2 };

// Arguments in their order, which is also that of their addresses.
typedef MVSL_VECTOR(const MvslArgument *) Set;

typedef struct Sets {
  Set earlier, later;
} Sets;

typedef struct Overlap {
  const MvslArgument *earlier, *later;
} Overlap;

// A pair of sets, divided by their keys at one depth. Places that have ended are in none of these.
typedef struct Split {
  MvslArena arena;
  MvslMap by_key;
  MVSL_VECTOR(Sets *) groups; // those that agree on a key
  Sets earlier_is_wild;       // earlier wildcards, and all later ones
  Sets only_later_is_wild;    // the other earlier ones, and later wildcards
} Split;

static const MvslVariable *root_of(const MvslExpr *place) {
  return (place->kind == MVSL_EXPR_PATH ? place->path.base : place)->name.variable;
}

static int64_t key_at(const MvslArgument *argument, int depth) {
  const MvslExpr *place = argument->value;
  if (depth == 0)
    return root_of(place)->index;
  if (place->kind != MVSL_EXPR_PATH || depth > place->path.steps.count)
    return ENDED;
  const MvslStep *step = &place->path.steps.items[depth - 1];
  if (!step->index)
    return step->field;
  bool is_bare_literal = step->index->kind == MVSL_EXPR_INT && !step->index->is_parenthesised &&
                         step->index->integer >= 0;
  return is_bare_literal ? step->index->integer : WILDCARD;
}

static void keep_first(Overlap *first, const MvslArgument *earlier, const MvslArgument *later) {
  if (earlier < later && (!first->later || later < first->later))
    *first = (Overlap){earlier, later};
}

// A place that ends at this depth overlaps everything in the other set.
static void find_ended(const Sets *sets, int depth, Overlap *first) {
  const MvslArgument *ended = NULL;
  MVSL_EACH (earlier, sets->earlier)
    if (!ended && key_at(earlier, depth) == ENDED)
      ended = earlier;
  MVSL_EACH (later, sets->later) {
    if (key_at(later, depth) == ENDED)
      keep_first(first, sets->earlier.items[0], later);
    else if (ended)
      keep_first(first, ended, later);
  }
}

static Sets *group_of(Split *split, int64_t key) {
  void **slot = mvsl_map_slot_pair(&split->arena, &split->by_key, split, (uint64_t)key);
  if (!*slot) {
    *slot = MVSL_NEW(&split->arena, Sets);
    MVSL_PUSH(&split->arena, split->groups, *slot);
  }
  return *slot;
}

static void add(Split *split, Set *set, const MvslArgument *argument) {
  MVSL_PUSH(&split->arena, *set, argument);
}

static void divide(Split *split, const Sets *sets, int depth) {
  MVSL_EACH (earlier, sets->earlier) {
    int64_t key = key_at(earlier, depth);
    if (key == WILDCARD) {
      add(split, &split->earlier_is_wild.earlier, earlier);
    } else if (key != ENDED) {
      add(split, &group_of(split, key)->earlier, earlier);
      add(split, &split->only_later_is_wild.earlier, earlier);
    }
  }
  MVSL_EACH (later, sets->later) {
    int64_t key = key_at(later, depth);
    if (key == ENDED)
      continue;
    add(split, &split->earlier_is_wild.later, later);
    add(split, key == WILDCARD ? &split->only_later_is_wild.later : &group_of(split, key)->later,
        later);
  }
}

// Each earlier argument matches each later one in all keys before `depth`.
static void search(const Sets *sets, int depth, Overlap *first) {
  if (!sets->earlier.count || !sets->later.count ||
      sets->earlier.items[0] >= MVSL_LAST(sets->later))
    return;
  if (first->later && sets->later.items[0] >= first->later)
    return;

  find_ended(sets, depth, first);
  Split split = {0};
  divide(&split, sets, depth);
  MVSL_EACH (group, split.groups)
    search(group, depth + 1, first);
  search(&split.earlier_is_wild, depth + 1, first);
  search(&split.only_later_is_wild, depth + 1, first);
  mvsl_arena_release(&split.arena);
}

void mvsl_check_exclusivity(MvslUnit *unit, const MvslExpr *call) {
  Set inouts = {0};
  for (int i = 0; i < call->call.arguments.count; i++)
    if (call->call.arguments.items[i].is_inout)
      MVSL_PUSH(&unit->scratch, inouts, &call->call.arguments.items[i]);

  Overlap first = {0};
  search(&(Sets){inouts, inouts}, 0, &first);
  if (!first.later)
    return;
  mvsl_begin_rejection(unit, first.later->position,
                       "overlapping inout accesses to '%s': expected places that differ in a field "
                       "or a literal index",
                       mvsl_shown_name(unit, root_of(first.later->value)->name));
  mvsl_reject_with_note(unit, first.earlier->position, "the other access is here");
}
