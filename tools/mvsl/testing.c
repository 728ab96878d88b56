// The commands that test the compiler: `interpret`, `generate` and `verify`.
#include "tools/mvsl/commands.h"

#include "dialect/context.h"
#include "driver/files.h"
#include "driver/input.h"
#include "driver/jvm.h"
#include "tools/enumerate/module_text.h"
#include "tools/interpret/interpret.h"
#include "tools/mutate/select.h"
#include "tools/verify/campaign.h"
#include "tools/verify/changes.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_JOBS = 512, MOST_SUBSETS = 100000, MOST_MUTANTS = 100000, MOST_SECONDS = 1000000 };

MvslStatus mvsl_command_interpret(const MvslOptions *options) {
  MvslArena arena = {0};
  MvslInput input;
  MvslStatus status = MVSL_EXIT_ERROR;
  if (mvsl_input_read(&arena, options->operands.items[0], &input)) {
    if (input.program)
      status = mvsl_interpret(input.program, options->arguments.count, options->arguments.items,
                              stdout, stderr);
    else
      mvsl_fail_in(input.source.name, "the interpreter needs a source, and this is IR");
  }
  mvsl_arena_release(&arena);
  return status;
}

// Reads the digits at `*text`, and moves it past them.
static bool take_natural(const char **text, uint64_t *value) {
  if (!isdigit((unsigned char)**text))
    return false;
  char *end;
  errno = 0;
  *value = strtoull(*text, &end, 10);
  *text = end;
  return errno == 0;
}

// This and read_real leave `*value` alone if the option was not given.
static bool read_int(const char *option, const char *text, int least, int most, int *value) {
  if (!text)
    return true;
  const char *rest = text;
  uint64_t number;
  if (!take_natural(&rest, &number) || *rest || number < (uint64_t)least || number > (uint64_t)most)
    return mvsl_fail("%s needs a whole number from %d to %d, not '%s'", option, least, most, text);
  *value = (int)number;
  return true;
}

static bool read_real(const char *option, const char *text, double least, double most,
                      double *value) {
  if (!text)
    return true;
  char *end;
  *value = strtod(text, &end);
  if (!*end && *value >= least && *value <= most)
    return true;
  return mvsl_fail("%s needs a number from %.10g to %.10g, not '%s'", option, least, most, text);
}

static bool read_generator(const MvslOptions *options, MvslGeneratorOptions *generator) {
  bool is_synthetic = options->profile && strcmp(options->profile, "synthetic") == 0;
  *generator =
      (MvslGeneratorOptions){.profile = is_synthetic ? MVSL_PROFILE_SYNTHETIC : MVSL_PROFILE_STRESS,
                             .size = MVSL_GENERATOR_DEFAULT_SIZE,
                             .writes = MVSL_GENERATOR_DEFAULT_WRITES};
  return read_int("--size", options->size, 1, MVSL_GENERATOR_LARGEST_SIZE, &generator->size) &&
         read_real("--writes", options->writes, 0, 1, &generator->writes);
}

static bool read_seed(const char *text, uint64_t *seed) {
  if (!text)
    return mvsl_fail("'generate' needs --seed=N, which decides the program");
  const char *rest = text;
  return (take_natural(&rest, seed) && !*rest) ||
         mvsl_fail("--seed needs a whole number from 0 to %" PRIu64 ", not '%s'", UINT64_MAX, text);
}

static bool read_enumeration(const MvslOptions *options, int *size) {
  if (options->operands.count || options->arguments.count || options->seed || options->seeds)
    return mvsl_fail("--enumerate makes its own programs, and takes no files, seeds or arguments");
  if (options->size || options->writes || options->profile || options->subsets || options->sample)
    return mvsl_fail("--size, --writes, --profile, --subsets and --sample do not go with "
                     "--enumerate, whose size is given as in --enumerate=6");
  return read_int("--enumerate", options->enumerate, MVSL_LEAST_ENUMERATED_SIZE,
                  MVSL_LARGEST_ENUMERATED_SIZE, size);
}

MvslStatus mvsl_command_generate(const MvslOptions *options) {
  MvslGeneratorOptions generator = {0};
  int size = 0;
  if (options->enumerate
          ? !read_enumeration(options, &size)
          : !read_generator(options, &generator) || !read_seed(options->seed, &generator.seed))
    return MVSL_EXIT_USAGE;
  MvslArena arena = {0};
  const char *text = size ? mvsl_enumeration_text(&arena, size) : mvsl_generate(&arena, generator);
  bool written = mvsl_write_output(options->output_path ? options->output_path : "-",
                                   (MvslBytes){text, strlen(text)}, false);
  mvsl_arena_release(&arena);
  return written ? MVSL_EXIT_OK : MVSL_EXIT_ERROR;
}

