// The rule that no two `&` arguments of a call may overlap.
#ifndef MVSL_FRONTEND_EXCLUSIVITY_H
#define MVSL_FRONTEND_EXCLUSIVITY_H

#include "frontend/ast.h"
#include "frontend/unit.h"

// Rejects the first `&` argument that may overlap an earlier one. The arguments must be checked.
void mvsl_check_exclusivity(MvslUnit *unit, const MvslExpr *call);

#endif
