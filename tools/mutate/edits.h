// One change to a program: a write, a copy, a swap or a branch is put in, moved or removed.
//
// What is put in is an assignment, `append` or `pop`, a copy from one place to another, a swap, a
// copy that is printed later, a `print`, or a branch around statements or between a value and a
// place. A `let` that is written becomes a `var`. Up to three statements move, also into or out of
// a branch or loop, or are removed. A branch may trade its arms, or leave only one.
#ifndef MVSL_TOOLS_MUTATE_EDITS_H
#define MVSL_TOOLS_MUTATE_EDITS_H

#include "frontend/ast.h"
#include "tools/generate/draft.h"

// Draws an edit and gives the text with it, which need not be well typed. Null if the edit does not
// apply. Either way it spoils the tree. New variables are named after `draft->names`.
const char *mvsl_edit_program(MvslDraft *draft, const MvslProgram *program);

#endif
