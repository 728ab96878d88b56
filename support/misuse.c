#include "support/misuse.h"

#include "support/stack_trace.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

MvslRunning *mvsl_running(void) {
  static _Thread_local MvslRunning running;
  return &running;
}

// The IR may be half rewritten, so nothing more is done with it, not even freeing it.
void mvsl_report_misuse(const char *position, const char *function, const char *op,
                        const char *fault) {
  const char *pass = mvsl_running()->pass;
  fflush(NULL);
  fprintf(stderr, "%s: error: ", position ? position : program_invocation_short_name);
  if (pass)
    fprintf(stderr, "the pass '%s' misused %s", pass, function);
  else
    fprintf(stderr, "misuse of %s", function);
  if (op)
    fprintf(stderr, " on '%s'", op);
  fprintf(stderr, ": %s\n", fault);
  fflush(stderr);
  mvsl_print_stack_trace(__builtin_return_address(0), false);
  _exit(EXIT_FAILURE);
}
