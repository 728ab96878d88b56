// mvsl-bench: Google Benchmark over programs, strategies and peers. plan.c reads the command line,
// programs.c finds the programs, and cell.c measures one of them under one strategy or peer. Its
// code comes from build.c, and runs through capture.c or, on the JVM, steady_state.c.
#include "benchmarks/harness/cell.h"
#include "benchmarks/harness/counters.h"
#include "benchmarks/harness/digests.h"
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
    "  --strategy=S    a strategy and its options, as in 'full,-unique --unchecked' or\n"
    "                  'full --target=jvm', which is timed once its JVM is warm\n"
    "                  (default: all that `mvsl list` names; for a .mlir file, cow)\n"
    "  --arg=N         the next Int that `input` reads\n"
    "  --peer=P,...    also time the program in another language, as PROGRAM/P: swift,\n"
    "                  swift-unchecked, cpp, or c and java for the twins NAME.c and NAME.java;\n"
    "                  one that is missing is skipped\n"
    "  --cache=DIR     keep what is compiled there, for other runs, concurrent ones too\n"
    "  --load-pass-plugin=LIB\n"
    "                  add the passes of a plugin; may be repeated, or stand inside a --strategy,\n"
    "                  which lets each strategy have its own build of one plugin\n"
    "  --instructions[=SOURCE]\n"
    "                  count the instructions of one run, by the `processor` or under `valgrind`\n"
    "                  (default: the first of those that can be had)\n"
    "  --pass-statistics\n"
    "                  report what each pass counts, as the counter pass.PASS.STATISTIC\n"
    "  --no-counters   leave out the build with counters\n"
    "  --counters-only build, count and check, but do not time\n"
    "  --no-timed-build\n"
    "                  the same, and make only the build with counters where there is one\n"
    "  --report-output give each benchmark's output as its label, and leave it to the reader to\n"
    "                  compare one benchmark's with another's\n"
    "  --trace         name each benchmark on standard error before it is built or timed\n"
    "  --list-peers    print each peer's compiler and flags, and do nothing else\n"
    "  --list-counters print the counters that this command would report, and do nothing else\n"
    "  --list-digests  print a digest for each program and strategy, and do nothing else; those\n"
    "                  with the same digest have the same code\n"
    "  --help, --version\n"
    "\n"
    "Exit status: 0 if all is well; 1 after a compile error, a run-time error or a wrong output,\n"
    "or if the report cannot be written; 2 for a wrong command line.\n"
    "\n"
    "Google Benchmark's flags:\n";

typedef struct CommandLine {
  int count;
  char **words;
} CommandLine;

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

// The filter with its operators made literal, if it is part of a name as it stands. Else null.
static const char *meant_literally(const MvslGrid *grid, const char *filter) {
  const char *start = *filter == '^' ? "^" : "";
  char *text = mvsl_format(grid->arena, "%s", filter + strlen(start));
  const char *end = *text && text[strlen(text) - 1] == '$' ? "$" : "";
  text[strlen(text) - strlen(end)] = '\0';
  bool is_in_a_name = false;
  MVSL_EACH (cell, grid->cells)
    is_in_a_name |= strstr(mvsl_cell_name(cell), text) != NULL;
  static const char operators[] = "+*?()[{|\\";
  if (!is_in_a_name || !strpbrk(text, operators))
    return NULL;
  const char *escaped = start;
  for (; *text; text++)
    escaped =
        mvsl_format(grid->arena, "%s%s%c", escaped, strchr(operators, *text) ? "\\" : "", *text);
  return mvsl_format(grid->arena, "%s%s", escaped, end);
}

static void refuse_filter(const MvslGrid *grid) {
  const char *meant = meant_literally(grid, mvsl_gbench_filter());
  if (meant)
    mvsl_fail("the filter selects nothing: it is a regular expression, in which characters such as "
              "+ do not stand for themselves; write --benchmark_filter='%s'",
              meant);
  else
    mvsl_fail("the filter selects nothing; --benchmark_list_tests gives the names");
}

static MvslGbenchEnd run_benchmarks(MvslArena *arena, const MvslPlan *plan) {
  if (plan->counters_only)
    mvsl_gbench_skip_timing();
  if (plan->instructions.source != MVSL_INSTRUCTIONS_NONE)
    mvsl_gbench_add_context("instructions", plan->instructions.description);
  MvslCounterList counters = mvsl_list_counters(arena, plan);
  MvslWords names = {0};
  MVSL_EACH (counter, counters)
    MVSL_PUSH(arena, names, counter.name);
  MVSL_PUSH(arena, names, NULL);
  return mvsl_gbench_run(names.items);
}

// Google Benchmark gives no status for a failed benchmark, an idle filter or a lost report.
static MvslStatus measure(MvslArena *arena, const MvslPlan *plan) {
  MvslGrid grid = {
      .arena = arena, .plan = plan, .added_counters = mvsl_list_added_counters(arena, plan)};
  int skipped = 0;
  MVSL_EACH (program, plan->programs) {
    MvslWords strategies = mvsl_plan_strategies(arena, plan, program);
    MVSL_EACH (strategy, strategies)
      mvsl_cell_register(&grid, program, strategy);
    skipped += register_peer_cells(&grid, program);
  }
  MvslGbenchEnd end = run_benchmarks(arena, plan);
  if (end.selected == 0 && skipped == 0) {
    refuse_filter(&grid);
    return MVSL_EXIT_USAGE;
  }
  MvslStatus status = MVSL_EXIT_OK;
  MVSL_EACH (cell, grid.cells)
    if (!mvsl_cell_finish(cell))
      status = MVSL_EXIT_ERROR;
  if (end.write_error) {
    mvsl_fail("cannot write '%s': %s", end.path, strerror(end.write_error));
    status = MVSL_EXIT_ERROR;
  }
  return status;
}

static MvslStatus carry_out(MvslArena *arena, const MvslPlan *plan) {
  if (!plan->lists_counters)
    return plan->lists_digests ? mvsl_print_digests(arena, plan) : measure(arena, plan);
  MvslCounterList counters = mvsl_list_counters(arena, plan);
  MVSL_EACH (counter, counters)
    printf("%-6s %-18s %s\n", counter.kind, counter.name, counter.summary);
  return MVSL_EXIT_OK;
}

static void refuse_flag_value(void) {
  mvsl_fail("a --benchmark_* flag has a wrong value; --help lists the right ones");
  exit(MVSL_EXIT_USAGE);
}

static int bench(void *argument) {
  CommandLine *line = argument;
  for (int i = 1; i < line->count; i++)
    if (strncmp(line->words[i], "--peer=", strlen("--peer=")) == 0 ||
        strstr(line->words[i], "--target=jvm"))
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

static int run_command(int argc, char **argv) {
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

int main(int argc, char **argv) {
  int status = run_command(argc, argv);
  if (fflush(stdout) == 0 && !ferror(stdout))
    return status;
  mvsl_fail("cannot write to standard output");
  return status == MVSL_EXIT_OK ? MVSL_EXIT_ERROR : status;
}
