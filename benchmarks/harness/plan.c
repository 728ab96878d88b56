// Reads the harness's own options. Every mistake in them is found here, before anything is timed.
#include "benchmarks/harness/plan.h"

#include "benchmarks/harness/cache.h"

#include <ctype.h>
#include <errno.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

static MvslStatus add_program(MvslArena *arena, MvslPlan *plan, const char *value) {
  return mvsl_programs_add(arena, &plan->programs, value);
}

static MvslStatus add_strategy(MvslArena *arena, MvslPlan *plan, const char *value) {
  MVSL_EACH (earlier, plan->strategies)
    if (strcmp(earlier, value) == 0)
      return MVSL_EXIT_OK;

  MvslOptions *options = mvsl_enter_strategy(&plan->plugins, value);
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

static bool has_peer(const MvslPlan *plan, const MvslPeer *peer) {
  MVSL_EACH (earlier, plan->peers)
    if (earlier == peer)
      return true;
  return false;
}

static MvslStatus add_peers(MvslArena *arena, MvslPlan *plan, const char *value) {
  for (char *rest = mvsl_format(arena, "%s", value); rest;) {
    const MvslPeer *peer = mvsl_peer_named(arena, strsep(&rest, ","));
    if (!peer)
      return MVSL_EXIT_USAGE;
    if (!has_peer(plan, peer))
      MVSL_PUSH(arena, plan->peers, peer);
  }
  return MVSL_EXIT_OK;
}

static MvslStatus set_cache(MvslArena *arena, MvslPlan *plan, const char *value) {
  plan->cache = mvsl_cache_open(arena, value);
  return plan->cache ? MVSL_EXIT_OK : MVSL_EXIT_ERROR;
}

static MvslStatus set_instructions(MvslArena *arena, MvslPlan *plan, const char *value) {
  return mvsl_choose_instruction_counter(arena, value, &plan->instructions);
}

// They were loaded first, so that a strategy may name a pass before the plugin that has it.
static MvslStatus skip_plugin(MvslArena *arena, MvslPlan *plan, const char *value) {
  (void)arena, (void)plan, (void)value;
  return MVSL_EXIT_OK;
}

static const struct {
  const char *name, *value;
  MvslStatus (*add)(MvslArena *arena, MvslPlan *plan, const char *value);
  const char *implied; // the value if the option stands alone
} options[] = {
    {"--program", "FILE", add_program, ""},
    {"--strategy", "S", add_strategy, ""},
    {"--arg", "N", add_argument, ""},
    {"--peer", "P", add_peers, ""},
    {"--cache", "DIR", set_cache, ""},
    {MVSL_PLUGIN_OPTION, "LIB", skip_plugin, ""},
    {"--instructions", "SOURCE", set_instructions, "any"},
};

static const struct {
  const char *name;
  size_t field; // a bool of MvslPlan
} switches[] = {
    {"--no-counters", offsetof(MvslPlan, no_counters)},
    {"--counters-only", offsetof(MvslPlan, counters_only)},
    {"--no-timed-build", offsetof(MvslPlan, no_timed_build)},
    {"--pass-statistics", offsetof(MvslPlan, pass_statistics)},
    {"--report-output", offsetof(MvslPlan, report_output)},
    {"--trace", offsetof(MvslPlan, trace)},
    {"--list-counters", offsetof(MvslPlan, lists_counters)},
    {"--list-digests", offsetof(MvslPlan, lists_digests)},
};

static MvslStatus refuse(MvslArena *arena, const char *word) {
  MvslWords valid = {0};
  for (int i = 0; i < MVSL_COUNT(options); i++)
    MVSL_PUSH(arena, valid, mvsl_format(arena, "%s=%s", options[i].name, options[i].value));
  for (int i = 0; i < MVSL_COUNT(switches); i++)
    MVSL_PUSH(arena, valid, switches[i].name);
  MVSL_PUSH(arena, valid, "a --benchmark_* flag as --help lists them");
  mvsl_fail("found '%s', expected %s", word, mvsl_alternatives(arena, valid));
  return MVSL_EXIT_USAGE;
}

static MvslStatus read_option(MvslArena *arena, MvslPlan *plan, const char *word) {
  for (int i = 0; i < MVSL_COUNT(switches); i++) {
    if (strcmp(word, switches[i].name) == 0) {
      *(bool *)((char *)plan + switches[i].field) = true;
      return MVSL_EXIT_OK;
    }
  }
  size_t length = strcspn(word, "=");
  for (int i = 0; i < MVSL_COUNT(options); i++) {
    const char *name = options[i].name;
    if (strlen(name) != length || strncmp(word, name, length) != 0)
      continue;
    const char *value = word[length] == '=' ? word + length + 1 : options[i].implied;
    if (value[strspn(value, " ")] != '\0')
      return options[i].add(arena, plan, value);
    mvsl_fail("%s needs a value, as in %s=%s", name, name, options[i].value);
    return MVSL_EXIT_USAGE;
  }
  return refuse(arena, word);
}

static MvslPeerSettings settings_of(MvslArena *arena, const MvslPlan *plan, const char *strategy) {
  MvslOptions *options = mvsl_enter_strategy(&plan->plugins, strategy);
  MvslPeerSettings settings = {.cpu = mvsl_format(arena, "%s", options->cpu),
                               .mimalloc = mvsl_options_use_mimalloc(options)};
  mvsl_options_destroy(options);
  return settings;
}

// A peer is built once, so it can match every strategy only if they match each other.
static bool settle_peers(MvslArena *arena, MvslPlan *plan) {
  const char *first = plan->strategies.count ? plan->strategies.items[0] : mvsl_strategy_name(0);
  MvslPeerSettings shared = plan->peer_settings = settings_of(arena, plan, first);
  MVSL_EACH (strategy, plan->strategies) {
    MvslPeerSettings own = settings_of(arena, plan, strategy);
    if (strcmp(own.cpu, shared.cpu) != 0 || own.mimalloc != shared.mimalloc)
      return mvsl_fail("peers take --cpu and --allocator from the strategies, but '%s' and '%s' "
                       "differ in them; measure those in separate runs",
                       first, strategy);
  }
  MVSL_EACH (peer, plan->peers)
    if (shared.mimalloc && !mvsl_peer_is_twin(peer) && peer->language != MVSL_LANGUAGE_JAVA)
      return mvsl_fail("the peer %s allocates inside its standard library, which cannot follow "
                       "--allocator=mimalloc; leave that out and set LD_PRELOAD=libmimalloc.so, "
                       "which gives mimalloc to strategies and peers alike",
                       peer->name);
  return true;
}

MvslStatus mvsl_plan_read(MvslArena *arena, MvslPlan *plan, int argc, char **argv) {
  MvslWords words = {(const char **)argv + 1, argc - 1, argc - 1};
  MvslStatus status = mvsl_plugin_choice_read(arena, &plan->plugins, words);
  for (int i = 1; i < argc && status == MVSL_EXIT_OK; i++)
    status = read_option(arena, plan, argv[i]);
  plan->counters_only |= plan->no_timed_build;
  if (status == MVSL_EXIT_OK && plan->peers.count > 0 && !settle_peers(arena, plan))
    status = MVSL_EXIT_USAGE;
  if (status == MVSL_EXIT_OK && plan->programs.count == 0)
    status = mvsl_programs_add_suite(arena, &plan->programs);
  mvsl_programs_name(arena, &plan->programs);
  return status;
}

MvslWords mvsl_plan_strategies(MvslArena *arena, const MvslPlan *plan,
                               const MvslBenchProgram *program) {
  if (plan->strategies.count > 0)
    return plan->strategies;
  MvslWords strategies = {0};
  if (program && mvsl_program_is_ir(program)) {
    MVSL_PUSH(arena, strategies, MVSL_DEFAULT_IR_STRATEGY);
    return strategies;
  }
  for (int i = 0; i < mvsl_strategy_count(); i++)
    MVSL_PUSH(arena, strategies, mvsl_strategy_name(i));
  return strategies;
}

bool mvsl_plan_is_for_jvm(const MvslPlan *plan, const char *strategy) {
  MvslOptions *options = mvsl_enter_strategy(&plan->plugins, strategy);
  bool is_for_jvm = options && mvsl_options_use_jvm(options);
  mvsl_options_destroy(options);
  return is_for_jvm;
}

bool mvsl_plan_uses_jvm(const MvslPlan *plan) {
  MVSL_EACH (peer, plan->peers)
    if (peer->language == MVSL_LANGUAGE_JAVA)
      return true;
  MVSL_EACH (strategy, plan->strategies)
    if (mvsl_plan_is_for_jvm(plan, strategy))
      return true;
  return false;
}

void mvsl_plan_trace(const MvslPlan *plan, const char *benchmark) {
  if (plan->trace)
    fprintf(stderr, "mvsl-bench: at %s\n", benchmark);
}
