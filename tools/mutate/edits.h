// One change to a program: a write, a copy, a swap or a branch is put in, moved or removed.
#ifndef MVSL_TOOLS_MUTATE_EDITS_H
#define MVSL_TOOLS_MUTATE_EDITS_H

#include "frontend/ast.h"
#include "tools/generate/draft.h"

// Draws an edit and gives the text with it, which need not be well typed. Null if the edit does not
// apply. Either way it spoils the tree. New variables are named after `draft->names`.
const char *mvsl_edit_program(MvslDraft *draft, const MvslProgram *program);

#endif
