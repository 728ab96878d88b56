#include "dialect/path.h"

#include "dialect/arguments.h"

static MvslPath *intern(MvslPath *base, const void *space, uint64_t key, MvslPath step) {
  MvslBody *body = base->root->body;
  void **slot = mvsl_map_slot_pair(&body->arena, &body->paths, space, key);
  if (!*slot) {
    MvslPath *path = *slot = MVSL_NEW(&body->arena, MvslPath);
    *path = step;
    path->root = base->root;
    path->parent = base;
    path->fixed = step.step == MVSL_STEP_FIELD && mvsl_is_fixed(base) ? path : base->fixed;
    path->depth = base->depth + 1;
    path->is_trivial = mvsl_is_trivial(step.type);
    path->is_read_only = base->is_read_only || step.step == MVSL_STEP_INSIDE;
  }
  return *slot;
}

static void check_base(const char *function, const MvslPath *base, MvslShape shape) {
  MVSL_CHECK_FOR(function, base);
  mvsl_require_shape((MvslArgumentName){function, "base"}, base->root->value, base->type, shape);
}

MvslPath *mvsl_field_path(MvslPath *base, int field) {
  check_base(__func__, base, MVSL_SHAPE_STRUCT);
  MVSL_REQUIRE_OF(mvsl_definition(base->root->value),
                  field >= 0 && field < mvsl_field_count(base->type), "the struct has no field %d",
                  field);
  MlirType type = mvsl_field_type(base->type, field);
  return intern(base, base, (uint64_t)field,
                (MvslPath){.step = MVSL_STEP_FIELD, .number = field, .type = type});
}

MvslPath *mvsl_element_path(MvslPath *base, MlirValue index) {
  check_base(__func__, base, MVSL_SHAPE_ARRAY);
  if (index.ptr)
    MVSL_CHECK_IS(index, MVSL_SHAPE_INT);
  MvslPath step = {.step = MVSL_STEP_ELEMENT, .index = index, .type = mvsl_inner_type(base->type)};
  step.has_constant_index = index.ptr && mvsl_is_constant(index, &step.number);
  // A constant could have the bits of another index's address, so constants have their own keys.
  if (step.has_constant_index)
    return intern(base, &base->number, (uint64_t)step.number, step);
  return intern(base, base, (uintptr_t)index.ptr, step);
}

MvslPath *mvsl_inside_path(MvslPath *base, MlirType type) {
  MVSL_CHECK(base, type);
  if (mvsl_shape(base->type) != MVSL_SHAPE_ANY)
    check_base(__func__, base, MVSL_SHAPE_CLOSURE);
  return intern(base, base, (uintptr_t)type.ptr,
                (MvslPath){.step = MVSL_STEP_INSIDE, .type = type});
}

MvslPath *mvsl_prefix(MvslPath *path, int depth) {
  MVSL_CHECK(path);
  MVSL_REQUIRE(depth >= 0, "`depth` is negative");
  while (path->depth > depth)
    path = path->parent;
  return path;
}

MvslPath *mvsl_graft(MvslPath *base, const MvslPath *path, int depth) {
  MVSL_CHECK(base, path);
  MVSL_REQUIRE(depth >= 0, "`depth` is negative");
  if (path->depth <= depth)
    return base;
  base = mvsl_graft(base, path->parent, depth);
  if (path->step == MVSL_STEP_FIELD)
    return mvsl_field_path(base, (int)path->number);
  return path->step == MVSL_STEP_ELEMENT ? mvsl_element_path(base, path->index)
                                         : mvsl_inside_path(base, path->type);
}

bool mvsl_may_overlap(MvslPath *a, MvslPath *b) {
  MVSL_CHECK(a, b);
  if (a->root != b->root)
    return false;
  a = mvsl_prefix(a, b->depth);
  b = mvsl_prefix(b, a->depth);
  for (; a != b; a = a->parent, b = b->parent) {
    bool are_known = (a->step == MVSL_STEP_FIELD && b->step == MVSL_STEP_FIELD) ||
                     (a->has_constant_index && b->has_constant_index);
    if ((are_known && a->number != b->number) || !mlirTypeEqual(a->type, b->type))
      return false;
  }
  return true;
}

