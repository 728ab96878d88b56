// Each candidate is screened in a process of its own, by the interpreter and then by the passes.
// No code is made for it, so one that is dropped costs little.
#include "tools/mutate/select.h"

#include "lowering/to_dialect/to_dialect.h"
#include "tools/interpret/interpret.h"
#include "tools/mutate/mutate.h"
#include "tools/verify/changes.h"
#include "tools/verify/cut.h"
#include "tools/verify/plan.h"
#include "tools/verify/process.h"

#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { CANDIDATES_PER_MUTANT = 20, SLOWDOWN = 10 };

// A mutant may be interpreted for SLOWDOWN times as long as its example, and this much more.
#define SPARE_SECONDS 0.1

typedef enum Fate { ENDLESS, UNCHANGED, KEPT } Fate;

// Lies in shared memory, and is kept up to date in case the process dies.
typedef struct Screening {
  Fate fate;
  double seconds; // of the interpreter
} Screening;

typedef struct Selector {
  MvslArena *arena;
  MvslVerifySettings *settings;
  MvslPlan plan;
  Screening *screening;
} Selector;

// The user's own passes if any are loaded, or else those that are named, or else any.
static bool has_fired(const MvslOptions *options, MvslPassSet fired) {
  int built_in = mvsl_built_in_table.passes.count;
  if (mvsl_pass_count() > built_in)
    return fired >> built_in != 0;
  MvslArena arena = {0};
  int named = mvsl_untested_passes(&arena, options, 0).count;
  int idle = mvsl_untested_passes(&arena, options, fired).count;
  mvsl_arena_release(&arena);
  return named ? idle < named : fired != 0;
}

// A failure of the passes counts too, since verify is to report it.
static bool is_changed(const Selector *selector, const MvslInput *input) {
  const MvslVerifySettings *settings = selector->settings;
  MlirModule naive = mvsl_lower_to_dialect(settings->context, input->program);
  if (mlirModuleIsNull(naive))
    return false;
  MvslPassSet fired = 0;
  MVSL_EACH (configuration, selector->plan) {
    MlirOperation copy = mlirOperationClone(mlirModuleGetOperation(naive));
    MvslPipeline pipeline = {.options = settings->options,
                             .passes = configuration.passes,
                             .late_passes = configuration.late_passes,
                             .done = MVSL_PHASE_LOAD,
                             .module = mlirModuleFromOperation(copy)};
    MvslChangeWatch watch;
    mvsl_watch_changes(&watch, &pipeline, &fired);
    mvsl_limit_time(settings->timeout);
    if (!mvsl_pipeline_advance(&pipeline, MVSL_PHASE_LATE) || has_fired(settings->options, fired))
      return true;
    mlirOperationDestroy(copy);
  }
  return false;
}

static void screen_here(const Selector *selector, const MvslSource *source, double seconds) {
  int nowhere = open("/dev/null", O_WRONLY);
  if (nowhere >= 0) {
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
  }
  MvslInput input = {*source, mvsl_parse_and_check(selector->arena, source, stderr), false};
  MvslWords arguments = selector->settings->options->arguments;
  mvsl_limit_time(seconds);
  clock_t start = clock();
  mvsl_interpret(input.program, arguments.count, arguments.items, stdout, stderr);
  *selector->screening = (Screening){KEPT, (double)(clock() - start) / CLOCKS_PER_SEC};
  mvsl_limit_time(selector->settings->timeout);
  if (!is_changed(selector, &input))
    selector->screening->fate = UNCHANGED;
}

static Screening screen(const Selector *selector, const MvslSource *source, double seconds) {
  *selector->screening = (Screening){.fate = ENDLESS};
  pid_t child = mvsl_fork();
  if (child == 0) {
    screen_here(selector, source, seconds);
    _exit(0);
  }
  mvsl_wait(&child);
  return *selector->screening;
}

static bool is_new(MvslArena *arena, MvslMap *seen, const char *text) {
  void **slot = mvsl_map_slot_text(arena, seen, text, strlen(text));
  bool was_seen = *slot != NULL;
  *slot = seen;
  return !was_seen;
}

static void select_for(Selector *selector, const MvslInput *example, int count, uint64_t seed) {
  MvslArena *arena = selector->arena, scratch = {0};
  const char *name = example->source.name;
  double timeout = selector->settings->timeout;
  Screening own = screen(selector, &example->source, timeout);
  const char *plain = mvsl_cut(&scratch, example->program, (MvslCut){0}).text;
  MvslMap seen = {0};
  is_new(&scratch, &seen, plain ? plain : "");
  double seconds = (SLOWDOWN * own.seconds) + SPARE_SECONDS;
  int fates[KEPT + 1] = {0};
  int most = own.fate == ENDLESS ? 0 : count * CANDIDATES_PER_MUTANT;
  for (int number = 0; number < most && fates[KEPT] < count; number++) {
    const char *text = mvsl_mutate(&scratch, &example->source, seed, number);
    if (!text || !is_new(&scratch, &seen, text))
      continue;
    MvslSource source = {name, text, strlen(text)};
    Fate fate = screen(selector, &source, seconds < timeout / 2 ? seconds : timeout / 2).fate;
    fates[fate]++;
    if (fate != KEPT)
      continue;
    source.text = mvsl_arena_text(arena, text, source.size);
    MVSL_PUSH(arena, selector->settings->mutants,
              (MvslMutant){mvsl_format(arena, "mutant %d of %s", fates[KEPT], name), source});
  }
  printf("Mutants of %s: %d kept, %d that no pass under test changes, %d that do not end soon.\n",
         name, fates[KEPT], fates[UNCHANGED], fates[ENDLESS]);
  mvsl_arena_release(&scratch);
}

// A pipe can be read only once, and the example itself has yet to be examined.
static bool read_source(MvslArena *arena, const char *path, MvslInput *input) {
  struct stat file;
  return strcmp(path, "-") != 0 && stat(path, &file) == 0 && S_ISREG(file.st_mode) &&
         mvsl_input_read(arena, path, input) && input->program;
}

void mvsl_select_mutants(MvslArena *arena, MvslVerifySettings *settings, int count, uint64_t seed) {
  Selector selector = {arena, settings, mvsl_plan(arena, settings, seed),
                       mvsl_shared_memory(sizeof(Screening))};
  MVSL_EACH (path, settings->options->operands) {
    MvslInput example;
    if (read_source(arena, path, &example))
      select_for(&selector, &example, count, seed);
    else
      printf("Mutants of %s: none, since it is no file with a well-typed source.\n", path);
  }
  settings->program_count += (uint64_t)settings->mutants.count;
  munmap(selector.screening, sizeof(Screening));
}
