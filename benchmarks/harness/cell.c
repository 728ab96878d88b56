// Measures one cell. Counting costs time, so a cell has two builds: one with counters, which runs
// once, and one without, which is timed. Both must print what the program is known to print.
#include "benchmarks/harness/cell.h"

#include "benchmarks/harness/capture.h"
#include "benchmarks/harness/google_benchmark.h"
#include "benchmarks/harness/pass_statistics.h"
#include "benchmarks/harness/steady_state.h"
#include "benchmarks/harness/twin_heap.h"
#include "benchmarks/harness/valgrind.h"

#include <string.h>

static const char does_not_compile[] = "the program does not compile";
static const char jvm_failed[] = "the JVM did not start, or ended in the middle of a run";

struct MvslCell {
  const MvslGrid *grid;
  MvslBenchProgram *program;
  const char *strategy;  // null for a peer
  MvslPeerSource source; // for a peer
  const char *name;
  bool is_on_jvm, is_prepared;
  MvslBuild timed; // kept, since Google Benchmark comes back for each trial and repetition
  MvslCounters counters;
  uint64_t wasted_bytes, instructions;
  MvslWarmJvm jvm;
  MvslJvmBatch batch;  // its latest
  const char *failure; // null so long as all is well
};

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
  return mvsl_format(cell->grid->arena, "the %s build printed %s as line %d, against %s from %s",
                     build, quote_line(cell->grid->arena, found + line_start), line,
                     quote_line(cell->grid->arena, expected + line_start),
                     cell->program->output_origin);
}

// The first run to finish sets the standard for a program that states none.
// This is inside the timed loop, where it costs every cell the same: one reading of the output.
static void judge_output(MvslCell *cell, const char *build, const char *output) {
  MvslBenchProgram *program = cell->program;
  if (program->output) {
    cell->failure = strcmp(output, program->output) ? difference(cell, build, output) : NULL;
  } else {
    program->output = mvsl_format(cell->grid->arena, "%s", output);
    program->output_origin =
        mvsl_format(cell->grid->arena, "the %s build of %s", build, cell->name);
  }
}

static void judge_run(MvslCell *cell, const char *build, int status, const char *output) {
  if (status != 0)
    cell->failure =
        mvsl_format(cell->grid->arena, "the %s build ended with status %d", build, status);
  else
    judge_output(cell, build, output);
}

static void judge(MvslCapturedRun *capture, MvslCell *cell, const char *build) {
  judge_run(cell, build, capture->status, mvsl_capture_output(capture));
}

static bool compile(MvslCell *cell, bool counted, MvslBuild *build) {
  const MvslPlan *plan = cell->grid->plan;
  if (cell->strategy) {
    if (!mvsl_build_strategy(plan, cell->program->path, cell->strategy, counted, build))
      cell->failure = does_not_compile;
  } else if (mvsl_build_peer(plan, &cell->source, counted, build)) {
    if (!cell->is_on_jvm)
      cell->failure = mvsl_capture_rehearse(cell->grid->arena, build, plan->arguments);
  } else {
    cell->failure = "the peer does not compile";
  }
  return !cell->failure;
}

static MvslCounters run_once_on_jvm(MvslCell *cell, MvslBytes jar, const char *build_name) {
  MvslJvmHost host = {0};
  MvslJvmBatch batch = {0};
  if (mvsl_jvm_host_start(&host, cell->grid->plan, jar) && mvsl_jvm_host_run(&host, 1, &batch))
    judge_run(cell, build_name, batch.status, batch.output);
  else
    cell->failure = jvm_failed;
  mvsl_jvm_host_stop(&host);
  return batch.counters;
}

static bool accept_batch(void *state, const MvslJvmBatch *batch) {
  MvslCell *cell = state;
  judge_run(cell, "timed", batch->status, batch->output);
  return !cell->failure;
}

static void run_warm(MvslCell *cell, uint64_t runs) {
  if (!cell->jvm.plan)
    cell->jvm =
        (MvslWarmJvm){cell->grid->plan, cell->name, cell->timed.jar, accept_batch, .state = cell};
  if (!mvsl_warm_jvm_run(&cell->jvm, runs, &cell->batch) && !cell->failure)
    cell->failure = jvm_failed;
  if (cell->failure || !runs)
    mvsl_warm_jvm_stop(&cell->jvm);
}

static MvslCounters run_once(MvslCell *cell, const MvslBuild *build, const char *build_name) {
  if (cell->is_on_jvm)
    return run_once_on_jvm(cell, build->jar, build_name);
  MvslCapturedRun capture;
  mvsl_capture_begin(&capture, build, cell->grid->plan->arguments);
  mvsl_capture_run(&capture);
  judge(&capture, cell, build_name);
  mvsl_capture_end(&capture);
  cell->wasted_bytes = capture.run.wasted_bytes;
  return cell->strategy ? capture.run.counters : mvsl_twin_heap_take_counters();
}

