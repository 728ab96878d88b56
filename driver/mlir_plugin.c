// libmvsl is both a dialect plugin and a pass plugin of MLIR's. Their entry points have C linkage
// and give plain structs, so they need no C++.
#include "driver/mlir_plugin.h"

#include "dialect/context.h"
#include "driver/glue.h"
#include "driver/plugins.h"
#include "passes/framework/table.h"
#include "runtime/run.h"

#include <dlfcn.h>
#include <stdlib.h>

enum { MLIR_PLUGIN_API = 1 };

// The layout of MLIR's DialectPluginLibraryInfo.
typedef struct DialectPlugin {
  uint32_t api_version;
  const char *name, *version;
  void (*register_dialects)(void *registry);
} DialectPlugin;

void mvsl_register_with_mlir(void) {
  static int registered; // like MLIR's registry, it belongs to the process
  if (registered == 0) {
    mvsl_glue_register_pipeline();
    for (const MvslPass *printer = mvsl_print_passes; printer->name; printer++)
      mvsl_glue_register_pass(printer);
    for (int i = 0; i < mvsl_built_in_table.group_count; i++)
      mvsl_glue_register_pass(&mvsl_built_in_table.groups[i].whole);
  }
  for (; registered < mvsl_pass_count(); registered++)
    mvsl_glue_register_pass(mvsl_pass_at(registered));
}

// MLIR gives a plugin no way to fail, and going on would report its passes as unknown.
void mvsl_register_plugin_with_mlir(const MvslPlugin *plugin) {
  Dl_info library;
  if (!mvsl_add_plugin(plugin, dladdr(plugin, &library) ? library.dli_fname : "?"))
    exit(MVSL_EXIT_ERROR);
  mvsl_register_with_mlir();
}

static void register_dialects(void *registry) {
  mvsl_register_dialects((MlirDialectRegistry){registry});
}

DialectPlugin mlirGetDialectPluginInfo(void) {
  return (DialectPlugin){MLIR_PLUGIN_API, "mvsl", MVSL_VERSION, register_dialects};
}

MvslMlirPassPlugin mlirGetPassPluginInfo(void) {
  return (MvslMlirPassPlugin){MLIR_PLUGIN_API, "mvsl", MVSL_VERSION, mvsl_register_with_mlir};
}
