// The programs share no function, and are only called through an opaque array. So each has callers
// that the compiler cannot see, and nothing about its arguments is known, as if it were alone.
#include "tools/enumerate/module_text.h"

#include "tools/enumerate/inputs.h"

#include <stdio.h>
#include <stdlib.h>

static const char row_function[] =
    "fun noinline_row(length: Int, first: Int) -> [Int] {\n"
    "  var row = repeat(first, length) in\n"
    "  var t = 0 in\n"
    "  while t < length { row[t] = first + t in t = t + 1 in 0 } in\n"
    "  row\n"
    "} in\n";

static const char rows_function[] =
    "fun noinline_rows(height: Int, length: Int, first: Int) -> [[Int]] {\n"
    "  var rows: [[Int]] = [] in\n"
    "  while count(rows) < height { append(&rows, noinline_row(length, first + 10 * count(rows))) "
    "} in\n"
    "  rows\n"
    "} in\n";

typedef struct Writer {
  MvslArena *arena;
  FILE *out;
  const MvslLayout *layout;
  const MvslStorage *storage;
  int parameter_count;
  MVSL_VECTOR(MvslProgramText) programs;
} Writer;

static const char *new_value(const Writer *writer, MvslSmallType type, int first) {
  if (type == MVSL_SMALL_ARRAY)
    return mvsl_format(writer->arena, "noinline_row(length, %d)", first);
  if (type == MVSL_SMALL_STRUCT)
    return mvsl_format(writer->arena, "S(%s, %s)", new_value(writer, MVSL_SMALL_ARRAY, first),
                       new_value(writer, MVSL_SMALL_ARRAY, first + 10));
  bool pops_rows = writer->layout->place_type == MVSL_SMALL_NESTED;
  return mvsl_format(writer->arena,
                     pops_rows ? "noinline_rows(length, %d, %d)" : "noinline_rows(%d, length, %d)",
                     MVSL_SMALL_COUNT, first);
}

// `noinline_run` runs one program once, and prints all that its caller can see.
static void write_run(const Writer *writer) {
  FILE *out = writer->out;
  const char *types = "", *arguments = "";
  for (int i = 0; i < writer->parameter_count; i++) {
    bool is_inout = writer->storage->origins[i] == MVSL_FROM_INOUT;
    types = mvsl_format(writer->arena, "%s%s%s, ", types, is_inout ? "inout " : "",
                        mvsl_small_type_name(writer->layout->variable_types[i]));
    arguments = mvsl_format(writer->arena, "%s%s%c, ", arguments, is_inout ? "&" : "", 'a' + i);
  }
  fprintf(out,
          "fun noinline_run(program: (%sInt, Int, Int, Int, Int, Int) -> Int,\n"
          "    length: Int, sharing: Int, k: Int, n: Int, i: Int, j: Int, h: Int) -> Int {\n"
          "  let g = 1 in\n",
          types);
  for (int i = 0; i < writer->parameter_count; i++) {
    MvslSmallType type = writer->layout->variable_types[i];
    fprintf(out, "  var %c = %s in\n", 'a' + i, new_value(writer, type, 1 + (50 * i)));
    fprintf(out, "  let old_%c = repeat(%c, sharing == %d) in\n", 'a' + i, 'a' + i,
            MVSL_SHARED_WITH_CALLER);
  }
  if (writer->parameter_count)
    fprintf(out, "  _ = if sharing == %d ? (%s = %s in 0) ! 0 in\n", MVSL_SHARED_WITH_EACH_OTHER,
            writer->layout->places[1], writer->layout->places[0]);
  fprintf(out, "  _ = print(program(%sk, n, i, j, g, h)) in\n", arguments);
  for (int i = 0; i < writer->parameter_count; i++)
    fprintf(out, "  _ = print(%c) in _ = print(old_%c) in\n", 'a' + i, 'a' + i);
  fputs("  0\n} in\n", out);
}

// An array that says for each program how many values of an input it is run on.
static void write_choices(const Writer *writer, const char *name, MvslSmallInput input, int count) {
  fprintf(writer->out, "let %s = [", name);
  MVSL_EACH (program, writer->programs)
    fprintf(writer->out, "%s%d", program_at ? ", " : "", program.inputs & input ? count : 1);
  fputs("] in\n", writer->out);
}

static void write_tables(const Writer *writer) {
  fputs("let programs = opaque([", writer->out);
  for (int i = 0; i < writer->programs.count; i++)
    fprintf(writer->out, "%snoinline_%d", i ? ", " : "", i);
  fputs("]) in\nlet lengths = [", writer->out);
  MVSL_EACH (program, writer->programs)
    fprintf(writer->out, "%s%d", program_at ? ", " : "", program.length);
  fputs("] in\n", writer->out);
}

