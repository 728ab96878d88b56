// A strategy has the shared plugins and its own, and its own build of a plugin takes the place of a
// shared one. It has those of the other strategies too, so long as no name has two meanings.
#include "benchmarks/harness/plugin_choice.h"

#include "passes/framework/registry.h"

#include <string.h>

static bool open_own(MvslArena *arena, const char *strategy, MvslPluginFiles *files) {
  MvslWords words = {0};
  for (char *rest = mvsl_format(arena, "%s", strategy); rest;) {
    const char *word = strsep(&rest, " \t\r\n");
    if (*word)
      MVSL_PUSH(arena, words, word);
  }
  return mvsl_open_plugins(arena, words, files);
}

static bool add_all(MvslPluginFiles files) {
  MVSL_EACH (file, files)
    if (!mvsl_add_plugin(file.plugin, file.path))
      return false;
  return true;
}

MvslStatus mvsl_plugin_choice_read(MvslArena *arena, MvslPluginChoice *choice, MvslWords words) {
  if (!mvsl_open_plugins(arena, words, &choice->shared) || !add_all(choice->shared))
    return MVSL_EXIT_ERROR;
  static const char option[] = "--strategy=";
  MVSL_EACH (word, words)
    if (strncmp(word, option, strlen(option)) == 0 &&
        !open_own(arena, word + strlen(option), &choice->inner))
      return MVSL_EXIT_USAGE;
  return MVSL_EXIT_OK;
}

// Another build of the plugin among the files, or else the file itself.
static MvslPluginFile rival_of(MvslPluginFile file, MvslPluginFiles files) {
  MVSL_EACH (other, files)
    if (mvsl_plugins_clash(file.plugin, other.plugin))
      return other;
  return file;
}

static bool has_rivals(const MvslPluginChoice *choice) {
  MVSL_EACH (file, choice->inner)
    if (rival_of(file, choice->shared).plugin != file.plugin ||
        rival_of(file, choice->inner).plugin != file.plugin)
      return true;
  return false;
}

static bool fill_table(MvslArena *arena, const MvslPluginChoice *choice, const char *strategy) {
  MvslPluginFiles own = {0}, shared = {0};
  if (!open_own(arena, strategy, &own))
    return false;
  MVSL_EACH (file, choice->shared)
    MVSL_PUSH(arena, shared, rival_of(file, own));
  mvsl_forget_added_passes();
  return add_all(shared) && add_all(has_rivals(choice) ? own : choice->inner);
}

MvslOptions *mvsl_enter_strategy(const MvslPluginChoice *choice, const char *strategy) {
  MvslArena arena = {0};
  bool is_filled = fill_table(&arena, choice, strategy);
  mvsl_arena_release(&arena);
  return is_filled ? mvsl_options_from_text(strategy) : NULL;
}

// The default for IR holds no pass that the default for a source lacks.
MvslPassList mvsl_all_passes(MvslArena *arena, const MvslOptions *options) {
  MvslStrategy strategy = {0};
  mvsl_options_strategy(arena, options, false, &strategy);
  MVSL_EACH (pass, strategy.late_passes)
    MVSL_PUSH(arena, strategy.passes, pass);
  return strategy.passes;
}
