// What the two halves of a reason share: the uses of each root, and who calls each function.
#ifndef MVSL_TOOLS_EXPLAIN_REASONER_H
#define MVSL_TOOLS_EXPLAIN_REASONER_H

#include "passes/analysis/liveness.h"
#include "passes/analysis/uniqueness.h"
#include "tools/explain/reasons.h"

// The bound on every search for a reason.
enum { MVSL_MOST_STEPS = 64 };

typedef MVSL_VECTOR(MvslNode *) MvslApplies;

struct MvslReasoner {
  MvslArena *arena, *scratch;
  const MvslCallGraph *graph;
  MvslUniqueness *uniqueness;
  MvslMap uses;            // by root
  MvslMap applies_by_type; // the calls of function values whose code is not known
  MvslMap applies;         // by function: the calls of function values that may reach it
};

typedef struct MvslUses {
  MvslLiveness reads, all;
  MvslNumbering numbering;
} MvslUses;

const char *mvsl_tell(MvslReasoner *reasoner, const char *text, const MvslPath *path,
                      const MvslNode *cause);

bool mvsl_is_change(const MvslAccess *access);

// A store to a variable counts, since it is what ends the old value's life.
bool mvsl_is_read_or_overwrite(const MvslAccess *access);

MvslUses *mvsl_uses_of(MvslReasoner *reasoner, MvslRoot *root);

// The next read if there is one, since that is what a user looks for, and else any next use.
const MvslAccess *mvsl_next_use(MvslReasoner *reasoner, const MvslAccess *access);

// What still needs the source of a copy.
const char *mvsl_why_not_moved(MvslReasoner *reasoner, const MvslAccess *source);

#endif
