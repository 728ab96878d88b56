// Which plugins each strategy has. Two builds of one plugin have passes of the same names, so the
// table of passes can hold only one of them at a time.
#ifndef MVSL_BENCHMARKS_HARNESS_PLUGIN_CHOICE_H
#define MVSL_BENCHMARKS_HARNESS_PLUGIN_CHOICE_H

#include "driver/options.h"
#include "driver/plugins.h"

typedef struct MvslPluginChoice {
  MvslPluginFiles shared; // named outside any strategy
  MvslPluginFiles inner;  // named inside one
} MvslPluginChoice;

// Opens the plugins that a command line names, and adds the shared ones to the table. Any status
// but MVSL_EXIT_OK comes with a message.
MvslStatus mvsl_plugin_choice_read(MvslArena *arena, MvslPluginChoice *choice, MvslWords words);

// Makes the table of passes that of the strategy, until the next call, and reads the strategy as
// mvsl_options_from_text does.
MvslOptions *mvsl_enter_strategy(const MvslPluginChoice *choice, const char *strategy);

// The passes that the options run, the late ones too.
MvslPassList mvsl_all_passes(MvslArena *arena, const MvslOptions *options);

#endif
