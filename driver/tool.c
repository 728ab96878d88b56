// Other programs as functions from bytes to bytes. They never see a path that the user chose, so
// no name can be taken for a flag, and a tool that fails leaves nothing behind.
#include "driver/tool.h"

#include "driver/files.h"
#include "driver/messages.h"
#include "support/process.h"

#include <errno.h>
#include <ftw.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

const char *mvsl_create_temporary_folder(MvslArena *arena) {
  const char *parent = getenv("TMPDIR");
  if (!parent || !*parent)
    parent = P_tmpdir;
  char *folder = mvsl_format(arena, "%s%s/mvsl-XXXXXX", *parent == '/' ? "" : "./", parent);
  if (mkdtemp(folder))
    return folder;
  mvsl_fail("cannot create a temporary folder in '%s': %s", parent, strerror(errno));
  return NULL;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
  (void)status, (void)type, (void)walk;
  return remove(path);
}

void mvsl_remove_folder(const char *folder) { nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS); }

static bool spawn_and_wait(const char *const *command) {
  int status = mvsl_run_command(command, -1);
  if (status < 0)
    return mvsl_fail("cannot run '%s': %s", command[0], strerror(errno));
  if (WIFSIGNALED(status))
    return mvsl_fail("'%s' was ended by a signal: %s", command[0], strsignal(WTERMSIG(status)));
  return WEXITSTATUS(status) == 0 ||
         mvsl_fail("'%s' failed with status %d", command[0], WEXITSTATUS(status));
}

static bool run_in(MvslArena *arena, const char *folder, const MvslTool *tool, MvslBytes *output) {
  MvslWords command = {0};
  MVSL_PUSH(arena, command, access(tool->path, X_OK) == 0 ? tool->path : tool->fallback);
  for (int i = 0; i < tool->input_count; i++) {
    MVSL_PUSH(arena, command, mvsl_format(arena, "%s/%s", folder, tool->inputs[i].name));
    if (!mvsl_write_output(MVSL_LAST(command), tool->inputs[i].bytes, false))
      return false;
  }
  for (const char *const *flag = tool->flags; *flag; flag++)
    MVSL_PUSH(arena, command, *flag);
  const char *result = mvsl_format(arena, "%s/output", folder);
  MVSL_PUSH(arena, command, "-o");
  MVSL_PUSH(arena, command, result);
  MVSL_PUSH(arena, command, NULL);

  if (!spawn_and_wait(command.items))
    return false;
  return mvsl_read_file(arena, result, SIZE_MAX, output) ||
         mvsl_fail("cannot read the output of '%s': %s", command.items[0], strerror(errno));
}

bool mvsl_run_tool(MvslArena *arena, const MvslTool *tool, MvslBytes *output) {
  const char *folder = mvsl_create_temporary_folder(arena);
  if (!folder)
    return false;
  bool succeeded = run_in(arena, folder, tool, output);
  mvsl_remove_folder(folder);
  return succeeded;
}
