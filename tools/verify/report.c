// A report reads:
//
//   FAIL seed 7: the audit failed
//       failures/seed-7-5d1c0a9e.mvs:3:2: audit failure: unchecked write to a buffer that is ...
//     passes:    unique
//     under:     cow memory, -O0, audited
//     program:   failures/seed-7-5d1c0a9e.mvs (4 lines, shrunk from 52)
//     reproduce: mvsl verify failures/seed-7-5d1c0a9e.mvs --strategy=cow --passes=unique
#include "tools/verify/report.h"

#include "driver/files.h"
#include "tools/verify/fingerprint.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_DETAIL_LINES = 20, LONGEST_STEM = 100 };

const char *mvsl_failure_path(MvslArena *arena, const MvslOptions *options,
                              const MvslInput *input) {
  const MvslSource *source = &input->source;
  const char *slash = strrchr(source->name, '/'), *file = slash ? slash + 1 : source->name;
  if (strcmp(file, "<stdin>") == 0)
    file = "stdin";
  int length = (int)strcspn(file, ".");
  return mvsl_format(arena, "%s%s/%.*s-%08x.%s", options->failures[0] == '-' ? "./" : "",
                     options->failures, length < LONGEST_STEM ? length : LONGEST_STEM, file,
                     (unsigned)mvsl_fingerprint_bytes(source->text, source->size),
                     input->program ? "mvs" : "mlir");
}

// Makes the folders on the way. If one cannot be made, writing the file says why.
static bool save(MvslArena *arena, const char *path, const MvslSource *source) {
  for (const char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/'))
    mkdir(mvsl_arena_text(arena, path, (size_t)(slash - path)), 0777);
  return mvsl_write_output(path, (MvslBytes){source->text, source->size}, false);
}

// As a POSIX shell needs it.
static void print_word(const char *word) {
  bool is_plain = *word != '\0';
  for (const char *at = word; *at; at++)
    is_plain &= isalnum((unsigned char)*at) || strchr("_-+=,./:@", *at);
  fputs(is_plain ? " " : " '", stdout);
  for (; *word; word++)
    if (*word == '\'')
      fputs("'\\''", stdout);
    else
      putchar(*word);
  fputs(is_plain ? "" : "'", stdout);
}

static const char *spell_passes(MvslArena *arena, MvslPassList passes) {
  const char *text = "";
  MVSL_EACH (pass, passes)
    text = mvsl_format(arena, "%s%s%s", text, *text ? "," : "", mvsl_pass_spelling(arena, pass));
  return text;
}

static bool has_pass(MvslPassList passes, const MvslPass *wanted) {
  MVSL_EACH (pass, passes) {
    if (mvsl_listed_pass(pass) == wanted)
      return true;
  }
  return false;
}

// A failure that needs no late pass shows with the usual ones too, which is shorter to spell.
static const char *spell_strategy(MvslArena *arena, const MvslConfiguration *configuration) {
  const char *text = configuration->memory == MVSL_COW ? "cow" : "naive";
  MvslPassList usual = mvsl_usual_late_passes(arena);
  MVSL_EACH (pass, usual) {
    if (configuration->late_passes.count && !has_pass(configuration->late_passes, pass))
      text = mvsl_format(arena, "%s,-%s", text, pass->name);
  }
  MVSL_EACH (pass, configuration->late_passes) {
    if (!has_pass(usual, pass))
      text = mvsl_format(arena, "%s,+%s", text, mvsl_pass_spelling(arena, pass));
  }
  return text;
}

static void print_command(MvslArena *arena, const MvslOptions *options,
                          const MvslConfiguration *configuration, const char *path) {
  MvslOptions narrowed = *options;
  narrowed.strategy = spell_strategy(arena, configuration);
  narrowed.passes = spell_passes(arena, configuration->passes);
  MvslWords given = mvsl_options_given(
      arena, &narrowed, MVSL_OPTIONS_COMPILE | MVSL_OPTIONS_PLUGINS | MVSL_OPTIONS_CASE);
  fputs("  reproduce:", stdout);
  print_word(program_invocation_name);
  print_word("verify");
  print_word(path);
  MVSL_EACH (word, given)
    print_word(word);
  if (options->arguments.count)
    print_word("--");
  MVSL_EACH (word, options->arguments)
    print_word(word);
  putchar('\n');
}

static void print_details(const char *text) {
  for (int line = 0; *text && line < MOST_DETAIL_LINES; line++) {
    int length = (int)strcspn(text, "\n");
    printf("    %.*s\n", length, text);
    text += length + (text[length] != '\0');
  }
  if (*text)
    puts("    ...");
}

static void print_configuration(MvslArena *arena, const MvslOptions *options,
                                const MvslConfiguration *configuration) {
  const char *passes = spell_passes(arena, configuration->passes);
  const char *late = spell_passes(arena, configuration->late_passes);
  printf("  passes:    %s%s%s\n", *passes || *late ? passes : "none", *passes && *late ? "," : "",
         late);
  printf(
      "  under:     %s memory, -O%s, %s%s\n", configuration->memory == MVSL_COW ? "cow" : "eager",
      mvsl_trial_level(options, configuration), configuration->is_plain ? "not audited" : "audited",
      mvsl_options_use_jvm(options) ? ", on the JVM" : "");
}

static int line_count(const MvslSource *source) {
  int count = 1;
  for (size_t i = 0; i + 1 < source->size; i++)
    count += source->text[i] == '\n';
  return count;
}

void mvsl_report_failure(MvslArena *arena, const MvslOptions *options, const char *title,
                         const MvslSource *original, const MvslFailure *failure, const char *path) {
  const MvslSource *source = &failure->input.source;
  printf("FAIL %s: %s\n", title, failure->verdict.summary);
  print_details(failure->verdict.details);
  if (failure->verdict.stage != MVSL_STAGE_INTERPRETER)
    print_configuration(arena, options, &failure->configuration);
  fflush(stdout);
  if (!save(arena, path, source)) {
    printf("  program:   not saved; give the command below this text\n%s\n", source->text);
    path = "-";
  } else if (source->text == original->text) {
    printf("  program:   %s (not shrunk)\n", path);
  } else if (line_count(source) >= line_count(original)) {
    printf("  program:   %s (shrunk, with each statement on a line)\n", path);
  } else {
    int lines = line_count(source);
    printf("  program:   %s (%d line%s, shrunk from %d)\n", path, lines, lines == 1 ? "" : "s",
           line_count(original));
  }
  print_command(arena, options, &failure->configuration, path);
}
