// What a pass is, and the way to run some.
#ifndef MVSL_PASSES_FRAMEWORK_PASS_H
#define MVSL_PASSES_FRAMEWORK_PASS_H

#include <mlir-c/IR.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct MvslRewriter MvslRewriter;

enum { MVSL_MAX_STATISTICS = 6, MVSL_MAX_PASS_OPTIONS = 6, MVSL_MAX_PASSES = 128 };
enum { MVSL_MAX_PASS_COUNTERS = 6 };

// A count that a pass keeps with mvsl_count, and that --mlir-pass-statistics prints.
typedef struct MvslStatistic {
  const char *name, *summary;
} MvslStatistic;

// A whole number that a pass reads with mvsl_option; a switch is 0 or 1. Wherever a pass is named,
// `PASS:NAME=N` sets it, and in mvsl-opt so does `--mvsl-PASS=NAME=N`.
typedef struct MvslPassOption {
  const char *name, *summary;
  int64_t value; // the default; a pass that is named with settings is a copy with other values
} MvslPassOption;

// When a strategy runs a pass. Every named strategy holds the built-in late ones, which run after
// all others, just before the lowering. Named in --passes or to mvsl-opt, any pass runs on the
// spot.
typedef enum MvslTiming {
  MVSL_EARLY,
  MVSL_LATE,
  MVSL_LATE_FROM_O2, // and only where LLVM is to vectorise
} MvslTiming;

// A pass on a whole module. It must be sound in any order with the others, and under both memory
// models. Its name and those of its options are lower-case letters, digits and dashes.
typedef struct MvslPass {
  const char *name; // without the `mvsl-` prefix
  const char *summary;
  void (*run)(MvslRewriter *rewriter);
  MvslStatistic statistics[MVSL_MAX_STATISTICS]; // unused ones have no name
  MvslPassOption options[MVSL_MAX_PASS_OPTIONS]; // likewise
  MvslTiming timing;
  // What the program counts as it runs: see mvsl_build_tally. A name is lower-case letters, digits
  // and underscores, and a summary is the caption of a figure. Passes may share a counter.
  MvslStatistic counters[MVSL_MAX_PASS_COUNTERS];
} MvslPass;

// What the caller of a pipeline wants to learn. A zeroed one asks for nothing.
typedef struct MvslObserver {
  // Set to emit, as MLIR remarks, what became of each copy and check and why.
  bool remarks;
  // If set, called after each pass with its statistics, in the order of `pass->statistics`.
  void (*after_pass)(void *state, const MvslPass *pass, const uint64_t *statistics);
  // If set, called with each such remark. The op is still in place, and the texts end with the
  // call.
  void (*on_remark)(void *state, const MvslPass *pass, MlirOperation op, const char *outcome,
                    const char *reason);
  void *state;
  // Set to leave out MLIR's own verifier, whose time is quadratic in the depth of nesting, for IR
  // that only the lowering and the built-in passes have touched. Ownership is always verified.
  bool trusts_passes;
  // Set for code without counters: each mvsl.tally is erased before another pass can see it.
  bool drops_tallies;
} MvslObserver;

// Runs the passes in order, verifying the module first and after each. On failure gives false,
// after an MLIR diagnostic that names the pass at fault, if any. `observer` may be null.
bool mvsl_run_passes(MlirOperation module, const MvslPass *const *passes, int count,
                     const MvslObserver *observer);

#endif
