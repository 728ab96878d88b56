// What the files of the runtime share. Compiled code carries no context, so there is one run at a
// time in a process.
#ifndef MVSL_RUNTIME_STATE_H
#define MVSL_RUNTIME_STATE_H

#include "runtime/abi.h"

extern MvslRun *mvsl_rt_run;

// Ends the run with `status`, after the program's output and then a line on the error stream. The
// line starts with the position if `file` is not null.
MVSL_FAILS void mvsl_rt_stop(MvslStatus status, const char *file, MvslSite site, const char *format,
                             ...) __attribute__((format(printf, 4, 5)));

// Called by the signal handler when the run has used up the large stack.
MVSL_FAILS void mvsl_rt_stop_on_overflow(void);

bool mvsl_rt_parse_int(const char *text, int64_t *value);

void mvsl_rt_reset_counters(void);

// Fails the audit if a block leaked, or was written after it was freed.
void mvsl_rt_audit_finish(void);
void mvsl_rt_audit_reset(void);

void mvsl_rt_profile_reset(void);

// Compiled code calls the first before an op that may make a buffer, with its index into the run's
// costs. The second charges that op with what was made since.
void mvsl_rt_profile_maker(int64_t op);
void mvsl_rt_profile_settle(void);

#endif
