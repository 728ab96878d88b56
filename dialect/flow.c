#include "dialect/flow.h"

#include "dialect/path.h"

typedef struct Builder {
  MvslArena *arena;
  MvslFlow flow;
  MVSL_VECTOR(int) open; // the OPEN events that lack their CLOSE
} Builder;

static void add_middle(Builder *builder) {
  MvslEvent *open = &builder->flow.items[MVSL_LAST(builder->open)];
  if (open->middle)
    return;
  open->middle = builder->flow.count;
  MVSL_PUSH(builder->arena, builder->flow,
            (MvslEvent){.kind = MVSL_EVENT_MIDDLE, .node = open->node});
}

static void close_last(Builder *builder) {
  add_middle(builder);
  int at = MVSL_POP(builder->open);
  MvslEvent open = builder->flow.items[at];
  MVSL_PUSH(builder->arena, builder->flow,
            (MvslEvent){.kind = MVSL_EVENT_CLOSE, .node = open.node});
  int marks[] = {at, open.middle, builder->flow.count - 1};
  for (int i = 0; i < MVSL_COUNT(marks); i++) {
    MvslEvent *event = &builder->flow.items[marks[i]];
    event->open = marks[0];
    event->middle = marks[1];
    event->close = marks[2];
  }
}

static MvslNode *last_open(const Builder *builder) {
  return builder->open.count ? builder->flow.items[MVSL_LAST(builder->open)].node : NULL;
}

static void enter(Builder *builder, const MvslRegion *region, const MvslRegion *outermost) {
  if (region == outermost || !region->owner)
    return;
  if (region->owner != last_open(builder)) {
    enter(builder, region->owner->region, outermost);
    MVSL_PUSH(builder->arena, builder->open, builder->flow.count);
    MVSL_PUSH(builder->arena, builder->flow,
              (MvslEvent){.kind = MVSL_EVENT_OPEN, .node = region->owner});
  }
  if (region == &region->owner->regions[1])
    add_middle(builder);
}

MvslFlow mvsl_flow(MvslArena *arena, const MvslRoot *root, const MvslAccesses *accesses) {
  Builder builder = {.arena = arena};
  MVSL_EACH (access, *accesses) {
    while (builder.open.count && !mvsl_encloses(last_open(&builder), access->node->position))
      close_last(&builder);
    enter(&builder, access->node->region, root->region);
    MVSL_PUSH(arena, builder.flow,
              (MvslEvent){.kind = MVSL_EVENT_ACCESS, .node = access->node, .access = access});
  }
  while (builder.open.count)
    close_last(&builder);
  return builder.flow;
}

static void number_atoms(MvslArena *arena, MvslAtoms *atoms, const MvslMap *split, MvslPath *path) {
  MvslAtomRange *range = MVSL_NEW(arena, MvslAtomRange);
  range->first = atoms->paths.count;
  if (mvsl_map_get(split, path)) {
    for (int i = 0; i < mvsl_field_count(path->type); i++)
      if (!mvsl_is_trivial(mvsl_field_type(path->type, i)))
        number_atoms(arena, atoms, split, mvsl_field_path(path, i));
  } else {
    MVSL_PUSH(arena, atoms->paths, path);
  }
  range->end = atoms->paths.count;
  if (path->parent)
    mvsl_map_put(arena, &atoms->ranges, path, range);
}

MvslAtoms mvsl_atoms(MvslArena *arena, const MvslRoot *root) {
  MvslAtoms atoms = {0};
  MvslMap split = {0};
  MVSL_EACH (access, root->accesses) {
    if (access->path->fixed->is_trivial)
      continue;
    for (MvslPath *up = access->path->fixed->parent; up && !mvsl_map_get(&split, up);
         up = up->parent)
      mvsl_map_put(arena, &split, up, up);
  }
  if (!root->path->is_trivial)
    number_atoms(arena, &atoms, &split, root->path);
  return atoms;
}

MvslAtomRange mvsl_atoms_of(const MvslAtoms *atoms, const MvslPath *path) {
  if (!path->fixed->parent)
    return (MvslAtomRange){0, atoms->paths.count};
  const MvslAtomRange *range = mvsl_map_get(&atoms->ranges, path->fixed);
  return range ? *range : (MvslAtomRange){0, 0};
}
