#include "tools/explain/ledger.h"

#include "dialect/report.h"
#include "passes/analysis/call_graph.h"

#include <string.h>

static uint64_t key_of(MvslPosition position, MvslSiteKind kind) {
  return (uint64_t)position.line << 33 | (uint64_t)position.column << 1 | kind;
}

MvslHistory *mvsl_find_history(const MvslLedger *ledger, MvslPosition position, MvslSiteKind kind) {
  return mvsl_map_get_pair(&ledger->by_site, ledger, key_of(position, kind));
}

MvslHistory *mvsl_history_of(MvslLedger *ledger, MlirOperation op, MvslSiteKind kind) {
  MvslPosition position = mvsl_position(mlirOperationGetLocation(op), NULL);
  void **slot = mvsl_map_slot_pair(ledger->arena, &ledger->by_site, ledger, key_of(position, kind));
  if (!*slot) {
    MvslHistory *history = *slot = MVSL_NEW(ledger->arena, MvslHistory);
    history->site = (MvslSiteEntry){.position = position, .kind = kind};
    MVSL_PUSH(ledger->arena, ledger->histories, history);
  }
  return *slot;
}

bool mvsl_has_role(MlirOperation op, MvslSiteKind kind) {
  MvslOpKind op_kind = mvsl_kind(op);
  if (kind == MVSL_SITE_CHECK)
    return mvsl_has_trait(op_kind, MVSL_CHECKS_UNIQUE);
  return op_kind == MVSL_OP_COPY || op_kind == MVSL_OP_TAKE ||
         (op_kind == MVSL_OP_REPEAT && !mvsl_is_trivial(mvsl_held_type(mvsl_operand(op, 0))));
}

// Null if the op is no site. A take stands for the check that it adds, since its copy has moved.
static MvslHistory *history_if_any(MvslLedger *ledger, MlirOperation op) {
  if (mvsl_has_role(op, MVSL_SITE_CHECK))
    return mvsl_history_of(ledger, op, MVSL_SITE_CHECK);
  return mvsl_has_role(op, MVSL_SITE_COPY) ? mvsl_history_of(ledger, op, MVSL_SITE_COPY) : NULL;
}

static void note_remark(void *state, const MvslPass *pass, MlirOperation op, const char *outcome,
                        const char *reason) {
  MvslLedger *ledger = state;
  mvsl_note_buffer_remark(&ledger->buffers, pass, op, outcome, reason);
  // What is said of a repeat is about its new buffer, and of a check that reuses, its duplicate.
  bool is_about_buffer = mvsl_kind(op) == MVSL_OP_REPEAT || strcmp(outcome, "reuses") == 0;
  MvslHistory *history = is_about_buffer ? NULL : history_if_any(ledger, op);
  // A copy that only runs earlier or later has its fate still before it.
  if (!history || strcmp(outcome, "reordered") == 0)
    return;
  MvslFate *fate = strcmp(outcome, "hoisted") == 0 ? &history->hoisting : &history->removal;
  if (strcmp(outcome, "kept") == 0)
    history->why_kept = mvsl_format(ledger->arena, "%s", reason);
  else if (!fate->outcome)
    *fate = (MvslFate){mvsl_format(ledger->arena, "%s", outcome), pass->name,
                       mvsl_format(ledger->arena, "%s", reason)};
}

static MlirWalkResult see_op(MlirOperation op, void *state) {
  MvslLedger *ledger = state;
  MvslHistory *history = history_if_any(ledger, op);
  if (history)
    history->last_seen = ledger->passes_run;
  return MlirWalkResultAdvance;
}

// A site can also go without a remark, along with the value or the code that it was part of.
static void note_pass(void *state, const MvslPass *pass, const uint64_t *statistics) {
  (void)statistics;
  MvslLedger *ledger = state;
  ledger->passes_run++;
  mlirOperationWalk(ledger->module, see_op, ledger, MlirWalkPreOrder);
  MVSL_EACH (history, ledger->histories) {
    if (history->last_seen != ledger->passes_run && !history->removal.outcome)
      history->removal = (MvslFate){"removed", pass->name, "the program no longer needs it"};
  }
}

MvslLedger *mvsl_open_ledger(MvslArena *arena, MlirOperation module, MvslObserver *observer) {
  MvslLedger *ledger = MVSL_NEW(arena, MvslLedger);
  *ledger = (MvslLedger){.arena = arena, .module = module, .buffers = {.arena = arena}};
  observer->state = ledger;
  observer->on_remark = note_remark;
  observer->after_pass = note_pass;

  MvslModule *index = mvsl_module_open(module);
  MvslCallGraph graph = mvsl_call_graph(&index->arena, index);
  MVSL_EACH (function, index->functions) {
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      MvslHistory *history = history_if_any(ledger, node->op);
      if (!history)
        continue;
      history->is_listed = true;
      history->is_reachable |= graph.callers[function->index].is_reachable;
    }
  }
  mvsl_module_close(index);
  return ledger;
}
