// Makes shapes, one object for each.
#include "tools/generate/shapes.h"

#include <string.h>

static const MvslDraftShape *intern(MvslDraft *draft, MvslDraftShape shape) {
  void **slot = mvsl_map_slot_text(draft->arena, &draft->shapes, shape.key, strlen(shape.key));
  if (!*slot)
    *slot = memcpy(MVSL_NEW(draft->arena, MvslDraftShape), &shape, sizeof shape);
  return *slot;
}

static MvslDraftShape around(MvslDraftShapeKind kind, const MvslDraftShape *inner) {
  return (MvslDraftShape){.kind = kind,
                          .inner = inner,
                          .scalars = inner->scalars,
                          .depth = inner->depth + 1,
                          .holds_function = inner->holds_function};
}

const MvslDraftShape *mvsl_draft_scalar(MvslDraft *draft, MvslDraftShapeKind kind) {
  const char *text = kind == MVSL_DRAFT_FLOAT ? "Float" : "Int";
  const char *key = kind == MVSL_DRAFT_SMALL ? "Small" : text;
  return intern(draft, (MvslDraftShape){.kind = kind, .text = text, .key = key, .scalars = 1});
}

const MvslDraftShape *mvsl_draft_any(MvslDraft *draft, const MvslDraftShape *held) {
  MvslDraftShape shape = around(MVSL_DRAFT_ANY, held);
  shape.text = "Any";
  shape.key = mvsl_format(draft->arena, "Any<%s>", held->key);
  return intern(draft, shape);
}

const MvslDraftShape *mvsl_draft_array(MvslDraft *draft, const MvslDraftShape *element,
                                       int length) {
  MvslDraftShape shape = around(MVSL_DRAFT_ARRAY, element);
  shape.text = mvsl_format(draft->arena, "[%s]", element->text);
  shape.key = mvsl_format(draft->arena, "[%d %s]", length, element->key);
  shape.length = length;
  shape.scalars *= length;
  return intern(draft, shape);
}

const MvslDraftShape *mvsl_draft_function(MvslDraft *draft, MvslDraftShapeParts parameters,
                                          const MvslDraftShape *result) {
  const char *texts = "", *keys = "";
  MVSL_EACH (parameter, parameters) {
    const char *mode = parameter.is_mutable ? "inout " : "";
    texts = mvsl_draft_list(draft, texts,
                            mvsl_format(draft->arena, "%s%s", mode, parameter.shape->text));
    keys = mvsl_format(draft->arena, "%s%s%s,", keys, mode, parameter.shape->key);
  }
  MvslDraftShape shape = around(MVSL_DRAFT_FUNCTION, result);
  shape.text = mvsl_format(draft->arena, "(%s) -> %s", texts, result->text);
  shape.key = mvsl_format(draft->arena, "(%s)%s", keys, result->key);
  shape.parts = parameters;
  shape.scalars = 1;
  shape.holds_function = true;
  return intern(draft, shape);
}

const MvslDraftShape *mvsl_draft_struct(MvslDraft *draft, MvslDraftShapeParts fields) {
  MvslDraftShape shape = {.kind = MVSL_DRAFT_STRUCT, .parts = fields};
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

void mvsl_draft_add_part(MvslDraft *draft, MvslDraftShapeParts *parts, const MvslDraftShape *shape,
                         bool is_mutable) {
  MVSL_PUSH(draft->arena, *parts, (MvslDraftShapePart){shape, is_mutable});
}
