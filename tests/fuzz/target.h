// What the libFuzzer targets share. Each is target.c and one definition of mvsl_fuzz_stage.
#ifndef MVSL_TESTS_FUZZ_TARGET_H
#define MVSL_TESTS_FUZZ_TARGET_H

#include "frontend/unit.h"

#include <stdbool.h>

// Runs the frontend up to one stage. It may leave through `unit->on_error`.
void mvsl_fuzz_stage(MvslUnit *unit);

// Aborts, so that libFuzzer keeps the input, unless `holds`.
void mvsl_fuzz_require(bool holds, const char *property);

#endif
