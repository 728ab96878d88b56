// Loading plugins. Their passes join the table until it is told to forget them, and a plugin that
// is named twice is added once. A function that gives false has said why.
#ifndef MVSL_DRIVER_PLUGINS_H
#define MVSL_DRIVER_PLUGINS_H

#include "driver/messages.h"
#include "passes/framework/plugin.h"

#define MVSL_PLUGIN_OPTION "--load-pass-plugin"

// Loads the plugins that a command line names before any `--`.
bool mvsl_load_plugins(int count, const char *const *words);

// The same for an opt tool. It removes those words, and leaves MLIR's own plugins to MLIR.
bool mvsl_take_plugins(int *argc, char **argv);

// Adds the passes of a plugin that is in memory. `path` is for messages.
bool mvsl_add_plugin(const MvslPlugin *plugin, const char *path);

typedef struct MvslPluginFile {
  const MvslPlugin *plugin;
  const char *path;
} MvslPluginFile;

typedef MVSL_VECTOR(MvslPluginFile) MvslPluginFiles;

// Appends the plugins that a command line names to `files`, and adds none of their passes.
bool mvsl_open_plugins(MvslArena *arena, MvslWords words, MvslPluginFiles *files);

// Whether they have different passes of one name, as two builds of a plugin do.
bool mvsl_plugins_clash(const MvslPlugin *first, const MvslPlugin *second);

#endif
