// Measures one cell. Counting costs time, so a cell has two builds: one with counters, which runs
// once, and one without, which is timed. Both must print what the program is known to print.
#include "benchmarks/harness/cell.h"

#include "benchmarks/harness/google_benchmark.h"
#include "driver/compile.h"
#include "driver/messages.h"

#include <stdlib.h>
#include <string.h>

static const char does_not_compile[] = "the program does not compile";

struct MvslCell {
  MvslArena *arena;
  const MvslPlan *plan;
  MvslBenchProgram *program;
  const char *strategy;
  const char *name;
  MvslCompiled *timed; // kept, since Google Benchmark comes back for each trial and repetition
  MvslCounters counters;
  const char *failure; // null so long as all is well
};

// Runs of a program, with the output of the latest one kept in memory.
typedef struct Capture {
  MvslRun run;
  MvslStatus status;
  char *output;
  size_t size;
} Capture;

static void begin_capture(Capture *capture, const MvslPlan *plan) {
  *capture = (Capture){.run = {.argument_count = plan->arguments.count,
                               .arguments = plan->arguments.items,
                               .errors = stderr}};
  capture->run.output = mvsl_checked(open_memstream(&capture->output, &capture->size));
}

static void execute(Capture *capture, MvslEntry *entry) {
  (void)fseek(capture->run.output, 0, SEEK_SET);
  capture->status = mvsl_rt_execute(entry, &capture->run);
}

static const char *quote_line(MvslArena *arena, const char *line) {
  enum { LONGEST = 60 };
  if (*line == '\0')
    return "nothing";
  size_t length = strcspn(line, "\n");
  return length > LONGEST ? mvsl_format(arena, "'%.*s...'", LONGEST, line)
                          : mvsl_format(arena, "'%.*s'", (int)length, line);
}

// Describes the first line in which the output departs from the program's, or gives null.
static const char *difference(const MvslCell *cell, const char *build, const char *found) {
  const char *expected = cell->program->output;
  size_t line_start = 0;
  int line = 1;
  for (size_t at = 0; found[at] == expected[at]; at++) {
    if (found[at] == '\0')
      return NULL;
    if (found[at] == '\n') {
      line_start = at + 1;
      line++;
    }
  }
  return mvsl_format(cell->arena, "the %s build printed %s as line %d, against %s from %s", build,
                     quote_line(cell->arena, found + line_start), line,
                     quote_line(cell->arena, expected + line_start), cell->program->output_origin);
}

// Judges the latest run. The first to finish sets the standard for a program that states none.
static void end_capture(Capture *capture, MvslCell *cell, const char *build) {
  fclose(capture->run.output);
  MvslBenchProgram *program = cell->program;
  if (capture->status != MVSL_EXIT_OK) {
    cell->failure =
        mvsl_format(cell->arena, "the %s build ended with status %d", build, (int)capture->status);
  } else if (program->output) {
    cell->failure = difference(cell, build, capture->output);
  } else {
    program->output = mvsl_arena_text(cell->arena, capture->output, capture->size);
    program->output_origin = mvsl_format(cell->arena, "the %s build of %s", build, cell->name);
  }
  free(capture->output);
}

static MvslCompiled *compile(MvslCell *cell, bool counters) {
  MvslCompiled *compiled = NULL;
  MvslOptions *options = mvsl_options_from_text(cell->strategy);
  if (options) {
    compiled = mvsl_compile_file(cell->program->path, options, counters);
    mvsl_options_destroy(options);
  }
  if (!compiled)
    cell->failure = does_not_compile;
  return compiled;
}

static void count(MvslCell *cell) {
  MvslCompiled *counted = compile(cell, true);
  if (!counted)
    return;
  Capture capture;
  begin_capture(&capture, cell->plan);
  execute(&capture, mvsl_compiled_entry(counted));
  cell->counters = capture.run.counters;
  end_capture(&capture, cell, "counted");
  mvsl_compiled_destroy(counted);
}

static void prepare(MvslCell *cell) {
  // What a program expects is its output at its default size.
  bool read_expected = !cell->program->output && cell->plan->arguments.count == 0;
  if (read_expected && !mvsl_program_read_expected(cell->arena, cell->program))
    cell->failure = does_not_compile;
  if (!cell->failure)
    count(cell);
  if (!cell->failure)
    cell->timed = compile(cell, false);
}

static void time_runs(MvslCell *cell, MvslTimer *timer) {
  MvslEntry *entry = mvsl_compiled_entry(cell->timed);
  Capture capture;
  begin_capture(&capture, cell->plan);
  while (capture.status == MVSL_EXIT_OK && mvsl_timer_keep_running(timer))
    execute(&capture, entry);
  end_capture(&capture, cell, "timed");

#define REPORT(name) mvsl_timer_set_counter(timer, #name, (double)cell->counters.name);
  MVSL_COUNTERS(REPORT)
#undef REPORT
}

static void measure(MvslTimer *timer, void *subject) {
  MvslCell *cell = subject;
  if (!cell->timed && !cell->failure)
    prepare(cell);
  if (!cell->failure)
    time_runs(cell, timer);
  if (cell->failure)
    mvsl_timer_fail(timer, cell->failure);
}

MvslCell *mvsl_cell_register(MvslArena *arena, const MvslPlan *plan, MvslBenchProgram *program,
                             const char *strategy) {
  MvslCell *cell = MVSL_NEW(arena, MvslCell);
  *cell = (MvslCell){.arena = arena,
                     .plan = plan,
                     .program = program,
                     .strategy = strategy,
                     .name = mvsl_format(arena, "%s/%s", program->name, strategy)};
  mvsl_gbench_register(cell->name, measure, cell);
  return cell;
}

bool mvsl_cell_finish(MvslCell *cell) {
  if (cell->timed)
    mvsl_compiled_destroy(cell->timed);
  cell->timed = NULL;
  if (cell->failure)
    mvsl_fail("%s: %s", cell->name, cell->failure);
  return !cell->failure;
}
