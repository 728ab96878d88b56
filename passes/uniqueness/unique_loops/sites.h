// What the three rewrites of unique-loops share: the checks of a loop, what they need of its entry,
// and building tests of that before the loop.
#ifndef MVSL_PASSES_UNIQUENESS_UNIQUE_LOOPS_SITES_H
#define MVSL_PASSES_UNIQUENESS_UNIQUE_LOOPS_SITES_H

#include "passes/analysis/uniqueness.h"
#include "passes/rewrites/loop_entry.h"

enum { MVSL_LOOPS_HOISTED, MVSL_LOOPS_VERSIONED, MVSL_LOOPS_FLAGGED, MVSL_LOOPS_REMOVED };

// A check, or a call whose callee could do without one.
typedef struct MvslCheckSite {
  MvslNode *node;
  MvslFact *fact;
  MvslNeeds needs; // of the loop's entry, beyond what is known to hold in every iteration
} MvslCheckSite;

typedef struct MvslLoopChecks {
  MvslArena arena;
  MvslRewriter *rewriter;
  const MvslCallGraph *graph;
  MvslNode *node;
  MvslUniqueness *whole, *inside;
  const MvslNeeds *useful; // by function
  bool *is_done;           // by position: a check that is dealt with, or a loop that was copied
  MVSL_VECTOR(MvslCheckSite) sites; // in order; only those that its entry could settle
  MvslMap indices;                  // by class: a value that the loop uses as an index
  bool has_indices;
} MvslLoopChecks;

typedef struct MvslLoopRewrite {
  void (*rewrite)(MvslLoopChecks *loop);
  bool is_outermost_first;
  bool sees_inner_loops; // whether the sites in nested loops are listed too
} MvslLoopRewrite;

extern const MvslLoopRewrite mvsl_hoist_checks, mvsl_version_on_rows, mvsl_version_on_arrays,
    mvsl_flag_checks;

// Applies a rewrite to each loop that has sites, and commits.
void mvsl_rewrite_loops(MvslRewriter *rewriter, MvslLoopRewrite rewrite);

// The one premise that a make_unique or is_unique needs, if that is the very array that it tests.
MvslPath *mvsl_own_premise(const MvslLoopChecks *loop, const MvslCheckSite *site);

// Whether a flag can stand in for the check of a site.
bool mvsl_suits_flag(const MvslLoopChecks *loop, const MvslCheckSite *site);

// Turns the check of a site into an assumption.
void mvsl_settle_site(MvslLoopChecks *loop, const MvslCheckSite *site, const char *how);

// Whether a premise names one array, with indices that can be computed before the loop.
bool mvsl_can_reach(MvslLoopChecks *loop, const MvslPath *premise);

// The last step of such a premise, from `base`.
MlirValue mvsl_build_premise_step(MvslLoopChecks *loop, MvslBuilder *builder, MlirValue base,
                                  const MvslPath *path);

// Whether a premise has a step to every element, as `m[…]` and `s.planes[k][…].rows[…]` do.
bool mvsl_is_about_every_row(const MvslPath *premise);

// Whether all its other indices can be computed before the loop.
bool mvsl_can_test(MvslLoopChecks *loop, const MvslPath *premise);

// Leaves out the premises about every row that the scan for a longer one tests on its way.
MvslNeeds mvsl_premises_to_test(const MvslLoopChecks *loop, MvslNeeds premises);

// For premises that can be tested: clearing the counter `waits` if they hold, and assuming them.
// The test fails rather than scan more arrays than the counter `checks` says.
void mvsl_build_premise_test(MvslLoopChecks *loop, MvslBuilder builder, MvslNeeds premises,
                             MlirValue waits, MlirValue checks);
void mvsl_build_assumptions(MvslLoopChecks *loop, MvslBuilder *builder, MvslNeeds premises);

#endif
