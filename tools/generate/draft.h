// A program in the making: its lines so far, and the random numbers that decide the rest.
//
// C leaves the order of a call's arguments and of an operator's operands open. So that a seed means
// the same under every compiler, no expression in this folder may draw in two of them.
#ifndef MVSL_TOOLS_GENERATE_DRAFT_H
#define MVSL_TOOLS_GENERATE_DRAFT_H

#include "support/map.h"
#include "support/vector.h"
#include "tools/generate/generate.h"

#include <stdbool.h>

typedef MVSL_VECTOR(const char *) MvslDraftLines;

typedef struct MvslDraft {
  MvslArena *arena;
  MvslGeneratorOptions options;
  uint64_t random;
  MvslDraftLines lines;
  int indent;
  int names;
  MvslMap shapes;
} MvslDraft;

// A number from `low` to `high`, both included.
int mvsl_draw(MvslDraft *draft, int low, int high);
bool mvsl_draw_percent(MvslDraft *draft, int percent);
// Whether the next access mutates.
bool mvsl_draw_write(MvslDraft *draft);

#define MVSL_DRAW_FROM(draft, array) ((array)[mvsl_draw(draft, 0, MVSL_COUNT(array) - 1)])

// A name that the program does not have yet: `prefix` and a number.
const char *mvsl_draft_name(MvslDraft *draft, const char *prefix);

// Adds a line at the current indentation.
void mvsl_draft_line(MvslDraft *draft, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// Gives `list` with one more item, after a comma unless it is the first.
const char *mvsl_draft_list(MvslDraft *draft, const char *list, const char *item);

// The profiles. Each adds a whole program to the draft.
void mvsl_draft_stress(MvslDraft *draft);
void mvsl_draft_synthetic(MvslDraft *draft);

#endif
