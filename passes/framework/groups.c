// Groups: names that stand for several passes.
#include "dialect/arguments.h"
#include "passes/framework/rewriter.h"

#include <string.h>

const MvslGroup *mvsl_find_group(const char *name) {
  MVSL_CHECK(name);
  for (int i = 0; i < mvsl_built_in_table.group_count; i++)
    if (strcmp(mvsl_built_in_table.groups[i].whole.name, name) == 0)
      return &mvsl_built_in_table.groups[i];
  return NULL;
}

static int statistic_count(const MvslPass *pass) {
  int count = 0;
  while (count < MVSL_MAX_STATISTICS && pass->statistics[count].name)
    count++;
  return count;
}

bool mvsl_is_first_step(MvslPasses steps, int index) {
  MVSL_REQUIRE(index >= 0 && index < steps.count, "`index` is out of range");
  for (int i = 0; i < index; i++)
    if (steps.items[i] == steps.items[index])
      return false;
  return true;
}

// The statistics of a group are those of its members, one after another.
static int first_statistic_of(MvslPasses steps, const MvslPass *member) {
  int first = 0;
  for (int i = 0; steps.items[i] != member; i++)
    first += mvsl_is_first_step(steps, i) ? statistic_count(steps.items[i]) : 0;
  return first;
}

void mvsl_run_group(MvslRewriter *rewriter) {
  MVSL_CHECK(rewriter);
  MVSL_REQUIRE(mvsl_find_group(rewriter->pass->name), "the pass is no group");
  MvslPasses steps = mvsl_find_group(rewriter->pass->name)->steps;
  uint64_t totals[MVSL_MAX_STATISTICS] = {0};
  MVSL_EACH (step, steps) {
    memset(rewriter->statistics, 0, sizeof rewriter->statistics);
    step->run(rewriter);
    mvsl_commit(rewriter);
    for (int i = 0; i < statistic_count(step); i++)
      totals[first_statistic_of(steps, step) + i] += rewriter->statistics[i];
  }
  memcpy(rewriter->statistics, totals, sizeof totals);
}

const MvslPass *mvsl_listed_pass(const MvslPass *pass) {
  MVSL_CHECK(pass);
  return pass->run == mvsl_run_group ? &mvsl_find_group(pass->name)->whole
                                     : mvsl_find_pass(pass->name);
}

const char *mvsl_own_name(MvslArena *arena, const MvslPass *pass) {
  MVSL_CHECK(arena, pass);
  return pass->run != mvsl_run_group && mvsl_find_group(pass->name)
             ? mvsl_format(arena, "%s-only", pass->name)
             : pass->name;
}

const MvslPass *mvsl_find_spelled(MvslArena *arena, const char *name) {
  MVSL_CHECK(arena, name);
  if (mvsl_find_group(name))
    return &mvsl_find_group(name)->whole;
  for (int i = 0; i < mvsl_pass_count(); i++)
    if (strcmp(mvsl_own_name(arena, mvsl_pass_at(i)), name) == 0)
      return mvsl_pass_at(i);
  return NULL;
}
