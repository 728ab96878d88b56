// Reasons, which analyses give and passes turn into remarks.
#ifndef MVSL_PASSES_ANALYSIS_REASON_H
#define MVSL_PASSES_ANALYSIS_REASON_H

#include "dialect/body.h"

// Why a copy or a check went or stayed. In `text`, `{}` stands for `path`. The position of
// `cause`, if there is one, is added at the end.
typedef struct MvslReason {
  const char *text;
  const MvslPath *path;
  const MvslNode *cause;
} MvslReason;

const char *mvsl_reason_text(MvslArena *arena, MvslReason reason);

#endif
