// Fills in the texts of the forms, one statement a line:
//
//   fun noinline_7(a: inout [Int], b: inout [Int], k: Int, n: Int, ...) -> Int {
//     var s = 0 in
//     let c = if k ? a ! b in
//     a[i] = s + 200 in
//     s = 7 * s + c[j] + count(c) in
//     s
//   } in
#include "tools/enumerate/program_text.h"

#include <string.h>

typedef struct Writer {
  MvslArena *arena;
  const MvslSmallStep *first, *next;
  MvslProgramText result;
} Writer;

typedef struct Scope {
  const char *operands[3];
  MvslSmallType type;  // theirs
  const char *counter; // of the innermost loop; null outside loops
  int indent;
  int runs; // how often its statements may run
} Scope;

const char *mvsl_small_type_name(MvslSmallType type) {
  static const char *const names[] = {
      [MVSL_SMALL_ARRAY] = "[Int]", [MVSL_SMALL_NESTED] = "[[Int]]", [MVSL_SMALL_STRUCT] = "S"};
  return names[type];
}

static const char *input(Writer *writer, MvslSmallInput used, const char *text) {
  writer->result.inputs |= used;
  return text;
}

// A number that no other write gives.
static const char *new_number(const Writer *writer, const Scope *scope) {
  return mvsl_format(writer->arena, "s + %d%s%s", 100 * (int)(writer->next - writer->first),
                     scope->counter ? " + " : "", scope->counter ? scope->counter : "");
}

static const char *meaning(Writer *writer, const Scope *scope, MvslSmallStep step, char letter) {
  bool is_nested = scope->type == MVSL_SMALL_NESTED;
  switch (letter) {
  case '1':
  case '2':
    return scope->operands[step.operands[letter - '1']];
  case 'T':
    return mvsl_small_type_name(scope->type);
  case 'a': // from an operand to its array
    return scope->type == MVSL_SMALL_STRUCT ? ".p" : "";
  case 'r': // from an element of that to an Int
    return is_nested ? input(writer, MVSL_USES_J, "[j]") : "";
  case 'e': // an element to append
    return is_nested ? input(writer, MVSL_USES_I,
                             mvsl_format(writer->arena, "%s[i]", scope->operands[step.operands[0]]))
                     : new_number(writer, scope);
  case 'v':
    return new_number(writer, scope);
  case 'i':
    return input(writer, MVSL_USES_I, "i");
  case 'j':
    return input(writer, MVSL_USES_J, "j");
  case 'n':
    return input(writer, MVSL_USES_N, "n");
  case 'k': // in a loop, it holds in one iteration at most
    return input(writer, MVSL_USES_K,
                 scope->counter ? mvsl_format(writer->arena, "k == %s", scope->counter) : "k");
  case 'f':
    return step.may_inline ? "callee" : "noinline_callee";
  default:
    return scope->counter;
  }
}

static const char *fill_in(Writer *writer, const Scope *scope, MvslSmallStep step,
                           const char *text) {
  const char *done = "";
  for (const char *mark; (mark = strchr(text, '$')); text = mark + 2)
    done = mvsl_format(writer->arena, "%s%.*s%s", done, (int)(mark - text), text,
                       meaning(writer, scope, step, mark[1]));
  return mvsl_format(writer->arena, "%s%s", done, text);
}

static void write_line(Writer *writer, const Scope *scope, MvslSmallStep step, const char *text) {
  writer->result.text = mvsl_format(writer->arena, "%s%*s%s\n", writer->result.text,
                                    2 * scope->indent, "", fill_in(writer, scope, step, text));
}

static void write_ending(Writer *writer, const Scope *scope, MvslOperand operand,
                         MvslEnding ending) {
  int form = ending == MVSL_SEEN_BY_ELEMENT ? MVSL_READ_FORM : MVSL_PRINT_FORM;
  if (ending != MVSL_UNSEEN)
    write_line(writer, scope, (MvslSmallStep){.operands = {operand}}, mvsl_forms[form].text);
}

static void write_block(Writer *writer, Scope scope);

static void write_compound(Writer *writer, Scope scope, MvslSmallStep step) {
  const MvslForm *form = &mvsl_forms[step.form];
  if (form->kind == MVSL_FORM_LOOP) {
    scope.counter = scope.counter ? "u" : "t";
    scope.runs *= MVSL_SMALL_COUNT;
  }
  Scope inner = scope;
  if (form->kind == MVSL_FORM_CALLEE)
    inner = (Scope){{"x", "y"}, scope.type, NULL, scope.indent, scope.runs};
  inner.indent++;
  write_line(writer, &scope, step, form->text);
  write_block(writer, inner);
  if (form->middle) {
    write_line(writer, &scope, step, form->middle);
    write_block(writer, inner);
  }
  write_line(writer, &scope, step, form->closing);
}

