// Expressions of a given shape for a stress program: a place, a literal, a call, or one of the
// forms of stress_forms.c. Each fits on one line.
#include "tools/generate/stress.h"

const char *mvsl_stress_operand(Stress *stress, const char *text) {
  int depth = 0;
  for (const char *at = text; *at; at++) {
    depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
    if (depth == 0 && (*at == ' ' || *at == '-'))
      return mvsl_format(stress->arena, "(%s)", text);
  }
  return text;
}

static const char *part_of_literal(Stress *stress, const MvslDraftShape *shape) {
  return stress->scope.is_constant ? mvsl_stress_literal(stress, shape)
                                   : mvsl_stress_value(stress, shape);
}

static const char *array_literal(Stress *stress, const MvslDraftShape *shape) {
  int longest = shape->inner->scalars > 1 ? STRESS_LENGTH + 1 : STRESS_LENGTH + 2;
  int length = mvsl_draw(stress->draft, STRESS_LENGTH, longest);
  bool is_wide = shape->inner->scalars > 3;
  if (!stress->scope.is_constant && mvsl_draw_percent(stress->draft, is_wide ? 60 : 25))
    return mvsl_format(stress->arena, "repeat(%s, %d)", mvsl_stress_value(stress, shape->inner),
                       length);
  const char *elements = "";
  for (int i = 0; i < (is_wide ? STRESS_LENGTH : length); i++)
    elements = mvsl_draft_list(stress->draft, elements, part_of_literal(stress, shape->inner));
  return mvsl_format(stress->arena, "[%s]", elements);
}

static const char *struct_literal(Stress *stress, const MvslDraftShape *shape) {
  const char *fields = "";
  MVSL_EACH (field, shape->parts)
    fields = mvsl_draft_list(stress->draft, fields, part_of_literal(stress, field.shape));
  return mvsl_format(stress->arena, "%s(%s)", shape->text, fields);
}

static const char *function_literal(Stress *stress, const MvslDraftShape *shape) {
  MvslDraft *draft = stress->draft;
  const MvslDraftShape *result_shape = shape->inner;
  const char *result_text = result_shape->text;
  StressScope outside = stress->scope;
  mvsl_stress_enter_function(stress, STRESS_RANK_VALUE);
  stress->scope.iterations *= STRESS_VALUE_COST;
  const char *parameters = "";
  MVSL_EACH (part, shape->parts) {
    const char *name = mvsl_draft_name(draft, "x");
    mvsl_stress_declare(stress, mvsl_stress_name(name, part.shape, part.is_mutable));
    parameters = mvsl_draft_list(draft, parameters,
                                 mvsl_format(stress->arena, "%s: %s%s", name,
                                             part.is_mutable ? "inout " : "", part.shape->text));
  }
  // A change may call for another literal, so only the fuel ends the nesting.
  StressName target = {0};
  if (stress->scope.fuel >= 0 && mvsl_draw_write(draft))
    target = mvsl_stress_place(stress, (StressPattern){0}, true, STRESS_PLAIN);
  stress->scope.fuel--;
  const char *change = target.text ? mvsl_stress_change(stress, target) : "";
  stress->scope.fuel++;
  bool gives_target = target.text && target.shape == result_shape;
  const char *result = gives_target ? target.text : mvsl_stress_value(stress, result_shape);
  stress->scope = outside;
  return mvsl_format(stress->arena, "(%s) -> %s { %s%s%s }", parameters, result_text, change,
                     *change ? " " : "", result);
}

const char *mvsl_stress_literal(Stress *stress, const MvslDraftShape *shape) {
  switch (shape->kind) {
  case MVSL_DRAFT_INT:
    return mvsl_format(stress->arena, "%d", mvsl_draw(stress->draft, 0, 99));
  case MVSL_DRAFT_SMALL: {
    static const char *const counts[] = {"0", "1", "2", "2",         "3",         "3",
                                         "3", "4", "4", "opaque(0)", "opaque(3)", "input(0, 3)"};
    return MVSL_DRAW_FROM(stress->draft, counts);
  }
  case MVSL_DRAFT_FLOAT:
    return mvsl_format(stress->arena, "%d.5", mvsl_draw(stress->draft, 0, 99));
  case MVSL_DRAFT_ANY:
    return mvsl_format(stress->arena, "%s as Any",
                       mvsl_stress_operand(stress, part_of_literal(stress, shape->inner)));
  case MVSL_DRAFT_ARRAY:
    return array_literal(stress, shape);
  case MVSL_DRAFT_STRUCT:
    return struct_literal(stress, shape);
  case MVSL_DRAFT_FUNCTION:
    return function_literal(stress, shape);
  }
  return NULL;
}

