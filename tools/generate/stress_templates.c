// Fills the holes of a template, from left to right. Indentation marks its blocks.
//
//   $x                    what the letter stands for; a new name, if nothing yet
//   ${one|other}          one of the alternatives
//   $(place x TYPE)       binds x to a mutable place; `source` to one that need not be mutable
//   $(function x TYPE)    binds x to a `fun`, old or new, with a signature from stress_forms.c
//   $(var x TYPE)         `var x`, which later holes may use too; `let` likewise
//   $(fun x)              `fun x`, whose `$(param y TYPE)` and `$(inout y TYPE)` follow
//   $(loop x)             `while x`, where x counts the iterations from 0
//   $(value TYPE)         an expression; also `operand`, `pure`, `constant` and `literal`
//   $(type TYPE)          the type's name
//   $(index)              0 or 1, perhaps with an effect
//   $(change x)           a statement that writes to some part of x
//   $(rebuilt x f)        a struct made of the fields of x, the first of them passed through f
//   $(forget x)           no text: later holes leave the variable alone, so it dies early
//   $(statement)          a line for any statement; `maybe` for one or none
//
// A TYPE has no spaces: Int, Small, Float, T, U, [T], Any<T> or (T,&U)->T. The first `place` or
// `source` to mention T or U decides what it is, and may ask for a `Struct` whose field `a` is a T,
// or a `Pair` whose `a` and `b` are.
#include "tools/generate/stress.h"

#include <assert.h>
#include <string.h>

enum { ITERATIONS_OF_A_LOOP = 4 };

// What a line sets up for the lines after it.
typedef struct Opening {
  MVSL_VECTOR(StressName) names; // for the block that it opens, if any, or else for its own
  StressName *fun;
  const char *counter;
} Opening;

typedef struct Filling {
  Stress *stress;
  StressBindings *bindings;
  Opening opening;
  bool is_expression; // then nothing can be declared ahead to meet a need
  bool failed;
} Filling;

static bool skip(const char **at, const char *word) {
  size_t length = strlen(word);
  if (strncmp(*at, word, length) != 0)
    return false;
  *at += length;
  return true;
}

static const MvslDraftShape *parse_type(Filling *filling, const char **at);

static const MvslDraftShape *parse_function_type(Filling *filling, const char **at) {
  MvslDraftShapeParts parameters = {0};
  while (!skip(at, ")->")) {
    bool is_inout = skip(at, "&");
    mvsl_draft_add_part(filling->stress->draft, &parameters, parse_type(filling, at), is_inout);
    skip(at, ",");
  }
  return mvsl_draft_function(filling->stress->draft, parameters, parse_type(filling, at));
}

static const MvslDraftShape **type_variable(Filling *filling, char letter) {
  return letter == 'U' ? &filling->bindings->u : &filling->bindings->t;
}

static const MvslDraftShape *parse_type(Filling *filling, const char **at) {
  MvslDraft *draft = filling->stress->draft;
  if (skip(at, "Int"))
    return mvsl_draft_scalar(draft, MVSL_DRAFT_INT);
  if (skip(at, "Small"))
    return mvsl_draft_scalar(draft, MVSL_DRAFT_SMALL);
  if (skip(at, "Float"))
    return mvsl_draft_scalar(draft, MVSL_DRAFT_FLOAT);
  if (skip(at, "("))
    return parse_function_type(filling, at);
  if (skip(at, "[")) {
    const MvslDraftShape *element = parse_type(filling, at);
    skip(at, "]");
    return mvsl_draft_array(draft, element, STRESS_LENGTH);
  }
  if (skip(at, "Any<")) {
    const MvslDraftShape *held = parse_type(filling, at);
    skip(at, ">");
    return held->kind == MVSL_DRAFT_ANY ? held : mvsl_draft_any(draft, held);
  }
  assert(**at == 'T' || **at == 'U');
  const MvslDraftShape **variable = type_variable(filling, *(*at)++);
  if (!*variable)
    *variable = mvsl_stress_shape(filling->stress);
  return *variable;
}

static const MvslDraftShape *type_of(Filling *filling, const char *text) {
  return parse_type(filling, &text);
}

static StressPattern pattern_of(Filling *filling, const char *text) {
  if (!strcmp(text, "Struct") || !strcmp(text, "Pair"))
    return (StressPattern){.fields = *text == 'P' ? 2 : 1};
  int arrays = (int)strspn(text, "[");
  char letter = text[arrays];
  if ((letter == 'T' || letter == 'U') && !*type_variable(filling, letter))
    return (StressPattern){.arrays = arrays};
  return (StressPattern){.exactly = type_of(filling, text)};
}

