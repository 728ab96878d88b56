// Where the IR counts on uniqueness that its own function does not establish.
//
// Such an assumption may be true because some other holder has let go of the buffer. A pass that
// would keep a holder for longer, or add one, must then leave arrays of that type alone.
#ifndef MVSL_PASSES_ANALYSIS_ASSUMPTIONS_H
#define MVSL_PASSES_ANALYSIS_ASSUMPTIONS_H

#include "dialect/body.h"

typedef struct MvslAssumptions MvslAssumptions;

// Analyses the whole module.
MvslAssumptions *mvsl_assumptions(MvslArena *arena, MvslModule *module);

// Whether there is such an assumption about an array that a value of the type is or has.
bool mvsl_is_assumed_unique(MvslAssumptions *assumptions, MlirType type);

// Whether any check of the module has become an assumption.
bool mvsl_has_assumptions(MvslModule *module);

// Whether what is known to be unique in the function may rest on two indices being seen to be one.
// With assumptions about, a pass that would compute an index in another way must leave it alone.
bool mvsl_proves_by_indices(const MvslBody *body);

// The innermost array that must be unique for the access, or null if none must.
MvslPath *mvsl_written_array(const MvslAccess *access);

#endif
