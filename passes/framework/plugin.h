// Declaring a plugin: a shared library with passes, which --load-pass-plugin adds to the table.
#ifndef MVSL_PASSES_FRAMEWORK_PLUGIN_H
#define MVSL_PASSES_FRAMEWORK_PLUGIN_H

#include "passes/framework/table.h"

// A pass, and its place in the schedule (docs/passes.md has it).
typedef struct MvslPluginPass {
  const MvslPass *pass;
  const char *before; // it goes just before the last run of this pass; null for the very end
} MvslPluginPass;

// What MVSL_PLUGIN records.
typedef struct MvslPlugin {
  const char *interface_version; // first in every version, so that any can be refused
  const MvslPluginPass *passes;
  int pass_count;
} MvslPlugin;

// The layout of MLIR's PassPluginLibraryInfo, in version 1 of its interface.
typedef struct MvslMlirPassPlugin {
  uint32_t api_version;
  const char *name, *version;
  void (*register_passes)(void);
} MvslMlirPassPlugin;

// What a plugin calls when MLIR loads it. If the plugin is refused, it says why and exits.
void mvsl_register_plugin_with_mlir(const MvslPlugin *plugin);

// Makes the library a plugin, for our commands and for mlir-opt. Write it once, with an
// MvslPluginPass for each pass:
//
//   MVSL_PLUGIN({.pass = &first, .before = "unique"}, {.pass = &second});
#define MVSL_PLUGIN(...)                                                                           \
  static const MvslPluginPass mvsl_own_passes[] = {__VA_ARGS__};                                   \
  static const MvslPlugin mvsl_own_plugin = {MVSL_INTERFACE_VERSION, mvsl_own_passes,              \
                                             sizeof mvsl_own_passes / sizeof *mvsl_own_passes};    \
  static void mvsl_register_own_plugin(void) { mvsl_register_plugin_with_mlir(&mvsl_own_plugin); } \
  __attribute__((visibility("default"))) MvslMlirPassPlugin mlirGetPassPluginInfo(void) {          \
    return (MvslMlirPassPlugin){1, "mvsl", MVSL_INTERFACE_VERSION, mvsl_register_own_plugin};      \
  }                                                                                                \
  __attribute__((visibility("default"))) const MvslPlugin *const mvsl_plugin = &mvsl_own_plugin

#endif
