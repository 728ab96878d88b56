#include "dialect/flow.h"

#include "dialect/arguments.h"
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
  MVSL_CHECK(arena, root);
  mvsl_require_accesses((MvslArgumentName){__func__, "accesses"}, accesses, NULL);
  if (accesses->count)
    MVSL_CHECK_IN(accesses->items[0]->node, root->body);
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

typedef MVSL_VECTOR(MvslPath *) Fields;

typedef struct Splitter {
  MvslArena *arena;
  MvslAtoms atoms;
  MvslMap fields; // by the path of a struct that is split: those of its fields that are singled out
  MvslMap is_singled_out;
} Splitter;

static bool is_wide(const MvslPath *whole) {
  return mvsl_field_count(whole->type) > MVSL_WIDE_STRUCT;
}

static void number_atoms(Splitter *splitter, MvslPath *path);

static void number_wide_struct(Splitter *splitter, MvslPath *path, const Fields *fields) {
  MvslAtoms *atoms = &splitter->atoms;
  MVSL_EACH (field, *fields)
    number_atoms(splitter, field);
  for (int i = 0; i < mvsl_field_count(path->type); i++) {
    if (mvsl_is_trivial(mvsl_field_type(path->type, i)) ||
        mvsl_map_get(&splitter->is_singled_out, mvsl_field_path(path, i)))
      continue;
    *MVSL_MAP_ENSURE(splitter->arena, &atoms->rests, MvslAtomRange, path, 0) =
        (MvslAtomRange){atoms->paths.count, atoms->paths.count + 1};
    MVSL_PUSH(splitter->arena, atoms->paths, mvsl_field_path(path, i));
    return;
  }
}

static void number_atoms(Splitter *splitter, MvslPath *path) {
  MvslAtoms *atoms = &splitter->atoms;
  int first = atoms->paths.count;
  const Fields *fields = mvsl_map_get(&splitter->fields, path);
  if (!fields)
    MVSL_PUSH(splitter->arena, atoms->paths, path);
  else if (is_wide(path))
    number_wide_struct(splitter, path, fields);
  else
    for (int i = 0; i < mvsl_field_count(path->type); i++)
      if (!mvsl_is_trivial(mvsl_field_type(path->type, i)))
        number_atoms(splitter, mvsl_field_path(path, i));
  if (path->parent)
    *MVSL_MAP_ENSURE(splitter->arena, &atoms->ranges, MvslAtomRange, path, 0) =
        (MvslAtomRange){first, atoms->paths.count};
}

// The longest prefix of the access's path that is to have atoms of its own.
static MvslPath *part_for(const MvslAccess *access) {
  MvslPath *part = access->path->fixed;
  bool is_in_place = part != access->path || access->kind == MVSL_ACCESS_PEEK ||
                     access->kind == MVSL_ACCESS_UNIQUE;
  for (MvslPath *up = part->parent; up && is_in_place; up = up->parent)
    part = is_wide(up) ? up : part;
  return part;
}

MvslAtoms mvsl_atoms(MvslArena *arena, const MvslRoot *root) {
  MVSL_CHECK(arena, root);
  Splitter splitter = {.arena = arena};
  MVSL_EACH (access, root->accesses) {
    if (access->path->fixed->is_trivial)
      continue;
    for (MvslPath *part = part_for(access);
         part->parent && mvsl_set_add(arena, &splitter.is_singled_out, part); part = part->parent) {
      Fields *fields = MVSL_MAP_ENSURE(arena, &splitter.fields, Fields, part->parent, 0);
      MVSL_PUSH(arena, *fields, part);
    }
  }
  if (!root->path->is_trivial)
    number_atoms(&splitter, root->path);
  return splitter.atoms;
}

bool mvsl_is_in_rest(const MvslAtoms *atoms, const MvslPath *field) {
  MVSL_CHECK(atoms, field);
  MVSL_REQUIRE(!atoms->paths.count || atoms->paths.items[0]->root == field->root,
               "the path is of another root");
  return field->parent && mvsl_map_get(&atoms->rests, field->parent) &&
         !mvsl_map_get(&atoms->ranges, field);
}

MvslAtomRange mvsl_atoms_of(const MvslAtoms *atoms, const MvslPath *path) {
  MVSL_CHECK(atoms, path);
  MVSL_REQUIRE(!atoms->paths.count || atoms->paths.items[0]->root == path->root,
               "the path is of another root");
  if (path->fixed->is_trivial)
    return (MvslAtomRange){0, 0};
  for (path = path->fixed; path->parent; path = path->parent) {
    const MvslAtomRange *range = mvsl_map_get(&atoms->ranges, path);
    range = range ? range : mvsl_map_get(&atoms->rests, path->parent);
    if (range)
      return *range;
  }
  return (MvslAtomRange){0, atoms->paths.count};
}
