// mvsl-bench: Google Benchmark over programs and strategies. plan.c reads the command line,
// programs.c finds the programs, and cell.c measures one of them under one strategy.
#include "benchmarks/harness/cell.h"
#include "benchmarks/harness/google_benchmark.h"
#include "driver/compile.h"
#include "driver/messages.h"

#include <stdlib.h>
#include <string.h>

static const char help[] =
    "usage: mvsl-bench [--program=FILE]... [--strategy=S]... [--arg=N]... [--benchmark_*]...\n"
    "\n"
    "Times each program under each strategy, as the benchmark PROGRAM/STRATEGY, and reports the\n"
    "counters of a separate run. Every output must match the program's `// expect:` lines or,\n"
    "without those or with --arg, the other strategies'.\n"
    "\n"
    "  --program=FILE  a .mvs or .mlir file, or a name from the suite (default: the suite)\n"
    "  --strategy=S    a strategy and its options, as in 'full,-unique --unchecked'\n"
    "                  (default: all that `mvsl list` names; for a .mlir file, cow)\n"
    "  --arg=N         the next Int that `input` reads\n"
    "  --help, --version\n"
    "\n"
    "Exit status: 0 if all is well; 1 after a compile error, a run-time error or a wrong output;\n"
    "2 for a wrong command line.\n"
    "\n"
    "Google Benchmark's flags:\n";

typedef struct CommandLine {
  int count;
  char **words;
} CommandLine;

typedef MVSL_VECTOR(MvslCell *) Cells;

static void register_cells(MvslArena *arena, const MvslPlan *plan, MvslBenchProgram *program,
                           Cells *cells) {
  MVSL_EACH (strategy, plan->strategies)
    MVSL_PUSH(arena, *cells, mvsl_cell_register(arena, plan, program, strategy));
  if (plan->strategies.count > 0)
    return;

  // IR has been through its author's own passes, and those are what is to be measured.
  if (mvsl_program_is_ir(program)) {
    MVSL_PUSH(arena, *cells, mvsl_cell_register(arena, plan, program, "cow"));
    return;
  }
  for (int i = 0; i < mvsl_strategy_count(); i++)
    MVSL_PUSH(arena, *cells, mvsl_cell_register(arena, plan, program, mvsl_strategy_name(i)));
}

// Google Benchmark reports a failed benchmark or an idle filter, but gives no status for either.
static MvslStatus carry_out(MvslArena *arena, const MvslPlan *plan) {
  Cells cells = {0};
  MVSL_EACH (program, plan->programs)
    register_cells(arena, plan, program, &cells);

#define NAME(counter) #counter,
  static const char *const counters[] = {MVSL_COUNTERS(NAME) NULL};
#undef NAME
  if (mvsl_gbench_run(counters) == 0) {
    mvsl_fail("the filter selects nothing; --benchmark_list_tests gives the names");
    return MVSL_EXIT_USAGE;
  }
  MvslStatus status = MVSL_EXIT_OK;
  MVSL_EACH (cell, cells)
    if (!mvsl_cell_finish(cell))
      status = MVSL_EXIT_ERROR;
  return status;
}

static void refuse_flag_value(void) {
  mvsl_fail("a --benchmark_* flag has a wrong value; --help lists the right ones");
  exit(MVSL_EXIT_USAGE);
}

static int bench(void *argument) {
  CommandLine *line = argument;
  mvsl_gbench_take_flags(&line->count, line->words, refuse_flag_value);

  MvslArena arena = {0};
  MvslPlan plan = {0};
  MvslStatus status = mvsl_plan_read(&arena, &plan, line->count, line->words);
  if (status == MVSL_EXIT_OK)
    status = carry_out(&arena, &plan);
  mvsl_arena_release(&arena);
  return (int)status;
}

int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
      fputs(help, stdout);
      mvsl_gbench_print_flags();
      return MVSL_EXIT_OK;
    }
    if (strcmp(argv[i], "--version") == 0) {
      puts("mvsl-bench " MVSL_VERSION);
      return MVSL_EXIT_OK;
    }
  }
  // Switching stacks once here keeps the switch out of every timed run.
  return mvsl_rt_on_large_stack(bench, &(CommandLine){argc, argv});
}
