// The optimisations that the lowering and the target carry out. Each is a pass that marks the
// module, so that it has a switch, and is blamed and weighed, like any other.
//
//   module { ... }   =>   module attributes {mvsl.hoist_counts} { ... }
#include "passes/framework/rewriter.h"

enum { MARKED };

static void mark(MvslRewriter *rewriter, const char *attribute) {
  if (mvsl_mark_module(rewriter, attribute))
    mvsl_count(rewriter, MARKED);
}

#define SWITCH(pass, attribute, pass_name, text)                                                   \
  static void run_##pass(MvslRewriter *rewriter) { mark(rewriter, attribute); }                    \
  const MvslPass mvsl_##pass = {.name = (pass_name),                                               \
                                .summary = (text),                                                 \
                                .run = run_##pass,                                                 \
                                .statistics = {[MARKED] = {"marked", "modules marked for it"}},    \
                                .timing = MVSL_LATE}

SWITCH(alias_families, MVSL_ALIAS_FAMILIES, "alias-families",
       "tells LLVM that arrays between which no buffer ever passes do not alias");
SWITCH(parallel_loops, MVSL_PARALLEL_LOOPS, "parallel-loops",
       "tells LLVM which loops have independent iterations");
SWITCH(hoist_counts, MVSL_HOIST_COUNTS, "hoist-counts",
       "loads a loop-invariant count once, before its loop");
SWITCH(blend_stores, MVSL_BLEND_STORES, "blend-stores",
       "stores a blended vector whole, and not under a mask");
SWITCH(keep_selects, MVSL_KEEP_SELECTS, "keep-selects",
       "keeps LLVM from turning a select back into a branch");
SWITCH(avoid_gathers, MVSL_AVOID_GATHERS, "avoid-gathers",
       "keeps LLVM from loading and storing scattered elements with one vector instruction");
SWITCH(roomy_duplicates, MVSL_ROOMY_DUPLICATES, "roomy-duplicates",
       "duplicates a shared array with room for the element that is about to be appended");
SWITCH(read_in_place, MVSL_READ_IN_PLACE, "read-in-place",
       "takes no snapshot of a large trivial value whose source stays as it is");
SWITCH(branchless_filters, MVSL_BRANCHLESS_FILTERS, "branchless-filters",
       "stores what a loop may append whether or not it does, and adds the condition to the count");
SWITCH(align_payloads, MVSL_ALIGN_PAYLOADS, "align-payloads",
       "starts the elements of a large buffer on a multiple of 32 bytes");
SWITCH(known_types, MVSL_KNOWN_TYPES, "known-types",
       "tests an Any for the few types that the program boxes, in place of asking its witness");
SWITCH(roomy_starts, MVSL_ROOMY_STARTS, "roomy-starts",
       "starts a growing array in the roomiest short block that the pool has at hand");
