// Where a checked program can be edited, and what is in scope there.
#ifndef MVSL_TOOLS_MUTATE_SITES_H
#define MVSL_TOOLS_MUTATE_SITES_H

#include "frontend/ast.h"

// A list of variables, the innermost first. Null is the empty one.
typedef struct MvslVisible {
  MvslVariable *variable;
  const struct MvslVisible *outer;
} MvslVisible;

// An expression. As a gap, the point before its statement `index`, or before its result. A body or
// an arm that is no block has one gap, and becomes a block when that is filled.
typedef struct MvslEditSite {
  MvslExpr *expr;
  int index;
  const MvslVisible *scope;
} MvslEditSite;

typedef MVSL_VECTOR(MvslEditSite) MvslEditSiteList;

// Each list is in the order of the text.
typedef struct MvslEditSites {
  MvslEditSiteList gaps;
  MvslEditSiteList statements; // the gaps that have one after them
  MvslEditSiteList values;     // that are bound, assigned or passed by value
  MvslEditSiteList branches, names;
} MvslEditSites;

MvslEditSites mvsl_edit_sites(MvslArena *arena, const MvslProgram *program);

#endif
