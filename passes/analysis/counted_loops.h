// Loops whose number of iterations is known on entry, as `while i < n { ...; i = i + 1 }` and
// `while count(a) < n { append(&a, x) }`, or has a known bound, as with `if i < n ? a[i] != x ! 0`.
#ifndef MVSL_PASSES_ANALYSIS_COUNTED_LOOPS_H
#define MVSL_PASSES_ANALYSIS_COUNTED_LOOPS_H

#include "dialect/path.h"
#include "passes/analysis/invariants.h"
#include "passes/analysis/numbering.h"

typedef struct MvslCounted {
  MvslNumbering *numbering;
  MvslNode *loop;
  MvslPath *counter;         // a number, or the array whose count counts
  const MvslNode *increment; // the store or the append, which every iteration makes
  MlirValue step;            // null for an append
  MlirValue limit;
  const MvslNode *comparison;
  int counter_side; // of the comparison
  bool ascends, is_inclusive;
  bool is_exact;      // the comparison is the whole test, so the loop does not end early
  bool is_refuted;    // mvsl_find_counter gave false
  bool allows_offset; // it is from mvsl_find_bound
} MvslCounted;

// Fills `counted` and gives true if the node is such a loop. Only then may `counted` be given to
// the functions that take one.
bool mvsl_find_counter(MvslCounted *counted, MvslNumbering *numbering, MvslNode *node);

// The same, where the test may add an invariant to the counter, as in `from + count(a) < to`. The
// limit and the range are then those of the sum, so this is only good for counting iterations.
bool mvsl_find_bound(MvslCounted *counted, MvslNumbering *numbering, MvslNode *node);

// Checks that, in the name of `function`.
void mvsl_check_counted(const char *function, const MvslCounted *counted);

// Whether the value is the counter as it was at the start of the iteration.
bool mvsl_is_counter(const MvslCounted *counted, MlirValue value);

// Whether the value is the same in every iteration, and can be computed before the loop.
bool mvsl_is_invariant(const MvslCounted *counted, MlirValue value);

// Whether that goes for every index of a path, so that it can be followed before the loop.
bool mvsl_has_invariant_indices(const MvslCounted *counted, const MvslPath *path);

// Whether the value is the counter times what is loop-invariant, plus what is loop-invariant.
bool mvsl_is_linear(const MvslCounted *counted, MlirValue value);

// Whether the counter is set to a constant just before the loop, and if so to which.
bool mvsl_constant_start(const MvslCounted *counted, int64_t *first);

// The step if it is a positive constant, and otherwise 0.
int64_t mvsl_constant_step(const MvslCounted *counted);

// The number of iterations if that is known and at most 5, and otherwise 0. Sets the counter's
// first value.
int mvsl_few_iterations(const MvslCounted *counted, int64_t *first);

// How often each iteration appends to `array`, a variable or field from before the loop. 0 if that
// may vary, or if anything else in the loop may give the array another buffer.
int mvsl_appends_per_iteration(const MvslCounted *counted, MvslPath *array);

// The branch that chooses between the loop and another version of it, or else the loop itself.
const MvslNode *mvsl_versions_of(const MvslNode *loop);

// Whether the loop is the version that runs when a test fails, and so is to be left as it is.
bool mvsl_is_fallback(const MvslNode *loop);

static inline bool mvsl_is_arithmetic(const MvslNode *node, MvslArithmetic kind) {
  return node && node->kind == MVSL_OP_ARITHMETIC && mvsl_arithmetic(node->op) == kind;
}

#endif
