// The commands that compile one file, and `list`.
#include "tools/mvsl/commands.h"

#include "driver/files.h"
#include "driver/jvm.h"
#include "driver/link.h"
#include "tools/mvsl/emit.h"

#include <inttypes.h>
#include <string.h>

static const char *file_of(const MvslOptions *options) { return options->operands.items[0]; }

static MvslStatus status_of(bool succeeded) { return succeeded ? MVSL_EXIT_OK : MVSL_EXIT_ERROR; }

// Gives false after a usage error. `path` may be null.
static bool spares_input(const MvslOptions *options, const char *option, const char *path) {
  if (!path || !mvsl_is_same_file(file_of(options), path))
    return true;
  return mvsl_fail("%s would overwrite the input '%s'; name another file", option, path);
}

bool mvsl_check_destinations(const MvslOptions *options) {
  if (options->stats_path && strcmp(options->stats_path, "-") == 0)
    return mvsl_fail("--stats needs the path of a file, such as /dev/stdout");
  return spares_input(options, "-o", options->output_path) &&
         spares_input(options, "--stats", options->stats_path);
}

// Here and below, `*has_counters` is set if the program ran and `counters` are its own.
static MvslStatus run_natively(const MvslOptions *options, MvslCounters *counters,
                               bool *has_counters) {
  MvslCompiled *compiled =
      mvsl_compile_file(file_of(options), options, options->stats_path != NULL);
  if (!compiled)
    return MVSL_EXIT_ERROR;
  MvslRun run = {.argument_count = options->arguments.count,
                 .arguments = options->arguments.items,
                 .output = stdout,
                 .errors = stderr};
  MvslStatus status = mvsl_compiled_run(compiled, &run);
  mvsl_compiled_destroy(compiled);
  *counters = run.counters;
  *has_counters = options->stats_path && status != MVSL_EXIT_USAGE;
  return status;
}

static MvslStatus run_on_jvm(const MvslOptions *options, MvslCounters *counters,
                             bool *has_counters) {
  MvslPipeline *pipeline = mvsl_pipeline_create(file_of(options), options);
  if (!pipeline)
    return MVSL_EXIT_ERROR;
  MvslStatus status = mvsl_jvm_run(pipeline, options->arguments, counters, has_counters);
  mvsl_pipeline_destroy(pipeline);
  return status;
}

MvslStatus mvsl_command_run(const MvslOptions *options) {
  const char *stats_path = options->stats_path;
  if (!mvsl_check_destinations(options))
    return MVSL_EXIT_USAGE;
  if (stats_path && !mvsl_check_output(stats_path))
    return MVSL_EXIT_ERROR;
  MvslCounters counters = {0};
  bool has_counters = false;
  MvslStatus status = mvsl_options_use_jvm(options)
                          ? run_on_jvm(options, &counters, &has_counters)
                          : run_natively(options, &counters, &has_counters);
  bool written = !has_counters || mvsl_rt_write_counters(&counters, stats_path, stderr);
  return status == MVSL_EXIT_OK ? status_of(written) : status;
}

// Writes the executable or the jar, or with `--to` the text of that stage.
static MvslStatus compile_to(const char *output, const MvslOptions *options) {
  MvslEmitter *build = mvsl_options_use_jvm(options) ? mvsl_jvm_jar : mvsl_link_executable;
  MvslEmitter *emit = options->stage ? mvsl_find_stage(options->stage) : build;
  if (!emit || !mvsl_check_destinations(options))
    return MVSL_EXIT_USAGE;
  if (!mvsl_check_output(output))
    return MVSL_EXIT_ERROR;
  MvslPipeline *pipeline = mvsl_pipeline_create(file_of(options), options);
  if (!pipeline)
    return MVSL_EXIT_ERROR;

  MvslBytes result;
  bool written =
      emit(pipeline, &result) && mvsl_write_output(output, result, emit == mvsl_link_executable);
  mvsl_pipeline_destroy(pipeline);
  return status_of(written);
}

MvslStatus mvsl_command_build(const MvslOptions *options) {
  if (options->output_path)
    return compile_to(options->output_path, options);
  mvsl_fail("'build' needs -o OUT, the executable to write");
  return MVSL_EXIT_USAGE;
}

MvslStatus mvsl_command_emit(const MvslOptions *options) {
  if (options->stage)
    return compile_to(options->output_path ? options->output_path : "-", options);
  MvslArena arena = {0};
  mvsl_fail("'emit' needs --to=STAGE: %s", mvsl_alternatives(&arena, mvsl_stage_names(&arena)));
  mvsl_arena_release(&arena);
  return MVSL_EXIT_USAGE;
}

MvslStatus mvsl_command_check(const MvslOptions *options) {
  MvslPipeline *pipeline = mvsl_pipeline_create(file_of(options), options);
  // A source has been checked by now. IR is verified as it is loaded.
  bool valid =
      pipeline && (pipeline->input.program || mvsl_pipeline_advance(pipeline, MVSL_PHASE_LOAD));
  mvsl_pipeline_destroy(pipeline);
  return status_of(valid);
}

static void list_pass(const MvslPass *pass) {
  printf("pass      %-17s %s\n", pass->name, pass->summary);
  for (int i = 0; i < MVSL_MAX_PASS_OPTIONS && pass->options[i].name; i++)
    printf("option    %s:%s=%" PRId64 "  %s\n", pass->name, pass->options[i].name,
           pass->options[i].value, pass->options[i].summary);
}

static void list_groups(void) {
  for (int i = 0; i < mvsl_built_in_table.group_count; i++) {
    const MvslGroup *group = &mvsl_built_in_table.groups[i];
    printf("group     %-17s ", group->whole.name);
    MVSL_EACH (step, group->steps) {
      if (mvsl_is_first_step(group->steps, step_at))
        printf("%s%s", step_at ? "," : "", step->name);
    }
    putchar('\n');
  }
}

static void list_late_passes(void) {
  for (int i = 0; i < mvsl_pass_count(); i++) {
    const MvslPass *pass = mvsl_pass_at(i);
    if (pass->timing != MVSL_EARLY)
      printf("late      %-17s runs just before the lowering%s\n", pass->name,
             pass->timing == MVSL_LATE_FROM_O2 ? ", at -O2 and above" : "");
  }
}

MvslStatus mvsl_command_list(const MvslOptions *options) {
  (void)options;
  MvslArena arena = {0};
  for (int i = 0; i < mvsl_pass_count(); i++)
    list_pass(mvsl_pass_at(i));
  list_late_passes();
  list_groups();
  for (int i = 0; i < mvsl_strategy_count(); i++)
    printf("strategy  %-17s %s\n", mvsl_strategy_name(i), mvsl_strategy_summary(&arena, i));
  mvsl_arena_release(&arena);
  return MVSL_EXIT_OK;
}
