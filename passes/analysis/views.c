#include "passes/analysis/views.h"

#include "dialect/borrows.h"
#include "dialect/path.h"

enum { MOST_WRITES = 1024, MOST_SOURCES = 32 };

typedef struct Group Group;
struct Group {
  Group *leader; // null if it is its own
  bool is_owner; // its values need their references
  bool is_view;
  const MvslNode *outermost; // the definition of its root that has the widest scope
  int first, last;           // the positions between which it may be in use
  MvslAccesses copies;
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

static bool ends_value(const MvslAccess *access) {
  return access->kind == MVSL_ACCESS_DESTROY ||
         (access->kind == MVSL_ACCESS_MOVE && access->node->kind == MVSL_OP_RETIRE);
}

// The root that the access passes its value to, or null.
static const MvslRoot *receiver_of(const MvslAccess *access) {
  const MvslNode *node = access->node;
  if (access->kind != MVSL_ACCESS_MOVE)
    return NULL;
  if (node->kind == MVSL_OP_STORE)
    return node->accesses[1].path->root;
  bool passes_on = node->kind == MVSL_OP_MOVE || node->kind == MVSL_OP_STRUCT;
  return passes_on ? mvsl_result_root(node->region->body, node) : NULL;
}

static bool needs_references(const MvslRoot *root) {
  const MvslNode *node = root->definition;
  MvslOpKind kind = node ? node->kind : MVSL_OP_FOREIGN;
  bool holds_nothing =
      kind == MVSL_OP_EMPTY || (kind == MVSL_OP_ARRAY && !mvsl_operand_count(node->op) &&
                                !mvsl_has_attribute(node->op, "stack"));
  if (!holds_nothing && kind != MVSL_OP_VAR && kind != MVSL_OP_COPY && kind != MVSL_OP_MOVE &&
      kind != MVSL_OP_STRUCT)
    return true;
  MVSL_EACH (access, root->accesses) {
    bool is_plain = access->kind == MVSL_ACCESS_STORE || ends_value(access) || receiver_of(access);
    if (access->node->kind == MVSL_OP_IS_UNIQUE ||
        (mvsl_is_write(access) && !access->path->fixed->is_trivial &&
         !(is_plain && mvsl_is_fixed(access->path))))
      return true;
  }
  return false;
}

static void form_groups(Group *groups, const MvslBody *body) {
  MVSL_EACH (root, body->roots) {
    MVSL_EACH (write, root->writes) {
      const MvslRoot *receiver = receiver_of(write);
      if (receiver && group_of(groups, root) != group_of(groups, receiver))
        group_of(groups, root)->leader = group_of(groups, receiver);
    }
  }
  MVSL_EACH (root, body->roots) {
    Group *group = group_of(groups, root);
    group->is_owner |= root->path->is_trivial || needs_references(root);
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

static MvslPath *every(MvslPath *base, const MvslPath *path, int depth) {
  if (path->depth <= depth)
    return base;
  base = every(base, path->parent, depth);
  return path->step == MVSL_STEP_ELEMENT ? mvsl_element_path(base, MVSL_NO_VALUE)
                                         : mvsl_graft(base, path, path->depth - 1);
}

// An array around the source may move to another buffer, which then holds the source as it was.
static bool may_disturb(Search *search, MvslPath *source, MvslAccesses writes) {
  MVSL_EACH (write, writes) {
    MvslOpKind kind = write->node->kind;
    bool is_around = write->path->depth < source->depth;
    bool grows =
        write->kind == MVSL_ACCESS_UPDATE && (kind == MVSL_OP_APPEND || kind == MVSL_OP_RESERVE);
    if (--search->fuel < 0)
      return true;
    if (!mvsl_may_overlap(write->path, source) || kind == MVSL_OP_ASSUME_UNIQUE ||
        (is_around && (grows || write->kind == MVSL_ACCESS_UNIQUE)))
      continue;
    if (kind != MVSL_OP_CALL || write->kind != MVSL_ACCESS_UPDATE || !is_around ||
        !mlirTypeEqual(write->path->type, mvsl_prefix(source, write->path->depth)->type))
      return true;
    MvslRoot *parameter = mvsl_body(write->node->callee)->parameters[write->operand];
    MvslPath *inner = every(parameter->path, source, write->path->depth);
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

bool *mvsl_find_views(MvslArena *arena, MvslBody *body) {
  Group *groups = MVSL_NEW_ARRAY(arena, Group, body->roots.count);
  MVSL_VECTOR(Group *) candidates = {0};
  form_groups(groups, body);
  MVSL_EACH (root, body->roots) {
    Group *group = group_of(groups, root);
    if (group->is_owner)
      continue;
    MVSL_EACH (access, root->accesses) {
      if (!ends_value(access) && !access->path->fixed->is_trivial)
        note_use(group, access->node);
    }
    if (root->definition->kind != MVSL_OP_COPY)
      continue;
    note_use(group, root->definition);
    if (!group->copies.count)
      MVSL_PUSH(arena, candidates, group);
    MVSL_PUSH(arena, group->copies, root->definition->accesses);
  }
  MVSL_EACH (group, candidates) {
    group->is_view = !group->is_owner && can_be_view(arena, groups, group);
  }
  bool *is_free = MVSL_NEW_ARRAY(arena, bool, body->nodes.count);
  MVSL_EACH (root, body->roots) {
    if (!group_of(groups, root)->is_view)
      continue;
    is_free[root->definition->position] = root->definition->kind == MVSL_OP_COPY;
    MVSL_EACH (write, root->writes)
      is_free[write->node->position] |= ends_value(write);
  }
  return is_free;
}
