// mvsl: finds the command, checks its command line, and runs it. A new command is a function in
// commands.h and a row of the table here.
#include "tools/mvsl/command_line.h"

#include "driver/plugins.h"
#include "driver/runtime_file.h"
#include "tools/mvsl/commands.h"
#include "tools/mvsl/emit.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

typedef struct Command {
  const char *name, *usage, *summary;
  MvslStatus (*run)(const MvslOptions *options);
  unsigned option_groups;
  int file_count;
  bool takes_more_files;
  bool takes_arguments; // for the program, after `--`
  bool is_for_sources;  // and not for IR
  const char *note;     // for its help; may be null
} Command;

enum {
  COMMON_OPTIONS = MVSL_OPTIONS_PLUGINS | MVSL_OPTIONS_HELP,
  CODE_OPTIONS = MVSL_OPTIONS_COMPILE | MVSL_OPTIONS_STATS,
  VERIFY_OPTIONS = MVSL_OPTIONS_COMPILE | MVSL_OPTIONS_SEED | MVSL_OPTIONS_GENERATOR |
                   MVSL_OPTIONS_CAMPAIGN | MVSL_OPTIONS_CASE
};

static const Command commands[] = {
    {"run", " FILE [OPTIONS] [-- ARG...]", "Compile a program in memory and run it",
     mvsl_command_run, CODE_OPTIONS, .file_count = 1, .takes_arguments = true},
    {"build", " FILE -o OUT [OPTIONS]", "Write an executable that needs no LLVM to run, or a jar",
     mvsl_command_build, CODE_OPTIONS | MVSL_OPTIONS_OUTPUT, .file_count = 1},
    {"emit", " FILE --to=STAGE [OPTIONS] [-o OUT]", "Print a program at one stage of compilation",
     mvsl_command_emit, CODE_OPTIONS | MVSL_OPTIONS_OUTPUT | MVSL_OPTIONS_STAGE, .file_count = 1},
    {"explain", " FILE [OPTIONS] [-o OUT] [-- ARG...]",
     "Say what became of each copy and uniqueness check, why, and what it cost",
     mvsl_command_explain, CODE_OPTIONS | MVSL_OPTIONS_OUTPUT | MVSL_OPTIONS_REPORT,
     .file_count = 1, .takes_arguments = true, .is_for_sources = true,
     .note = "It runs the program and discards its output. Repeat --strategy to compare several."},
    {"check", " FILE", "Report a program's errors, and do nothing else", mvsl_command_check,
     .file_count = 1},
    {"list", "", "List the passes and the strategies", mvsl_command_list, .file_count = 0},
    {"interpret", " FILE [-- ARG...]", "Run a source by the reference semantics, without compiling",
     mvsl_command_interpret, .file_count = 1, .takes_arguments = true, .is_for_sources = true},
    {"generate", " (--seed=N | --enumerate[=SIZE]) [OPTIONS] [-o OUT]",
     "Print a random well-typed program, or every small one", mvsl_command_generate,
     MVSL_OPTIONS_SEED | MVSL_OPTIONS_GENERATOR | MVSL_OPTIONS_OUTPUT, .file_count = 0},
    {"verify", " (FILE... | --seeds=A..B | --enumerate[=SIZE]) [OPTIONS] [-- ARG...]",
     "Test strategies and passes against the interpreter", mvsl_command_verify, VERIFY_OPTIONS,
     .takes_more_files = true, .takes_arguments = true,
     .note = "It tries every strategy, each pass alone and random lists of passes, or else just "
             "what\n--strategy or --passes name. Audited runs are at -O0 and the others at -O3, "
             "unless an -O is given.\nIR is compared with its run without passes at -O0. "
             "--enumerate tries only 'full' by default."},
};

static const char file_help[] =
    "FILE is a source (.mvs), or IR (.mlir) as text or bytecode; - is standard input.";

static MvslStatus print_version(void) {
  puts("mvsl " MVSL_VERSION " (LLVM " LLVM_VERSION_STRING ")");
  return MVSL_EXIT_OK;
}