// Binds T or U so that `text` names `shape`, if it can.
static bool unify(Filling *filling, const char *text, const MvslDraftShape *shape) {
  StressPattern pattern = pattern_of(filling, text);
  if (pattern.exactly)
    return pattern.exactly == shape;
  for (int i = 0; i < pattern.arrays; i++, shape = shape->inner)
    if (shape->kind != MVSL_DRAFT_ARRAY)
      return false;
  *type_variable(filling, text[pattern.arrays]) =
      pattern.fields ? shape->parts.items[0].shape : shape;
  return true;
}

static StressName *binding(Filling *filling, char letter) {
  StressName *name = &filling->bindings->names[letter - 'a'];
  if (!name->text)
    name->text = name->root = mvsl_draft_name(filling->stress->draft, (char[]){letter, 0});
  return name;
}

static const MvslDraftShape *shape_for(Stress *stress, StressPattern pattern) {
  if (pattern.exactly)
    return pattern.exactly;
  if (pattern.fields)
    return stress->pair;
  const MvslDraftShape *shape = mvsl_stress_shape(stress);
  if (!pattern.arrays || shape->depth + pattern.arrays <= 2) {
    for (int i = 0; i < pattern.arrays; i++)
      shape = mvsl_draft_array(stress->draft, shape, STRESS_LENGTH);
    return shape;
  }
  // The first shapes are a row and an array of rows.
  return stress->shapes.items[pattern.arrays - 1];
}

static const char *bind_place(Filling *filling, const char *arguments, bool is_mutable) {
  Stress *stress = filling->stress;
  StressPattern pattern = pattern_of(filling, arguments + 2);
  StressName place = mvsl_stress_place(stress, pattern, is_mutable, STRESS_PLAIN);
  if (!place.text && filling->is_expression) {
    filling->failed = true;
    return "";
  }
  if (!place.text)
    place = mvsl_stress_new_variable(stress, shape_for(stress, pattern));
  unify(filling, arguments + 2, place.shape);
  filling->bindings->names[*arguments - 'a'] = place;
  return "";
}

static const char *bind_function(Filling *filling, const char *arguments) {
  const MvslDraftShape *shape = type_of(filling, arguments + 2);
  filling->bindings->names[*arguments - 'a'] =
      mvsl_stress_function(filling->stress, arguments + 2, shape, filling->bindings->t);
  return "";
}

static StressName introduce(Filling *filling, char letter, const char *type, bool is_mutable) {
  StressName *name = binding(filling, letter);
  *name = mvsl_stress_name(name->text, type_of(filling, type), is_mutable);
  MVSL_PUSH(filling->stress->arena, filling->opening.names, *name);
  return *name;
}

static const char *variable(Filling *filling, const char *arguments, bool is_mutable) {
  StressName name = introduce(filling, *arguments, arguments + 2, is_mutable);
  return mvsl_format(filling->stress->arena, "%s %s", is_mutable ? "var" : "let", name.text);
}

static const char *parameter(Filling *filling, const char *arguments, bool is_inout) {
  StressName name = introduce(filling, *arguments, arguments + 2, is_inout);
  return mvsl_format(filling->stress->arena, "%s: %s%s", name.text, is_inout ? "inout " : "",
                     name.shape->text);
}

static const char *open_loop(Filling *filling, char letter) {
  filling->opening.counter = introduce(filling, letter, "Small", false).text;
  mvsl_draft_line(filling->stress->draft, "var %s = 0 in", filling->opening.counter);
  return mvsl_format(filling->stress->arena, "while %s", filling->opening.counter);
}

static const char *open_fun(Filling *filling, char letter) {
  static const StressRank ranks[] = {STRESS_RANK_CLOSED, STRESS_RANK_CLOSED, STRESS_RANK_CLOSED,
                                     STRESS_RANK_CLOSED, STRESS_RANK_CLOSED, STRESS_RANK_FUN,
                                     STRESS_RANK_VALUE,  STRESS_RANK_TOP};
  MvslDraft *draft = filling->stress->draft;
  StressName *fun = filling->opening.fun = &filling->bindings->names[letter - 'a'];
  fun->text = mvsl_draft_name(draft, mvsl_draw_percent(draft, 45) ? "noinline_f" : "f");
  fun->rank = MVSL_DRAW_FROM(draft, ranks);
  fun->is_fun = true;
  return mvsl_format(draft->arena, "fun %s", fun->text);
}

