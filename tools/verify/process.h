// What verify needs of the system: children that may die, and ways to hear from them. Where the
// system refuses, these functions say so and exit.
#ifndef MVSL_TOOLS_VERIFY_PROCESS_H
#define MVSL_TOOLS_VERIFY_PROCESS_H

#include "runtime/embedded.h"
#include "support/arena.h"

#include <stdbool.h>
#include <sys/types.h>

// mvsl_start_child and mvsl_wait_for.
pid_t mvsl_fork(void);
int mvsl_wait(pid_t *child);

// From now on, kills this process once it has used that much processor time, or has sat for much
// longer. Zero lifts the limit.
void mvsl_limit_time(double seconds);
bool mvsl_ran_out_of_time(int wait_status);

// What became of a child, as in "ran out of time".
const char *mvsl_describe_end(MvslArena *arena, int wait_status);

// Zeroed memory that children share with this process. Free it with munmap.
void *mvsl_shared_memory(size_t size);

// A connected pair of sockets.
void mvsl_channel(int ends[2]);

// A file in memory for a child to write to. Taking its text, which a NUL follows, empties it.
int mvsl_capture_open(void);
MvslBytes mvsl_capture_take(MvslArena *arena, int file);

// On a monotonic clock.
double mvsl_seconds(void);

#endif
