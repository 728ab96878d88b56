// Everything is run under the audit. What LLVM is told about aliasing only matters once it
// optimises, and the audit's calls would hide that, so some configurations are also run plain.
#include "tools/verify/plan.h"

#include "tools/enumerate/program_text.h"
#include "tools/verify/fingerprint.h"

#include <string.h>

typedef struct Planner {
  MvslArena *arena;
  MvslPlan plan;
  uint64_t seed, draws;
} Planner;

static int below(Planner *planner, int bound) {
  return (int)(mvsl_mix(planner->seed, planner->draws++) % (uint64_t)bound);
}

static void add(Planner *planner, MvslStrategy strategy, bool is_plain) {
  MVSL_PUSH(planner->arena, planner->plan,
            (MvslConfiguration){strategy.memory, strategy.passes, strategy.late_passes,
                                .is_plain = is_plain});
}

static void add_for_both_models(Planner *planner, MvslPassList passes, bool is_plain) {
  MvslPassList late_passes = mvsl_usual_late_passes(planner->arena);
  add(planner, (MvslStrategy){MVSL_COW, passes, late_passes}, is_plain);
  add(planner, (MvslStrategy){MVSL_EAGER, passes, late_passes}, is_plain);
}

static MvslStrategy named(Planner *planner, const char *name) {
  MvslStrategy strategy = {0};
  mvsl_strategy_parse(planner->arena, name, &strategy);
  return strategy;
}

static MvslPassList pass_alone(Planner *planner, int index) {
  MvslPassList alone = {0};
  MVSL_PUSH(planner->arena, alone, mvsl_pass_at(index));
  return alone;
}

// The order in which passes set each other up, with holes in it.
static MvslPassList thinned_schedule(Planner *planner) {
  MvslPassList passes = {0};
  int percent_kept = 50 + below(planner, 45);
  for (int i = 0; i < mvsl_schedule_length(); i++)
    if (below(planner, 100) < percent_kept)
      MVSL_PUSH(planner->arena, passes, mvsl_schedule_at(i));
  return passes;
}

// Any order, with repeats.
static MvslPassList random_sequence(Planner *planner) {
  MvslPassList passes = {0};
  for (int left = 2 + below(planner, 3 * mvsl_pass_count() / 2); left > 0; left--)
    MVSL_PUSH(planner->arena, passes, mvsl_pass_at(below(planner, mvsl_pass_count())));
  return passes;
}

static bool is_named(int index, const char *name) {
  return strcmp(mvsl_strategy_name(index), name) == 0;
}

// Keeps `count` of the configurations from `first` on, each with the same chance, in their order.
static void keep_sample(Planner *planner, int first, int count) {
  MvslPlan *plan = &planner->plan;
  int kept = first;
  for (int i = first; i < plan->count; i++)
    if (below(planner, plan->count - i) < count - (kept - first))
      plan->items[kept++] = plan->items[i];
  plan->count = kept;
}

// As it follows the name of a strategy.
static const char *spell_added_passes(Planner *planner) {
  const char *added = "";
  for (int i = mvsl_built_in_table.passes.count; i < mvsl_pass_count(); i++)
    added = mvsl_format(planner->arena, "%s,+%s", added, mvsl_pass_at(i)->name);
  return added;
}

// No named strategy holds a plugin's passes, so they are tried in their places among all the
// others, and after them, where checks have become assumptions.
static void plan_whole_schedule(Planner *planner) {
  if (mvsl_is_built_in(mvsl_pass_at(mvsl_pass_count() - 1)))
    return;
  const char *added = spell_added_passes(planner);
  MvslStrategy whole = named(planner, mvsl_format(planner->arena, "full%s", added));
  add(planner, whole, false);
  add(planner, named(planner, mvsl_format(planner->arena, "static%s", added)), false);
  add(planner, whole, true);
  MvslStrategy after = named(planner, "full");
  for (int i = mvsl_built_in_table.passes.count; i < mvsl_pass_count(); i++)
    MVSL_PUSH(planner->arena, after.passes, mvsl_pass_at(i));
  add(planner, after, false);
}

