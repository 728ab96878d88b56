// The named strategies, and how a spelling becomes a list of passes. A strategy says only which
// passes it holds. Their order comes from the schedule in passes/table.c.
#include "driver/strategy.h"

#include "driver/compile.h"
#include "driver/messages.h"
#include "support/map.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct NamedStrategy {
  const char *name;
  MvslMemoryModel memory;
  const char *passes; // beside the late ones; null for all built-in passes but the optional
} NamedStrategy;

static const NamedStrategy named_strategies[] = {
    {"naive", MVSL_EAGER, ""},
    {"move", MVSL_EAGER, "move-temporaries,move-last-use"},
    {"cow", MVSL_COW, ""},
    {"paper", MVSL_COW, "move-temporaries,move-last-use,borrow-constants"},
    {"static", MVSL_EAGER, NULL},
    {"full", MVSL_COW, NULL},
};

int mvsl_strategy_count(void) { return MVSL_COUNT(named_strategies); }

const char *mvsl_strategy_name(int index) { return named_strategies[index].name; }

const char *mvsl_strategy_summary(MvslArena *arena, int index) {
  const NamedStrategy *named = &named_strategies[index];
  const char *passes = !named->passes   ? "all built-in passes"
                       : *named->passes ? named->passes
                                        : "no passes but the late ones";
  for (int i = 0; !named->passes && i < mvsl_built_in_table.optional.count; i++)
    passes = mvsl_format(arena, "%s%s%s", passes, i ? "," : " but ",
                         mvsl_built_in_table.optional.items[i]->name);
  return mvsl_format(arena, "%s memory, %s", named->memory == MVSL_COW ? "cow" : "eager", passes);
}

// Keeps empty words, so that a stray comma is an error.
static MvslWords split_at_commas(MvslArena *arena, const char *text) {
  MvslWords words = {0};
  char *rest = mvsl_arena_text(arena, text, strlen(text));
  do
    MVSL_PUSH(arena, words, strsep(&rest, ","));
  while (rest);
  return words;
}

static const NamedStrategy *find_strategy(MvslArena *arena, const char *name) {
  MvslWords names = {0};
  for (int i = 0; i < mvsl_strategy_count(); i++) {
    if (strcmp(name, named_strategies[i].name) == 0)
      return &named_strategies[i];
    MVSL_PUSH(arena, names, named_strategies[i].name);
  }
  mvsl_fail_unknown("strategy", name, names);
  return NULL;
}

static const MvslPass *find_pass(MvslArena *arena, const char *name) {
  const MvslPass *pass = mvsl_find_spelled(arena, name);
  if (pass)
    return pass;
  MvslWords names = {0};
  for (int i = 0; i < mvsl_pass_count(); i++)
    MVSL_PUSH(arena, names, mvsl_pass_at(i)->name);
  mvsl_fail_unknown("pass", name, names);
  return NULL;
}

static MvslPassOption *find_option(MvslArena *arena, MvslPass *pass, const char *name) {
  MvslWords names = {0};
  for (int i = 0; i < MVSL_MAX_PASS_OPTIONS && pass->options[i].name; i++) {
    if (strcmp(name, pass->options[i].name) == 0)
      return &pass->options[i];
    MVSL_PUSH(arena, names, pass->options[i].name);
  }
  if (names.count)
    mvsl_fail_unknown("pass option", name, names);
  else
    mvsl_fail("the pass '%s' has no options", pass->name);
  return NULL;
}

static bool set_option(MvslArena *arena, MvslPass *pass, char *setting) {
  MvslPassOption *option = find_option(arena, pass, strsep(&setting, "="));
  if (!option)
    return false;
  char *end = setting;
  errno = 0;
  int64_t value = setting ? strtoll(setting, &end, 10) : 0;
  if (!setting || end == setting || *end || errno)
    return mvsl_fail("the option '%s' needs a whole number, as in '%s:%s=%" PRId64 "'",
                     option->name, pass->name, option->name, option->value);
  option->value = value;
  return true;
}

