// The account of one program under one strategy: what became of each copy and uniqueness check,
// why, and what it cost in a run. `mvsl explain` makes these and prints them.
#ifndef MVSL_TOOLS_EXPLAIN_ACCOUNT_H
#define MVSL_TOOLS_EXPLAIN_ACCOUNT_H

#include "driver/pipeline.h"

typedef enum MvslSiteKind { MVSL_SITE_COPY, MVSL_SITE_CHECK } MvslSiteKind;

typedef struct MvslFate {
  const char *outcome; // a word such as "kept" or "moved"
  const char *pass;    // that brought it about; may be null
  const char *reason;
} MvslFate;

// All the ops of one kind that come from one position in the source.
typedef struct MvslSiteEntry {
  MvslPosition position;
  MvslSiteKind kind;
  MvslFate fate;
  uint64_t executions, bytes_copied, wasted_bytes;
} MvslSiteEntry;

typedef MVSL_VECTOR(MvslSiteEntry *) MvslSites;

// All the ops from one position that make buffers, or did before a pass.
typedef struct MvslBufferEntry {
  MvslPosition position;
  MvslFate fate;
  uint64_t buffers_made, bytes_filled;
} MvslBufferEntry;

typedef MVSL_VECTOR(MvslBufferEntry) MvslBuffers;

typedef struct MvslAccount {
  const char *strategy;
  MvslSites sites; // the costliest first, as are the next
  MvslBuffers buffers;
  MvslCounters counters;
  uint64_t wasted_bytes;
  MvslStatus status; // of the run
  const char *error; // what ended it early, or null
} MvslAccount;

// Compiles a source with a new pipeline and runs it, discarding its output. A run-time error is
// part of the account. Any other failure gives its status, after saying why.
MvslStatus mvsl_take_account(MvslArena *arena, MvslPipeline *pipeline, MvslAccount *account);

const char *mvsl_site_kind_name(MvslSiteKind kind);
bool mvsl_has_pass(MvslPassList passes, const char *name);

// These order sites, for qsort on the items of MvslSites.
int mvsl_by_position(const void *left, const void *right);
int mvsl_by_cost(const void *left, const void *right);

#endif