static bool read_seeds(const char *text, MvslVerifySettings *settings) {
  const char *rest = text;
  uint64_t first = 0;
  bool is_valid = take_natural(&rest, &first);
  uint64_t last = first;
  if (is_valid && (*rest == '-' || strncmp(rest, "..", 2) == 0)) {
    rest += *rest == '-' ? 1 : 2;
    is_valid = take_natural(&rest, &last);
  }
  settings->generator.seed = first;
  settings->program_count = last - first + 1;
  if (is_valid && !*rest && first <= last && settings->program_count)
    return true;
  return mvsl_fail("--seeds needs N, or A..B with A at most B, as in --seeds=1..100, not '%s'",
                   text);
}

static bool read_programs(const MvslOptions *options, MvslVerifySettings *settings) {
  if (options->enumerate)
    return read_enumeration(options, &settings->enumeration.size);
  if (options->tries_each_pass)
    return mvsl_fail("--each-pass goes with --enumerate; other programs meet each pass by default");
  settings->program_count = (uint64_t)options->operands.count;
  if (!options->seeds == !options->operands.count)
    return mvsl_fail("'verify' needs either files or --seeds=A..B, or else --enumerate");
  if (options->seeds)
    return read_generator(options, &settings->generator) && read_seeds(options->seeds, settings);
  if (options->size || options->writes || options->profile)
    return mvsl_fail("--size, --writes and --profile go with --seeds, not with files");
  return true;
}

static bool read_mutants(const MvslOptions *options, int *count, uint64_t *seed) {
  if (options->mutants && !options->operands.count)
    return mvsl_fail("--mutants needs files to make variants of");
  if (options->seed && !options->mutants)
    return mvsl_fail("--seed goes with --mutants; for generated programs, did you mean '--seeds'?");
  return read_int("--mutants", options->mutants, 0, MOST_MUTANTS, count) &&
         (!options->seed || read_seed(options->seed, seed));
}

static void do_nothing(void) {}

// The runtime refuses arguments that are no Ints before it runs anything. Left to the trials, they
// would all agree on that.
static bool check_arguments(const MvslOptions *options) {
  MvslRun run = {options->arguments.count, options->arguments.items, stdout, .errors = stderr};
  return mvsl_rt_execute(do_nothing, &run) != MVSL_EXIT_USAGE;
}

// Reading the options has checked only the last.
static bool check_strategies(const MvslOptions *options) {
  MvslArena arena = {0};
  bool are_valid = true;
  MVSL_EACH (text, options->strategies)
    are_valid = are_valid && mvsl_strategy_parse(&arena, text, &(MvslStrategy){0});
  mvsl_arena_release(&arena);
  return are_valid;
}

// Otherwise the option would be content with any run.
static bool check_required_change(const MvslOptions *options) {
  MvslArena arena = {0};
  bool is_idle = options->requires_change && !mvsl_untested_passes(&arena, options, 0).count;
  mvsl_arena_release(&arena);
  return !is_idle || mvsl_fail("--require-change needs a pass: name one with --passes or with "
                               "+PASS in a strategy, or load a plugin");
}

static int core_count(void) {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

MvslStatus mvsl_command_verify(const MvslOptions *options) {
  MvslVerifySettings settings = {options,           .jobs = core_count(), .subsets = 2,
                                 .sample = INT_MAX, .timeout = 10,        .shrink_seconds = 20};
  int mutant_count = 0;
  uint64_t mutant_seed = 1;
  if (!read_mutants(options, &mutant_count, &mutant_seed) || !read_programs(options, &settings) ||
      !check_arguments(options) || !check_strategies(options) || !check_required_change(options) ||
      !read_int("--jobs", options->jobs, 1, MOST_JOBS, &settings.jobs) ||
      !read_int("--subsets", options->subsets, 0, MOST_SUBSETS, &settings.subsets) ||
      !read_int("--sample", options->sample, 0, MOST_SUBSETS, &settings.sample) ||
      !read_real("--timeout", options->timeout, 0.01, MOST_SECONDS, &settings.timeout) ||
      !read_real("--shrink", options->shrink, 0, MOST_SECONDS, &settings.shrink_seconds))
    return MVSL_EXIT_USAGE;
  if (mvsl_options_use_jvm(options) && !mvsl_jvm_is_installed())
    return MVSL_EXIT_ERROR;
  MvslArena arena = {0};
  if (options->enumerate) {
    settings.enumeration = mvsl_enumerate(&arena, settings.enumeration.size);
    settings.program_count = (uint64_t)settings.enumeration.batches.count;
  }
  settings.context = mvsl_context_create();
  MvslArena mutants = {0};
  if (mutant_count)
    mvsl_select_mutants(&mutants, &settings, mutant_count, mutant_seed);
  bool agrees = mvsl_run_campaign(&settings);
  mvsl_arena_release(&mutants);
  mlirContextDestroy(settings.context);
  mvsl_arena_release(&arena);
  return agrees ? MVSL_EXIT_OK : MVSL_EXIT_ERROR;
}
