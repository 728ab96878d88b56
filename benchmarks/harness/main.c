// mvsl-bench: Google Benchmark over programs, strategies and peers. plan.c reads the command line,
// programs.c finds the programs, and cell.c measures one of them under one strategy or peer. Its
// code comes from build.c, and runs through capture.c.
#include "benchmarks/harness/cell.h"
#include "benchmarks/harness/google_benchmark.h"
#include "driver/compile.h"
#include "driver/messages.h"

#include <llvm-c/Core.h>
#include <stdlib.h>
#include <string.h>

static const char help[] =
    "usage: mvsl-bench [--program=FILE]... [--strategy=S]... [--peer=P]... [--arg=N]... "
    "[OPTION]...\n"
    "\n"
    "Times each program under each strategy, as the benchmark PROGRAM/STRATEGY, and reports the\n"
    "counters of a separate run. Every output must match the program's `// expect:` lines or,\n"
    "without those or with --arg, the other strategies'.\n"
    "\n"
    "  --program=FILE  a .mvs or .mlir file, or a name from the suite (default: the suite)\n"
    "  --strategy=S    a strategy and its options, as in 'full,-unique --unchecked'\n"
    "                  (default: all that `mvsl list` names; for a .mlir file, cow)\n"
    "  --arg=N         the next Int that `input` reads\n"
    "  --peer=P,...    also time the program in another language, as PROGRAM/P: swift,\n"
    "                  swift-unchecked, cpp, or c for the twin NAME.c; one that is missing is "
    "skipped\n"
    "  --cache=DIR     keep what is compiled there, for other runs, concurrent ones too\n"
    "  --load-pass-plugin=LIB\n"
    "                  add the passes of a plugin; may be repeated, or stand inside a --strategy\n"
    "  --no-counters   leave out the build with counters\n"
    "  --counters-only build, count and check, but do not time\n"
    "  --no-timed-build\n"
    "                  the same, and make only the build with counters where there is one\n"
    "  --report-output give each benchmark's output as its label, and leave it to the reader to\n"
    "                  compare one benchmark's with another's\n"
    "  --trace         name each benchmark on standard error before it is built or timed\n"
    "  --list-peers    print each peer's compiler and flags, and do nothing else\n"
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

static void register_cells(MvslGrid *grid, MvslBenchProgram *program) {
  MVSL_EACH (strategy, grid->plan->strategies)
    mvsl_cell_register(grid, program, strategy);
  if (grid->plan->strategies.count > 0)
    return;

  // IR has been through its author's own passes, and those are what is to be measured.
  if (mvsl_program_is_ir(program)) {
    mvsl_cell_register(grid, program, "cow");
    return;
  }
  for (int i = 0; i < mvsl_strategy_count(); i++)
    mvsl_cell_register(grid, program, mvsl_strategy_name(i));
}

// Gives how many were skipped. What the filter leaves out is not looked at, nor spoken of.
static int register_peer_cells(MvslGrid *grid, MvslBenchProgram *program) {
  int skipped = 0;
  MVSL_EACH (peer, grid->plan->peers) {
    const char *name = mvsl_format(grid->arena, "%s/%s", program->name, peer->name);
    if (!mvsl_gbench_selects(name))
      continue;
    MvslPeerSource source;
    const char *lack = mvsl_peer_find(grid->arena, peer, program, &source);
    if (lack) {
      fprintf(stderr, "mvsl-bench: skipped %s: %s\n", name, lack);
      skipped++;
    } else {
      mvsl_cell_register_peer(grid, program, source);
    }
  }
  return skipped;
}

// Google Benchmark reports a failed benchmark or an idle filter, but gives no status for either.
static MvslStatus carry_out(MvslArena *arena, const MvslPlan *plan) {
  MvslGrid grid = {.arena = arena, .plan = plan};
  int skipped = 0;
  MVSL_EACH (program, plan->programs) {
    register_cells(&grid, program);
    skipped += register_peer_cells(&grid, program);
  }
  if (plan->counters_only)
    mvsl_gbench_skip_timing();

#define NAME(counter) #counter,
  static const char *const counters[] = {MVSL_COUNTERS(NAME) "wasted_bytes", "compile_seconds",
                                         "code_bytes", NULL};
#undef NAME
  if (mvsl_gbench_run(counters) == 0 && skipped == 0) {
    mvsl_fail("the filter selects nothing; --benchmark_list_tests gives the names");
    return MVSL_EXIT_USAGE;
  }
  MvslStatus status = MVSL_EXIT_OK;
  MVSL_EACH (cell, grid.cells)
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
  for (int i = 1; i < line->count; i++)
    if (strncmp(line->words[i], "--peer=", strlen("--peer=")) == 0)
      mvsl_gbench_interleave_by_default();
  mvsl_gbench_take_flags(&line->count, line->words, refuse_flag_value);

  MvslArena arena = {0};
  MvslPlan plan = {0};
  MvslStatus status = mvsl_plan_read(&arena, &plan, line->count, line->words);
  if (status == MVSL_EXIT_OK)
    status = carry_out(&arena, &plan);
  mvsl_arena_release(&arena);
  return (int)status;
}

// The LLVM that is loaded may be a later one than the build saw.
static void print_version(void) {
  unsigned major, minor, patch;
  LLVMGetVersion(&major, &minor, &patch);
  printf("mvsl-bench %s\nLLVM %u.%u.%u\n", MVSL_VERSION, major, minor, patch);
}

int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
      fputs(help, stdout);
      mvsl_gbench_print_flags();
      return MVSL_EXIT_OK;
    }
    if (strcmp(argv[i], "--list-peers") == 0) {
      mvsl_peers_list();
      return MVSL_EXIT_OK;
    }
    if (strcmp(argv[i], "--version") == 0) {
      print_version();
      return MVSL_EXIT_OK;
    }
  }
  // Switching stacks once here keeps the switch out of every timed run.
  return mvsl_rt_on_large_stack(bench, &(CommandLine){argc, argv});
}
