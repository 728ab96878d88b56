// What the framework does about the counters that passes declare.
#ifndef MVSL_PASSES_FRAMEWORK_ADDED_COUNTERS_H
#define MVSL_PASSES_FRAMEWORK_ADDED_COUNTERS_H

#include "passes/framework/rewriter.h"

// Why the pass cannot have the counters that it declares. Null if it can.
const char *mvsl_check_counters(const MvslPass *pass);

// Lists them in the module, so that they are reported even if no op adds to them. Gives false,
// after an error, if the list is full.
bool mvsl_list_counters_of(const MvslPass *pass, MlirOperation module);

// Erases the module's list of counters, and every mvsl.tally.
extern const MvslPass mvsl_drop_tallies;

#endif
