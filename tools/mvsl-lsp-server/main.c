// mvsl-lsp-server: MLIR's language server, with the dialects of mvsl-opt.
#include "runtime/run.h"
#include "tools/mvsl-lsp-server/glue.h"
#include "tools/mvsl-opt/dialects.h"

#include <stdio.h>
#include <string.h>

typedef struct CommandLine {
  int argc;
  char **argv;
} CommandLine;

static const char HELP[] =
    "usage: mvsl-lsp-server [OPTION...]\n"
    "\n"
    "A language server for IR files, which an editor starts and talks to on standard input and\n"
    "output. It has the options of mlir-lsp-server:\n"
    "\n"
    "  --log=LEVEL   what to log on standard error: error, info (the default) or verbose\n"
    "  --pretty      indent the JSON\n";

static int serve(void *state) {
  const CommandLine *line = state;
  MlirDialectRegistry registry = mvsl_tool_dialects();
  bool was_shut_down = mvsl_glue_lsp_main(line->argc, line->argv, registry);
  mlirDialectRegistryDestroy(registry);
  return was_shut_down ? MVSL_EXIT_OK : MVSL_EXIT_ERROR;
}

static int print(const char *text) {
  return fputs(text, stdout) >= 0 && fflush(stdout) == 0 ? MVSL_EXIT_OK : MVSL_EXIT_ERROR;
}

int main(int argc, char **argv) {
  // LLVM would answer with its own version, and with the options of all its back ends.
  for (int i = 1; i < argc; i++) {
    if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
      return print(HELP);
    if (strcmp(argv[i], "--version") == 0)
      return print("mvsl-lsp-server " MVSL_VERSION "\n");
  }
  return mvsl_rt_on_large_stack(serve, &(CommandLine){argc, argv});
}
