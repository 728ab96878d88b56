// A built-in pass counts each change in its statistics. One that was added may count nothing, or
// what it only looked at, so the IR is compared before and after it.
#include "tools/verify/changes.h"

#include "tools/verify/fingerprint.h"

#include <string.h>

static MvslPassSet bit_of(const MvslPass *pass) {
  for (int i = 0; i < mvsl_pass_count(); i++)
    if (mvsl_pass_at(i) == mvsl_listed_pass(pass))
      return (MvslPassSet)1 << i;
  return 0;
}

// The steps of a group, or else the pass alone.
static MvslPasses steps_of(const MvslPass *const *pass) {
  return (*pass)->run == mvsl_run_group ? mvsl_find_group((*pass)->name)->steps
                                        : (MvslPasses){pass, 1};
}

// The statistics of a group are those of its members, one after another.
static MvslPassSet fired_by_statistics(const MvslPass *pass, const uint64_t *statistics) {
  MvslPassSet fired = 0;
  MvslPasses steps = steps_of(&pass);
  MVSL_EACH (step, steps) {
    if (!mvsl_is_first_step(steps, step_at))
      continue;
    for (int i = 0; i < MVSL_MAX_STATISTICS && step->statistics[i].name; i++)
      fired |= *statistics++ ? bit_of(step) : 0;
  }
  return fired;
}

static bool is_added(const MvslPass *pass) {
  return bit_of(pass) >> mvsl_built_in_table.passes.count != 0;
}

static void after_pass(void *state, const MvslPass *pass, const uint64_t *statistics) {
  MvslChangeWatch *watch = state;
  uint64_t before = watch->fingerprint;
  if (watch->compares_ir)
    watch->fingerprint = mvsl_fingerprint(watch->module);
  if (!is_added(pass))
    *watch->fired |= fired_by_statistics(pass, statistics);
  else if (watch->fingerprint != before)
    *watch->fired |= bit_of(pass);
}

static bool has_added_pass(MvslPassList passes) {
  MVSL_EACH (pass, passes) {
    if (is_added(pass))
      return true;
  }
  return false;
}

void mvsl_watch_changes(MvslChangeWatch *watch, MvslPipeline *pipeline, MvslPassSet *fired) {
  watch->fired = fired;
  watch->module = mlirModuleGetOperation(pipeline->module);
  watch->compares_ir = has_added_pass(pipeline->passes) || has_added_pass(pipeline->late_passes);
  watch->fingerprint = watch->compares_ir ? mvsl_fingerprint(watch->module) : 0;
  pipeline->observer = (MvslObserver){.after_pass = after_pass, .state = watch};
}

static void add_spelled(MvslArena *arena, MvslPassList *passes, const char *text) {
  MvslPassList spelled;
  mvsl_pass_list_parse(arena, text, &spelled);
  MVSL_EACH (pass, spelled)
    MVSL_PUSH(arena, *passes, mvsl_listed_pass(pass));
}

static MvslPassList passes_asked_for(MvslArena *arena, const MvslOptions *options) {
  MvslPassList passes = {0};
  if (options->passes)
    add_spelled(arena, &passes, options->passes);
  MVSL_EACH (strategy, options->strategies) {
    for (const char *at = strstr(strategy, ",+"); at; at = strstr(at + 2, ",+"))
      add_spelled(arena, &passes, mvsl_arena_text(arena, at + 2, strcspn(at + 2, ",")));
  }
  int first = options->tries_each_pass ? 0 : mvsl_built_in_table.passes.count;
  for (int i = first; i < mvsl_pass_count(); i++)
    MVSL_PUSH(arena, passes, mvsl_pass_at(i));
  return passes;
}

MvslWords mvsl_untested_passes(MvslArena *arena, const MvslOptions *options, MvslPassSet fired) {
  MvslWords names = {0};
  MvslPassList asked = passes_asked_for(arena, options);
  MVSL_EACH (pass, asked) {
    MvslPassSet bits = 0;
    MvslPasses steps = steps_of(&pass);
    MVSL_EACH (step, steps)
      bits |= bit_of(step);
    if (!(bits & fired) && mvsl_is_first_step((MvslPasses){asked.items, asked.count}, pass_at))
      MVSL_PUSH(arena, names, mvsl_own_name(arena, pass));
  }
  return names;
}
