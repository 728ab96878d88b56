// One backward walk over the root's flow. The state has, for each atom, its next use or null.
//
// What is live at a loop's head does not depend on the back edge, so a loop is summarised once, by
// a walk that takes nothing from that edge, and the summary gives the state there for the real one.
#include "passes/analysis/liveness.h"

#include "dialect/arguments.h"
#include "dialect/flow.h"
#include "dialect/path.h"
#include "passes/analysis/assumptions.h"

#include <string.h>

const MvslAccess mvsl_use_by_caller = {.kind = MVSL_ACCESS_READ};

// In a summary: whatever holds after the loop.
static const MvslAccess passes_through;

typedef const MvslAccess **State;

typedef struct Walk {
  MvslLiveness result;
  MvslFlow flow;
  MvslAtoms atoms;
  bool (*is_use)(const MvslAccess *); // null for all
  State *summaries;                   // by the index of a loop's OPEN event
} Walk;

static State new_state(const Walk *walk, const MvslAccess *all) {
  State state = MVSL_NEW_ARRAY(walk->result.arena, const MvslAccess *, walk->atoms.paths.count);
  for (int i = 0; all && i < walk->atoms.paths.count; i++)
    state[i] = all;
  return state;
}

static State clone(const Walk *walk, State state) {
  State copy = new_state(walk, NULL);
  memcpy((void *)copy, (void *)state, sizeof *state * (size_t)walk->atoms.paths.count);
  return copy;
}

static void merge(const Walk *walk, State into, State other) {
  for (int i = 0; i < walk->atoms.paths.count; i++)
    if (!into[i] || (into[i] == &passes_through && other[i]))
      into[i] = other[i];
}

static void add_death(Walk *walk, MvslDeath death) {
  MvslPath *wide = mvsl_is_in_rest(&walk->atoms, death.path) ? death.path->parent : NULL;
  if (!wide)
    MVSL_PUSH(walk->result.arena, walk->result.deaths, death);
  for (int i = 0; wide && i < mvsl_field_count(wide->type); i++) {
    death.path = mvsl_field_path(wide, i);
    if (!death.path->is_trivial && mvsl_is_in_rest(&walk->atoms, death.path))
      MVSL_PUSH(walk->result.arena, walk->result.deaths, death);
  }
}

// Records the deaths of the atoms in `range` that are in `full` (all, if that is null) and not in
// `live`, as the fewest paths.
static void record(Walk *walk, MvslAtomRange range, State full, State live, MvslDeath death) {
  for (int first = range.first; !walk->is_use && first < range.end; first++) {
    int end = first;
    while (end < range.end && !live[end] && (!full || full[end]))
      end++;
    while (first < end) {
      death.path = walk->atoms.paths.items[first];
      for (MvslPath *up = death.path->parent; up; up = up->parent) {
        MvslAtomRange wider = mvsl_atoms_of(&walk->atoms, up);
        if (wider.first < first || wider.end > end)
          break;
        death.path = up;
      }
      add_death(walk, death);
      first = mvsl_atoms_of(&walk->atoms, death.path).end;
    }
  }
}

static MvslDeath after(const MvslNode *node) {
  return (MvslDeath){.region = node->region, .after = node, .position = node->end + 1};
}

static MvslDeath at_start(const MvslRegion *region) {
  return (MvslDeath){.region = region, .position = region->start};
}

static MvslAtomRange all_atoms(const Walk *walk) {
  return (MvslAtomRange){0, walk->atoms.paths.count};
}

static void step(Walk *walk, const MvslAccess *access, State state, bool records) {
  bool is_fixed = mvsl_is_fixed(access->path);
  if (is_fixed && (access->kind == MVSL_ACCESS_DESTROY || access->kind == MVSL_ACCESS_BORROW))
    return;
  MvslAtomRange range = mvsl_atoms_of(&walk->atoms, access->path);
  if (records) {
    for (int i = range.first; i < range.end && !walk->result.next_use[access->index]; i++)
      walk->result.next_use[access->index] = state[i];
    MvslDeath death = after(access->node);
    death.last_use = access;
    if (!is_fixed || access->kind != MVSL_ACCESS_MOVE)
      record(walk, range, NULL, state, death);
  }
  if (walk->is_use && !walk->is_use(access))
    return;
  for (int i = range.first; i < range.end; i++)
    state[i] = is_fixed && access->kind == MVSL_ACCESS_STORE ? NULL : access;
}

static void walk_back(Walk *walk, int from, int to, State state, bool records);

