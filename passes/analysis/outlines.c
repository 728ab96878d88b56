#include "passes/analysis/outlines.h"

#include <string.h>

// In the tree of a type, which bounds the time of every operation here.
enum { MOST_PARTS = 256 };

const MvslOutline mvsl_unknown = {.spread = {MVSL_ANY_NUMBER, 0}};

MvslSpread mvsl_join_spreads(MvslSpread a, MvslSpread b) {
  if (a.level != b.level)
    return a.level > b.level ? a : b;
  return a.number == b.number ? a : MVSL_VARIES;
}

static int part_count(MlirType type) {
  MvslShape shape = mvsl_shape(type);
  return shape == MVSL_SHAPE_STRUCT ? mvsl_field_count(type) : shape == MVSL_SHAPE_ARRAY;
}

static MlirType part_type(MlirType type, int part) {
  return mvsl_shape(type) == MVSL_SHAPE_STRUCT ? mvsl_field_type(type, part)
                                               : mvsl_inner_type(type);
}

static int size_of(MvslOutlines *outlines, MlirType type) {
  int *size = MVSL_MAP_ENSURE(outlines->arena, &outlines->sizes, int, type.ptr, 0);
  if (!*size) {
    *size = 1;
    for (int i = 0; i < part_count(type) && *size <= MOST_PARTS; i++)
      *size += size_of(outlines, part_type(type, i));
  }
  return *size;
}

static const MvslOutline *intern(MvslOutlines *outlines, MvslSpread spread, int count,
                                 const MvslOutline *const *parts) {
  bool is_known = spread.level != MVSL_ANY_NUMBER;
  int64_t key[MOST_PARTS + 2];
  key[0] = spread.level;
  key[1] = spread.number;
  for (int i = 0; i < count; i++) {
    key[i + 2] = (intptr_t)parts[i];
    is_known |= parts[i] != &mvsl_unknown;
  }
  if (!is_known)
    return &mvsl_unknown;
  void **slot = mvsl_map_slot_text(outlines->arena, &outlines->interned, key,
                                   sizeof *key * (size_t)(count + 2));
  if (!*slot) {
    MvslOutline *outline = *slot = MVSL_NEW(outlines->arena, MvslOutline);
    *outline =
        (MvslOutline){spread, count, MVSL_NEW_ARRAY(outlines->arena, const MvslOutline *, count)};
    for (int i = 0; i < count; i++)
      outline->parts[i] = parts[i];
  }
  return *slot;
}

const MvslOutline *mvsl_number_outline(MvslOutlines *outlines, MvslSpread spread) {
  return spread.level == MVSL_NO_NUMBER ? NULL : intern(outlines, spread, 0, NULL);
}

const MvslOutline *mvsl_outline(MvslOutlines *outlines, MlirType type, MvslSpread count,
                                const MvslOutline *const *parts) {
  return size_of(outlines, type) > MOST_PARTS ? &mvsl_unknown
                                              : intern(outlines, count, part_count(type), parts);
}

const MvslOutline *mvsl_join_outlines(MvslOutlines *outlines, const MvslOutline *a,
                                      const MvslOutline *b) {
  if (!a || !b || a == b)
    return a ? a : b;
  if (a == &mvsl_unknown || b == &mvsl_unknown)
    return &mvsl_unknown;
  const MvslOutline *parts[MOST_PARTS];
  for (int i = 0; i < a->part_count; i++)
    parts[i] = mvsl_join_outlines(outlines, a->parts[i], b->parts[i]);
  return intern(outlines, mvsl_join_spreads(a->spread, b->spread), a->part_count, parts);
}

const MvslOutline *mvsl_join_at(MvslOutlines *outlines, const MvslOutline *whole,
                                const MvslPath *path, const MvslOutline *part) {
  if (whole == &mvsl_unknown)
    return whole;
  // The part is wrapped in outlines that add nothing, from the inside out.
  for (; path->parent; path = path->parent) {
    MlirType type = path->parent->type;
    if (size_of(outlines, type) > MOST_PARTS)
      return &mvsl_unknown;
    bool is_field = path->step == MVSL_STEP_FIELD;
    const MvslOutline *parts[MOST_PARTS];
    memset((void *)parts, 0, sizeof *parts * (size_t)part_count(type));
    parts[is_field ? path->number : 0] = part;
    part = intern(outlines, is_field ? MVSL_VARIES : MVSL_UNREACHED, part_count(type), parts);
  }
  return mvsl_join_outlines(outlines, whole, part);
}

const MvslOutline *mvsl_dimensions(MvslOutlines *outlines, const MvslOutline *outline,
                                   MlirType type, int64_t longest, bool keeps_ints) {
  MvslShape shape = mvsl_shape(type);
  bool may_keep = shape == MVSL_SHAPE_ARRAY || (shape == MVSL_SHAPE_INT && keeps_ints);
  if (!outline || outline == &mvsl_unknown)
    return outline || (mvsl_is_trivial(type) && !may_keep) ? &mvsl_unknown : NULL;
  const MvslOutline *parts[MOST_PARTS];
  for (int i = 0; i < outline->part_count; i++)
    parts[i] = mvsl_dimensions(outlines, outline->parts[i], part_type(type, i), longest,
                               keeps_ints && shape == MVSL_SHAPE_STRUCT);
  bool is_kept = may_keep && outline->spread.number >= 0 && outline->spread.number <= longest;
  return intern(outlines, is_kept ? outline->spread : MVSL_VARIES, outline->part_count, parts);
}
