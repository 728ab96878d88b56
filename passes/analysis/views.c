#include "passes/analysis/views.h"

#include "dialect/borrows.h"
#include "dialect/path.h"
#include "passes/analysis/following.h"

enum { MOST_WRITES = 1024, MOST_SOURCES = 32, MOST_SWEEPS = 8 };

typedef struct Finder {
  MvslArena *arena;
  const MvslCallGraph *graph;
  bool heeds_callers;
  bool *lends, *is_stale; // by function
  bool **views;
} Finder;

typedef struct Group Group;
struct Group {
  Group *leader; // null if it is its own
  bool is_owner; // its values need their references
  bool is_view;
  const MvslNode *outermost; // the definition of its root that has the widest scope
  int first, last;           // the positions between which it may be in use
  MvslAccesses copies;       // and the arguments of the calls that lend to it
  bool is_candidate;
  MVSL_VECTOR(MvslPath *) sources; // once it is a view; none of them is in a view
};

static Group *group_of(Group *groups, const MvslRoot *root) {
  Group *leader = &groups[root->index];
  while (leader->leader)
    leader = leader->leader;
  for (Group *group = &groups[root->index], *next = NULL; group != leader; group = next) {
    next = group->leader;
    group->leader = leader;
  }
  return leader;
}

// The root that the access passes its value to, or null.
static const MvslRoot *receiver_of(const MvslAccess *access) {
  const MvslNode *node = access->node;
  if (node->kind == MVSL_OP_TAKE)
    return mvsl_result_root(node->region->body, node);
  if (access->kind != MVSL_ACCESS_MOVE)
    return NULL;
  if (node->kind == MVSL_OP_STORE)
    return node->accesses[1].path->root;
  bool passes_on = node->kind == MVSL_OP_MOVE || node->kind == MVSL_OP_STRUCT;
  return passes_on ? mvsl_result_root(node->region->body, node) : NULL;
}

static bool is_lent(const Finder *finder, const MvslNode *node) {
  return node && node->kind == MVSL_OP_CALL && finder->lends[node->callee->index];
}

static bool needs_references(const Finder *finder, const MvslRoot *root) {
  const MvslNode *node = root->definition;
  MvslOpKind kind = node ? node->kind : MVSL_OP_FOREIGN;
  bool holds_nothing =
      kind == MVSL_OP_EMPTY || (kind == MVSL_OP_ARRAY && !mvsl_operand_count(node->op) &&
                                !mvsl_has_attribute(node->op, "stack"));
  if (!holds_nothing && !is_lent(finder, node) && kind != MVSL_OP_VAR && kind != MVSL_OP_COPY &&
      kind != MVSL_OP_MOVE && kind != MVSL_OP_TAKE && kind != MVSL_OP_STRUCT)
    return true;
  MVSL_EACH (access, root->accesses) {
    if (access->node->kind == MVSL_OP_TAKE)
      continue;
    bool is_plain =
        access->kind == MVSL_ACCESS_STORE || mvsl_ends_value(access) || receiver_of(access) ||
        (access->node->kind == MVSL_OP_RETURN && finder->lends[root->body->function->index]);
    if (access->node->kind == MVSL_OP_IS_UNIQUE ||
        (mvsl_is_write(access) && !access->path->fixed->is_trivial &&
         !(is_plain && mvsl_is_fixed(access->path))))
      return true;
  }
  return false;
}

static void form_groups(const Finder *finder, Group *groups, const MvslBody *body) {
  MVSL_EACH (root, body->roots) {
    MVSL_EACH (write, root->writes) {
      const MvslRoot *receiver = receiver_of(write);
      if (receiver && group_of(groups, root) != group_of(groups, receiver))
        group_of(groups, root)->leader = group_of(groups, receiver);
    }
  }
  MVSL_EACH (root, body->roots) {
    Group *group = group_of(groups, root);
    group->is_owner |= root->path->is_trivial || needs_references(finder, root);
    if (!group->is_owner &&
        (!group->outermost || root->region->start < group->outermost->region->start))
      group->outermost = root->definition;
  }
}

// A loop inside the scope of the group may carry its values round.
static void note_use(Group *group, const MvslNode *node) {
  int first = node->position, last = node->position;
  for (const MvslNode *loop = node->region->loop; loop && loop != group->outermost->region->loop;
       loop = loop->region->loop) {
    first = loop->position;
    last = loop->end;
  }
  group->first = !group->last || first < group->first ? first : group->first;
  group->last = last > group->last ? last : group->last;
}

typedef struct Search {
  MvslArena *arena;
  MvslMap seen; // paths of parameters
  int fuel;
} Search;

// An array around the source may move to another buffer, which then holds the source as it was.
static bool may_disturb(Search *search, MvslPath *source, MvslAccesses writes) {
  MVSL_EACH (write, writes) {
    MvslOpKind kind = write->node->kind;
    bool is_around = write->path->depth < source->depth;
    if (--search->fuel < 0)
      return true;
    if (!mvsl_may_overlap(write->path, source) || kind == MVSL_OP_ASSUME_UNIQUE ||
        (is_around && (mvsl_grows_array(write) || write->kind == MVSL_ACCESS_UNIQUE)))
      continue;
    if (kind != MVSL_OP_CALL || write->kind != MVSL_ACCESS_UPDATE || !is_around ||
        !mlirTypeEqual(write->path->type, mvsl_prefix(source, write->path->depth)->type))
      return true;
    MvslRoot *parameter = mvsl_body(write->node->callee)->parameters[write->operand];
    MvslPath *inner = mvsl_graft_every(parameter->path, source, write->path->depth);
    if (mvsl_set_add(search->arena, &search->seen, inner) &&
        may_disturb(search, inner, parameter->writes))
      return true;
  }
  return false;
}

