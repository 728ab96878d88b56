// What a pass is given: the module, and the means to change it and to say what it did.
//
// A pass reads each function through its index (dialect/body.h) and rewrites the IR under it.
// Erased ops stay in place until the next commit, so the index and all builders remain good.
#ifndef MVSL_PASSES_FRAMEWORK_REWRITER_H
#define MVSL_PASSES_FRAMEWORK_REWRITER_H

#include "dialect/build.h"
#include "dialect/path.h"
#include "passes/analysis/reason.h"
#include "passes/framework/table.h"

// A pass may use `arena` and `module`. The rest is for the functions below.
struct MvslRewriter {
  MvslArena arena; // ends with the pass
  MvslModule *module;
  const MvslPass *pass;
  const MvslObserver *observer;
  uint64_t statistics[MVSL_MAX_STATISTICS];
  MVSL_VECTOR(MlirOperation) erased;
  MVSL_VECTOR(MlirValue) replaced;
  MVSL_VECTOR(MvslFunction *) stale; // their index is behind the IR
  MvslMap is_erased, is_stale;
  MVSL_VECTOR(MlirOperation) detached; // erased and committed, and kept to notice a use
  bool has_failed;                     // it has reported an error, and no other pass is to run
};

// Calls `visit` with the index of each function.
void mvsl_each_body(MvslRewriter *rewriter, void (*visit)(MvslRewriter *, MvslBody *));

// Notes a change that was made with a builder or with MLIR's own API. Every such change needs it,
// unless one of the rewrites below is made in the same function.
void mvsl_changed(MvslRewriter *rewriter, MvslFunction *function);

// Erases an op, and then whatever removable ops only it used. By the next commit, its results may
// be used only by ops that are erased too, or that are removable and have no other use in turn.
//
// Erasing it again before that commit does nothing. It must lie inside `function`.
void mvsl_erase(MvslRewriter *rewriter, MvslNode *node);
void mvsl_erase_op(MvslRewriter *rewriter, MvslFunction *function, MlirOperation op);

// Gives the uses of an op's one result to another `value`, and erases the op. The two are, or are
// places of, the same type.
void mvsl_replace(MvslRewriter *rewriter, MvslNode *node, MlirValue value);

// Sets a unit attribute that the index does not depend on, and so keeps the index.
void mvsl_mark(MvslRewriter *rewriter, const MvslNode *node, const char *attribute);

// Sets a unit attribute of the module. Gives false if it had it already.
bool mvsl_mark_module(MvslRewriter *rewriter, const char *attribute);

// Replaces an operand, and erases what only it used.
void mvsl_set_operand(MvslRewriter *rewriter, MvslNode *node, int operand, MlirValue value);

// Turns an op without regions into one of another kind, on `source`, keeping its result's name.
// If it has a result, `kind` is a load, copy, move, take or borrow that gives the same type. It
// must not have been erased or replaced: see `node->is_erased`.
void mvsl_become(MvslRewriter *rewriter, MvslNode *node, MvslOpKind kind, MlirValue source);

// Carries out the erasures and drops the indices of the changed functions. It happens by itself
// at the end of the pass.
void mvsl_commit(MvslRewriter *rewriter);

// Adds one to a statistic, given as its index in the pass's own list. The index is below
// MVSL_MAX_STATISTICS, and one that has no name there is not reported.
void mvsl_count(MvslRewriter *rewriter, int statistic);

// The value of an option, given as its index in the pass's own list, where it must have a name.
static inline int64_t mvsl_option(const MvslRewriter *rewriter, int option) {
  MVSL_REQUIRE(rewriter, "`rewriter` is null");
  MVSL_REQUIRE_OF(MVSL_NO_OP,
                  option >= 0 && option < MVSL_MAX_PASS_OPTIONS &&
                      rewriter->pass->options[option].name,
                  "the pass has no option %d", option);
  return rewriter->pass->options[option].value;
}

// Says what became of the copy or check at `node`, in a word such as "moved". The reason must have
// a text, even if nobody listens.
void mvsl_remark(MvslRewriter *rewriter, const MvslNode *node, const char *outcome,
                 MvslReason reason);

// Whether anyone listens, for a reason that takes work to find.
static inline bool mvsl_wants_reasons(const MvslRewriter *rewriter) {
  MVSL_REQUIRE(rewriter, "`rewriter` is null");
  return rewriter->observer->remarks || rewriter->observer->on_remark;
}

// Says why it stays.
static inline void mvsl_keep(MvslRewriter *rewriter, const MvslNode *node, MvslReason reason) {
  mvsl_remark(rewriter, node, "kept", reason);
}

#endif
