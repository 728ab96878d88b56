// Printing the calls that led to a fault.
#ifndef MVSL_SUPPORT_STACK_TRACE_H
#define MVSL_SUPPORT_STACK_TRACE_H

#include <stdbool.h>

// Loads the unwinder, which a signal handler could not safely do.
void mvsl_prepare_stack_trace(void);

// Prints to standard error, from the frame that is at the address `innermost`, if there is one, to
// that of mvsl_run_passes. `is_exact` says that the address is of a fault, and not one to return
// to. It uses neither the heap nor a stream, which may be what is broken.
void mvsl_print_stack_trace(const void *innermost, bool is_exact);

#endif