static const char *rebuilt(Filling *filling, const char *arguments) {
  Stress *stress = filling->stress;
  StressName old = *binding(filling, arguments[0]);
  const char *fields = "";
  MVSL_EACH (field, old.shape->parts) {
    int other = mvsl_draw(stress->draft, 0, old.shape->parts.count - 1);
    bool crosses =
        old.shape->parts.items[other].shape == field.shape && mvsl_draw_percent(stress->draft, 40);
    const char *text =
        mvsl_format(stress->arena, "%s.%c", old.text, 'a' + (crosses ? other : field_at));
    if (field_at == 0)
      text = mvsl_format(stress->arena, "%s(%s)", binding(filling, arguments[2])->text, text);
    fields = mvsl_draft_list(stress->draft, fields, text);
  }
  return mvsl_format(stress->arena, "%s(%s)", old.shape->text, fields);
}

// The holes that bind a letter. Gives null for any other.
static const char *fill_binder(Filling *filling, const char *hole) {
  if (skip(&hole, "place "))
    return bind_place(filling, hole, true);
  if (skip(&hole, "source "))
    return bind_place(filling, hole, false);
  if (skip(&hole, "function "))
    return bind_function(filling, hole);
  if (skip(&hole, "var "))
    return variable(filling, hole, true);
  if (skip(&hole, "let "))
    return variable(filling, hole, false);
  if (skip(&hole, "inout "))
    return parameter(filling, hole, true);
  if (skip(&hole, "param "))
    return parameter(filling, hole, false);
  if (skip(&hole, "loop "))
    return open_loop(filling, *hole);
  if (skip(&hole, "fun "))
    return open_fun(filling, *hole);
  return NULL;
}

// The holes that stand for an expression or a type. Gives null for any other.
static const char *fill_value(Filling *filling, const char *hole) {
  Stress *stress = filling->stress;
  if (skip(&hole, "value "))
    return mvsl_stress_value(stress, type_of(filling, hole));
  if (skip(&hole, "operand "))
    return mvsl_stress_operand(stress, mvsl_stress_value(stress, type_of(filling, hole)));
  if (skip(&hole, "pure "))
    return mvsl_stress_pure(stress, type_of(filling, hole));
  if (skip(&hole, "constant "))
    return mvsl_stress_constant(stress, type_of(filling, hole));
  if (skip(&hole, "literal "))
    return mvsl_stress_literal(stress, type_of(filling, hole));
  if (skip(&hole, "type "))
    return type_of(filling, hole)->text;
  if (skip(&hole, "rebuilt "))
    return rebuilt(filling, hole);
  if (skip(&hole, "index"))
    return mvsl_stress_index(stress, STRESS_EFFECTS);
  return NULL;
}

static const char *fill_statement(Filling *filling, const char *hole) {
  Stress *stress = filling->stress;
  if (skip(&hole, "change "))
    return mvsl_stress_change(stress, *binding(filling, *hole));
  if (skip(&hole, "forget ")) {
    mvsl_stress_forget(stress, binding(filling, *hole)->root);
    return "";
  }
  bool is_optional = !strcmp(hole, "maybe");
  assert(is_optional || !strcmp(hole, "statement"));
  if (!is_optional || mvsl_draw_percent(stress->draft, 40))
    mvsl_stress_statement(stress);
  return "";
}

// The first of `stops` from `at` on that is outside the brackets opened since.
static const char *find_unnested(const char *at, const char *stops, char open, char close) {
  for (int depth = 0; depth || !strchr(stops, *at); at++)
    depth += (*at == open) - (*at == close);
  return at;
}

static const char *fill(Filling *filling, const char *at, const char *end);

static const char *fill_alternative(Filling *filling, const char **at) {
  const char *chosen = *at, *chosen_end = *at;
  int seen = 0;
  do {
    const char *start = ++*at;
    *at = find_unnested(start, "|}", '{', '}');
    if (mvsl_draw(filling->stress->draft, 0, seen++) == 0) {
      chosen = start;
      chosen_end = *at;
    }
  } while (**at == '|');
  return fill(filling, chosen, chosen_end);
}