static const char *read_place(Stress *stress, const MvslDraftShape *shape) {
  if (shape->kind == MVSL_DRAFT_FUNCTION)
    for (int i = stress->scope.count - 1; i >= 0; i--) {
      StressName name = stress->scope.names[i];
      if (name.is_fun && name.shape == shape && name.rank <= STRESS_RANK_VALUE &&
          name.cost <= STRESS_VALUE_COST && mvsl_draw_percent(stress->draft, 50))
        return name.text;
    }
  StressIndices indices = mvsl_draw_percent(stress->draft, 15) ? STRESS_COUNTED : STRESS_EFFECTS;
  return mvsl_stress_place(stress, (StressPattern){.exactly = shape}, false, indices).text;
}

static int cost_of_calling(StressName callee) {
  return callee.is_fun ? callee.cost : STRESS_VALUE_COST;
}

// Two `&` arguments must be disjoint, which the idioms that have them see to.
static bool can_call(const Stress *stress, StressName callee, const MvslDraftShape *result) {
  if (callee.shape->kind != MVSL_DRAFT_FUNCTION || callee.shape->inner != result)
    return false;
  int inouts = 0;
  MVSL_EACH (parameter, callee.shape->parts)
    inouts += parameter.is_mutable;
  return inouts <= 1 && mvsl_stress_affords(stress, cost_of_calling(callee));
}

static const char *argument(Stress *stress, MvslDraftShapePart parameter) {
  if (!parameter.is_mutable)
    return mvsl_stress_value(stress, parameter.shape);
  StressPattern pattern = {.exactly = parameter.shape};
  const char *place = mvsl_stress_place(stress, pattern, true, STRESS_EFFECTS).text;
  return place ? mvsl_format(stress->arena, "&%s", place) : NULL;
}

static const char *call(Stress *stress, const MvslDraftShape *result) {
  StressName callee = {0};
  for (int i = 0, seen = 0; i < stress->scope.count; i++)
    if (can_call(stress, stress->scope.names[i], result) &&
        mvsl_draw(stress->draft, 0, seen++) == 0)
      callee = stress->scope.names[i];
  if (!callee.text)
    return NULL;
  const char *arguments = "";
  MVSL_EACH (parameter, callee.shape->parts) {
    const char *text = argument(stress, parameter);
    if (!text)
      return NULL;
    arguments = mvsl_draft_list(stress->draft, arguments, text);
  }
  stress->cost += stress->scope.iterations * cost_of_calling(callee);
  return mvsl_format(stress->arena, "%s(%s)", callee.text, arguments);
}

static const char *compound(Stress *stress, const MvslDraftShape *shape) {
  const char *text = mvsl_draw_percent(stress->draft, 45) ? call(stress, shape) : NULL;
  bool has_effect = mvsl_draw_percent(stress->draft, 60) && mvsl_draw_write(stress->draft);
  StressTable table = has_effect ? mvsl_stress_effects : mvsl_stress_forms;
  for (int tries = 0; !text && tries < 8; tries++)
    text = mvsl_stress_expression(stress, mvsl_stress_draw(stress, table, NULL), shape);
  return text;
}

const char *mvsl_stress_value(Stress *stress, const MvslDraftShape *shape) {
  if (shape->kind == MVSL_DRAFT_SMALL)
    return mvsl_stress_literal(stress, shape);
  const char *text = NULL;
  if (stress->scope.fuel-- > 0 && mvsl_draw_percent(stress->draft, 40))
    text = compound(stress, shape);
  // Fresh numbers keep values apart, so that a write to the wrong one shows.
  if (!text && mvsl_draw_percent(stress->draft, shape->depth ? 70 : 25))
    text = read_place(stress, shape);
  if (!text)
    text = mvsl_stress_literal(stress, shape);
  stress->scope.fuel++;
  return text;
}

const char *mvsl_stress_pure(Stress *stress, const MvslDraftShape *shape) {
  StressScope outside = stress->scope;
  for (int i = 0; i < STRESS_SCOPE_SIZE; i++)
    stress->scope.names[i].is_mutable = false;
  const char *text = mvsl_stress_value(stress, shape);
  stress->scope = outside;
  return text;
}

const char *mvsl_stress_constant(Stress *stress, const MvslDraftShape *shape) {
  StressScope outside = stress->scope;
  stress->scope = (StressScope){.iterations = outside.iterations, .is_constant = true};
  const char *text = mvsl_stress_literal(stress, shape);
  stress->scope = outside;
  return text;
}
