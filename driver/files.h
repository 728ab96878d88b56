// Reading and writing whole files. In every path `-` stands for the standard stream. A function
// that gives false has said why, unless stated otherwise.
#ifndef MVSL_DRIVER_FILES_H
#define MVSL_DRIVER_FILES_H

#include "runtime/embedded.h"
#include "support/arena.h"

#include <stdbool.h>

// Reads at most `limit` bytes, and puts a NUL after them. On failure it only sets errno, which is
// EFBIG for a longer file.
bool mvsl_read_file(MvslArena *arena, const char *path, size_t limit, MvslBytes *bytes);

// Whether writing to `output` would destroy the file `input`.
bool mvsl_is_same_file(const char *input, const char *output);

// Looks for what would make mvsl_write_output fail, so that it is said before the work is done.
bool mvsl_check_output(const char *path);

// A regular file appears whole or not at all. Anything else that exists at `path` (a device, a
// pipe, a symbolic link) is written in place.
bool mvsl_write_output(const char *path, MvslBytes bytes, bool executable);

#endif
