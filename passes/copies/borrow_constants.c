// Turns a constant that is bound or passed from a constant into an alias.
//
//   %b = mvsl.copy %a                %b = mvsl.borrow %a
//   func.call @f(%b)            =>   func.call @f(%b)
//   mvsl.destroy %b
//
// Legal when %a is a constant, or a part of one, that outlives the uses of %b, and %b is never
// stored or returned.
//
// It keeps no source alive for longer, and leaves a copy that is captured, or that is of a part
// whose borrow would keep the whole from moving.
#include "passes/rewrites/borrowing.h"

enum { BORROWED };

static void run(MvslRewriter *rewriter) {
  mvsl_borrow_copies(rewriter, MVSL_BORROW_CONSTANTS, BORROWED);
}

const MvslPass mvsl_borrow_constants = {
    .name = "borrow-constants",
    .summary = "makes a constant that is bound or passed from a constant an alias",
    .run = run,
    .statistics = {[BORROWED] = {"borrowed", "copies turned into borrows"}},
};
