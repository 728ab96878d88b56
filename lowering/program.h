// What every back end asks of a program.
#ifndef MVSL_LOWERING_PROGRAM_H
#define MVSL_LOWERING_PROGRAM_H

#include "passes/analysis/views.h"

// Gives null after a diagnostic if there is no @main without parameters.
const MvslFunction *mvsl_find_main(const MvslModule *module);

// Says that the function uses a type of over MVSL_LARGEST_VALUE bytes, and gives false.
bool mvsl_refuse_large_type(const MvslFunction *function, MlirType type);

// Whether the result of a load may stay where it was read, with no snapshot.
bool mvsl_is_read_in_place(MvslViews views, const MvslNode *node);

// The types of array that have a uniqueness table.
typedef MVSL_VECTOR(MlirType) MvslTables;
MvslTables mvsl_find_tables(MvslArena *arena, MvslModule *module);

// The number of the type's table, or -1. And the least count for which an mvsl.intern uses it.
int mvsl_table_of(MvslTables tables, MlirType array);
int64_t mvsl_least_interned(MlirOperation intern);

#endif
