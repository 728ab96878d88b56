// Which arrays are unique where.
//
// A fact says that at some point the arrays at a path, and those on the way to them, each have one
// holder. The path may stand for every element, so `m[…]` says that no row of `m` is shared.
//
// Facts are made on demand. Asking for one traces it back, through moves, stores and joins, to the
// facts that it follows from. Solving assumes them all and then withdraws each that depends on a
// copy, so a loop is looked at once however deep it nests.
//
// A function or loop has 63 premises. A fact about one element is traced back over at most 1,024
// accesses and branches, and then becomes one about every element. A root gets 8 facts for each of
// its accesses and branches, and all roots share 16,384 more. Of a borrowed parameter, a function's
// summary says only whether the function shares it.
#ifndef MVSL_PASSES_ANALYSIS_UNIQUENESS_H
#define MVSL_PASSES_ANALYSIS_UNIQUENESS_H

#include "dialect/path.h"
#include "passes/analysis/call_graph.h"
#include "passes/analysis/numbering.h"
#include "passes/analysis/reason.h"

typedef struct MvslUniqueness MvslUniqueness;
typedef struct MvslFact MvslFact;

// What a fact rests on: 0 for nothing, MVSL_SHARED if it cannot be shown, or else a bit for each
// premise that must hold.
typedef uint64_t MvslNeeds;
#define MVSL_SHARED ((MvslNeeds)1 << 63)
enum { MVSL_MOST_PREMISES = 63 };

// With `across_calls`, calls are seen through their summaries, and a function has premises: paths
// of its parameters that its facts need to be unique on entry. Without, all calls may share.
MvslUniqueness *mvsl_uniqueness(MvslArena *arena, bool across_calls);

// The same analysis with a loop in the place of the function: its premises are the paths that must
// be unique when the loop is entered. Only facts inside the loop may be asked of it. Callees are
// looked up in `whole`.
MvslUniqueness *mvsl_loop_uniqueness(MvslArena *arena, MvslUniqueness *whole, const MvslNode *loop);
// The path that a bit of a loop's MvslNeeds stands for.
MvslPath *mvsl_loop_premise(const MvslUniqueness *uniqueness, int premise);

// The same for a function's.
MvslPath *mvsl_premise(MvslUniqueness *whole, const MvslFunction *function, int premise);

// The fact that a premise of a loop holds at the start of every iteration. The loop must use the
// path's root, which begins before it.
MvslFact *mvsl_ask_at_loop_head(MvslUniqueness *whole, const MvslNode *loop, MvslPath *path);

// The premises on which the removal of some check depends, in the function or in what it calls. It
// gives them by the index of each function, and solves all the facts that they come from.
MvslNeeds *mvsl_useful_premises(MvslUniqueness *whole, const MvslCallGraph *graph,
                                int function_count);

// The fact that `path`, which is numbered and of the access's root, is unique just before it.
MvslFact *mvsl_ask_before(MvslUniqueness *uniqueness, const MvslAccess *access, MvslPath *path);

// Whether the op is a uniqueness check of arrays alone. Nothing is ever known inside an Any.
static inline bool mvsl_is_provable_check(const MvslNode *node) {
  MVSL_REQUIRE(node && node->op.ptr, "`node` is null or stale");
  return mvsl_has_trait(node->kind, MVSL_CHECKS_UNIQUE) && !node->accesses[0].path->is_read_only;
}

// The fact that the array which a make_unique or is_unique tests, or those around what a take
// takes, are unique already. Null for any other op.
MvslFact *mvsl_ask_check(MvslUniqueness *uniqueness, const MvslNode *node);

// The fact that a premise of a func.call's callee holds at that call. The premise must be one
// that a solved fact of the callee needs.
MvslFact *mvsl_ask_premise(MvslUniqueness *uniqueness, const MvslNode *call, int premise);

// Settles all that was asked. More may be asked and settled afterwards.
void mvsl_solve(MvslUniqueness *uniqueness);

// The answer, after mvsl_solve, and for MVSL_SHARED the reason to give mvsl_keep.
MvslNeeds mvsl_needs(const MvslFact *fact);
MvslReason mvsl_why_shared(const MvslFact *fact);

// The numbering with which to make the paths that are asked about.
MvslNumbering *mvsl_numbering_of(MvslUniqueness *uniqueness, const MvslFunction *function);

#endif