static bool is_counted(const MvslCell *cell) {
  return !cell->grid->plan->no_counters && (cell->strategy || mvsl_peer_is_twin(cell->source.peer));
}

static void count(MvslCell *cell) {
  MvslBuild counted = {0};
  if (compile(cell, true, &counted))
    cell->counters = run_once(cell, &counted, "counted");
  mvsl_build_unload(&counted);
}

// What the JVM allocates depends on its compiler, so that is counted in the timed build.
static bool has_timed_build(const MvslCell *cell) {
  const MvslPlan *plan = cell->grid->plan;
  return !plan->no_timed_build || !is_counted(cell) || cell->is_on_jvm || plan->pass_statistics ||
         plan->instructions.source == MVSL_INSTRUCTIONS_PROCESSOR;
}

static void trace(const MvslCell *cell) { mvsl_plan_trace(cell->grid->plan, cell->name); }

static void prepare(MvslCell *cell) {
  trace(cell);
  cell->is_prepared = true;
  // What a program expects is its output at its default size.
  bool read_expected = !cell->program->output && cell->grid->plan->arguments.count == 0;
  if (read_expected && !mvsl_program_read_expected(cell->grid->arena, cell->program))
    cell->failure = does_not_compile;
  if (!cell->failure && cell->is_on_jvm)
    cell->failure = mvsl_jvm_lack(cell->grid->arena);
  if (!cell->failure && is_counted(cell))
    count(cell);
  if (cell->failure || !has_timed_build(cell) || !compile(cell, false, &cell->timed))
    return;
  if (!cell->grid->plan->counters_only)
    return;
  if (cell->is_on_jvm && !cell->grid->plan->no_counters)
    run_warm(cell, 0);
  else if (!is_counted(cell)) // no cell goes unchecked
    run_once(cell, &cell->timed, "timed");
}

static void run_captured(void *capture) { mvsl_capture_run(capture); }

// The run before the one that counts binds the symbols that it calls.
static void count_by_processor(MvslCell *cell) {
  MvslCapturedRun capture;
  mvsl_capture_begin(&capture, &cell->timed, cell->grid->plan->arguments);
  mvsl_capture_run(&capture);
  cell->failure = mvsl_count_by_processor(run_captured, &capture, &cell->instructions);
  if (!cell->failure)
    judge(&capture, cell, "timed");
  mvsl_capture_end(&capture);
}

static void count_by_valgrind(MvslCell *cell) {
  const MvslPlan *plan = cell->grid->plan;
  MvslArena arena = {0};
  MvslOptions *options =
      cell->strategy ? mvsl_enter_strategy(&plan->plugins, cell->strategy) : NULL;
  MvslSimulation run =
      options ? mvsl_simulate_strategy(&arena, cell->program->path, options, plan->arguments)
              : mvsl_simulate_peer(&arena, &cell->source, plan->peer_settings, plan->arguments);
  cell->instructions = run.instructions;
  if (run.failure)
    cell->failure = mvsl_format(cell->grid->arena, "%s", run.failure);
  else
    judge_output(cell, "Valgrind", run.output);
  mvsl_options_destroy(options);
  mvsl_arena_release(&arena);
}

// Those of a JVM depend on its compiler and collector, and differ from run to run.
static MvslInstructionSource instruction_source(const MvslCell *cell) {
  return cell->is_on_jvm ? MVSL_INSTRUCTIONS_NONE : cell->grid->plan->instructions.source;
}

static void count_instructions(MvslCell *cell) {
  switch (instruction_source(cell)) {
  case MVSL_INSTRUCTIONS_NONE:
    break;
  case MVSL_INSTRUCTIONS_PROCESSOR:
    count_by_processor(cell);
    break;
  case MVSL_INSTRUCTIONS_VALGRIND:
    trace(cell); // a step of its own, for a caller's time-out
    count_by_valgrind(cell);
    break;
  }
}

static void time_runs(MvslCell *cell, MvslTimer *timer) {
  if (cell->grid->plan->counters_only) {
    while (mvsl_timer_keep_running(timer))
      continue;
    return;
  }
  trace(cell);
  if (cell->is_on_jvm) {
    run_warm(cell, mvsl_timer_iterations(timer));
    if (!cell->failure)
      mvsl_timer_set_seconds(timer, cell->batch.seconds);
    return;
  }
  MvslCapturedRun capture;
  mvsl_capture_begin(&capture, &cell->timed, cell->grid->plan->arguments);
  while (!cell->failure && mvsl_timer_keep_running(timer)) {
    mvsl_capture_run(&capture);
    judge(&capture, cell, "timed");
  }
  mvsl_capture_end(&capture);
}

