// Follows the sites of a program through the passes. A site is known by its position and kind,
// which every op keeps when it is inlined, specialised or moved.
#ifndef MVSL_TOOLS_EXPLAIN_LEDGER_H
#define MVSL_TOOLS_EXPLAIN_LEDGER_H

#include "tools/explain/buffers.h"

typedef struct MvslHistory {
  MvslSiteEntry site;
  bool is_listed;       // it is in the naive IR or the final one, and not only in between
  bool is_reachable;    // in the naive IR
  int last_seen;        // the number of passes that had run then
  MvslFate removal;     // the first, if one of its ops went
  MvslFate hoisting;    // likewise, if one left its loop
  const char *why_kept; // according to the last pass that said
} MvslHistory;

typedef struct MvslLedger {
  MvslArena *arena;
  MlirOperation module;
  MVSL_VECTOR(MvslHistory *) histories;
  MvslMap by_site;
  MvslBufferBook buffers;
  int passes_run;
} MvslLedger;

// Lists the sites of naive IR, and sets `observer` to record what the passes do to them.
MvslLedger *mvsl_open_ledger(MvslArena *arena, MlirOperation module, MvslObserver *observer);

// The history of the op's site of that kind. It is added if it is new.
MvslHistory *mvsl_history_of(MvslLedger *ledger, MlirOperation op, MvslSiteKind kind);

// Null if there is none.
MvslHistory *mvsl_find_history(const MvslLedger *ledger, MvslPosition position, MvslSiteKind kind);

// Whether the op can copy, or check. A take can do both.
bool mvsl_has_role(MlirOperation op, MvslSiteKind kind);

#endif
