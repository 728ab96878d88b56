// Takes uniqueness checks out of loops, those on rows of nested arrays too.
//
//   scf.while (%test) {              scf.if %test {
//     mvsl.make_unique %a              mvsl.make_unique %a
//     mvsl.store %x to %a[%i]   =>     scf.while (%test) {
//   }                                    mvsl.assume_unique %a
//                                        mvsl.store %x to %a[%i]
//                                    } }
//
// Legal when the array, once unique, stays so from iteration to iteration. There are three ways,
// tried in this order, and in none does a write that never runs cause a copy:
//   - a check that every iteration makes is hoisted, as above (hoist.c);
//   - a small loop gets a second version without checks, which takes over as soon as the arrays
//     are unique, or every row is (version.c);
//   - any other check is made once, and a flag says that it has been (flag.c).
// Only versioning copies a body: once for rows and once for arrays, so an op ends up at most four
// times. All else adds a bounded number of ops for each check.
//
// A row `m[y]` qualifies if `y` is loop-invariant. A check is hoisted only if it comes before any
// call, while versioning also serves the checks inside a callee. The first version tests the arrays
// again each time that the number of checks has doubled. Where an inner loop changes row in each
// iteration, as a walk down a column does, the test is of every row, though never on behalf of a
// callee. Such a scan follows arrays nested to any depth, through fields and loop-invariant
// indices. It may test as many arrays as there have been checks, and gives up before an array whose
// rows would cost more.
#include "passes/uniqueness/unique_loops/sites.h"

static void run(MvslRewriter *rewriter) {
  mvsl_rewrite_loops(rewriter, mvsl_hoist_checks);
  mvsl_rewrite_loops(rewriter, mvsl_version_on_rows);
  mvsl_rewrite_loops(rewriter, mvsl_version_on_arrays);
  mvsl_rewrite_loops(rewriter, mvsl_flag_checks);
}

const MvslPass mvsl_unique_loops = {
    .name = "unique-loops",
    .summary = "takes uniqueness checks out of loops, by hoisting, versioning or a flag",
    .run = run,
    .statistics = {[MVSL_LOOPS_HOISTED] = {"hoisted", "checks moved before their loop"},
                   [MVSL_LOOPS_VERSIONED] = {"versioned", "loops given a version without checks"},
                   [MVSL_LOOPS_FLAGGED] = {"flagged", "checks made once per loop"},
                   [MVSL_LOOPS_REMOVED] = {"removed", "checks in loops turned into assumptions"}},
};
