// The texts that edits put in: places, values and conditions, drawn from what is in scope. They
// are nearly always well typed, and the checker has the last word.
#ifndef MVSL_TOOLS_MUTATE_PHRASES_H
#define MVSL_TOOLS_MUTATE_PHRASES_H

#include "tools/generate/draft.h"
#include "tools/mutate/sites.h"

typedef struct MvslPlacePhrase {
  const char *text; // null if none was found
  const MvslType *type;
} MvslPlacePhrase;

// A variable or a part of one, most often one with an array in it. `type` is null for any. To be
// written, a `let` is turned into a `var`.
MvslPlacePhrase mvsl_phrase_place(MvslDraft *draft, const MvslVisible *scope, const MvslType *type,
                                  bool is_written);

// A value that the program is unlikely to hold already. Null for a function, or one that is large.
const char *mvsl_phrase_value(MvslDraft *draft, const MvslType *type);

// One that the compiler cannot decide.
const char *mvsl_phrase_condition(MvslDraft *draft, const MvslVisible *scope);

#endif
