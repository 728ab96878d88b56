// Removes the uniqueness checks that dataflow within a function proves redundant.
//
//   mvsl.make_unique %a              mvsl.make_unique %a
//   mvsl.store %x to %a[%i]          mvsl.store %x to %a[%i]
//   mvsl.make_unique %a         =>   mvsl.assume_unique %a
//   mvsl.store %y to %a[%j]          mvsl.store %y to %a[%j]
//
// Legal when on every path the array is new or was made unique, and has not since been copied or
// handed to a call.
//
// Facts are kept for each access path, so a second write to the row `m[i]` needs no check either.
// On the same proof, an `is_unique` becomes true and a `take` becomes a move. No check is moved:
// one in a loop stays unless the array is already unique on entry. Under `eager`, where checks cost
// nothing, the pass gains nothing.
#include "passes/analysis/uniqueness.h"
#include "passes/rewrites/checks.h"

enum { REMOVED };

typedef struct Check {
  MvslNode *node;
  MvslFact *fact;
} Check;

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MvslArena arena = {0};
  MvslUniqueness *uniqueness = mvsl_uniqueness(&arena, false);
  MVSL_VECTOR(Check) checks = {0};
  MVSL_EACH (node, body->nodes) {
    MvslFact *fact = mvsl_ask_check(uniqueness, node);
    if (fact)
      MVSL_PUSH(&arena, checks, (Check){node, fact});
  }
  mvsl_solve(uniqueness);

  MVSL_EACH (check, checks) {
    if (mvsl_needs(check.fact)) {
      mvsl_keep(rewriter, check.node, mvsl_why_shared(check.fact));
      continue;
    }
    mvsl_remark(rewriter, check.node, "removed",
                (MvslReason){"{} is unique on every path", check.node->accesses[0].path, NULL});
    mvsl_count(rewriter, REMOVED);
    mvsl_assume_check(rewriter, body->function, check.node->op);
  }
  mvsl_arena_release(&arena);
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_unique = {
    .name = "unique",
    .summary = "removes uniqueness checks that dataflow within a function proves redundant",
    .run = run,
    .statistics = {[REMOVED] = {"removed", "checks turned into assumptions"}},
};