static void walk_branch(Walk *walk, const MvslEvent *event, State state, bool records) {
  State arms[2] = {clone(walk, state), clone(walk, state)};
  walk_back(walk, event->open + 1, event->middle, arms[0], records);
  walk_back(walk, event->middle + 1, event->close, arms[1], records);
  memcpy((void *)state, (void *)arms[0], sizeof *state * (size_t)walk->atoms.paths.count);
  merge(walk, state, arms[1]);
  for (int arm = 0; records && arm < 2; arm++)
    record(walk, all_atoms(walk), state, arms[arm], at_start(&event->node->regions[arm]));
}

static State summary_of(Walk *walk, const MvslEvent *loop) {
  if (!walk->summaries[loop->open]) {
    State state = new_state(walk, NULL);
    walk_back(walk, loop->middle + 1, loop->close, state, false);
    merge(walk, state, new_state(walk, &passes_through));
    walk_back(walk, loop->open + 1, loop->middle, state, false);
    walk->summaries[loop->open] = state;
  }
  return walk->summaries[loop->open];
}

static void walk_loop(Walk *walk, const MvslEvent *event, State state, bool records) {
  State summary = summary_of(walk, event);
  State exit = clone(walk, state);
  for (int i = 0; i < walk->atoms.paths.count; i++)
    if (summary[i] != &passes_through)
      state[i] = summary[i];
  if (!records)
    return;
  State iteration = clone(walk, state);
  walk_back(walk, event->middle + 1, event->close, iteration, true);
  State test = clone(walk, iteration);
  merge(walk, test, exit);
  record(walk, all_atoms(walk), test, iteration, at_start(&event->node->regions[1]));
  record(walk, all_atoms(walk), test, exit, after(event->node));
  walk_back(walk, event->open + 1, event->middle, test, true);
}

static void walk_back(Walk *walk, int from, int to, State state, bool records) {
  for (int at = to - 1; at >= from; at--) {
    const MvslEvent *event = &walk->flow.items[at];
    if (event->access) {
      step(walk, event->access, state, records);
      continue;
    }
    (event->node->kind == MVSL_OP_IF ? walk_branch : walk_loop)(walk, event, state, records);
    at = event->open;
  }
}

MvslLiveness mvsl_liveness(MvslArena *arena, MvslRoot *root) {
  MVSL_CHECK(arena, root);
  return mvsl_liveness_by(arena, root, NULL);
}

MvslLiveness mvsl_liveness_by(MvslArena *arena, MvslRoot *root,
                              bool (*is_use)(const MvslAccess *)) {
  MVSL_CHECK(arena, root);
  Walk walk = {.is_use = is_use,
               .result = {.arena = arena, .root = root, .is_partial = is_use != NULL},
               .flow = mvsl_flow(arena, root, &root->accesses),
               .atoms = mvsl_atoms(arena, root)};
  walk.result.next_use = MVSL_NEW_ARRAY(arena, const MvslAccess *, root->accesses.count);
  walk.summaries = MVSL_NEW_ARRAY(arena, State, walk.flow.count);
  State state = new_state(&walk, root->kind == MVSL_ROOT_INOUT ? &mvsl_use_by_caller : NULL);
  walk_back(&walk, 0, walk.flow.count, state, true);
  if (root->kind != MVSL_ROOT_VAR)
    record(&walk, all_atoms(&walk), NULL, state,
           root->definition ? after(root->definition) : at_start(root->region));
  return walk.result;
}

MvslReason mvsl_why_live(const MvslAccess *access, const MvslAccess *next) {
  MVSL_CHECK(access);
  if (next != &mvsl_use_by_caller)
    MVSL_CHECK(next);
  if (next == &mvsl_use_by_caller)
    return (MvslReason){"{} goes back to the caller through an inout", access->path, NULL};
  if (next == access)
    return (MvslReason){"{} is read again in the loop's next iteration", access->path, next->node};
  return (MvslReason){mvsl_is_write(next) && next->kind != MVSL_ACCESS_MOVE ? "{} is changed later"
                                                                            : "{} is read again",
                      access->path, next->node};
}

bool mvsl_is_sensitive(const MvslNode *node) {
  MVSL_CHECK(node);
  for (int i = 0; i < node->access_count; i++)
    if (mvsl_written_array(&node->accesses[i]))
      return true;
  return mvsl_has_trait(node->kind, MVSL_ALLOCATES | MVSL_CHECKS_UNIQUE | MVSL_CALLS);
}
