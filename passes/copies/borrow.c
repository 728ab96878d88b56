// Turns any copy into a borrow when neither side is written while it lives.
//
//   %row = mvsl.copy %m[%i]          %row = mvsl.borrow %m[%i]
//   ... read %row               =>   ... read %row
//   mvsl.destroy %row
//
// Legal when the copy is never written, stored or returned, and no write to the source can come
// before a use of the same part. It is left if the source would have to stay where it could move.
//
// Either side may be a variable, and the source's destroy is delayed if need be. For the sake of
// one element, though, no array is kept alive across an allocation, a call or a write to an array.
#include "passes/rewrites/borrowing.h"

enum { BORROWED };

static void run(MvslRewriter *rewriter) { mvsl_borrow_copies(rewriter, MVSL_BORROW_ANY, BORROWED); }

const MvslPass mvsl_borrow = {
    .name = "borrow",
    .summary = "turns a copy into a borrow when neither side is written while it lives",
    .run = run,
    .statistics = {[BORROWED] = {"borrowed", "copies turned into borrows"}},
};
