// Makes shapes, one object for each.
#include "frontend/generator/shapes.h"

#include <string.h>

static const MvslShape *intern(MvslDraft *draft, MvslShape shape) {
  void **slot = mvsl_map_slot_text(draft->arena, &draft->shapes, shape.key, strlen(shape.key));
  if (!*slot)
    *slot = memcpy(MVSL_NEW(draft->arena, MvslShape), &shape, sizeof shape);
  return *slot;
}

static MvslShape around(MvslShapeKind kind, const MvslShape *inner) {
  return (MvslShape){.kind = kind,
                     .inner = inner,
                     .scalars = inner->scalars,
                     .depth = inner->depth + 1,
                     .holds_function = inner->holds_function};
}

const MvslShape *mvsl_shape_scalar(MvslDraft *draft, MvslShapeKind kind) {
  const char *text = kind == MVSL_SHAPE_FLOAT ? "Float" : "Int";
  const char *key = kind == MVSL_SHAPE_SMALL ? "Small" : text;
  return intern(draft, (MvslShape){.kind = kind, .text = text, .key = key, .scalars = 1});
}

const MvslShape *mvsl_shape_any(MvslDraft *draft, const MvslShape *held) {
  MvslShape shape = around(MVSL_SHAPE_ANY, held);
  shape.text = "Any";
  shape.key = mvsl_format(draft->arena, "Any<%s>", held->key);
  return intern(draft, shape);
}

const MvslShape *mvsl_shape_array(MvslDraft *draft, const MvslShape *element, int length) {
  MvslShape shape = around(MVSL_SHAPE_ARRAY, element);
  shape.text = mvsl_format(draft->arena, "[%s]", element->text);
  shape.key = mvsl_format(draft->arena, "[%d %s]", length, element->key);
  shape.length = length;
  shape.scalars *= length;
  return intern(draft, shape);
}

const MvslShape *mvsl_shape_function(MvslDraft *draft, MvslShapeParts parameters,
                                     const MvslShape *result) {
  const char *texts = "", *keys = "";
  MVSL_EACH (parameter, parameters) {
    const char *mode = parameter.is_mutable ? "inout " : "";
    texts = mvsl_draft_list(draft, texts,
                            mvsl_format(draft->arena, "%s%s", mode, parameter.shape->text));
    keys = mvsl_format(draft->arena, "%s%s%s,", keys, mode, parameter.shape->key);
  }
  MvslShape shape = around(MVSL_SHAPE_FUNCTION, result);
  shape.text = mvsl_format(draft->arena, "(%s) -> %s", texts, result->text);
  shape.key = mvsl_format(draft->arena, "(%s)%s", keys, result->key);
  shape.parts = parameters;
  shape.scalars = 1;
  shape.holds_function = true;
  return intern(draft, shape);
}

const MvslShape *mvsl_shape_struct(MvslDraft *draft, MvslShapeParts fields) {
  MvslShape shape = {.kind = MVSL_SHAPE_STRUCT, .parts = fields};
  shape.text = shape.key = mvsl_draft_name(draft, "S");
  const char *body = "";
  MVSL_EACH (field, fields) {
    body = mvsl_format(draft->arena, "%s%s %s %c: %s", body, *body ? ";" : "",
                       field.is_mutable ? "var" : "let", 'a' + field_at, field.shape->text);
    shape.scalars += field.shape->scalars;
    shape.holds_function |= field.shape->holds_function;
    if (field.shape->depth > shape.depth)
      shape.depth = field.shape->depth;
  }
  mvsl_draft_line(draft, "struct %s {%s } in", shape.text, body);
  return intern(draft, shape);
}

void mvsl_shape_add_part(MvslDraft *draft, MvslShapeParts *parts, const MvslShape *shape,
                         bool is_mutable) {
  MVSL_PUSH(draft->arena, *parts, (MvslShapePart){shape, is_mutable});
}
