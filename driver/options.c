// The one table of options, from which both parsing and help come. A new option is a field of
// MvslOptions and a row here. Values are checked once the whole line is read, so the order of
// options never matters, except that the last of a kind wins.
#include "driver/options.h"

#include "driver/plugins.h"
#include "driver/runtime_file.h"
#include "driver/target.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct Option {
  const char *name;
  const char *value_name; // null for a switch
  size_t field;           // in MvslOptions: a bool for a switch, and otherwise a string
  MvslOptionGroup group;
  const char *summary;
  MvslWords (*choices)(MvslArena *arena); // the valid values, if they can be listed
  const char *kind;                       // what errors call one of those
  bool joined;                            // the value follows with no separator, as in -O3
  const char *implied; // the value if the option stands alone; null if it needs one
  bool may_be_empty;
  bool is_list; // every value counts, and the field is an MvslWords
} Option;

static MvslWords split_at_spaces(MvslArena *arena, const char *text) {
  MvslWords words = {0};
  for (char *rest = mvsl_arena_text(arena, text, strlen(text)); rest;) {
    const char *word = strsep(&rest, " \t\r\n");
    if (*word)
      MVSL_PUSH(arena, words, word);
  }
  return words;
}

static MvslWords levels(MvslArena *arena) { return split_at_spaces(arena, "0 1 2 3"); }

static MvslWords allocators(MvslArena *arena) { return split_at_spaces(arena, "system mimalloc"); }

static MvslWords targets(MvslArena *arena) { return split_at_spaces(arena, "native jvm"); }

static MvslWords inout_forms(MvslArena *arena) {
  return split_at_spaces(arena, "copy keypaths boxes");
}

static MvslWords profiles(MvslArena *arena) { return split_at_spaces(arena, "stress synthetic"); }

static MvslWords formats(MvslArena *arena) { return split_at_spaces(arena, "text json html"); }

#define FIELD(name) .field = offsetof(MvslOptions, name)

