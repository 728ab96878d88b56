// Reads the harness's own options. Every mistake in them is found here, before anything is timed.
#include "benchmarks/harness/plan.h"

#include "driver/compile.h"
#include "driver/messages.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

static MvslStatus add_program(MvslArena *arena, MvslPlan *plan, const char *value) {
  return mvsl_programs_add(arena, &plan->programs, value);
}

static MvslStatus add_strategy(MvslArena *arena, MvslPlan *plan, const char *value) {
  MVSL_EACH (earlier, plan->strategies)
    if (strcmp(earlier, value) == 0)
      return MVSL_EXIT_OK;

  MvslOptions *options = mvsl_options_from_text(value);
  if (!options)
    return MVSL_EXIT_USAGE;
  mvsl_options_destroy(options);
  MVSL_PUSH(arena, plan->strategies, value);
  return MVSL_EXIT_OK;
}

static bool is_int(const char *text) {
  char *end = NULL;
  errno = 0;
  (void)strtoll(text, &end, 10);
  return errno == 0 && *end == '\0' && !isspace((unsigned char)text[0]);
}

static MvslStatus add_argument(MvslArena *arena, MvslPlan *plan, const char *value) {
  if (!is_int(value)) {
    mvsl_fail("--arg takes an Int, found '%s'", value);
    return MVSL_EXIT_USAGE;
  }
  MVSL_PUSH(arena, plan->arguments, value);
  return MVSL_EXIT_OK;
}

static const struct {
  const char *name, *value;
  MvslStatus (*add)(MvslArena *arena, MvslPlan *plan, const char *value);
} options[] = {
    {"--program", "FILE", add_program},
    {"--strategy", "S", add_strategy},
    {"--arg", "N", add_argument},
};

static MvslStatus refuse(MvslArena *arena, const char *word) {
  MvslWords valid = {0};
  for (int i = 0; i < MVSL_COUNT(options); i++)
    MVSL_PUSH(arena, valid, mvsl_format(arena, "%s=%s", options[i].name, options[i].value));
  MVSL_PUSH(arena, valid, "a --benchmark_* flag as --help lists them");
  mvsl_fail("found '%s', expected %s", word, mvsl_alternatives(arena, valid));
  return MVSL_EXIT_USAGE;
}

static MvslStatus read_option(MvslArena *arena, MvslPlan *plan, const char *word) {
  size_t length = strcspn(word, "=");
  for (int i = 0; i < MVSL_COUNT(options); i++) {
    const char *name = options[i].name;
    if (strlen(name) != length || strncmp(word, name, length) != 0)
      continue;
    const char *value = word[length] == '=' ? word + length + 1 : "";
    if (value[strspn(value, " ")] != '\0')
      return options[i].add(arena, plan, value);
    mvsl_fail("%s needs a value, as in %s=%s", name, name, options[i].value);
    return MVSL_EXIT_USAGE;
  }
  return refuse(arena, word);
}

MvslStatus mvsl_plan_read(MvslArena *arena, MvslPlan *plan, int argc, char **argv) {
  MvslStatus status = MVSL_EXIT_OK;
  for (int i = 1; i < argc && status == MVSL_EXIT_OK; i++)
    status = read_option(arena, plan, argv[i]);
  if (status == MVSL_EXIT_OK && plan->programs.count == 0)
    status = mvsl_programs_add_suite(arena, &plan->programs);
  mvsl_programs_name(arena, &plan->programs);
  return status;
}
