// The run-time counters that passes add to the built-in ones. A module lists their names, and
// mvsl.tally adds to one.
#ifndef MVSL_DIALECT_COUNTERS_H
#define MVSL_DIALECT_COUNTERS_H

#include "dialect/ops.h"

// The attribute of the module: an array of strings, in the order in which they are reported.
#define MVSL_ADDED_COUNTERS "mvsl.counters"

enum { MVSL_MAX_ADDED_COUNTERS = 16, MVSL_LONGEST_COUNTER_NAME = 47 };

// Why a counter cannot have this name. Null if it can.
const char *mvsl_check_counter_name(MlirStringRef name);

// How many counters the module lists, and the name of one.
int mvsl_added_counter_count(MlirOperation module);
MlirStringRef mvsl_added_counter_name(MlirOperation module, int index);

// Where the module lists the name, or -1.
int mvsl_find_added_counter(MlirOperation module, MlirStringRef name);

// The same for the counter of an mvsl.tally.
int mvsl_counter_of(MlirOperation tally);

// For the verifier. `list` is the value of MVSL_ADDED_COUNTERS on `op`.
bool mvsl_verify_counters(MlirOperation op, MlirAttribute list);

#endif