static const Option table[] = {
    {"--to", "STAGE", FIELD(stage), MVSL_OPTIONS_STAGE, .summary = "where to stop"},
    {"--seed", "N", FIELD(seed), MVSL_OPTIONS_SEED,
     .summary = "which program to generate, or which mutants"},
    {"--seeds", "A..B", FIELD(seeds), MVSL_OPTIONS_CAMPAIGN,
     .summary = "test the generated programs of these seeds, instead of files"},
    {"--enumerate", "SIZE", FIELD(enumerate), MVSL_OPTIONS_GENERATOR,
     "take every small program up to this size, from 3 to 11 (default: 8)", .implied = "8"},
    {"--size", "N", FIELD(size), MVSL_OPTIONS_GENERATOR,
     .summary = "about how many lines to generate (default: 50)"},
    {"--writes", "SHARE", FIELD(writes), MVSL_OPTIONS_GENERATOR,
     .summary = "the share of accesses that mutate, from 0 to 1 (default: 0.5)"},
    {"--profile", "P", FIELD(profile), MVSL_OPTIONS_GENERATOR,
     "stress (the default), which aims at aliasing, or synthetic, a benchmark", .choices = profiles,
     .kind = "profile"},
    {"--mutants", "N", FIELD(mutants), MVSL_OPTIONS_CAMPAIGN,
     .summary = "also test N variants of each file, on which the passes under test do something"},
    {"--subsets", "N", FIELD(subsets), MVSL_OPTIONS_CAMPAIGN,
     .summary = "how many random lists of passes to try on each program (default: 2)"},
    {"--sample", "N", FIELD(sample), MVSL_OPTIONS_CAMPAIGN,
     .summary = "try only cow, full and N of the other configurations, drawn for each program"},
    {"--each-pass", NULL, FIELD(tries_each_pass), MVSL_OPTIONS_CAMPAIGN,
     .summary = "with --enumerate, also try each pass alone"},
    {"--require-change", NULL, FIELD(requires_change), MVSL_OPTIONS_CAMPAIGN,
     .summary = "fail if a pass that is named or loaded never changes anything"},
    {"--jobs", "N", FIELD(jobs), MVSL_OPTIONS_CAMPAIGN,
     .summary = "how many programs to test at a time (default: one for each core)"},
    {"--timeout", "SECONDS", FIELD(timeout), MVSL_OPTIONS_CASE,
     .summary = "the processor time after which one compilation and run is a hang (default: 10)"},
    {"--shrink", "SECONDS", FIELD(shrink), MVSL_OPTIONS_CAMPAIGN,
     .summary = "how long to shrink a failing program (default: 20)"},
    {"--failures", "DIR", FIELD(failures), MVSL_OPTIONS_CAMPAIGN,
     .summary = "where to save failing programs (default: verify-failures)"},
    {"--format", "F", FIELD(format), MVSL_OPTIONS_REPORT, "text (the default), json or html",
     .choices = formats, .kind = "format"},
    {"--all", NULL, FIELD(lists_all), MVSL_OPTIONS_REPORT,
     .summary = "in text, list the sites that cost nothing too"},
    {"-o", "OUT", FIELD(output_path), MVSL_OPTIONS_OUTPUT,
     .summary = "the file to write; - is standard output"},
    {"--strategy", "S", FIELD(strategy), MVSL_OPTIONS_COMPILE,
     .summary = "NAME[,+PASS][,-PASS]... (default: " MVSL_DEFAULT_STRATEGY
                ", or " MVSL_DEFAULT_IR_STRATEGY " for IR); see 'mvsl list'"},
    {"--passes", "A,B,...", FIELD(passes), MVSL_OPTIONS_COMPILE,
     "exactly these passes in this order, with the strategy's memory model and late passes",
     .may_be_empty = true},
    {"--target", "T", FIELD(target), MVSL_OPTIONS_COMPILE, "native (the default) or jvm",
     .choices = targets, .kind = "target"},
    {"--inout", "FORM", FIELD(inout), MVSL_OPTIONS_COMPILE,
     "how the JVM passes an inout: copy (the default), keypaths or boxes", .choices = inout_forms,
     .kind = "form of inout"},
    {"-O", "LEVEL", FIELD(level), MVSL_OPTIONS_COMPILE,
     "LLVM's optimisation level, -O0 to -O3 (default: -O3)", .choices = levels,
     .kind = "optimisation level", .joined = true},
    {"--cpu", "NAME", FIELD(cpu), MVSL_OPTIONS_COMPILE,
     "the processor to compile for (default: native, the host's)", .choices = mvsl_cpu_names,
     .kind = "processor"},
    {"--unchecked", NULL, FIELD(unchecked), MVSL_OPTIONS_COMPILE,
     .summary = "leave out bounds checks"},
    {"--atomic", NULL, FIELD(atomic), MVSL_OPTIONS_COMPILE,
     .summary = "count references with atomic instructions"},
    {"--allocator", "NAME", FIELD(allocator), MVSL_OPTIONS_COMPILE,
     "system (the default) or mimalloc", .choices = allocators, .kind = "allocator"},
    {"--runtime", "FILE.c", FIELD(runtime), MVSL_OPTIONS_COMPILE,
     .summary = "take the routines that allocate, free and count references from this file"},
    {"--audit", NULL, FIELD(audit), MVSL_OPTIONS_COMPILE,
     .summary = "have the run check the optimiser; a failure exits 4"},
    {"-g", NULL, FIELD(has_lines), MVSL_OPTIONS_COMPILE,
     .summary = "give debuggers and profilers the source lines"},
    {"--stats", "PATH", FIELD(stats_path), MVSL_OPTIONS_STATS,
     .summary = "have the run write its counters there, as JSON"},
    {MVSL_PLUGIN_OPTION, "LIB", FIELD(plugins), MVSL_OPTIONS_PLUGINS,
     "add the passes of a plugin; may be repeated", .is_list = true},
    {"--help", NULL, FIELD(help), MVSL_OPTIONS_HELP, .summary = "print this text"},
    {"--version", NULL, FIELD(version), MVSL_OPTIONS_HELP, .summary = "print the version"},
};

static const MvslOptions defaults = {.level = "3",
                                     .cpu = "native",
                                     .allocator = "system",
                                     .failures = "verify-failures",
                                     .format = "text"};

static void *field_of(const MvslOptions *options, const Option *option) {
  return (char *)options + option->field;
}

static const char *spelling_with(MvslArena *arena, const Option *option, const char *value) {
  const char *separator = option->joined ? "" : option->name[1] == '-' ? "=" : " ";
  return mvsl_format(arena, "%s%s%s", option->name, separator, value);
}

static const char *spelling(MvslArena *arena, const Option *option) {
  if (option->implied)
    return mvsl_format(arena, "%s[=%s]", option->name, option->value_name);
  return option->value_name ? spelling_with(arena, option, option->value_name) : option->name;
}

// Null if the option was not given. A value that was is a copy, and never the default's pointer.
static const char *given_value(const MvslOptions *options, const Option *option) {
  const char *value = *(const char **)field_of(options, option);
  return value == *(const char **)field_of(&defaults, option) ? NULL : value;
}