static void write_block(Writer *writer, Scope scope) {
  MvslEnding ending = MVSL_UNSEEN;
  for (MvslSmallStep step; step = *writer->next++, step.form != MVSL_END_FORM;) {
    const MvslForm *form = &mvsl_forms[step.form];
    if (form->closing)
      write_compound(writer, scope, step);
    else
      write_line(writer, &scope, step, form->text);
    if (form->reading) {
      scope.operands[MVSL_OPERAND_C] = fill_in(writer, &scope, step, form->reading);
      ending = step.ending;
    }
    writer->result.length += form->pops ? scope.runs : 0;
  }
  write_ending(writer, &scope, MVSL_OPERAND_C, ending);
}

typedef struct Recipe {
  MvslArena *arena;
  MvslOrigin origin;
  int height, length; // of a nested array, and of an array of Ints
} Recipe;

static bool is_parameter(MvslOrigin origin) {
  return origin == MVSL_FROM_INOUT || origin == MVSL_FROM_VALUE;
}

// Its numbers count up from `first`. An opaque one keeps an array from being static.
static const char *new_value(const Recipe *recipe, MvslSmallType type, int first) {
  MvslArena *arena = recipe->arena;
  if (type == MVSL_SMALL_STRUCT)
    return mvsl_format(arena, "S(%s, %s)", new_value(recipe, MVSL_SMALL_ARRAY, first),
                       new_value(recipe, MVSL_SMALL_ARRAY, first + 10));
  bool is_nested = type == MVSL_SMALL_NESTED;
  int count = is_nested ? recipe->height : recipe->length;
  const char *items =
      is_nested ? new_value(recipe, MVSL_SMALL_ARRAY, first)
                : mvsl_format(arena, is_parameter(recipe->origin) ? "opaque(%d)" : "%d", first);
  if (recipe->origin == MVSL_FROM_REPEAT)
    return mvsl_format(arena, "repeat(%s, opaque(%d))", items, count);
  for (int i = 1; i < count; i++)
    items = mvsl_format(arena, "%s, %s", items,
                        is_nested ? new_value(recipe, MVSL_SMALL_ARRAY, first + (10 * i))
                                  : mvsl_format(arena, "%d", first + i));
  return mvsl_format(arena, "[%s]", items);
}

// Only the arrays that may be popped have the full length.
const char *mvsl_first_value(MvslArena *arena, const MvslSmallProgram *program, int variable,
                             int length) {
  const MvslLayout *layout = &mvsl_layouts[program->layout];
  bool pops_rows = layout->place_type == MVSL_SMALL_NESTED;
  Recipe recipe = {arena, mvsl_storages[program->storage].origins[variable],
                   pops_rows ? length : MVSL_SMALL_COUNT, pops_rows ? MVSL_SMALL_COUNT : length};
  return new_value(&recipe, layout->variable_types[variable], 1 + (50 * variable));
}

const char *mvsl_small_structs(const MvslSmallProgram *program) {
  bool has_struct = mvsl_layouts[program->layout].variable_types[0] == MVSL_SMALL_STRUCT;
  return has_struct ? "struct S { var p: [Int]; var q: [Int] } in\n" : "";
}

int mvsl_parameter_variables(const MvslSmallProgram *program) {
  int count = 0;
  for (int i = 0; i < 2 && mvsl_layouts[program->layout].variable_types[i]; i++)
    count += is_parameter(mvsl_storages[program->storage].origins[i]);
  return count;
}

MvslProgramText mvsl_program_text(MvslArena *arena, const MvslSmallProgram *program, int number) {
  const MvslLayout *layout = &mvsl_layouts[program->layout];
  const MvslStorage *storage = &mvsl_storages[program->storage];
  Writer writer = {arena, program->steps, program->steps,
                   .result = {"", layout->may_coincide ? MVSL_USES_H : 0, MVSL_SMALL_COUNT}};
  write_block(
      &writer,
      (Scope){{layout->places[0], layout->places[1]}, layout->place_type, .indent = 1, .runs = 1});

  const char *parameters = "", *locals = "";
  for (int i = 0; i < 2 && layout->variable_types[i]; i++) {
    MvslSmallType type = layout->variable_types[i];
    MvslOrigin origin = storage->origins[i];
    const char *name = i ? "b" : "a";
    if (is_parameter(origin))
      parameters =
          mvsl_format(arena, "%s%s: %s%s, ", parameters, name,
                      origin == MVSL_FROM_INOUT ? "inout " : "", mvsl_small_type_name(type));
    if (origin != MVSL_FROM_INOUT)
      locals = mvsl_format(arena, "%s  var %s = %s in\n", locals, name,
                           origin == MVSL_FROM_VALUE
                               ? name
                               : mvsl_first_value(arena, program, i, writer.result.length));
    write_ending(&writer, &(Scope){{name}, type, .indent = 1}, MVSL_OPERAND_X, storage->endings[i]);
  }
  writer.result.text =
      mvsl_format(arena,
                  "fun noinline_%d(%sk: Int, n: Int, i: Int, j: Int, g: Int, h: Int) -> Int {\n"
                  "%s  var s = 0 in\n%s  s\n} in\n",
                  number, parameters, locals, writer.result.text);
  return writer.result;
}