// These are the normal runs of inputs.c: `r` has a digit for each input.
static void write_normal_runs(const Writer *writer) {
  write_choices(writer, "ks", MVSL_USES_K, 2);
  write_choices(writer, "ns", MVSL_USES_N, MVSL_SMALL_COUNT + 1);
  write_choices(writer, "js", MVSL_USES_J, 2);
  int sharings = writer->parameter_count ? MVSL_SHARING_COUNT : 1;
  int hs = writer->layout->may_coincide ? 2 : 1;
  fprintf(
      writer->out,
      "var p = 0 in\n"
      "var r = 0 in\n"
      "while p < count(programs) {\n"
      "  let rest = r / ks[p] / ns[p] / js[p] in\n"
      "  _ = noinline_run(programs[p], lengths[p], rest / %d, imod(r, ks[p]),\n"
      "    imod(r / ks[p], ns[p]), 1, 1 + imod(r / ks[p] / ns[p], js[p]), 1 + imod(rest, %d)) in\n"
      "  r = imod(r + 1, ks[p] * ns[p] * js[p] * %d) in\n"
      "  p = p + (r == 0) in 0\n"
      "} in 0\n",
      hs, hs, hs * sharings);
}

static void write_risky_run(const Writer *writer) {
  fprintf(writer->out, "let length = lengths[run / %d] in\nlet x = [", MVSL_RISK_COUNT);
  for (int i = 0; i < MVSL_RISK_COUNT; i++) {
    MvslRisk risk = mvsl_risks[i];
    fprintf(writer->out, "%s%d, %s%d, %s%d, %d, %d", i ? ",\n  " : "", risk.run.k,
            risk.input == MVSL_USES_N ? "length + " : "", risk.run.n,
            risk.input == MVSL_USES_I ? "length + " : "", risk.run.i, risk.run.j, risk.run.h);
  }
  fprintf(writer->out,
          "] in\n"
          "let at = 5 * imod(run, %d) in\n"
          "noinline_run(programs[run / %d], length, %d, x[at], x[at + 1], x[at + 2], x[at + 3], "
          "x[at + 4])\n",
          MVSL_RISK_COUNT, MVSL_RISK_COUNT, MVSL_UNSHARED);
}

static void write_module(const Writer *writer) {
  MVSL_EACH (program, writer->programs)
    fputs(program.text, writer->out);
  if (writer->parameter_count)
    fputs(row_function, writer->out);
  if (writer->parameter_count && writer->layout->variable_types[0] == MVSL_SMALL_NESTED)
    fputs(rows_function, writer->out);
  write_run(writer);
  write_tables(writer);
  fputs("let run = input(0, -1) in\nif run >= 0 ? (\n", writer->out);
  write_risky_run(writer);
  fputs(") !\n", writer->out);
  write_normal_runs(writer);
}

MvslModuleText mvsl_module_text(MvslArena *arena, MvslBatch batch) {
  MvslModuleText module = {0};
  char *text = NULL;
  size_t size = 0;
  Writer writer = {arena, mvsl_checked(open_memstream(&text, &size)),
                   &mvsl_layouts[batch.programs->layout], &mvsl_storages[batch.programs->storage],
                   .parameter_count = mvsl_parameter_variables(batch.programs)};
  for (int i = 0; i < batch.count; i++) {
    MVSL_PUSH(arena, writer.programs, mvsl_program_text(arena, &batch.programs[i], i));
    for (int risk = 0; risk < MVSL_RISK_COUNT; risk++)
      if (writer.programs.items[i].inputs & mvsl_risks[risk].input)
        MVSL_PUSH(arena, module.risky_runs, mvsl_format(arena, "%d", (i * MVSL_RISK_COUNT) + risk));
  }
  fputs(mvsl_small_structs(batch.programs), writer.out);
  write_module(&writer);
  fclose(writer.out);
  module.text = mvsl_arena_text(arena, text, size);
  free(text);
  return module;
}

const char *mvsl_enumeration_text(MvslArena *arena, int size) {
  char *text = NULL;
  size_t length = 0;
  FILE *out = mvsl_checked(open_memstream(&text, &length));
  MvslEnumeration enumeration = mvsl_enumerate(arena, size);
  MVSL_EACH (batch, enumeration.batches) {
    MvslArena scratch = {0};
    fprintf(out, "//--- batch-%d.mvs\n%s", batch_at + 1, mvsl_module_text(&scratch, batch).text);
    mvsl_arena_release(&scratch);
  }
  fclose(out);
  const char *kept = mvsl_arena_text(arena, text, length);
  free(text);
  return kept;
}