bool mvsl_can_take(const MvslPath *path) {
  MVSL_CHECK(path);
  for (const MvslPath *step = path; step->is_read_only; step = step->parent)
    if (mvsl_shape(step->parent->type) == MVSL_SHAPE_CLOSURE)
      return false;
  return !mvsl_is_fixed(path);
}

bool mvsl_keeps_count(MvslPath *array, const MvslNode *loop) {
  MVSL_CHECK(array, loop);
  MVSL_CHECK_IN(loop, array->root->body);
  if (!mvsl_begins_before(array->root, loop))
    return false;
  MvslAccesses writes = mvsl_writes_in(array->root, loop);
  MVSL_EACH (write, writes) {
    if (write->kind != MVSL_ACCESS_UNIQUE && mvsl_may_contain(write->path, array))
      return false;
  }
  return true;
}

MvslPath *mvsl_enclosing_array(const MvslPath *path) {
  MVSL_CHECK(path);
  while (path->parent && path->step != MVSL_STEP_ELEMENT)
    path = path->parent;
  return path->parent;
}

MlirAttribute mvsl_root_name(const MvslRoot *root) {
  MVSL_CHECK(root);
  MlirAttribute name =
      root->definition ? mvsl_attribute(root->definition->op, "name")
                       : mvsl_parameter_attribute(root->body->function, root->parameter, MVSL_NAME);
  return name.ptr && mlirAttributeIsAString(name) ? name : (MlirAttribute){NULL};
}

// An argument that was inlined goes by the name of its parameter, also after it has been moved.
static MlirAttribute name_in_source(const MvslRoot *root) {
  enum { MOST_MOVES = 8 };
  MlirAttribute name = mvsl_root_name(root);
  for (int i = 0; !name.ptr && root->definition && i < MOST_MOVES; i++) {
    const MvslNode *node = root->definition;
    name = mvsl_attribute(node->op, MVSL_NAME);
    if (name.ptr || node->kind != MVSL_OP_MOVE || node->accesses[0].path->parent)
      break;
    root = node->accesses[0].path->root;
    name = mvsl_root_name(root);
  }
  return name.ptr && mlirAttributeIsAString(name) ? name : (MlirAttribute){NULL};
}

// Null for a part of a temporary.
static const char *spell(MvslArena *arena, const MvslPath *path) {
  if (!path->parent) {
    MlirAttribute name = name_in_source(path->root);
    if (!name.ptr)
      return NULL;
    MlirStringRef text = mlirStringAttrGetValue(name);
    return mvsl_arena_text(arena, text.data, text.length);
  }
  const char *base = spell(arena, path->parent);
  if (path->step == MVSL_STEP_FIELD) {
    MlirStringRef field = mvsl_field_name(path->parent->type, (int)path->number);
    if (mvsl_is_flat(path->parent->type))
      return base ? mvsl_format(arena, "%s[%lld]", base, (long long)path->number) : NULL;
    // The fields of an environment parameter are the captured variables.
    if (!base && path->depth == 1 && !path->root->definition)
      return mvsl_arena_text(arena, field.data, field.length);
    return base ? mvsl_format(arena, "%s.%.*s", base, (int)field.length, field.data) : NULL;
  }
  if (!base || path->step == MVSL_STEP_INSIDE)
    return base;
  return path->has_constant_index ? mvsl_format(arena, "%s[%lld]", base, (long long)path->number)
                                  : mvsl_format(arena, "%s[…]", base);
}

const char *mvsl_path_text(MvslArena *arena, const MvslPath *path) {
  MVSL_CHECK(arena, path);
  const char *text = spell(arena, path);
  if (text)
    return mvsl_format(arena, "`%s`", text);
  if (!path->root->definition)
    return path->parent ? "a part of a parameter" : "a parameter";
  if (path->root->definition->kind == MVSL_OP_STATIC)
    return "a constant literal";
  return path->parent ? "a part of a temporary" : "a temporary";
}
