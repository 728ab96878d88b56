// Child processes.
#ifndef MVSL_SUPPORT_PROCESS_H
#define MVSL_SUPPORT_PROCESS_H

#include <sys/types.h>

// Like fork, but the child dies with its parent, leaves no core file, and has no output waiting. It
// must end with _exit. Gives -1 and sets errno if there can be none.
pid_t mvsl_start_child(void);

// Gives the status of waitpid, or -1 with errno. For a `*child` of -1 it waits for any, and sets
// it.
int mvsl_wait_for(pid_t *child);

// These two start a child, wait for it, and give its status likewise.
//
// The first calls `run`, whose result is the child's exit status. The second runs a command, which
// a null ends and which is looked for on PATH. Unless `output` is -1, the command writes to that
// file and its errors are dropped.
int mvsl_run_in_child(int (*run)(void *state), void *state);
int mvsl_run_command(const char *const *command, int output);

#endif
