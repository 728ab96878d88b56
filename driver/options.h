// The options of every command: reading them from a command line, and describing them.
#ifndef MVSL_DRIVER_OPTIONS_H
#define MVSL_DRIVER_OPTIONS_H

#include "driver/compile.h"
#include "driver/messages.h"
#include "driver/strategy.h"
#include "lowering/to_java/to_java.h"

// A command takes a union of these.
typedef enum MvslOptionGroup {
  MVSL_OPTIONS_COMPILE = 1 << 0, // those that a strategy may carry
  MVSL_OPTIONS_STATS = 1 << 1,
  MVSL_OPTIONS_OUTPUT = 1 << 2,
  MVSL_OPTIONS_STAGE = 1 << 3,
  MVSL_OPTIONS_HELP = 1 << 4,
  MVSL_OPTIONS_SEED = 1 << 5,
  MVSL_OPTIONS_GENERATOR = 1 << 6,
  MVSL_OPTIONS_CAMPAIGN = 1 << 7, // those of verify that choose what to try
  MVSL_OPTIONS_CASE = 1 << 8,     // and those that a reproducing command repeats
  MVSL_OPTIONS_REPORT = 1 << 9,
  MVSL_OPTIONS_PLUGINS = 1 << 15,
} MvslOptionGroup;

// A value that was not given is null, unless a default is stated.
struct MvslOptions {
  MvslArena arena;
  const char *strategy, *passes;
  const char *level;     // "0" to "3", which is the default
  const char *cpu;       // "native" by default
  const char *allocator; // "system" by default
  const char *target, *inout;
  const char *runtime;
  const struct MvslRuntimeFile *runtime_file; // which mvsl_load_runtime_file makes of that
  bool unchecked, atomic, audit, has_lines;
  const char *stats_path, *output_path, *stage;
  const char *seed, *enumerate, *size, *writes, *profile;
  const char *seeds, *subsets, *sample, *jobs, *timeout, *shrink, *mutants;
  const char *failures; // "verify-failures" by default
  const char *format;   // "text" by default
  MvslWords strategies; // every --strategy, of which `strategy` is the last
  bool lists_all, tries_each_pass, requires_change;
  MvslWords plugins; // which mvsl_load_plugins must have loaded before the options are read
  bool help, version;
  MvslWords operands; // the words that are no options; without --seeds, the first may follow a `--`
  MvslWords arguments; // the other words after `--`
};

// Reads the options of `groups`, and checks their values. Gives null after saying what would be
// right. End the result with mvsl_options_destroy.
MvslOptions *mvsl_options_parse(int count, const char *const *words, unsigned groups);

// Prints a line for each option of `groups`.
void mvsl_options_describe(FILE *stream, unsigned groups);

// The words that would set the options of `groups` as they are, without those that were not given.
MvslWords mvsl_options_given(MvslArena *arena, const MvslOptions *options, unsigned groups);

// Whether an -O was given.
bool mvsl_options_has_level(const MvslOptions *options);

// The memory model and passes that the options ask for, for IR or for a source.
bool mvsl_options_strategy(MvslArena *arena, const MvslOptions *options, bool for_ir,
                           MvslStrategy *strategy);

bool mvsl_options_use_mimalloc(const MvslOptions *options);

// Whether the target is the JVM, as --to=java implies, and the form of `inout` there.
bool mvsl_options_use_jvm(const MvslOptions *options);
MvslInoutForm mvsl_options_inout(const MvslOptions *options);

#endif
