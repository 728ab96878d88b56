// mvsl-opt: mlir-opt with the mvsl dialect, the passes of the table and the analyses' printers.
#include "driver/glue.h"
#include "driver/mlir_plugin.h"
#include "driver/plugins.h"
#include "runtime/run.h"
#include "tools/mvsl-opt/dialects.h"

#include <mlir-c/Transforms.h>
#include <signal.h>

typedef struct CommandLine {
  int argc;
  char **argv;
} CommandLine;

static int run(void *state) {
  CommandLine *line = state;
  // MLIR would load a plugin while it reads the flags, too late for a pass to get one of its own.
  if (!mvsl_take_plugins(&line->argc, line->argv))
    return MVSL_EXIT_ERROR;
  mlirRegisterTransformsPasses();
  mvsl_register_with_mlir();

  MlirDialectRegistry registry = mvsl_tool_dialects();
  int status = mvsl_glue_opt_main(line->argc, line->argv, registry);
  mlirDialectRegistryDestroy(registry);
  return status;
}

int main(int argc, char **argv) {
  signal(SIGXFSZ, SIG_IGN); // so that a write past `ulimit -f` fails and is cleaned up
  return mvsl_rt_on_large_stack(run, &(CommandLine){argc, argv});
}
