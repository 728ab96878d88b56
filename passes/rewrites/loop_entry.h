// Building code before a loop: its invariant values, its test, tests of range, and counters.
#ifndef MVSL_PASSES_REWRITES_LOOP_ENTRY_H
#define MVSL_PASSES_REWRITES_LOOP_ENTRY_H

#include "passes/analysis/invariants.h"
#include "passes/framework/rewriter.h"

// For a value that mvsl_can_compute allows.
MlirValue mvsl_compute(const MvslNode *loop, MvslBuilder *builder, MlirValue value);

// A copy of a test that mvsl_can_repeat_test allows.
MlirValue mvsl_repeat_test(MvslArena *arena, const MvslNode *loop, MvslBuilder *builder);

// Opens an scf.if for the index of an mvsl.element being in range. Leaves `builder` after it, and
// gives the op, whose arms the caller must end.
MlirOperation mvsl_build_range_test(MvslBuilder *builder, MlirValue element, MlirType result);

// A variable that holds a number, and reading it as a condition.
MlirValue mvsl_build_counter(MvslBuilder *builder, int64_t initial);
void mvsl_build_set(MvslBuilder *builder, MlirValue counter, int64_t value);
void mvsl_build_increment(MvslBuilder *builder, MlirValue counter, MlirValue loaded);
MlirValue mvsl_build_is_set(MvslBuilder *builder, MlirValue counter);

// Arithmetic on Ints.
MlirValue mvsl_combine(MvslBuilder *builder, MvslArithmetic kind, MlirValue left, MlirValue right);
MlirValue mvsl_add_to(MvslBuilder *builder, MlirValue value, int64_t constant);

#endif
