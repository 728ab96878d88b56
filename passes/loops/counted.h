// Loops whose number of turns is known on entry, as `while i < n { ...; i = i + 1 }` and
// `while count(a) < n { append(&a, x) }`, or has a known bound, as with `if i < n ? a[i] != x ! 0`.
#ifndef MVSL_PASSES_LOOPS_COUNTED_H
#define MVSL_PASSES_LOOPS_COUNTED_H

#include "passes/loops/loops.h"
#include "passes/rewrites/budget.h"

typedef struct MvslCounted {
  MvslNumbering *numbering;
  MvslNode *loop;
  MvslPath *counter;         // a number, or the array whose count counts
  const MvslNode *increment; // the store or the append, which every turn makes
  MlirValue step;            // null for an append
  MlirValue limit;
  const MvslNode *comparison;
  int counter_side; // of the comparison
  bool ascends, is_inclusive;
  bool is_exact; // the comparison is the whole test, so the loop does not end early
} MvslCounted;

// Fills `counted` and gives true if the node is such a loop.
bool mvsl_find_counter(MvslCounted *counted, MvslNumbering *numbering, MvslNode *node);

// Visits each such loop of the module that has no loop inside it, the last of a function first.
void mvsl_each_innermost_loop(MvslRewriter *rewriter,
                              void (*visit)(MvslRewriter *, const MvslCallGraph *,
                                            const MvslCounted *));

// Whether the value is the counter as it was at the start of the turn.
bool mvsl_is_counter(const MvslCounted *counted, MlirValue value);

// Whether the value is the same in every turn, and can be computed before the loop.
bool mvsl_is_invariant(const MvslCounted *counted, MlirValue value);

// Whether the counter is set to a constant just before the loop, and if so to which.
bool mvsl_constant_start(const MvslCounted *counted, int64_t *first);

// The step if it is a positive constant, and otherwise 0.
int64_t mvsl_constant_step(const MvslCounted *counted);

// The counter's first value, and the bounds that it keeps within unless it wraps.
typedef struct MvslRange {
  MlirValue start, low, high;
  MlirValue runs; // whether there is a first turn; null unless the loop is exact
} MvslRange;

MvslRange mvsl_build_range(MvslArena *arena, const MvslCounted *counted, MvslBuilder *builder);

// Moves the far end of a range that is not empty to the last value that a constant step reaches.
void mvsl_tighten_range(const MvslCounted *counted, MvslBuilder *builder, MvslRange *range);

// `each` times the number of turns, for a constant step and a loop that runs and does not wrap.
MlirValue mvsl_build_total(const MvslCounted *counted, MvslBuilder *builder, MvslRange range,
                           int64_t each);

// How often each turn appends to `array`, a variable or field from before the loop. 0 if that may
// vary, or if anything else in the loop may give the array another buffer.
int mvsl_appends_per_turn(const MvslCounted *counted, MvslPath *array);

// Arithmetic on Ints.
MlirValue mvsl_combine(MvslBuilder *builder, MvslArithmetic kind, MlirValue left, MlirValue right);
MlirValue mvsl_add_to(MvslBuilder *builder, MlirValue value, int64_t constant);

static inline bool mvsl_is_arithmetic(const MvslNode *node, MvslArithmetic kind) {
  return node && node->kind == MVSL_OP_ARITHMETIC && mvsl_arithmetic(node->op) == kind;
}

#endif
