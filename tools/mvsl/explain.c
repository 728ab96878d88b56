// `mvsl explain`: takes an account of a source under each strategy, and prints them in one format.
#include "driver/files.h"
#include "tools/explain/report.h"
#include "tools/mvsl/commands.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *label_of(MvslArena *arena, const MvslOptions *options) {
  const char *strategy = options->strategy ? options->strategy : MVSL_DEFAULT_STRATEGY;
  return options->passes ? mvsl_format(arena, "%s --passes=%s", strategy, options->passes)
                         : strategy;
}

// `strategy` is null for the default.
static MvslStatus add_account(MvslReport *report, const MvslInput *input, MvslOptions options,
                              const char *strategy) {
  options.strategy = strategy;
  MvslPipeline *pipeline = mvsl_pipeline_for(input, &options);
  if (!pipeline)
    return MVSL_EXIT_USAGE;
  MvslAccount account = {.strategy = label_of(report->arena, &options)};
  MvslStatus status = mvsl_take_account(report->arena, pipeline, &account);
  mvsl_pipeline_destroy(pipeline);
  MVSL_PUSH(report->arena, report->accounts, account);
  return status;
}

static void split_lines(MvslReport *report) {
  const char *text = report->source->text, *end = text + report->source->size;
  while (text < end) {
    const char *stop = memchr(text, '\n', (size_t)(end - text));
    stop = stop ? stop : end;
    MVSL_PUSH(report->arena, report->lines, (MvslLine){text, (size_t)(stop - text)});
    text = stop + 1;
  }
}

static bool has_format(MvslArena *arena, const MvslOptions *options) {
  MvslWords given = mvsl_options_given(arena, options, MVSL_OPTIONS_REPORT);
  MVSL_EACH (word, given) {
    if (strncmp(word, "--format=", strlen("--format=")) == 0)
      return true;
  }
  return false;
}

static const char *choose_format(MvslArena *arena, const MvslOptions *options, const char *path) {
  const char *extension = strrchr(path, '.');
  if (!extension || has_format(arena, options))
    return options->format;
  if (strcasecmp(extension, ".html") == 0 || strcasecmp(extension, ".htm") == 0)
    return "html";
  return strcasecmp(extension, ".json") == 0 ? "json" : options->format;
}

static bool write_report(MvslReport *report, const char *format, const char *path) {
  char *text = NULL;
  size_t size = 0;
  split_lines(report);
  report->out = mvsl_checked(open_memstream(&text, &size));
  if (strcmp(format, "json") == 0)
    mvsl_report_json(report);
  else if (strcmp(format, "html") == 0)
    mvsl_report_html(report);
  else
    mvsl_report_text(report);
  bool is_whole = !ferror(report->out);
  is_whole &= fclose(report->out) == 0;
  bool written = is_whole ? mvsl_write_output(path, (MvslBytes){text, size}, false)
                          : mvsl_fail("there is not enough memory for the report");
  free(text);
  return written;
}

static MvslStatus explain(MvslArena *arena, const MvslOptions *options, const char *output) {
  MvslInput input;
  if (!mvsl_input_read(arena, options->operands.items[0], &input))
    return MVSL_EXIT_ERROR;
  if (!input.program) {
    mvsl_fail_in(input.source.name, "'explain' needs a source, and this is IR");
    return MVSL_EXIT_ERROR;
  }
  MvslReport report = {.arena = arena, .source = &input.source, .lists_all = options->lists_all};
  MvslWords strategies = options->strategies;
  MvslStatus worst_run = MVSL_EXIT_OK;
  for (int i = 0; i == 0 || i < strategies.count; i++) {
    MvslStatus status =
        add_account(&report, &input, *options, strategies.count ? strategies.items[i] : NULL);
    if (status != MVSL_EXIT_OK)
      return status;
    if (MVSL_LAST(report.accounts).status > worst_run)
      worst_run = MVSL_LAST(report.accounts).status;
  }
  const MvslCounters *counters = &report.accounts.items[0].counters;
  bool written =
      write_report(&report, choose_format(arena, options, output), output) &&
      (!options->stats_path || mvsl_rt_write_counters(counters, options->stats_path, stderr));
  return written ? worst_run : MVSL_EXIT_ERROR;
}

static bool check_strategies(MvslArena *arena, const MvslOptions *options) {
  MvslStrategy strategy;
  MVSL_EACH (text, options->strategies) {
    if (!mvsl_strategy_parse(arena, text, &strategy))
      return false;
  }
  return !options->stats_path || options->strategies.count <= 1 ||
         mvsl_fail("--stats takes one strategy; --format=json has the counters of several");
}

MvslStatus mvsl_command_explain(const MvslOptions *options) {
  const char *output = options->output_path ? options->output_path : "-";
  MvslArena arena = {0};
  MvslStatus status = MVSL_EXIT_ERROR;
  if (!check_strategies(&arena, options) || !mvsl_check_destinations(options))
    status = MVSL_EXIT_USAGE;
  else if (mvsl_check_output(output) &&
           (!options->stats_path || mvsl_check_output(options->stats_path)))
    status = explain(&arena, options, output);
  mvsl_arena_release(&arena);
  return status;
}
