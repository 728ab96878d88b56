#include "tools/explain/buffers.h"

#include "dialect/build.h"
#include "dialect/report.h"
#include "passes/analysis/fillings.h"

#include <stdlib.h>
#include <string.h>

// The passes that do without a buffer, and what is said of an array that one has not looked at.
static const struct {
  const char *pass, *refusal, *by_default;
} savers[] = {
    {"flat-arrays", "not flat", "its counts could not be followed"},
    {"fuse", "not fused", "it is not built from nothing, element by element"},
    {"view-slices", "no view", "its elements are not taken from one array at even steps"},
};

typedef struct MvslBufferHistory {
  MvslBufferEntry entry;
  const char *refusals[MVSL_COUNT(savers)];
  const char *what; // is made there; null if no op is left
  bool is_array;    // a literal or a `repeat`
  MVSL_VECTOR(int) costs;
} History;

static History *history_at(MvslBufferBook *book, MlirOperation op) {
  MvslPosition position = mvsl_position(mlirOperationGetLocation(op), NULL);
  void **slot = mvsl_map_slot_pair(book->arena, &book->by_position, book,
                                   (uint64_t)position.line << 32 | (uint64_t)position.column);
  if (!*slot) {
    History *history = *slot = MVSL_NEW(book->arena, History);
    history->entry.position = position;
    MVSL_PUSH(book->arena, book->histories, history);
  }
  return *slot;
}

static bool spares_buffer(const char *outcome) {
  static const char *const outcomes[] = {"flat",     "fused",        "view",
                                         "in place", "on the stack", "static"};
  for (int i = 0; i < MVSL_COUNT(outcomes); i++)
    if (strcmp(outcome, outcomes[i]) == 0)
      return true;
  return false;
}

void mvsl_note_buffer_remark(MvslBufferBook *book, const MvslPass *pass, MlirOperation op,
                             const char *outcome, const char *reason) {
  if (!mvsl_makes_array(mvsl_kind(op)))
    return;
  History *history = history_at(book, op);
  if (spares_buffer(outcome) && !history->entry.fate.outcome)
    history->entry.fate = (MvslFate){mvsl_format(book->arena, "%s", outcome), pass->name,
                                     mvsl_format(book->arena, "%s", reason)};
  for (int i = 0; strcmp(outcome, "kept") == 0 && i < MVSL_COUNT(savers); i++)
    if (strcmp(pass->name, savers[i].pass) == 0)
      history->refusals[i] = mvsl_format(book->arena, "%s", reason);
}

// The growth of a variable is charged to the literal that it began as, where that is plain.
static const MvslNode *charged_for(const MvslNode *node) {
  const MvslPath *array =
      mvsl_has_trait(node->kind, MVSL_RESIZES) ? mvsl_access_at(node, 1)->path : NULL;
  if (!array || array->parent || array->root->kind != MVSL_ROOT_VAR)
    return node;
  const MvslNode *origin = mvsl_origin_of_stored(array->root->accesses.items[0]->node);
  return origin && mvsl_makes_array(origin->kind) ? origin : node;
}

static const char *what_is_made(MvslOpKind kind) {
  if (kind == MVSL_OP_BOX)
    return "an Any keeps its value in a box";
  if (kind == MVSL_OP_CLOSURE)
    return "a closure keeps its captures in a box";
  return mvsl_has_trait(kind, MVSL_RESIZES) ? "an array grows" : "a value is duplicated";
}

void mvsl_survey_maker(MvslBufferBook *book, const MvslNode *node, int *cost_count) {
  if (!mvsl_has_trait(node->kind, MVSL_ALLOCATES) && node->kind != MVSL_OP_TAKE)
    return;
  const MvslNode *charged = charged_for(node);
  History *history = history_at(book, charged->op);
  history->is_array |= mvsl_makes_array(charged->kind);
  history->what = what_is_made(charged->kind);
  MVSL_PUSH(book->arena, history->costs, *cost_count);
  mvsl_set_attribute(
      node->op, MVSL_MAKER_INDEX,
      mlirIntegerAttrGet(mvsl_int_type(mlirOperationGetContext(node->op)), (*cost_count)++));
}

static const char *why_made(MvslArena *arena, const History *history, MvslPassList passes) {
  if (!history->is_array)
    return history->what;
  const char *text = "";
  for (int i = 0; i < MVSL_COUNT(savers); i++) {
    const char *why = history->refusals[i] ? history->refusals[i] : savers[i].by_default;
    if (!mvsl_has_pass(passes, savers[i].pass))
      why = mvsl_format(arena, "%s is off", savers[i].pass);
    text = mvsl_format(arena, "%s%s%s: %s", text, i ? "; " : "", savers[i].refusal, why);
  }
  MvslFate fate = history->entry.fate;
  return fate.outcome
             ? mvsl_format(arena, "%s; other versions of it are handled by %s", text, fate.pass)
             : text;
}

static int by_cost(const void *left, const void *right) {
  const MvslBufferEntry *a = left, *b = right;
  if (a->buffers_made != b->buffers_made)
    return a->buffers_made > b->buffers_made ? -1 : 1;
  if (a->bytes_filled != b->bytes_filled)
    return a->bytes_filled > b->bytes_filled ? -1 : 1;
  return a->position.line != b->position.line ? a->position.line - b->position.line
                                              : a->position.column - b->position.column;
}

MvslBuffers mvsl_add_up_buffers(const MvslBufferBook *book, const MvslCost *costs,
                                MvslPassList passes) {
  MvslBuffers buffers = {0};
  MVSL_EACH (history, book->histories) {
    MvslBufferEntry entry = history->entry;
    MVSL_EACH (index, history->costs) {
      entry.buffers_made += costs[index].buffers_made;
      entry.bytes_filled += costs[index].bytes_filled;
    }
    if (entry.buffers_made || (entry.bytes_filled && !entry.fate.outcome))
      entry.fate = (MvslFate){"made", NULL, why_made(book->arena, history, passes)};
    if (entry.fate.outcome)
      MVSL_PUSH(book->arena, buffers, entry);
  }
  if (buffers.count)
    qsort(buffers.items, (size_t)buffers.count, sizeof *buffers.items, by_cost);
  return buffers;
}
