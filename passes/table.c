#include "passes/table.h"

#include "passes/analysis/print.h"
#include "support/vector.h"

#include <string.h>

extern const MvslPass mvsl_move_temporaries, mvsl_move_last_use, mvsl_move_parts,
    mvsl_borrow_constants, mvsl_borrow, mvsl_conventions, mvsl_dead_store, mvsl_devirtualize,
    mvsl_inline, mvsl_unique, mvsl_unique_loops, mvsl_unique_calls, mvsl_reuse, mvsl_stack_arrays,
    mvsl_static_arrays;

static const MvslPass *const passes[] = {
    &mvsl_move_temporaries,
    &mvsl_move_last_use,
    &mvsl_move_parts,
    &mvsl_borrow_constants,
    &mvsl_borrow,
    &mvsl_conventions,
    &mvsl_dead_store,
    &mvsl_devirtualize,
    &mvsl_inline,
    &mvsl_unique,
    &mvsl_unique_loops,
    &mvsl_unique_calls,
    &mvsl_reuse,
    &mvsl_stack_arrays,
    &mvsl_static_arrays,
};

static const MvslPass *const schedule[] = {
    // Calls are opened first. Inlining a factory or a higher-order function shows more callees.
    &mvsl_devirtualize,
    &mvsl_inline,
    &mvsl_devirtualize,
    &mvsl_inline,
    // Moves come before borrows: a move also ends its source, which may let a buffer be unique.
    &mvsl_move_temporaries,
    &mvsl_move_last_use,
    &mvsl_move_parts,
    &mvsl_borrow_constants,
    &mvsl_borrow,
    &mvsl_dead_store,
    // The copies of parameters that are left are needed. Once those are owned, the copies can move.
    &mvsl_conventions,
    &mvsl_move_last_use,
    &mvsl_move_parts,
    &mvsl_borrow,
    // Where buffers live.
    &mvsl_static_arrays,
    &mvsl_stack_arrays,
    // A check can only go once the copies have. Loops are left until what cannot be proved is
    // known, and what they establish is then carried into their calls.
    &mvsl_unique,
    &mvsl_unique_calls,
    &mvsl_unique_loops,
    &mvsl_unique_calls,
    // The checks that are left may duplicate, and so can use a dead buffer too.
    &mvsl_reuse,
};

typedef struct Added {
  const MvslPass *pass;
  int position; // in the schedule as it was then
} Added;

// MLIR's registry of passes belongs to the process, and so does this.
static Added added[MVSL_MAX_PASSES];
static uint8_t added_count;

int mvsl_pass_count(void) { return MVSL_COUNT(passes) + added_count; }

const MvslPass *mvsl_pass_at(int index) {
  return index < MVSL_COUNT(passes) ? passes[index] : added[index - MVSL_COUNT(passes)].pass;
}

const MvslPass *mvsl_find_pass(const char *name) {
  for (int i = 0; i < mvsl_pass_count(); i++)
    if (strcmp(mvsl_pass_at(i)->name, name) == 0)
      return mvsl_pass_at(i);
  return NULL;
}

bool mvsl_is_built_in(const MvslPass *pass) {
  for (int i = 0; i < MVSL_COUNT(passes); i++)
    if (strcmp(passes[i]->name, pass->name) == 0)
      return true;
  return false;
}

int mvsl_schedule_length(void) { return MVSL_COUNT(schedule) + added_count; }

const MvslPass *mvsl_schedule_at(int index) {
  for (int i = added_count - 1; i >= 0; i--) {
    if (index == added[i].position)
      return added[i].pass;
    index -= index > added[i].position;
  }
  // NOLINTNEXTLINE(clang-analyzer-security.ArrayBound): the loop has left out every added pass
  return schedule[index];
}

// Other characters would be taken for the punctuation of a strategy or of MLIR's pipelines.
static bool is_name(const char *text) {
  return text && *text >= 'a' && !text[strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789-")];
}

// In mvsl-opt, the printers and the pipeline share the prefix of the passes.
static bool is_taken(const char *name) {
  for (const MvslPass *printer = mvsl_print_passes; printer->name; printer++)
    if (strcmp(printer->name, name) == 0)
      return true;
  return mvsl_find_pass(name) || strcmp(name, "pipeline") == 0;
}

static const char *check_options(const MvslPassOption *options) {
  for (int i = 0; i < MVSL_MAX_PASS_OPTIONS && options[i].name; i++) {
    if (!is_name(options[i].name) || !options[i].summary)
      return "an option needs a summary, and a name of lower-case letters, digits and dashes";
    if (strcmp(options[i].name, "remarks") == 0)
      return "every pass has the option 'remarks' already";
    for (int j = 0; j < i; j++)
      if (strcmp(options[i].name, options[j].name) == 0)
        return "two of its options have one name";
  }
  return NULL;
}

const char *mvsl_register_pass(const MvslPass *pass, const char *before) {
  if (!is_name(pass->name))
    return "a name is lower-case letters, digits and dashes, and starts with a letter";
  if (is_taken(pass->name))
    return "a pass of that name exists already";
  if (!pass->summary || !pass->run)
    return "it needs both a .summary and a .run";
  const char *fault = check_options(pass->options);
  if (fault)
    return fault;
  if (mvsl_pass_count() >= MVSL_MAX_PASSES)
    return "the table of passes is full";
  int position = mvsl_schedule_length();
  if (before) {
    do
      position--;
    while (position >= 0 && strcmp(mvsl_schedule_at(position)->name, before) != 0);
  }
  if (position < 0)
    return "the pass that it is to run before does not exist";
  added[added_count++] = (Added){pass, position};
  return NULL;
}