// Starts just after the `$`, and leaves `at` on the hole's last character.
static const char *fill_hole(Filling *filling, const char **at) {
  Stress *stress = filling->stress;
  if (**at == '{')
    return fill_alternative(filling, at);
  if (**at != '(') {
    StressName *name = binding(filling, **at);
    stress->cost += stress->scope.iterations * name->cost;
    return name->text;
  }
  const char *start = *at + 1;
  *at = find_unnested(start, ")", '(', ')');
  const char *hole = mvsl_arena_text(stress->arena, start, *at - start);
  const char *text = fill_binder(filling, hole);
  if (!text)
    text = fill_value(filling, hole);
  return text ? text : fill_statement(filling, hole);
}

static const char *fill(Filling *filling, const char *at, const char *end) {
  MvslArena *arena = filling->stress->arena;
  const char *text = "", *dollar;
  while ((dollar = memchr(at, '$', end - at))) {
    const char *last = dollar + 1;
    const char *filled = fill_hole(filling, &last);
    text = mvsl_format(arena, "%s%.*s%s", text, (int)(dollar - at), at, filled);
    at = last + 1;
  }
  return mvsl_format(arena, "%s%.*s", text, (int)(end - at), at);
}

static void write_lines(Filling *filling, const char **at, size_t indent);

static void write_block(Filling *filling, const char **at, Opening opening) {
  Stress *stress = filling->stress;
  StressScope outside = stress->scope;
  int cost_before = stress->cost;
  bool repeats = opening.counter;
  if (opening.fun)
    mvsl_stress_enter_function(stress, opening.fun->rank);
  MVSL_EACH (name, opening.names) {
    mvsl_stress_declare(stress, name);
    // A small parameter counts the calls of a recursion.
    repeats |= name.shape->kind == MVSL_DRAFT_SMALL;
  }
  if (repeats)
    stress->scope.iterations *= ITERATIONS_OF_A_LOOP;

  stress->draft->indent++;
  write_lines(filling, at, strspn(*at, " "));
  if (opening.counter)
    mvsl_draft_line(stress->draft, "%s = %s + 1 in 0", opening.counter, opening.counter);
  stress->draft->indent--;

  stress->scope = outside;
  if (opening.fun) {
    opening.fun->cost = (stress->cost - cost_before) / outside.iterations;
    stress->cost = cost_before;
    mvsl_stress_declare(stress, *opening.fun);
  }
}

static void write_lines(Filling *filling, const char **at, size_t indent) {
  Stress *stress = filling->stress;
  while (**at && strspn(*at, " ") == indent) {
    const char *end = *at + strcspn(*at, "\n");
    filling->opening = (Opening){0};
    const char *line = fill(filling, *at + indent, end);
    if (*line)
      mvsl_draft_line(stress->draft, "%s", line);
    stress->cost += stress->scope.iterations;
    *at = *end ? end + 1 : end;
    if (strspn(*at, " ") > indent) {
      write_block(filling, at, filling->opening);
      continue;
    }
    MVSL_EACH (name, filling->opening.names)
      mvsl_stress_declare(stress, name);
  }
}

void mvsl_stress_write(Stress *stress, const char *text, StressBindings *bindings) {
  write_lines(&(Filling){.stress = stress, .bindings = bindings}, &text, 0);
}

void mvsl_stress_meet_needs(Stress *stress, const StressTemplate *row, StressBindings *bindings) {
  fill(&(Filling){.stress = stress, .bindings = bindings}, row->needs, strchr(row->needs, 0));
}

const char *mvsl_stress_expression(Stress *stress, const StressTemplate *row,
                                   const MvslDraftShape *shape) {
  StressBindings bindings = {0};
  Filling filling = {.stress = stress, .bindings = &bindings, .is_expression = true};
  if (!unify(&filling, row->type, shape))
    return NULL;
  fill(&filling, row->needs, strchr(row->needs, 0));
  return filling.failed ? NULL : fill(&filling, row->text, strchr(row->text, 0));
}

const StressTemplate *mvsl_stress_draw(Stress *stress, StressTable table, const char *type) {
  const StressTemplate *chosen = NULL;
  int total = 0;
  for (const StressTemplate *row = table.rows; row < table.rows + table.count; row++) {
    if (type && strcmp(type, row->type) != 0)
      continue;
    total += row->weight;
    if (mvsl_draw(stress->draft, 1, total) <= row->weight)
      chosen = row;
  }
  assert(chosen);
  return chosen;
}
