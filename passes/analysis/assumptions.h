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

// The innermost array that must be unique for the access, or null if none must.
MvslPath *mvsl_written_array(const MvslAccess *access);

#endif
