// Passes that print the results of the shared analyses as remarks, and change nothing. They are not
// in the table of passes: only the opt tools have them.
#ifndef MVSL_PASSES_ANALYSIS_PRINT_H
#define MVSL_PASSES_ANALYSIS_PRINT_H

#include "passes/table.h"

// The last has no name.
extern const MvslPass mvsl_print_passes[];

#endif
