// The file that --runtime names.
#ifndef MVSL_DRIVER_RUNTIME_FILE_H
#define MVSL_DRIVER_RUNTIME_FILE_H

#include "driver/options.h"
#include "runtime/embedded.h"

typedef struct MvslRuntimeFile {
  const char *path;
  MvslBytes source, bitcode;
} MvslRuntimeFile;

// Sets `options->runtime_file`, if they name one. Gives false after saying what is wrong with it.
// A process reads and compiles each path once, and keeps the result to its end.
bool mvsl_load_runtime_file(MvslOptions *options);

#endif
