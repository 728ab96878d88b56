// The built-in table, and what plugins add to it.
#include "passes/framework/registry.h"

#include "dialect/arguments.h"
#include "passes/framework/added_counters.h"
#include "passes/framework/table.h"
#include "support/vector.h"

#include <string.h>

typedef struct Added {
  const MvslPass *pass;
  int position; // in the schedule as it was then
} Added;

// MLIR's registry of passes belongs to the process, and so does this.
static Added added[MVSL_MAX_PASSES];
static uint8_t added_count;

void mvsl_forget_added_passes(void) { added_count = 0; }

int mvsl_pass_count(void) { return mvsl_built_in_table.passes.count + added_count; }

const MvslPass *mvsl_pass_at(int index) {
  MVSL_REQUIRE(index >= 0 && index < mvsl_pass_count(), "`index` is out of range");
  MvslPasses built_in = mvsl_built_in_table.passes;
  return index < built_in.count ? built_in.items[index] : added[index - built_in.count].pass;
}

const MvslPass *mvsl_find_pass(const char *name) {
  MVSL_CHECK(name);
  for (int i = 0; i < mvsl_pass_count(); i++)
    if (strcmp(mvsl_pass_at(i)->name, name) == 0)
      return mvsl_pass_at(i);
  return mvsl_find_group(name) ? &mvsl_find_group(name)->whole : NULL;
}

bool mvsl_is_built_in(const MvslPass *pass) {
  MVSL_CHECK(pass);
  MVSL_EACH (built_in, mvsl_built_in_table.passes) {
    if (built_in->run == pass->run)
      return true;
  }
  return pass->run == mvsl_run_group;
}

int mvsl_schedule_length(void) { return mvsl_built_in_table.schedule.count + added_count; }

const MvslPass *mvsl_schedule_at(int index) {
  MVSL_REQUIRE(index >= 0 && index < mvsl_schedule_length(), "`index` is out of range");
  for (int i = added_count - 1; i >= 0; i--) {
    if (index == added[i].position)
      return added[i].pass;
    index -= index > added[i].position;
  }
  return mvsl_built_in_table.schedule.items[index];
}

// Other characters would be taken for the punctuation of a strategy or of MLIR's pipelines.
static bool is_name(const char *text) {
  return text && *text >= 'a' && !text[strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789-")];
}

// In mvsl-opt, the printers and the pipeline share the prefix of the passes.
static bool is_taken(const char *name) {
  for (const MvslPass *printer = mvsl_print_passes; printer->name; printer++)
    if (strcmp(printer->name, name) == 0)
      return true;
  MvslArena arena = {0};
  bool is_spelled = mvsl_find_spelled(&arena, name) != NULL;
  mvsl_arena_release(&arena);
  return is_spelled || strcmp(name, "pipeline") == 0;
}

static bool is_named_at(int position, const char *name) {
  const MvslGroup *group = mvsl_find_group(name);
  for (int i = 0; group && i < group->steps.count; i++)
    if (group->steps.items[i] == mvsl_schedule_at(position))
      return true;
  return strcmp(mvsl_schedule_at(position)->name, name) == 0;
}

// Where the last run of a pass or group begins, or -1.
static int last_run_of(const char *name) {
  int position = mvsl_schedule_length() - 1;
  while (position >= 0 && !is_named_at(position, name))
    position--;
  while (position > 0 && is_named_at(position - 1, name))
    position--;
  return position;
}

static const char *check_options(const MvslPassOption *options) {
  for (int i = 0; i < MVSL_MAX_PASS_OPTIONS && options[i].name; i++) {
    if (!is_name(options[i].name) || !options[i].summary)
      return "an option needs a summary, and a name of lower-case letters, digits and dashes";
    if (strcmp(options[i].name, "remarks") == 0)
      return "every pass has the option 'remarks' already";
    for (int j = 0; j < i; j++)
      if (strcmp(options[i].name, options[j].name) == 0)
        return "two of its options have one name";
  }
  return NULL;
}

const char *mvsl_register_pass(const MvslPass *pass, const char *before) {
  MVSL_CHECK(pass);
  MVSL_REQUIRE(!mvsl_running()->pass, "passes are running");
  if (!is_name(pass->name))
    return "a name is lower-case letters, digits and dashes, and starts with a letter";
  if (is_taken(pass->name))
    return "a pass of that name exists already";
  if (!pass->summary || !pass->run)
    return "it needs both a .summary and a .run";
  const char *fault = check_options(pass->options);
  fault = fault ? fault : mvsl_check_counters(pass);
  if (fault)
    return fault;
  if (mvsl_pass_count() >= MVSL_MAX_PASSES)
    return "the table of passes is full";
  int position = before ? last_run_of(before) : mvsl_schedule_length();
  if (position < 0)
    return "the pass that it is to run before does not exist";
  added[added_count++] = (Added){pass, position};
  return NULL;
}
