// Finding the mimalloc library, which only `--allocator=mimalloc` needs.
#ifndef MVSL_DRIVER_MIMALLOC_H
#define MVSL_DRIVER_MIMALLOC_H

#include <stdbool.h>

enum { MVSL_MIMALLOC_FUNCTIONS = 3 };

typedef struct MvslMimalloc {
  const char *path;
  struct {
    const char *name;
    void *address;
  } functions[MVSL_MIMALLOC_FUNCTIONS]; // those that compiled code calls
} MvslMimalloc;

// Loads the library for the rest of the process, which keeps its own malloc. Gives false after
// saying how to get it.
bool mvsl_mimalloc_load(MvslMimalloc *mimalloc);

#endif