static void report_jvm(const MvslCell *cell, MvslTimer *timer) {
  const MvslJvmBatch *batch = &cell->batch;
  uint64_t bytes = batch->bytes_allocated / batch->runs;
  mvsl_timer_set_counter(timer, "jvm_bytes_allocated", (double)bytes);
  mvsl_timer_set_counter(timer, "jvm_collector_seconds",
                         batch->collector_seconds / (double)batch->runs);
  mvsl_timer_set_counter(timer, "jvm_compiler_share", mvsl_compiler_share(batch));
  mvsl_timer_set_counter(timer, "jvm_warmup_runs", (double)cell->jvm.warmup_runs);
}

// A strategy that lacks the pass of a counter has counted nothing.
static void report_added(const MvslCell *cell, MvslTimer *timer) {
  MVSL_EACH (counter, cell->grid->added_counters)
    mvsl_timer_set_counter(timer, counter.name, 0);
  for (int i = 0; i < cell->counters.added_count; i++)
    mvsl_timer_set_counter(timer, cell->counters.added[i].name,
                           (double)cell->counters.added[i].value);
}

static void report(const MvslCell *cell, MvslTimer *timer) {
  if (cell->grid->plan->report_output)
    mvsl_timer_set_label(timer, cell->program->output);
  if (has_timed_build(cell)) {
    mvsl_timer_set_counter(timer, "compile_seconds", cell->timed.compile_seconds);
    mvsl_timer_set_counter(timer, "code_bytes", (double)cell->timed.code_bytes);
  }
  if (cell->grid->plan->pass_statistics)
    mvsl_report_statistics(cell->timed.statistics, timer);
  if (cell->batch.runs)
    report_jvm(cell, timer);
  if (instruction_source(cell) != MVSL_INSTRUCTIONS_NONE)
    mvsl_timer_set_counter(timer, "instructions", (double)cell->instructions);
  if (!is_counted(cell))
    return;
#define REPORT(name) mvsl_timer_set_counter(timer, #name, (double)cell->counters.name);
  if (cell->strategy) {
    MVSL_COUNTERS(REPORT)
    report_added(cell, timer);
    if (!cell->is_on_jvm)
      mvsl_timer_set_counter(timer, "wasted_bytes", (double)cell->wasted_bytes);
  } else {
    MVSL_TWIN_COUNTERS(REPORT)
  }
#undef REPORT
}

// Compiling stirs the heap, and a fork makes its pages fault again. With all of that done first, no
// timing follows on it but the first.
static void prepare_all(const MvslCell *first) {
  MVSL_EACH (cell, first->grid->cells) {
    if (cell->is_prepared || (cell != first && !mvsl_gbench_selects(cell->name)))
      continue;
    prepare(cell);
    if (!cell->failure)
      count_instructions(cell);
  }
}

static void measure(MvslTimer *timer, void *subject) {
  MvslCell *cell = subject;
  if (!cell->is_prepared)
    prepare_all(cell);
  if (!cell->failure)
    time_runs(cell, timer);
  if (cell->failure)
    mvsl_timer_fail(timer, cell->failure);
  else
    report(cell, timer);
}

static MvslCell *register_cell(MvslGrid *grid, MvslBenchProgram *program, const char *column,
                               bool is_on_jvm) {
  // With a program of its own, a cell is not held to what another printed.
  if (grid->plan->report_output) {
    MvslBenchProgram *own = MVSL_NEW(grid->arena, MvslBenchProgram);
    *own = *program;
    program = own;
  }
  MvslCell *cell = MVSL_NEW(grid->arena, MvslCell);
  *cell = (MvslCell){.grid = grid,
                     .program = program,
                     .is_on_jvm = is_on_jvm,
                     .name = mvsl_format(grid->arena, "%s/%s", program->name, column)};
  MVSL_PUSH(grid->arena, grid->cells, cell);
  mvsl_gbench_register(cell->name, measure, cell, is_on_jvm && !grid->plan->counters_only);
  return cell;
}

void mvsl_cell_register(MvslGrid *grid, MvslBenchProgram *program, const char *strategy) {
  register_cell(grid, program, strategy, mvsl_plan_is_for_jvm(grid->plan, strategy))->strategy =
      strategy;
}

void mvsl_cell_register_peer(MvslGrid *grid, MvslBenchProgram *program, MvslPeerSource source) {
  register_cell(grid, program, source.peer->name, source.peer->language == MVSL_LANGUAGE_JAVA)
      ->source = source;
}

const char *mvsl_cell_name(const MvslCell *cell) { return cell->name; }

bool mvsl_cell_finish(MvslCell *cell) {
  mvsl_warm_jvm_stop(&cell->jvm);
  mvsl_build_unload(&cell->timed);
  if (cell->failure)
    mvsl_fail("%s: %s", cell->name, cell->failure);
  return !cell->failure;
}