MvslWords mvsl_options_given(MvslArena *arena, const MvslOptions *options, unsigned groups) {
  MvslWords words = {0};
  for (int i = 0; i < MVSL_COUNT(table); i++) {
    const Option *option = &table[i];
    if (!(option->group & groups))
      continue;
    if (option->is_list) {
      MVSL_EACH (value, *(MvslWords *)field_of(options, option))
        MVSL_PUSH(arena, words, spelling_with(arena, option, value));
    } else if (option->value_name && given_value(options, option)) {
      MVSL_PUSH(arena, words, spelling_with(arena, option, given_value(options, option)));
    } else if (!option->value_name && *(bool *)field_of(options, option)) {
      MVSL_PUSH(arena, words, option->name);
    }
  }
  return words;
}

bool mvsl_options_has_level(const MvslOptions *options) { return options->level != defaults.level; }

void mvsl_options_describe(FILE *stream, unsigned groups) {
  MvslArena arena = {0};
  for (int i = 0; i < MVSL_COUNT(table); i++)
    if (table[i].group & groups)
      fprintf(stream, "  %-23s %s\n", spelling(&arena, &table[i]), table[i].summary);
  mvsl_arena_release(&arena);
}

typedef struct Parser {
  MvslOptions *options;
  unsigned groups;
  const char *const *next, *const *end;
} Parser;

static const Option *find_option(const char *name) {
  if (strcmp(name, "-h") == 0)
    name = "--help";
  for (int i = 0; i < MVSL_COUNT(table); i++) {
    const Option *option = &table[i];
    size_t length = strlen(option->name);
    if (strncmp(name, option->name, length) == 0 && (option->joined || !name[length]))
      return option;
  }
  return NULL;
}

static bool reject_option(const Parser *parser, const char *name) {
  MvslArena *arena = &parser->options->arena;
  MvslWords valid = {0};
  for (int i = 0; i < MVSL_COUNT(table); i++)
    if (table[i].group & parser->groups)
      MVSL_PUSH(arena, valid, table[i].name);
  if (find_option(name))
    return mvsl_fail("'%s' does not apply here; expected %s", name,
                     mvsl_alternatives(arena, valid));
  if (isdigit((unsigned char)name[1]))
    return mvsl_fail("unknown option '%s'; a program's arguments go after '--'", name);
  return mvsl_fail_unknown("option", name, valid);
}

// `value` is what the option's own word held, or null.
static bool set_value(Parser *parser, const Option *option, const char *value) {
  MvslArena *arena = &parser->options->arena;
  if (!value)
    value = option->implied;
  if (!value && parser->next < parser->end)
    value = *parser->next++;
  if (!value || (!*value && !option->may_be_empty))
    return mvsl_fail("'%s' needs a value, as in '%s'", option->name, spelling(arena, option));
  void *field = field_of(parser->options, option);
  if (option->is_list)
    MVSL_PUSH(arena, *(MvslWords *)field, mvsl_format(arena, "%s", value));
  else
    *(const char **)field = mvsl_format(arena, "%s", value);
  if (option->field == offsetof(MvslOptions, strategy))
    MVSL_PUSH(arena, parser->options->strategies, parser->options->strategy);
  return true;
}

static bool parse_option(Parser *parser, const char *word) {
  size_t length = strcspn(word, "=");
  const char *name = mvsl_arena_text(&parser->options->arena, word, length);
  const char *value = word[length] ? word + length + 1 : NULL;
  const Option *option = find_option(name);
  if (!option || !(option->group & parser->groups))
    return reject_option(parser, name);
  if (option->value_name)
    return set_value(parser, option, option->joined ? word + strlen(option->name) : value);
  if (value)
    return mvsl_fail("'%s' takes no value", name);
  *(bool *)field_of(parser->options, option) = true;
  return true;
}

static void take_word(Parser *parser, MvslWords *words) {
  MvslArena *arena = &parser->options->arena;
  MVSL_PUSH(arena, *words, mvsl_format(arena, "%s", *parser->next++));
}

static bool skip_separator(Parser *parser) {
  if (parser->next == parser->end || strcmp(*parser->next, "--") != 0)
    return false;
  parser->next++;
  return true;
}

