#include "passes/table.h"

#include "support/vector.h"

#include <string.h>

extern const MvslPass mvsl_move_temporaries, mvsl_move_last_use, mvsl_borrow_constants, mvsl_unique;

static const MvslPass *const passes[] = {
    &mvsl_move_temporaries,
    &mvsl_move_last_use,
    &mvsl_borrow_constants,
    &mvsl_unique,
};

static const MvslPass *const schedule[] = {
    // Moves come before borrows: a move also ends its source, which may let a buffer be unique.
    &mvsl_move_temporaries,
    &mvsl_move_last_use,
    &mvsl_borrow_constants,
    // A check can only go once the copies have.
    &mvsl_unique,
};

int mvsl_pass_count(void) { return MVSL_COUNT(passes); }
const MvslPass *mvsl_pass_at(int index) { return passes[index]; }

const MvslPass *mvsl_find_pass(const char *name) {
  for (int i = 0; i < mvsl_pass_count(); i++)
    if (strcmp(mvsl_pass_at(i)->name, name) == 0)
      return mvsl_pass_at(i);
  return NULL;
}

int mvsl_schedule_length(void) { return MVSL_COUNT(schedule); }
const MvslPass *mvsl_schedule_at(int index) { return schedule[index]; }
