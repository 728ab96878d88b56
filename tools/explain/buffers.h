// Follows the places in a source that make buffers: what the passes did with each, why not more,
// and what it cost. Like a site, a place is known by its position.
#ifndef MVSL_TOOLS_EXPLAIN_BUFFERS_H
#define MVSL_TOOLS_EXPLAIN_BUFFERS_H

#include "dialect/body.h"
#include "tools/explain/account.h"

// A zeroed one, with its arena set, is ready.
typedef struct MvslBufferBook {
  MvslArena *arena;
  MvslMap by_position;
  MVSL_VECTOR(struct MvslBufferHistory *) histories;
} MvslBufferBook;

// For a remark on any op.
void mvsl_note_buffer_remark(MvslBufferBook *book, const MvslPass *pass, MlirOperation op,
                             const char *outcome, const char *reason);

// For an op of the final IR. If it may make a buffer, it gets the next index into the run's costs.
void mvsl_survey_maker(MvslBufferBook *book, const MvslNode *node, int *cost_count);

// The costliest first. `passes` are those of the strategy.
MvslBuffers mvsl_add_up_buffers(const MvslBufferBook *book, const MvslCost *costs,
                                MvslPassList passes);

#endif