static bool parse_words(Parser *parser) {
  MvslOptions *options = parser->options;
  while (parser->next < parser->end && !skip_separator(parser)) {
    const char *word = *parser->next;
    if (word[0] != '-' || !word[1])
      take_word(parser, &options->operands);
    else if (!parse_option(parser, *parser->next++))
      return false;
  }
  // A `--` before the file protects its name, and then a second one may open the arguments.
  if (options->operands.count == 0 && !options->seeds && parser->next < parser->end) {
    take_word(parser, &options->operands);
    skip_separator(parser);
  }
  while (parser->next < parser->end)
    take_word(parser, &options->arguments);
  return true;
}

static bool check_choice(MvslOptions *options, const Option *option) {
  const char *value = given_value(options, option);
  if (!value)
    return true;
  MvslWords choices = option->choices(&options->arena);
  MVSL_EACH (choice, choices)
    if (strcmp(choice, value) == 0)
      return true;
  return mvsl_fail_unknown(option->kind, value, choices);
}

// Null if all the options that were given mean something on the JVM.
static const char *native_option(const MvslOptions *options) {
  if (options->audit)
    return "--audit";
  if (options->atomic)
    return "--atomic";
  if (options->runtime)
    return "--runtime";
  if (options->has_lines)
    return "-g";
  if (options->cpu != defaults.cpu)
    return "--cpu";
  return options->allocator != defaults.allocator ? "--allocator" : NULL;
}

static bool check_target(const MvslOptions *options) {
  if (!mvsl_options_use_jvm(options))
    return !options->inout || mvsl_fail("--inout is for the JVM, and needs --target=jvm");
  if (options->target && strcmp(options->target, "jvm") != 0)
    return mvsl_fail("--to=java does not go with --target=%s", options->target);
  const char *native = native_option(options);
  return !native || mvsl_fail("%s is for native code, and does not apply to the JVM", native);
}

static bool check_values(MvslOptions *options) {
  for (int i = 0; i < MVSL_COUNT(table); i++)
    if (table[i].choices && !check_choice(options, &table[i]))
      return false;
  MvslStrategy strategy;
  return check_target(options) && mvsl_options_strategy(&options->arena, options, false, &strategy);
}

MvslOptions *mvsl_options_parse(int count, const char *const *words, unsigned groups) {
  MvslOptions *options = mvsl_checked(malloc(sizeof *options));
  *options = defaults;
  Parser parser = {options, groups, words, count ? words + count : words};
  if (parse_words(&parser) && check_values(options))
    return options;
  mvsl_options_destroy(options);
  return NULL;
}

MvslOptions *mvsl_options_from_text(const char *text) {
  MvslArena arena = {0};
  MvslWords words = split_at_spaces(&arena, text);
  if (words.count && words.items[0][0] != '-')
    words.items[0] = mvsl_format(&arena, "--strategy=%s", words.items[0]);
  MvslOptions *options = mvsl_load_plugins(words.count, words.items)
                             ? mvsl_options_parse(words.count, words.items,
                                                  MVSL_OPTIONS_COMPILE | MVSL_OPTIONS_PLUGINS)
                             : NULL;
  mvsl_arena_release(&arena);
  if (!options || (options->operands.count == 0 && mvsl_load_runtime_file(options)))
    return options;
  if (options->operands.count)
    mvsl_fail("unexpected '%s' in '%s'; expected a strategy and then options, as in 'full "
              "--unchecked'",
              options->operands.items[0], text);
  mvsl_options_destroy(options);
  return NULL;
}

void mvsl_options_destroy(MvslOptions *options) {
  if (!options)
    return;
  mvsl_arena_release(&options->arena);
  free(options);
}

bool mvsl_options_strategy(MvslArena *arena, const MvslOptions *options, bool for_ir,
                           MvslStrategy *strategy) {
  const char *fallback = for_ir ? MVSL_DEFAULT_IR_STRATEGY : MVSL_DEFAULT_STRATEGY;
  if (!mvsl_strategy_parse(arena, options->strategy ? options->strategy : fallback, strategy))
    return false;
  return !options->passes || mvsl_pass_list_parse(arena, options->passes, &strategy->passes);
}

bool mvsl_options_use_mimalloc(const MvslOptions *options) {
  return strcmp(options->allocator, "mimalloc") == 0;
}

static bool is_given_as(const char *value, const char *word) {
  return value && strcmp(value, word) == 0;
}

bool mvsl_options_use_jvm(const MvslOptions *options) {
  return is_given_as(options->target, "jvm") || is_given_as(options->stage, "java");
}

MvslInoutForm mvsl_options_inout(const MvslOptions *options) {
  if (is_given_as(options->inout, "boxes"))
    return MVSL_INOUT_BOXES;
  return is_given_as(options->inout, "keypaths") ? MVSL_INOUT_KEYPATHS : MVSL_INOUT_COPY;
}