static MvslStatus print_overview(void) {
  puts("Usage: mvsl COMMAND [FILE] [OPTIONS]\n\n"
       "Compiles MVSL, a language of mutable value semantics, under a choice of copy strategies.\n"
       "\nCommands:");
  for (int i = 0; i < MVSL_COUNT(commands); i++)
    printf("  %-23s %s\n", commands[i].name, commands[i].summary);
  puts("\nOptions:");
  mvsl_options_describe(stdout, MVSL_OPTIONS_HELP);
  printf("\n%s\n'mvsl COMMAND --help' lists the options of a command.\n", file_help);
  return MVSL_EXIT_OK;
}

static MvslStatus print_help(const Command *command, MvslArena *arena) {
  printf("Usage: mvsl %s%s\n\n%s.\n", command->name, command->usage, command->summary);
  if (command->is_for_sources)
    puts("FILE is a source (.mvs); - is standard input.");
  else if (command->file_count || command->takes_more_files)
    puts(file_help);
  if (command->note)
    puts(command->note);
  if (command->option_groups & MVSL_OPTIONS_STAGE)
    printf("STAGE is %s.\n", mvsl_alternatives(arena, mvsl_stage_names(arena)));
  puts("\nOptions:");
  mvsl_options_describe(stdout, command->option_groups | COMMON_OPTIONS);
  return MVSL_EXIT_OK;
}

// `name` is null if the command line is empty. Gives null after saying what would be right.
static const Command *find_command(const char *name) {
  for (int i = 0; name && i < MVSL_COUNT(commands); i++)
    if (strcmp(name, commands[i].name) == 0)
      return &commands[i];
  MvslArena arena = {0};
  MvslWords names = {0};
  for (int i = 0; i < MVSL_COUNT(commands); i++)
    MVSL_PUSH(&arena, names, commands[i].name);
  if (name)
    mvsl_fail_unknown("command", name, names);
  else
    mvsl_fail("expected a command: %s; see 'mvsl --help'", mvsl_alternatives(&arena, names));
  mvsl_arena_release(&arena);
  return NULL;
}

static bool check_operands(const Command *command, const MvslOptions *options) {
  if (options->operands.count < command->file_count)
    return mvsl_fail("expected a file; usage: mvsl %s%s", command->name, command->usage);
  const char *extra = NULL;
  if (options->operands.count > command->file_count && !command->takes_more_files)
    extra = options->operands.items[command->file_count];
  else if (options->arguments.count && !command->takes_arguments)
    extra = options->arguments.items[0];
  return !extra ||
         mvsl_fail("unexpected '%s'; usage: mvsl %s%s", extra, command->name, command->usage);
}

static MvslStatus run_command(const Command *command, MvslOptions *options) {
  if (options->help)
    return print_help(command, &options->arena);
  if (options->version)
    return print_version();
  if (!check_operands(command, options))
    return MVSL_EXIT_USAGE;
  return mvsl_load_runtime_file(options) ? command->run(options) : MVSL_EXIT_ERROR;
}

static int dispatch(void *state) {
  const MvslWords *words = state;
  const char *name = words->count > 0 ? words->items[0] : NULL;
  if (name && (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0))
    return print_overview();
  if (name && strcmp(name, "--version") == 0)
    return print_version();

  const Command *command = find_command(name);
  if (!command)
    return MVSL_EXIT_USAGE;
  if (!mvsl_load_plugins(words->count - 1, words->items + 1))
    return MVSL_EXIT_ERROR;
  MvslOptions *options = mvsl_options_parse(words->count - 1, words->items + 1,
                                            command->option_groups | COMMON_OPTIONS);
  MvslStatus status = options ? run_command(command, options) : MVSL_EXIT_USAGE;
  mvsl_options_destroy(options);
  return status;
}

int mvsl_main(int argc, char **argv) {
  signal(SIGXFSZ, SIG_IGN); // so that a write past `ulimit -f` fails and is cleaned up
  MvslWords words = {.items = (const char **)argv + 1, .count = argc - 1};
  int status = mvsl_rt_on_large_stack(dispatch, &words);
  if (status == MVSL_EXIT_OK && (fflush(stdout) != 0 || ferror(stdout))) {
    mvsl_fail("cannot write to standard output: %s", strerror(errno));
    return MVSL_EXIT_ERROR;
  }
  return status;
}
