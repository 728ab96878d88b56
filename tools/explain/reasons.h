// Why an op is still in the final IR, in the terms of the source. It asks the analyses and not the
// passes, so there is an answer under every strategy.
#ifndef MVSL_TOOLS_EXPLAIN_REASONS_H
#define MVSL_TOOLS_EXPLAIN_REASONS_H

#include "passes/analysis/call_graph.h"

typedef struct MvslReasoner MvslReasoner;

// It ends with the module. The texts that it gives are in `arena`.
MvslReasoner *mvsl_reasoner(MvslArena *arena, MvslModule *module, const MvslCallGraph *graph);

// For an op that has that role.
const char *mvsl_why_copied(MvslReasoner *reasoner, const MvslNode *node);
const char *mvsl_why_checked(MvslReasoner *reasoner, const MvslNode *node);

#endif
