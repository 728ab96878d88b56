// Turns any copy into a borrow when neither side is written while it lives.
//
//   %row = mvsl.copy %m[%i]          %row = mvsl.borrow %m[%i]
//   ... read %row               =>   ... read %row
//   mvsl.destroy %row
//
// Legal when the copy is never written, stored or returned, and no write to the source can come
// before a use of the same part. It is left if the source would have to stay where it could move.
// A struct or closure that is only used part by part is dissolved, so that its parts can borrow.
#include "passes/borrowing.h"
#include "passes/dissolve.h"

enum { BORROWED, DISSOLVED };

// Each round reaches one level further into nested structs and closures.
enum { MOST_ROUNDS = 4 };

static void run(MvslRewriter *rewriter) {
  mvsl_borrow_copies(rewriter, MVSL_BORROW_ANY, BORROWED);
  for (int round = 0; round < MOST_ROUNDS && mvsl_dissolve_aggregates(rewriter, DISSOLVED); round++)
    mvsl_borrow_copies(rewriter, MVSL_BORROW_ANY, BORROWED);
}

const MvslPass mvsl_borrow = {
    .name = "borrow",
    .summary = "turns a copy into a borrow when neither side is written while it lives",
    .run = run,
    .statistics = {[BORROWED] = {"borrowed", "copies turned into borrows"},
                   [DISSOLVED] = {"dissolved", "structs and closures replaced by their parts"}},
};
