#include "benchmarks/harness/scratch.h"

#include "driver/files.h"
#include "driver/messages.h"
#include "support/process.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *mvsl_write_temporary(MvslArena *arena, MvslBytes code) {
  const char *folder = getenv("TMPDIR");
  if (!folder || !*folder)
    folder = P_tmpdir;
  char *path = mvsl_format(arena, "%s%s/mvsl-code-XXXXXX", *folder == '/' ? "" : "./", folder);
  int file = mkstemp(path);
  if (file < 0) {
    mvsl_fail("cannot create a temporary file in '%s': %s", folder, strerror(errno));
    return NULL;
  }
  close(file);
  if (mvsl_write_output(path, code, true))
    return path;
  unlink(path);
  return NULL;
}

const char *mvsl_text_of(MvslArena *arena, FILE *file) {
  struct stat status;
  if (fstat(fileno(file), &status) != 0)
    return "";
  char *text = mvsl_arena_allocate(arena, (size_t)status.st_size + 1);
  ssize_t size = pread(fileno(file), text, (size_t)status.st_size, 0);
  text[size > 0 ? size : 0] = '\0';
  return text;
}

int mvsl_run_for_output(MvslArena *arena, const char *const *command, const char **output) {
  *output = "";
  FILE *file = tmpfile();
  if (!file)
    return -1;
  int status = mvsl_run_command(command, fileno(file)), error = errno;
  *output = mvsl_text_of(arena, file);
  fclose(file);
  errno = error;
  return status;
}
