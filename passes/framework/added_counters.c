#include "passes/framework/added_counters.h"

#include "dialect/counters.h"
#include "dialect/report.h"

#include <string.h>

const char *mvsl_check_counters(const MvslPass *pass) {
  const MvslStatistic *counters = pass->counters;
  for (int i = 0; i < MVSL_MAX_PASS_COUNTERS; i++) {
    if (!counters[i].name)
      continue;
    const char *fault = mvsl_check_counter_name(mvsl_string(counters[i].name));
    if (fault)
      return fault;
    if (!counters[i].summary || strchr(counters[i].summary, '\n'))
      return "a counter needs a summary of one line";
    for (int j = 0; j < i; j++)
      if (counters[j].name && strcmp(counters[i].name, counters[j].name) == 0)
        return "two of its counters have one name";
  }
  return NULL;
}

static bool list_counter(MlirOperation module, const char *name) {
  if (mvsl_find_added_counter(module, mvsl_string(name)) >= 0)
    return true;
  int count = mvsl_added_counter_count(module);
  if (count >= MVSL_MAX_ADDED_COUNTERS)
    return mvsl_op_error(module, "has no room for the counter '%s': passes can add %d in all", name,
                         MVSL_MAX_ADDED_COUNTERS);
  MlirContext context = mlirOperationGetContext(module);
  MlirAttribute names[MVSL_MAX_ADDED_COUNTERS];
  for (int i = 0; i < count; i++)
    names[i] = mlirStringAttrGet(context, mvsl_added_counter_name(module, i));
  names[count] = mvsl_name(context, name);
  mvsl_set_attribute(module, MVSL_ADDED_COUNTERS, mlirArrayAttrGet(context, count + 1, names));
  return true;
}

bool mvsl_list_counters_of(const MvslPass *pass, MlirOperation module) {
  for (int i = 0; i < MVSL_MAX_PASS_COUNTERS; i++)
    if (pass->counters[i].name && !list_counter(module, pass->counters[i].name))
      return false;
  return true;
}

static void erase_tallies(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->kind == MVSL_OP_TALLY)
      mvsl_erase(rewriter, node);
  }
}

static void drop(MvslRewriter *rewriter) {
  mvsl_each_body(rewriter, erase_tallies);
  mlirOperationRemoveAttributeByName(rewriter->module->op, mvsl_string(MVSL_ADDED_COUNTERS));
}

const MvslPass mvsl_drop_tallies = {.name = "drop-tallies", .run = drop};