// Reads `PASS[:OPTION=N]…`.
static const MvslPass *parse_pass(MvslArena *arena, const char *text) {
  char *rest = mvsl_format(arena, "%s", text);
  const MvslPass *pass = find_pass(arena, strsep(&rest, ":"));
  if (!pass || !rest)
    return pass;
  MvslPass *copy = MVSL_NEW(arena, MvslPass);
  *copy = *pass;
  while (rest)
    if (!set_option(arena, copy, strsep(&rest, ":")))
      return NULL;
  return copy;
}

const char *mvsl_pass_spelling(MvslArena *arena, const MvslPass *pass) {
  const MvslPassOption *options = pass->options, *defaults = mvsl_listed_pass(pass)->options;
  const char *text = mvsl_own_name(arena, pass);
  for (int i = 0; i < MVSL_MAX_PASS_OPTIONS; i++)
    if (options[i].value != defaults[i].value)
      text = mvsl_format(arena, "%s:%s=%" PRId64, text, options[i].name, options[i].value);
  return text;
}

bool mvsl_pass_list_parse(MvslArena *arena, const char *text, MvslPassList *passes) {
  *passes = (MvslPassList){0};
  if (!*text)
    return true;
  MvslWords names = split_at_commas(arena, text);
  MVSL_EACH (name, names) {
    const MvslPass *pass = parse_pass(arena, name);
    if (!pass)
      return false;
    MVSL_PUSH(arena, *passes, pass);
  }
  return true;
}

MvslPassList mvsl_usual_late_passes(MvslArena *arena) {
  MvslPassList passes = {0};
  MVSL_EACH (pass, mvsl_built_in_table.schedule) {
    if (pass->timing != MVSL_EARLY)
      MVSL_PUSH(arena, passes, pass);
  }
  return passes;
}

// `held` maps each pass of the table that the strategy holds to that pass with its settings.
static bool hold_named_passes(MvslArena *arena, const NamedStrategy *named, MvslMap *held) {
  MvslPassList passes = {0};
  if (named->passes && !mvsl_pass_list_parse(arena, named->passes, &passes))
    return false;
  MVSL_EACH (pass, mvsl_built_in_table.passes) {
    if (!named->passes || pass->timing != MVSL_EARLY)
      MVSL_PUSH(arena, passes, pass);
  }
  MVSL_EACH (pass, passes)
    mvsl_map_put(arena, held, pass, pass);
  MVSL_EACH (pass, mvsl_built_in_table.optional)
    mvsl_map_put(arena, held, pass, NULL);
  return true;
}

static bool apply_change(MvslArena *arena, const char *change, MvslMap *held) {
  if (*change != '+' && *change != '-')
    return mvsl_fail("expected +PASS or -PASS after a comma in a strategy, found '%s'", change);
  const MvslPass *pass = parse_pass(arena, change + 1);
  if (!pass)
    return false;
  MvslPasses members =
      pass->run == mvsl_run_group ? mvsl_find_group(pass->name)->steps : (MvslPasses){&pass, 1};
  MVSL_EACH (member, members)
    mvsl_map_put(arena, held, mvsl_listed_pass(member), *change == '+' ? member : NULL);
  return true;
}

bool mvsl_strategy_parse(MvslArena *arena, const char *text, MvslStrategy *strategy) {
  MvslWords words = split_at_commas(arena, text);
  const NamedStrategy *named = find_strategy(arena, words.items[0]);
  MvslMap held = {0};
  if (!named || !hold_named_passes(arena, named, &held))
    return false;
  for (int i = 1; i < words.count; i++)
    if (!apply_change(arena, words.items[i], &held))
      return false;

  *strategy = (MvslStrategy){.memory = named->memory};
  for (int i = 0; i < mvsl_schedule_length(); i++) {
    const MvslPass *pass = mvsl_map_get(&held, mvsl_schedule_at(i));
    MvslPassList *list =
        pass && pass->timing != MVSL_EARLY ? &strategy->late_passes : &strategy->passes;
    if (pass)
      MVSL_PUSH(arena, *list, pass);
  }
  return true;
}
