// Counting the instructions of a run: a measure that other work on the machine cannot disturb.
#ifndef MVSL_BENCHMARKS_HARNESS_INSTRUCTIONS_H
#define MVSL_BENCHMARKS_HARNESS_INSTRUCTIONS_H

#include "driver/messages.h"
#include "runtime/run.h"

typedef enum MvslInstructionSource {
  MVSL_INSTRUCTIONS_NONE,
  MVSL_INSTRUCTIONS_PROCESSOR,
  MVSL_INSTRUCTIONS_VALGRIND,
} MvslInstructionSource;

typedef struct MvslInstructionCounter {
  MvslInstructionSource source;
  const char *description; // counts are comparable only if this is the same
} MvslInstructionCounter;

// Takes `processor`, `valgrind`, or `any` for the first of those that can be had. Any status but
// MVSL_EXIT_OK comes with a message.
MvslStatus mvsl_choose_instruction_counter(MvslArena *arena, const char *name,
                                           MvslInstructionCounter *counter);

// Calls `run`, and counts what it does outside the kernel. Gives null, or why there is no count.
const char *mvsl_count_by_processor(void (*run)(void *state), void *state, uint64_t *count);

#endif