// A source that is not yet known to be a view keeps its references.
static bool can_be_view(MvslArena *arena, Group *groups, Group *group) {
  MVSL_EACH (copy, group->copies) {
    Group *source = group_of(groups, copy->path->root);
    if (source == group)
      continue;
    source->is_owner = !source->is_view;
    if (source->is_owner)
      MVSL_PUSH(arena, group->sources, copy->path);
    for (int i = 0; source->is_view && i < source->sources.count; i++)
      MVSL_PUSH(arena, group->sources, source->sources.items[i]);
    if (group->sources.count > MOST_SOURCES)
      return false;
  }
  Search search = {.arena = arena, .fuel = MOST_WRITES};
  MVSL_EACH (source, group->sources) {
    if (may_disturb(&search, source,
                    mvsl_accesses_between(&source->root->writes, group->first, group->last)))
      return false;
  }
  return true;
}

static Group *judge_groups(const Finder *finder, MvslArena *arena, const MvslBody *body) {
  Group *groups = MVSL_NEW_ARRAY(arena, Group, body->roots.count);
  MVSL_VECTOR(Group *) candidates = {0};
  form_groups(finder, groups, body);
  MVSL_EACH (root, body->roots) {
    Group *group = group_of(groups, root);
    MvslNode *node = root->definition;
    if (group->is_owner)
      continue;
    MVSL_EACH (access, root->accesses) {
      if (!mvsl_ends_value(access) && !access->path->fixed->is_trivial)
        note_use(group, access->node);
    }
    if (node->kind != MVSL_OP_COPY && node->kind != MVSL_OP_CALL)
      continue;
    note_use(group, node);
    if (!group->is_candidate)
      MVSL_PUSH(arena, candidates, group);
    group->is_candidate = true;
    for (int i = 0; i < node->access_count; i++)
      if (!mvsl_is_write(&node->accesses[i]))
        MVSL_PUSH(arena, group->copies, &node->accesses[i]);
  }
  MVSL_EACH (group, candidates) {
    group->is_view = !group->is_owner && can_be_view(arena, groups, group);
  }
  return groups;
}

static void stop_lending(Finder *finder, const MvslFunction *function) {
  finder->lends[function->index] = false;
  finder->is_stale[function->index] = true;
  MVSL_EACH (call, finder->graph->callers[function->index].calls)
    finder->is_stale[mvsl_function_of(call)->index] = true;
}

static bool outlasts_call(const Group *result) {
  MVSL_EACH (source, result->sources) {
    if (source->root->kind != MVSL_ROOT_BORROWED)
      return false;
  }
  return result->is_view;
}

static void find_in(Finder *finder, MvslFunction *function) {
  MvslArena arena = {0};
  const MvslBody *body = mvsl_body(function);
  Group *groups = judge_groups(finder, &arena, body);
  bool *views = NULL;
  finder->is_stale[function->index] = false;
  MVSL_EACH (root, body->roots) {
    const MvslNode *node = root->definition;
    if (!group_of(groups, root)->is_view) {
      if (finder->heeds_callers && is_lent(finder, node))
        stop_lending(finder, node->callee);
      continue;
    }
    views = views ? views : MVSL_NEW_ARRAY(finder->arena, bool, body->nodes.count);
    views[node->position] =
        node->kind == MVSL_OP_COPY || node->kind == MVSL_OP_TAKE || node->kind == MVSL_OP_CALL;
    MVSL_EACH (write, root->writes)
      views[write->node->position] |= mvsl_ends_value(write);
  }
  finder->views[function->index] = views;
  if (finder->lends[function->index] &&
      !outlasts_call(group_of(groups, MVSL_LAST(body->nodes)->accesses[0].path->root)))
    stop_lending(finder, function);
  mvsl_arena_release(&arena);
}

// All functions that may lend are taken to, until that is refuted. The last sweep has none.
static MvslViews find(Finder finder, const MvslModule *module) {
  finder.lends = MVSL_NEW_ARRAY(finder.arena, bool, module->functions.count);
  finder.is_stale = MVSL_NEW_ARRAY(finder.arena, bool, module->functions.count);
  finder.views = MVSL_NEW_ARRAY(finder.arena, bool *, module->functions.count);
  MVSL_EACH (function, finder.graph->bottom_up) {
    finder.lends[function->index] = !finder.graph->callers[function->index].is_open &&
                                    MVSL_LAST(mvsl_body(function)->nodes)->access_count;
    finder.is_stale[function->index] = true;
  }
  for (int sweep = 0; sweep <= MOST_SWEEPS; sweep++) {
    bool has_stale = false;
    MVSL_EACH (function, finder.graph->bottom_up)
      has_stale |=
          finder.is_stale[function->index] && finder.graph->callers[function->index].is_reachable;
    if (!has_stale)
      break;
    MVSL_EACH (function, finder.graph->bottom_up) {
      if (sweep == MOST_SWEEPS && finder.lends[function->index])
        stop_lending(&finder, function);
    }
    MVSL_EACH (function, finder.graph->bottom_up) {
      if (finder.is_stale[function->index] && finder.graph->callers[function->index].is_reachable)
        find_in(&finder, function);
    }
  }
  return (MvslViews)finder.views;
}

MvslViews mvsl_find_views(MvslArena *arena, const MvslModule *module, const MvslCallGraph *graph) {
  return find((Finder){.arena = arena, .graph = graph, .heeds_callers = true}, module);
}

MvslViews mvsl_find_possible_views(MvslArena *arena, const MvslModule *module,
                                   const MvslCallGraph *graph) {
  return find((Finder){.arena = arena, .graph = graph}, module);
}