static void plan_everything(Planner *planner, const MvslVerifySettings *settings) {
  add(planner, named(planner, "cow"), false);
  int first_optional = planner->plan.count;
  for (int i = 0; i < mvsl_pass_count(); i++)
    add_for_both_models(planner, pass_alone(planner, i), false);
  // LLVM's optimiser is slow, so a generated program meets it under one other strategy only.
  bool is_file = settings->options->operands.count > 0;
  int plain = below(planner, mvsl_strategy_count() - 1);
  for (int i = 0; i < mvsl_strategy_count(); i++) {
    if (!is_named(i, "cow") && !is_named(i, "full"))
      add(planner, named(planner, mvsl_strategy_name(i)), false);
    if (!is_named(i, "full") && (is_file || i == plain))
      add(planner, named(planner, mvsl_strategy_name(i)), true);
  }
  for (int i = 0; i < settings->subsets; i++)
    add_for_both_models(planner, i % 2 ? thinned_schedule(planner) : random_sequence(planner),
                        false);
  keep_sample(planner, first_optional, settings->sample);

  add(planner, named(planner, "full"), false);
  add(planner, named(planner, "full"), true);
  plan_whole_schedule(planner);
}

static void plan_request(Planner *planner, const MvslOptions *options, bool is_plain) {
  MvslOptions one = *options;
  MvslStrategy strategy = {0};
  MVSL_EACH (name, options->strategies) {
    one.strategy = name;
    mvsl_options_strategy(planner->arena, &one, false, &strategy);
    add(planner, strategy, is_plain);
  }
  if (!options->strategy && mvsl_options_strategy(planner->arena, options, false, &strategy))
    add_for_both_models(planner, strategy.passes, is_plain);
}

MvslPlan mvsl_plan(MvslArena *arena, const MvslVerifySettings *settings, uint64_t seed) {
  Planner planner = {.arena = arena, .seed = seed};
  if (settings->options->strategy || settings->options->passes) {
    plan_request(&planner, settings->options, false);
    plan_request(&planner, settings->options, true);
  } else {
    plan_everything(&planner, settings);
  }
  return planner.plan;
}

bool mvsl_is_tried_fully(const MvslVerifySettings *settings, MvslBatch batch) {
  int size = batch.programs->size;
  return size == MVSL_LEAST_ENUMERATED_SIZE ||
         size + MVSL_SETTING_SIZE <= settings->enumeration.size;
}

static void plan_for_batch(Planner *planner, const MvslOptions *options, bool is_plain) {
  if (options->strategy || options->passes) {
    plan_request(planner, options, is_plain);
    return;
  }
  for (int i = mvsl_built_in_table.passes.count; !is_plain && i < mvsl_pass_count(); i++)
    add(planner, named(planner, mvsl_format(planner->arena, "cow,+%s", mvsl_pass_at(i)->name)),
        false);
  add(planner, named(planner, mvsl_format(planner->arena, "full%s", spell_added_passes(planner))),
      is_plain);
}

// Below -O2 a strategy leaves out the passes on loops. Among its early passes they do run, and so
// meet the programs that there is no time to optimise.
static void run_late_passes_early(Planner *planner, MvslConfiguration *configuration) {
  MVSL_EACH (pass, configuration->late_passes)
    MVSL_PUSH(planner->arena, configuration->passes, pass);
  configuration->late_passes = (MvslPassList){0};
}

// What --passes would try of each. In one plan they share the runs of code that they leave alike.
static void plan_each_pass(Planner *planner, bool is_tried_fully) {
  for (int i = 0; i < mvsl_pass_count(); i++) {
    MvslStrategy cow = {MVSL_COW, pass_alone(planner, i), mvsl_usual_late_passes(planner->arena)};
    if (is_tried_fully)
      add_for_both_models(planner, cow.passes, false);
    add(planner, cow, is_tried_fully);
  }
}

MvslPlan mvsl_plan_batch(MvslArena *arena, const MvslVerifySettings *settings, MvslBatch batch) {
  const MvslOptions *options = settings->options;
  Planner planner = {.arena = arena};
  plan_for_batch(&planner, options, false);
  // Literals that become flat would be lost to the passes on buffers.
  if (!options->strategy && !options->passes && !mvsl_parameter_variables(batch.programs))
    add(&planner, named(&planner, "full,-flat-arrays"), false);
  for (int i = 0; i < planner.plan.count && !options->passes; i++)
    run_late_passes_early(&planner, &planner.plan.items[i]);
  if (mvsl_is_tried_fully(settings, batch))
    plan_for_batch(&planner, options, true);
  // Passes without a strategy are planned for both models. Time is short for the last, eager one.
  if (options->passes && !options->strategy)
    planner.plan.count--;
  if (options->tries_each_pass)
    plan_each_pass(&planner, mvsl_is_tried_fully(settings, batch));
  return planner.plan;
}
