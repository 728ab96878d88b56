#include "benchmarks/harness/counters.h"

#include "passes/framework/table.h"

#include <string.h>

static const struct {
#define FIELD(name) const char *name;
  MVSL_COUNTERS(FIELD)
#undef FIELD
} summaries = {
    .allocations = "Heap allocations in one run.",
    .frees = "Heap blocks freed in one run.",
    .bytes_allocated = "Bytes allocated on the heap in one run.",
    .peak_bytes = "The most heap bytes alive at once.",
    .buffer_copies = "Buffers duplicated in one run.",
    .bytes_copied = "Bytes copied in one run.",
    .retains = "Increments of a reference count in one run.",
    .releases = "Decrements of a reference count in one run.",
    .uniqueness_checks = "Uniqueness checks in one run.",
    .buffers_made = "Buffers made in one run, whether from the heap, the pool or a spare.",
    .bytes_filled = "Bytes of elements written to fill or grow a buffer in one run.",
};

static void add(MvslArena *arena, MvslCounterList *list, const char *kind, const char *name,
                const char *summary) {
  MVSL_EACH (earlier, *list)
    if (strcmp(earlier.name, name) == 0)
      return;
  MVSL_PUSH(arena, *list, (MvslCounterEntry){kind, name, summary ? summary : ""});
}

const char *mvsl_statistic_name(MvslArena *arena, const MvslPass *pass, int index) {
  return mvsl_format(arena, "pass.%s.%s", pass->name, pass->statistics[index].name);
}

static void add_statistics(MvslArena *arena, MvslCounterList *list, const MvslPlan *plan,
                           const char *strategy) {
  MvslOptions *options = mvsl_enter_strategy(&plan->plugins, strategy);
  MvslPassList passes = mvsl_all_passes(arena, options);
  MVSL_EACH (pass, passes)
    for (int i = 0; i < MVSL_MAX_STATISTICS && pass->statistics[i].name; i++)
      add(arena, list, "pass", mvsl_statistic_name(arena, pass, i), pass->statistics[i].summary);
  mvsl_options_destroy(options);
}

static void add_jvm_counters(MvslArena *arena, MvslCounterList *list) {
  add(arena, list, "run", "jvm_bytes_allocated",
      "Bytes allocated on the JVM's heap in one run, in a steady state.");
  add(arena, list, "run", "jvm_collector_seconds",
      "The collector's part of the time of one run, in a steady state.");
  add(arena, list, "run", "jvm_compiler_share",
      "The share of the time that the JVM still spent compiling, after the warm-up.");
  add(arena, list, "run", "jvm_warmup_runs", "Runs that the JVM took to reach a steady state.");
}

static void add_declared(MvslArena *arena, MvslCounterList *list, const MvslPass *pass) {
  for (int i = 0; i < MVSL_MAX_PASS_COUNTERS; i++)
    if (pass->counters[i].name)
      add(arena, list, "run", pass->counters[i].name, pass->counters[i].summary);
}

MvslCounterList mvsl_list_added_counters(MvslArena *arena, const MvslPlan *plan) {
  MvslCounterList list = {0};
  MvslWords strategies = mvsl_plan_strategies(arena, plan, NULL);
  MVSL_EACH (strategy, strategies) {
    mvsl_options_destroy(mvsl_enter_strategy(&plan->plugins, strategy));
    for (int i = 0; i < mvsl_pass_count(); i++)
      add_declared(arena, &list, mvsl_pass_at(i));
  }
  return list;
}

MvslCounterList mvsl_list_counters(MvslArena *arena, const MvslPlan *plan) {
  MvslCounterList list = {0};
#define ADD(name) add(arena, &list, "run", #name, summaries.name);
  MVSL_COUNTERS(ADD)
#undef ADD
  add(arena, &list, "run", "wasted_bytes",
      "Bytes copied in one run that it did not need: one buffer would have served.");
  MvslCounterList added = mvsl_list_added_counters(arena, plan);
  MVSL_EACH (counter, added)
    MVSL_PUSH(arena, list, counter);
  if (plan->instructions.source != MVSL_INSTRUCTIONS_NONE)
    add(arena, &list, "run", "instructions",
        mvsl_format(arena, "Instructions of one run, %s.", plan->instructions.description));
  if (mvsl_plan_uses_jvm(plan))
    add_jvm_counters(arena, &list);
  add(arena, &list, "build", "compile_seconds", "CPU time of one compilation.");
  add(arena, &list, "build", "code_bytes", "Size of the machine code.");
  if (plan->pass_statistics) {
    MvslWords strategies = mvsl_plan_strategies(arena, plan, NULL);
    MVSL_EACH (strategy, strategies)
      add_statistics(arena, &list, plan, strategy);
  }
  return list;
}
