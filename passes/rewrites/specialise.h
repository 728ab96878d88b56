// Versions of functions, for the passes that treat callers differently, with one bound on growth:
// a pass makes at most MVSL_MOST_VERSIONS of a function, and adds at most as many ops as the module
// had, plus MVSL_FREE_GROWTH. Beyond that, unique-calls may need one version that assumes nothing.
#ifndef MVSL_PASSES_REWRITES_SPECIALISE_H
#define MVSL_PASSES_REWRITES_SPECIALISE_H

#include "passes/analysis/call_graph.h"
#include "passes/framework/rewriter.h"

enum { MVSL_MOST_VERSIONS = 8, MVSL_FREE_GROWTH = 20000 };

typedef struct MvslSpecialiser {
  MvslRewriter *rewriter;
  const char *suffix;  // of the new names
  MvslCallGraph graph; // as the pass found it; its calls are stale after a commit
  int first_new;       // the index of the first function that the pass added
  int64_t ops_left;
  MvslMap origins, counts, versions;
} MvslSpecialiser;

// One serves a whole run of a pass. `suffix` goes into the names of the versions, and may be null
// for a pass that makes none.
MvslSpecialiser mvsl_specialiser(MvslRewriter *rewriter, const char *suffix);

// The function that a version was made from, or the function itself.
MvslFunction *mvsl_origin(const MvslSpecialiser *specialiser, MvslFunction *function);

// Takes the room for one more version of `function`. Gives false if there is none.
bool mvsl_reserve_version(MvslSpecialiser *specialiser, MvslFunction *function);

// Adds a private copy of a function that has no erasures pending.
MvslFunction *mvsl_clone_function(MvslSpecialiser *specialiser, MvslFunction *function);

// The version of the function's origin for the bytes of `key`. A new one is a clone of `function`,
// and sets `is_new`. Null past the bound.
MvslFunction *mvsl_version(MvslSpecialiser *specialiser, MvslFunction *function, const void *key,
                           size_t key_size, bool *is_new);

// Makes a func.call name another function.
void mvsl_redirect_call(MvslRewriter *rewriter, MvslNode *call, MvslFunction *callee);

// Commits, and erases the functions that the pass has made unreachable.
void mvsl_erase_orphans(MvslSpecialiser *specialiser);

#endif
